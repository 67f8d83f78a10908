package org.orthant.internal.qlp.robust.form;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.number.Rational;

/**
 * A row of a {@link RobustGame}. A null side is infinite.
 *
 * @param name the name of the model's row that it comes from
 * @param terms in the game's columns, and with no constant
 * @param moved the stage of its last existential column, or 0 if it has none
 * @param known the first stage at which all of its columns are known
 */
public record GameRow(
    String name,
    Polynomial terms,
    @Nullable Rational lower,
    @Nullable Rational upper,
    int moved,
    int known) {
  /** Returns the upper side if the direction is 1, and the lower side if it is -1. */
  public @Nullable Rational side(int direction) {
    return direction > 0 ? upper : lower;
  }

  /** Returns by how much some terms pass a side, as a form that must not be positive. */
  public Polynomial excess(Polynomial form, Rational side, int direction) {
    return form.plus(side.negate()).times(Rational.of(direction));
  }
}
