package org.orthant.internal.bilinear.form;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * What is known of a minimum.
 *
 * @param status a verdict, or {@link Status#LIMIT} while the search goes on
 * @param value the objective at the point, or null if no point is known
 * @param bound a lower bound; at a verdict it is below the value only after floating-point pruning
 */
public record SearchBounds(
    Status status, @Nullable Rational value, Map<Integer, Rational> point, double bound) {
  public static final SearchBounds UNKNOWN =
      new SearchBounds(Status.LIMIT, null, Map.of(), Double.NEGATIVE_INFINITY);
  public static final SearchBounds INFEASIBLE =
      new SearchBounds(Status.INFEASIBLE, null, Map.of(), Double.POSITIVE_INFINITY);

  public SearchBounds {
    assert status != Status.OPTIMAL || value != null : "an optimum has a solution";
    assert status != Status.INFEASIBLE || value == null : "an infeasible program has none";
  }

  public boolean isOpen() {
    return status == Status.LIMIT;
  }

  public double upper() {
    return value == null ? Double.POSITIVE_INFINITY : value.doubleValue();
  }

  /** Takes a solution if it is better. */
  public SearchBounds offer(@Nullable Rational otherValue, Map<Integer, Rational> otherPoint) {
    return otherValue != null && (value == null || otherValue.compareTo(value) < 0)
        ? new SearchBounds(status, otherValue, otherPoint, bound)
        : this;
  }

  public SearchBounds boundedBy(double otherBound) {
    return otherBound > bound ? new SearchBounds(status, value, point, otherBound) : this;
  }

  public SearchBounds optimal(double provedBound) {
    return new SearchBounds(Status.OPTIMAL, value, point, Math.min(provedBound, upper()));
  }

  public SearchBounds unbounded() {
    return new SearchBounds(Status.UNBOUNDED, value, point, Double.NEGATIVE_INFINITY);
  }
}
