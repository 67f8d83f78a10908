package org.orthant.internal.qip.form;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.quantified.Inequality;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * The columns' bounds, with infinite ones made finite where that keeps the game's value. There are
 * two rules. A player's own row bounds one of that player's columns if all its other terms are
 * bounded. And if raising an existential column does not lower the cost, it need never rise past
 * the point at which every row that it helps holds whatever the other columns do; the same goes for
 * lowering it.
 */
final class Bounds {

  private final Model model;
  private final Columns columns;
  private final BitSet inUniversalRows = new BitSet();

  /**
   * By column and side: the upper bound at {@code 2j}, the negated lower bound at {@code 2j + 1}.
   */
  private final @Nullable Rational[] reach;

  private int missing;

  Bounds(Model model, List<Inequality> rows, List<Inequality> universalRows) {
    this.model = model;
    columns = model.columns();
    reach = new Rational[2 * columns.count()];
    missing = reach.length;
    for (int j = 0; j < columns.count(); j++) {
      if (columns.upper().isFinite(j)) {
        set(2 * j, columns.upper().exact(j));
      }
      if (columns.lower().isFinite(j)) {
        set(2 * j + 1, columns.lower().exact(j).negate());
      }
    }
    for (Inequality row : universalRows) {
      for (Term term : row.terms()) {
        inUniversalRows.set(term.column());
      }
    }
    for (int pass = 0; pass < QipTuning.BOUND_PASSES && missing > 0; pass++) {
      universalRows.forEach(row -> imply(row, true));
      rows.forEach(row -> imply(row, false));
      stopWhereUseless(rows);
    }
  }

  @Nullable Rational lower(int column) {
    Rational negated = reach[2 * column + 1];
    return negated == null ? null : negated.negate();
  }

  @Nullable Rational upper(int column) {
    return reach[2 * column];
  }

  boolean isInUniversalRows(int column) {
    return inUniversalRows.get(column);
  }

  private void set(int side, Rational value) {
    reach[side] = columns.isInteger(side / 2) ? value.floor() : value;
    missing--;
  }

  /** Returns the side towards which an entry uses up its row's slack. */
  private static int side(Inequality row, int entry) {
    return 2 * row.column(entry) + (row.coefficient(entry).signum() > 0 ? 0 : 1);
  }

  private boolean isFreeExistential(int column) {
    return !columns.isUniversal(column) && !inUniversalRows.get(column);
  }

  private void imply(Inequality row, boolean universal) {
    Extreme negatedLeast = extreme(row, 1);
    for (int k = 0; k < row.size(); k++) {
      int column = row.column(k);
      boolean owned = universal ? columns.isUniversal(column) : isFreeExistential(column);
      Rational others = owned && reach[side(row, k)] == null ? negatedLeast.without(k) : null;
      if (others != null) {
        set(side(row, k), row.limit().add(others).divide(row.coefficient(k).abs()).ceiling());
      }
    }
  }

  private void stopWhereUseless(List<Inequality> rows) {
    @Nullable Rational[] enough = new Rational[reach.length];
    BitSet endless = new BitSet();
    for (Inequality row : rows) {
      Extreme most = extreme(row, 0);
      for (int k = 0; k < row.size(); k++) {
        int helping = side(row, k) ^ 1;
        Rational others = reach[helping] == null ? most.without(k) : null;
        if (others == null) {
          endless.set(helping);
        } else {
          Rational needed = others.subtract(row.limit()).divide(row.coefficient(k).abs());
          Rational known = enough[helping];
          enough[helping] = known == null ? needed : known.max(needed);
        }
      }
    }
    for (int side = 0; side < reach.length; side++) {
      double cost = model.sense().sign() * columns.cost().get(side / 2) * (side % 2 == 0 ? 1 : -1);
      if (reach[side] == null && !endless.get(side) && cost >= 0 && isFreeExistential(side / 2)) {
        Rational needed = enough[side];
        Rational opposite = reach[side ^ 1];
        Rational least = opposite == null ? Rational.ZERO : opposite.negate();
        set(side, (needed == null ? least : needed.max(least)).ceiling());
      }
    }
  }

  /** Returns a row's greatest activity, or with {@code flip} 1 that of its negation. */
  private Extreme extreme(Inequality row, int flip) {
    @Nullable Rational[] terms = new Rational[row.size()];
    Rational finite = Rational.ZERO;
    int infinite = 0;
    for (int k = 0; k < terms.length; k++) {
      Rational bound = reach[side(row, k) ^ flip];
      if (bound == null) {
        infinite++;
      } else {
        terms[k] = bound.multiply(row.coefficient(k).abs());
        finite = finite.add(bound.multiply(row.coefficient(k).abs()));
      }
    }
    return new Extreme(terms, finite, infinite);
  }

  private record Extreme(@Nullable Rational[] terms, Rational finite, int infinite) {
    @Nullable Rational without(int entry) {
      Rational term = terms[entry];
      if (term == null) {
        return infinite == 1 ? finite : null;
      }
      return infinite == 0 ? finite.subtract(term) : null;
    }
  }
}
