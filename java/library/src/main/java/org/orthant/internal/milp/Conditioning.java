package org.orthant.internal.milp;

import java.util.Locale;
import java.util.Optional;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;

/**
 * Finds the numbers with which tolerances could change a verdict. CLP and Cbc let a column miss its
 * bound, and a reduced cost its sign, by 1e-7. Beside a coefficient of 1e7 that is a whole unit of
 * the row, and beside a penalty of 1e7 it is a whole unit of cost.
 */
public final class Conditioning {
  /** The widest ratio among a row's coefficients and 1, or among the costs, that is trusted. */
  static final double WIDEST_RATIO = 1e6;

  /** Beyond this size, the rounding error of a bound or side exceeds the tolerance. */
  private static final double LARGEST_BOUND = 1e9;

  private Conditioning() {}

  /** Returns what is badly scaled, in words that name the row or column, if anything is. */
  public static Optional<String> doubt(Model model) {
    return doubtOfConstraints(model).or(() -> inCosts(model.columns()));
  }

  /** Does the same for the rows and the bounds alone. */
  public static Optional<String> doubtOfConstraints(Model model) {
    return inRows(model.rows())
        .or(() -> inRows(model.indicatorRows()))
        .or(() -> inBounds(model.columns()));
  }

  private static Optional<String> inRows(Rows rows) {
    for (int i = 0; i < rows.count(); i++) {
      Span span = Span.of(rows.coefficients(), rows.start(i), rows.end(i));
      if (Math.max(1, span.most) > WIDEST_RATIO * Math.min(1, span.least)) {
        return Optional.of("row " + rows.name(i) + " has coefficients " + span);
      }
      if (isExtreme(rows.lower().get(i)) || isExtreme(rows.upper().get(i))) {
        return Optional.of("row " + rows.name(i) + " has a side of extreme size");
      }
    }
    return Optional.empty();
  }

  private static Optional<String> inBounds(Columns columns) {
    for (int j = 0; j < columns.count(); j++) {
      if (isExtreme(columns.lower().get(j)) || isExtreme(columns.upper().get(j))) {
        return Optional.of("column " + columns.name(j) + " has a bound of extreme size");
      }
    }
    return Optional.empty();
  }

  private static Optional<String> inCosts(Columns columns) {
    Span costs = Span.of(columns.cost(), 0, columns.count());
    return costs.most > WIDEST_RATIO * costs.least
        ? Optional.of("the objective row has costs " + costs)
        : Optional.empty();
  }

  private static boolean isExtreme(double bound) {
    double size = Math.abs(bound);
    return Double.isFinite(size) && (size > LARGEST_BOUND || (size > 0 && size * WIDEST_RATIO < 1));
  }

  /** The least and greatest size among some numbers, leaving out zeros. */
  private record Span(double least, double most) {
    static Span of(Numbers numbers, int from, int to) {
      double least = Double.POSITIVE_INFINITY;
      double most = 0;
      for (int k = from; k < to; k++) {
        double size = Math.abs(numbers.get(k));
        least = size == 0 ? least : Math.min(least, size);
        most = Math.max(most, size);
      }
      return new Span(least, most);
    }

    @Override
    public String toString() {
      return String.format(Locale.ROOT, "from %.3g to %.3g", least, most);
    }
  }
}
