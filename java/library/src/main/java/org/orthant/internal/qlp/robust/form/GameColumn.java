package org.orthant.internal.qlp.robust.form;

import org.jspecify.annotations.Nullable;
import org.orthant.number.Rational;

/**
 * A column of a {@link RobustGame}. A null bound is infinite.
 *
 * @param stage the number of universal blocks up to it, its own included
 * @param coordinate its place in the uncertainty set, or -1 if it is existential
 */
public record GameColumn(
    int stage,
    int coordinate,
    @Nullable Rational lower,
    @Nullable Rational upper,
    boolean integer) {
  public boolean isUniversal() {
    return coordinate >= 0;
  }

  /** Returns whether the bounds and the type allow a value. */
  public boolean allows(Rational value) {
    return (value.isInteger() || !integer)
        && (lower == null || value.compareTo(lower) >= 0)
        && (upper == null || value.compareTo(upper) <= 0);
  }
}
