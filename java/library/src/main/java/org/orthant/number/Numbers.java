package org.orthant.number;

/**
 * An immutable array of a model's numbers, each available as the nearest double and exactly as it
 * was written. An entry may be infinite. Only Orthant implements this interface, and later releases
 * may add methods.
 */
public interface Numbers {
  /** Returns the number of entries. */
  int size();

  /** Returns the double nearest to an entry. */
  double get(int index);

  /** Returns whether an entry is finite, and so has an exact value. */
  boolean isFinite(int index);

  /** Returns a finite entry exactly. */
  Rational exact(int index);

  /** Returns an entry in the cheapest form that loses nothing, for copying it to a builder. */
  Number number(int index);

  /** Returns a fresh array of the nearest doubles. */
  double[] toArray();
}
