package org.orthant.internal.polyhedra;

import org.orthant.number.Rational;

/** A point or a ray of a set. Its coordinates are numbered by position in the set's variables. */
public interface Generator {
  boolean isRay();

  Rational exact(int position);

  /** Returns a coordinate to a few units in the last place, or something that is not finite. */
  double approximate(int position);
}
