package org.orthant.internal.linear;

import java.util.Arrays;

/**
 * A simplex dictionary in doubles, which states each basic variable in terms of the nonbasic ones
 * (Chvátal, "Linear Programming"), with the bounds and the current value of every variable.
 *
 * <p>The variables are an LP's columns and then its rows' activities. A basic variable has a
 * <em>line</em>, and a nonbasic one a <em>position</em>. When the variable at position j grows by
 * one, the variable of line i grows by {@code slopes(j)[i]}. This class moves the point and
 * exchanges variables; which ones to choose is left to the primal or dual method on top.
 */
public final class DenseDictionary {
  /** By position and then by line, so that an exchange runs along whole arrays. */
  private final double[][] slopes;

  private final int[] nonbasic;
  private final double[] nonbasicValues;
  private int[] basic;
  private double[] basicValues;

  /** Each variable's line, or the complement of its position. */
  private int[] place;

  private double[] lower;
  private double[] upper;
  private int rowCount;

  /** Starts with nonbasic columns, whose values and bounds are zero, and room for some rows. */
  public DenseDictionary(int columns, int capacity) {
    slopes = new double[columns][capacity];
    nonbasic = new int[columns];
    nonbasicValues = new double[columns];
    basic = new int[capacity];
    basicValues = new double[capacity];
    place = new int[columns + capacity];
    lower = new double[place.length];
    upper = new double[place.length];
    for (int j = 0; j < columns; j++) {
      nonbasic[j] = j;
      place[j] = ~j;
    }
  }

  /** Makes a copy that shares nothing. */
  public DenseDictionary(DenseDictionary source) {
    slopes = new double[source.slopes.length][];
    Arrays.setAll(slopes, position -> source.slopes[position].clone());
    nonbasic = source.nonbasic.clone();
    nonbasicValues = source.nonbasicValues.clone();
    basic = source.basic.clone();
    basicValues = source.basicValues.clone();
    place = source.place.clone();
    lower = source.lower.clone();
    upper = source.upper.clone();
    rowCount = source.rowCount;
  }

  public int rowCount() {
    return rowCount;
  }

  /** Adds a row, whose activity is basic in a new last line, and returns that variable. */
  public int addRow(int[] columns, double[] entries, double least, double most) {
    int line = rowCount++;
    if (line == basic.length) {
      grow(2 * line + 8);
    }
    double[] terms = new double[nonbasic.length];
    for (int k = 0; k < columns.length; k++) {
      basicValues[line] += express(columns[k], entries[k], terms);
    }
    for (int position = 0; position < terms.length; position++) {
      slopes[position][line] = terms[position];
    }
    basic[line] = nonbasic.length + line;
    place[basic[line]] = line;
    setBounds(basic[line], least, most);
    return basic[line];
  }

  private void grow(int capacity) {
    Arrays.setAll(slopes, position -> Arrays.copyOf(slopes[position], capacity));
    basic = Arrays.copyOf(basic, capacity);
    basicValues = Arrays.copyOf(basicValues, capacity);
    place = Arrays.copyOf(place, nonbasic.length + capacity);
    lower = Arrays.copyOf(lower, place.length);
    upper = Arrays.copyOf(upper, place.length);
  }

  /** Adds a multiple of a variable to a form in the nonbasic ones, and returns its value. */
  public double express(int variable, double factor, double[] terms) {
    int line = place[variable];
    if (line < 0) {
      terms[~line] += factor;
    } else if (factor != 0) {
      for (int position = 0; position < terms.length; position++) {
        terms[position] += factor * slopes[position][line];
      }
    }
    return factor * value(variable);
  }

  /** Returns a variable's line, which is negative if it is nonbasic. */
  public int lineOf(int variable) {
    return place[variable];
  }

  /** Returns a variable's position, which is negative if it is basic. */
  public int positionOf(int variable) {
    return ~place[variable];
  }

  public int basic(int line) {
    return basic[line];
  }

  public int nonbasic(int position) {
    return nonbasic[position];
  }

  /** Returns the dictionary's own array, to be read only. It may be longer than the row count. */
  public double[] slopes(int position) {
    return slopes[position];
  }

  public double lower(int variable) {
    return lower[variable];
  }

  public double upper(int variable) {
    return upper[variable];
  }

  /** Sets a variable's bounds, and leaves its value as it is. */
  public void setBounds(int variable, double least, double most) {
    lower[variable] = least;
    upper[variable] = most;
  }

  public double value(int variable) {
    return place[variable] < 0 ? nonbasicValues[~place[variable]] : basicValues[place[variable]];
  }

  public double basicValue(int line) {
    return basicValues[line];
  }

  /** Puts a variable exactly on a value that it has reached up to rounding. No other follows. */
  public void snap(int variable, double value) {
    if (place[variable] < 0) {
      nonbasicValues[~place[variable]] = value;
    } else {
      basicValues[place[variable]] = value;
    }
  }

  /** Moves to the point at which every variable is zero, which satisfies any dictionary. */
  public void moveToOrigin() {
    Arrays.fill(nonbasicValues, 0);
    Arrays.fill(basicValues, 0);
  }

  /** Adds a step to a nonbasic variable, and lets the basic ones follow. */
  public void move(int position, double step) {
    nonbasicValues[position] += step;
    addMultiple(basicValues, step, slopes[position]);
  }

  /**
   * Swaps a basic and a nonbasic variable, at the same point.
   *
   * @param noise a new slope in the line that is no larger than this is taken for a rounded zero
   * @return how many other positions changed, as a measure of the work
   */
  public int exchange(int line, int position, double noise) {
    double[] own = slopes[position];
    assert line < rowCount && own[line] != 0 : "a pivot is a nonzero slope";
    double inverse = 1 / own[line];
    int changed = 0;
    for (double[] other : slopes) {
      double factor = -other[line] * inverse;
      if (other != own && factor != 0) {
        boolean matters = Math.abs(factor) > noise;
        if (matters) {
          addMultiple(other, factor, own);
          changed++;
        }
        other[line] = matters ? factor : 0;
      }
    }
    for (int i = 0; i < rowCount; i++) {
      own[i] *= inverse;
    }
    own[line] = inverse;
    int leaving = basic[line];
    double leavingValue = basicValues[line];
    basic[line] = nonbasic[position];
    basicValues[line] = nonbasicValues[position];
    place[basic[line]] = line;
    nonbasic[position] = leaving;
    nonbasicValues[position] = leavingValue;
    place[leaving] = ~position;
    return changed;
  }

  private void addMultiple(double[] target, double factor, double[] source) {
    for (int i = 0; i < rowCount; i++) {
      target[i] += factor * source[i];
    }
  }
}
