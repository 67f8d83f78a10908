package org.orthant.internal.quantified;

import org.orthant.model.Columns;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * The columns' exact bounds, rounded inwards for integers. Asking for an infinite one is refused
 * with the variable's name.
 *
 * @param user what needs the bounds, for messages
 */
public record Box(Columns columns, String user) {
  public Rational lowest(int column) {
    Rational bound = finite(columns.lower(), column, "a lower");
    return columns.isInteger(column) ? bound.ceiling() : bound;
  }

  public Rational highest(int column) {
    Rational bound = finite(columns.upper(), column, "an upper");
    return columns.isInteger(column) ? bound.floor() : bound;
  }

  public Rational width(int column) {
    return highest(column).subtract(lowest(column));
  }

  /** Returns the least value of a nonzero multiple of a column. */
  public Rational least(int column, Rational factor) {
    return factor.multiply(factor.signum() > 0 ? lowest(column) : highest(column));
  }

  /** Returns the greatest value of a nonzero multiple of a column. */
  public Rational most(int column, Rational factor) {
    return least(column, factor.negate()).negate();
  }

  /** Returns whether a column has no value at all. */
  public boolean isEmpty(int column) {
    return columns.lower().isFinite(column)
        && columns.upper().isFinite(column)
        && width(column).signum() < 0;
  }

  /** Returns the column's value nearest to zero. */
  Rational smallest(int column) {
    if (columns.lower().get(column) > 0) {
      return lowest(column);
    }
    return columns.upper().get(column) < 0 ? highest(column) : Rational.ZERO;
  }

  /** Refuses a continuous column of the uncertainty set. */
  public void requireInteger(int column) {
    if (!columns.isInteger(column)) {
      throw new InputException(
          "%s cannot take the continuous variable %s in a universal row; method auto can if your recourse is continuous"
              .formatted(user, columns.name(column)));
    }
  }

  private Rational finite(Numbers bounds, int column, String side) {
    if (!bounds.isFinite(column)) {
      throw new InputException(
          "%s needs %s bound on %s; give it one".formatted(user, side, columns.name(column)));
    }
    return bounds.exact(column);
  }
}
