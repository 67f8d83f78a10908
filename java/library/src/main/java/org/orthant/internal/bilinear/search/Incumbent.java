package org.orthant.internal.bilinear.search;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.bilinear.form.WholePoint;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.number.Rational;

/**
 * The best solution of one component, which all routes share, and the local search that improves
 * it: each side in turn gives its best reply to the others (Konno's mountain climbing).
 */
public final class Incumbent {
  private final List<List<FeasibleSet>> sides;
  private final Polynomial objective;
  private final WorkMeter meter;
  private final Map<Integer, Polynomial> slopes = new HashMap<>();
  private SearchBounds bounds = SearchBounds.UNKNOWN;
  private double upper = Double.POSITIVE_INFINITY;

  /** Takes the feasible set of each of the component's blocks. */
  public Incumbent(Component component, List<FeasibleSet> feasibleSets, WorkMeter meter) {
    this.sides =
        component.sides().stream()
            .map(side -> side.stream().mapToObj(feasibleSets::get).toList())
            .toList();
    this.objective = component.objective();
    this.meter = meter;
    Map<Integer, Polynomial.Sum> terms = new HashMap<>();
    for (int t = 0; t < objective.size(); t++) {
      meter.spend(200);
      Monomial term = objective.monomial(t);
      for (int k = 0; k < term.degree(); k++) {
        terms
            .computeIfAbsent(term.factor(k), unused -> new Polynomial.Sum())
            .add(objective.coefficient(t), term.over(term.factor(k)));
      }
    }
    terms.forEach((variable, sum) -> slopes.put(variable, sum.build()));
  }

  public SearchBounds bounds() {
    return bounds;
  }

  public double upper() {
    return upper;
  }

  public void update(SearchBounds changed) {
    bounds = changed;
    upper = changed.upper();
  }

  public boolean isOpen() {
    return bounds.isOpen();
  }

  /** Ends the search with the best solution, below which a route has proved this bound. */
  public void markOptimal(double provedBound) {
    update(bounds.optimal(provedBound));
  }

  public void markUnbounded() {
    update(bounds.unbounded());
  }

  /** Takes a feasible point if it is better, and returns its value. */
  public Rational offer(Map<Integer, Rational> point) {
    Rational value = new WholePoint(point, meter).valueOf(objective);
    update(bounds.offer(value, Map.copyOf(point)));
    return value;
  }

  /** Climbs from any point. Only once every side has replied is the point known to be feasible. */
  public void climb(Map<Integer, Rational> start, boolean feasible) {
    Map<Integer, Rational> point = new HashMap<>(start);
    for (Rational last = null; ; ) {
      for (List<FeasibleSet> side : sides) {
        if (!reply(side, point)) {
          if (feasible || last != null) {
            markUnbounded();
          }
          return;
        }
      }
      Rational value = offer(point);
      if (last != null && value.compareTo(last) >= 0) {
        return;
      }
      last = value;
    }
  }

  /** Moves the blocks of one side to their best replies, or returns false if one has no best. */
  public boolean reply(List<FeasibleSet> side, Map<Integer, Rational> point) {
    WholePoint whole = new WholePoint(point, meter);
    for (FeasibleSet feasible : side) {
      Rational[] cost = new Rational[feasible.variables().length];
      Arrays.setAll(
          cost, k -> whole.valueOf(slopes.getOrDefault(feasible.variables()[k], Polynomial.ZERO)));
      Rational[] best = feasible.minimize(cost);
      if (best == null) {
        return false;
      }
      for (int k = 0; k < best.length; k++) {
        point.put(feasible.variables()[k], best[k]);
      }
    }
    return true;
  }
}
