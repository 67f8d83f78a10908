package org.orthant.internal.qip.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.quantified.Inequality;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.number.Rational;

/** Each column's range in the game. A value v stands for {@code offset + step * v} in the model. */
final class Domains {
  private final long[] lower;
  private final long[] upper;
  private final Rational[] offset;
  private final Rational[] step;
  private final BitSet tail = new BitSet();

  Domains(int count) {
    lower = new long[count];
    upper = new long[count];
    offset = new Rational[count];
    step = new Rational[count];
    Arrays.fill(offset, Rational.ZERO);
    Arrays.fill(step, Rational.ONE);
  }

  /** Lets a column take the multiples of a step between two bounds, which are such multiples. */
  void setMultiples(int column, Rational from, Rational to, Rational columnStep) {
    step[column] = columnStep;
    lower[column] = toLong(from.divide(columnStep));
    upper[column] = toLong(to.divide(columnStep));
  }

  /** Lets a column take its two bounds only. */
  void setEnds(int column, Rational from, Rational to) {
    offset[column] = from;
    if (from.compareTo(to) < 0) {
      step[column] = to.subtract(from);
      upper[column] = 1;
    }
  }

  void setTail(int column) {
    tail.set(column);
  }

  /** Converts a whole number, or throws an ArithmeticException if it is too large for a game. */
  static long toLong(Rational whole) {
    if (Math.abs(whole.doubleValue()) >= (double) IntegerGame.LARGEST) {
      throw new ArithmeticException("too large for exact search");
    }
    return whole.longValue();
  }

  long lower(int column) {
    return lower[column];
  }

  long upper(int column) {
    return upper[column];
  }

  long[] uppers() {
    return upper;
  }

  Rational offset(int column) {
    return offset[column];
  }

  Rational step(int column) {
    return step[column];
  }

  boolean isTail(int column) {
    return tail.get(column);
  }

  boolean hasTail() {
    return !tail.isEmpty();
  }

  /** Returns a row of the model in terms of the game's values. Tail columns stay as they are. */
  Inequality substitute(Inequality row) {
    List<Term> terms = new ArrayList<>(row.terms());
    Rational limit = row.limit();
    for (int k = 0; k < row.size(); k++) {
      int column = row.column(k);
      if (!offset[column].isZero() || !step[column].equals(Rational.ONE)) {
        limit = limit.subtract(row.coefficient(k).multiply(offset[column]));
        terms.set(k, new Term(column, row.coefficient(k).multiply(step[column])));
      }
    }
    return new Inequality(row.name(), terms, limit);
  }
}
