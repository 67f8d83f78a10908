package org.orthant.internal.milp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.orthant.number.Rational;

/**
 * The solutions of a MILP's equations, without regard to bounds: each column as an affine function
 * of parameters, which are whole where the column of the same number is.
 *
 * <p>An equation with a continuous parameter is solved for it. One with whole parameters only is
 * reduced by Euclid's algorithm, through changes of variables that keep them whole, until a single
 * term is left (Knuth, "Seminumerical Algorithms", section 4.5.2). Any subset of the equations
 * gives valid conclusions, so the work may end early.
 */
final class Lattice {
  /** The key of a form's constant term, which sorts before every parameter. */
  static final int CONSTANT = -1;

  private final ExactMilp milp;

  /** The columns that no longer equal the parameter of their own number. */
  private final Map<Integer, NavigableMap<Integer, Rational>> forms = new TreeMap<>();

  private long workLeft;

  /** The numbers {@code offset + k step} for whole k. With a step of zero there is only one. */
  record Progression(Rational offset, Rational step) {
    /** Returns the nearest member within a bound, or the bound itself if the step is zero. */
    Rational within(Rational bound, int direction) {
      if (step.isZero()) {
        return bound;
      }
      Rational steps = bound.subtract(offset).divide(step);
      return offset.add(step.multiply(direction > 0 ? steps.floor() : steps.ceiling()));
    }
  }

  /** Starts with no equation, and will spend about this many operations on them. */
  Lattice(ExactMilp milp, long work) {
    this.milp = milp;
    this.workLeft = work;
  }

  /** Adds an equation, and returns false if there is then no solution. */
  boolean add(MilpRow equation, Rational side) {
    if (workLeft <= 0) {
      return true;
    }
    NavigableMap<Integer, Rational> form = substituted(equation.columns, equation.coefficients);
    addTerm(form, CONSTANT, side.negate());
    while (workLeft > 0) {
      List<Integer> parameters = new ArrayList<>(form.tailMap(0).keySet());
      if (parameters.isEmpty()) {
        return form.isEmpty();
      }
      int pivot = Collections.min(parameters, pivotOrder(form));
      boolean whole = milp.integer.get(pivot);
      boolean last = parameters.size() == 1;
      if (whole
          && last
          && !constantOf(form).divide(form.getOrDefault(pivot, Rational.ONE)).isInteger()) {
        return false;
      }
      reduce(form, pivot, last || !whole);
    }
    return true;
  }

  /**
   * Changes the {@code free} parameters so that a sum of terms holds only one of them, which is
   * then free no more. Done row by row, this makes the rows triangular, as in Hermite's normal
   * form.
   */
  void isolate(int[] columns, Rational[] coefficients, BitSet free) {
    NavigableMap<Integer, Rational> form = substituted(columns, coefficients);
    form.keySet().removeIf(key -> key == CONSTANT || !free.get(key));
    while (form.size() > 1 && workLeft > 0) {
      reduce(form, Collections.min(form.keySet(), pivotOrder(form)), false);
    }
    form.keySet().forEach(free::clear);
  }

  /** Solves a form for a parameter, or else takes one step of Euclid's algorithm with it. */
  private void reduce(Map<Integer, Rational> form, int pivot, boolean solved) {
    Rational divisor = form.getOrDefault(pivot, Rational.ONE).negate();
    Map<Integer, Rational> change = new TreeMap<>();
    for (Map.Entry<Integer, Rational> term : form.entrySet()) {
      Rational ratio = term.getValue().divide(divisor);
      if (solved || term.getKey() != pivot) {
        addTerm(change, term.getKey(), solved ? ratio : ratio.add(Rational.of(1, 2)).floor());
      }
    }
    forms.computeIfAbsent(pivot, j -> new TreeMap<>(Map.of(j, Rational.ONE)));
    forms.values().forEach(other -> shift(other, pivot, change));
    shift(form, pivot, change);
  }

  /** Continuous parameters go first, and then the smallest coefficient. */
  private Comparator<Integer> pivotOrder(Map<Integer, Rational> form) {
    return Comparator.<Integer, Boolean>comparing(milp.integer::get)
        .thenComparing(p -> form.getOrDefault(p, Rational.ZERO).abs());
  }

  /** Replaces a parameter p in a form by p + change. */
  private void shift(Map<Integer, Rational> form, int parameter, Map<Integer, Rational> change) {
    Rational weight = form.get(parameter);
    workLeft--;
    if (weight != null) {
      workLeft -= (long) change.size() * (1 + weight.numerator().bitLength() / Long.SIZE);
      change.forEach((key, value) -> addTerm(form, key, value.multiply(weight)));
    }
  }

  /** Returns the values that a linear function can take, or null if they are a continuum. */
  @Nullable Progression valuesOf(int[] columns, Rational[] coefficients) {
    NavigableMap<Integer, Rational> form = substituted(columns, coefficients);
    Rational step = Rational.ZERO;
    for (Map.Entry<Integer, Rational> term : form.tailMap(0).entrySet()) {
      if (!milp.integer.get(term.getKey())) {
        return null;
      }
      step = commonDivisor(step, term.getValue());
    }
    return new Progression(constantOf(form), step);
  }

  /** Returns the columns that the equations have rewritten, with their terms by parameter. */
  Map<Integer, NavigableMap<Integer, Rational>> forms() {
    return forms;
  }

  static Rational constantOf(Map<Integer, Rational> form) {
    return form.getOrDefault(CONSTANT, Rational.ZERO);
  }

  /** Returns the greatest rational of which both are whole multiples. */
  static Rational commonDivisor(Rational a, Rational b) {
    if (a.isZero() || b.divide(a).isInteger()) {
      return a.isZero() ? b.abs() : a.abs();
    }
    return Rational.of(
        a.numerator().multiply(b.denominator()).gcd(b.numerator().multiply(a.denominator())),
        a.denominator().multiply(b.denominator()));
  }

  private NavigableMap<Integer, Rational> substituted(int[] columns, Rational[] coefficients) {
    NavigableMap<Integer, Rational> sum = new TreeMap<>();
    for (int k = 0; k < columns.length; k++) {
      Rational weight = coefficients[k];
      Map<Integer, Rational> form = forms.get(columns[k]);
      if (form == null) {
        addTerm(sum, columns[k], weight);
      } else if (!weight.isZero()) {
        form.forEach((key, value) -> addTerm(sum, key, value.multiply(weight)));
      }
    }
    return sum;
  }

  private static void addTerm(Map<Integer, Rational> form, int key, Rational value) {
    if (form.merge(key, value, Rational::add).isZero()) {
      form.remove(key);
    }
  }
}
