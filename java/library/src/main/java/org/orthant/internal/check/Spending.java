package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * Follows the adversary's own rows through a play, a column at a time. What it has <em>spent</em>
 * is the partial sum of each of them that has begun and not ended.
 */
final class Spending {
  /**
   * A column's term in a row.
   *
   * @param hopeful the partial sums after it from which the later columns can reach the row's sides
   */
  private record Term(int row, Rational coefficient, Ends hopeful, boolean last) {}

  private final Map<Integer, List<Term>> terms = new HashMap<>();

  /** Starts to follow a row between the given sides, whose columns keep to the given ranges. */
  void follow(Rows rows, int row, Ends sides, IntFunction<Ends> ranges) {
    Ends hopeful = sides;
    for (int k = rows.end(row) - 1; k >= rows.start(row); k--) {
      Rational coefficient = rows.coefficients().exact(k);
      terms
          .computeIfAbsent(rows.column(k), column -> new ArrayList<>())
          .add(new Term(row, coefficient, hopeful, k == rows.end(row) - 1));
      hopeful = hopeful.plus(ranges.apply(rows.column(k)).times(coefficient.negate()));
    }
  }

  /** Returns what is spent after one more column, or null if some row can no longer be kept. */
  @Nullable Map<Integer, Rational> after(Map<Integer, Rational> spent, int column, Rational value) {
    List<Term> own = terms.get(column);
    if (own == null) {
      return spent;
    }
    Map<Integer, Rational> after = new HashMap<>(spent);
    for (Term term : own) {
      Rational sum = after.merge(term.row(), term.coefficient().multiply(value), Rational::add);
      if (!term.hopeful().holds(sum)) {
        return null;
      }
      if (term.last()) {
        after.remove(term.row());
      }
    }
    return after;
  }
}
