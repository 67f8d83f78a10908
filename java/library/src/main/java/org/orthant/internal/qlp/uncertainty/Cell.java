package org.orthant.internal.qlp.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.number.Rational;

/** A box of the adversary's moves. It stands for the part of the uncertainty set that it holds. */
public final class Cell {
  private final Rational[] lower;
  private final Rational[] upper;

  public Cell(Rational[] lower, Rational[] upper) {
    this.lower = lower.clone();
    this.upper = upper.clone();
  }

  public Cell copy() {
    return new Cell(lower, upper);
  }

  public int size() {
    return lower.length;
  }

  public Rational lower(int coordinate) {
    return lower[coordinate];
  }

  public Rational upper(int coordinate) {
    return upper[coordinate];
  }

  public Rational width(int coordinate) {
    return upper[coordinate].subtract(lower[coordinate]);
  }

  public boolean isFixed(int coordinate) {
    return lower[coordinate].equals(upper[coordinate]);
  }

  public boolean allows(int coordinate, Rational value) {
    return lower[coordinate].compareTo(value) <= 0 && value.compareTo(upper[coordinate]) <= 0;
  }

  public void set(int coordinate, Rational least, Rational most) {
    lower[coordinate] = least;
    upper[coordinate] = most;
  }

  public void fix(int coordinate, Rational value) {
    set(coordinate, value, value);
  }

  /** Returns the corner at which every coordinate is least. It need not be a legal play. */
  public Rational[] lowest() {
    return lower.clone();
  }

  public double[] lowerDoubles() {
    return doubles(lower);
  }

  public double[] upperDoubles() {
    return doubles(upper);
  }

  private static double[] doubles(Rational[] values) {
    double[] doubles = new double[values.length];
    Arrays.setAll(doubles, k -> values[k].doubleValue());
    return doubles;
  }

  /** Returns the bounds of the first coordinates, as a key that cells with one past share. */
  public List<Rational> prefix(int coordinates) {
    List<Rational> key = new ArrayList<>(Arrays.asList(lower).subList(0, coordinates));
    key.addAll(Arrays.asList(upper).subList(0, coordinates));
    return key;
  }
}
