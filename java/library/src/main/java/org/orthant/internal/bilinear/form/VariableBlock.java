package org.orthant.internal.bilinear.form;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.number.Rational;

/**
 * A group of variables with all the linear constraints on them, bounds included. No constraint ties
 * them to a variable outside. Its sets and lists are not changed once it is built.
 */
public record VariableBlock(
    BitSet variables, BitSet integers, List<Constraint> constraints, List<Indicator> indicators) {
  /** A constraint that holds where a binary variable has a given value. */
  public record Indicator(int flag, boolean value, Constraint constraint) {
    public BitSet variables() {
      BitSet variables = constraint.form().variables();
      variables.set(flag);
      return variables;
    }
  }

  /** Bounds on a variable; null is infinite. */
  public record Range(@Nullable Rational lower, @Nullable Rational upper) {
    public static final Range ALL = new Range(null, null);

    public Range within(Range other) {
      return new Range(
          lower == null || other.lower == null
              ? either(lower, other.lower)
              : lower.max(other.lower),
          upper == null || other.upper == null
              ? either(upper, other.upper)
              : upper.min(other.upper));
    }

    public int finiteEnds() {
      return (lower == null ? 0 : 1) + (upper == null ? 0 : 1);
    }

    public double low() {
      return lower == null ? Double.NEGATIVE_INFINITY : lower.doubleValue();
    }

    public double high() {
      return upper == null ? Double.POSITIVE_INFINITY : upper.doubleValue();
    }

    private static @Nullable Rational either(@Nullable Rational first, @Nullable Rational second) {
      return first == null ? second : first;
    }
  }

  public static boolean isBound(Constraint constraint) {
    Polynomial form = constraint.form();
    return form.degree() == 1 && (form.size() == 1 || form.monomial(1).degree() == 0);
  }

  /** Returns the constraints that are not bounds. */
  public List<Constraint> rows() {
    return constraints.stream().filter(row -> !isBound(row)).toList();
  }

  /** Returns what the constraints on single variables say. A variable without any is absent. */
  public Map<Integer, Range> bounds() {
    Map<Integer, Range> bounds = new HashMap<>();
    for (Constraint constraint : constraints) {
      if (isBound(constraint)) {
        Rational slope = constraint.form().coefficient(0);
        Rational root = constraint.form().constant().divide(slope).negate();
        Range range =
            new Range(
                slope.signum() > 0 || constraint.isEquation() ? root : null,
                slope.signum() < 0 || constraint.isEquation() ? root : null);
        bounds.merge(constraint.form().monomial(0).factor(0), range, Range::within);
      }
    }
    return bounds;
  }

  /** Returns the variables of each constraint and indicator. */
  public List<BitSet> scopes() {
    List<BitSet> scopes = new ArrayList<>();
    constraints.forEach(constraint -> scopes.add(constraint.form().variables()));
    indicators.forEach(indicator -> scopes.add(indicator.variables()));
    return scopes;
  }

  /** Returns the blocks that share no constraint. A false constant makes one with no variables. */
  public List<VariableBlock> split() {
    Partition partition = new Partition(variables);
    constraints.forEach(constraint -> partition.join(constraint.form().variables()));
    indicators.forEach(indicator -> partition.join(indicator.variables()));
    List<VariableBlock> parts = new ArrayList<>();
    Map<Integer, VariableBlock> partOf = new HashMap<>();
    for (BitSet members : partition.parts()) {
      BitSet whole = (BitSet) members.clone();
      whole.and(integers);
      VariableBlock part = new VariableBlock(members, whole, new ArrayList<>(), new ArrayList<>());
      parts.add(part);
      members.stream().forEach(variable -> partOf.put(variable, part));
    }
    for (Constraint constraint : constraints) {
      if (!constraint.form().isConstant()) {
        partOf
            .getOrDefault(constraint.form().monomial(0).factor(0), this)
            .constraints
            .add(constraint);
      } else if (!constraint.isVacuous()) {
        return List.of(
            new VariableBlock(new BitSet(), new BitSet(), List.of(constraint), List.of()));
      }
    }
    indicators.forEach(rule -> partOf.getOrDefault(rule.flag, this).indicators.add(rule));
    return parts;
  }

  /** Returns the block that is left once some variables have values. */
  public VariableBlock given(Map<Integer, Rational> values) {
    BitSet left = (BitSet) variables.clone();
    values.keySet().forEach(left::clear);
    BitSet whole = (BitSet) integers.clone();
    whole.and(left);
    List<Constraint> rows = new ArrayList<>();
    List<Indicator> open = new ArrayList<>();
    constraints.forEach(constraint -> rows.add(given(constraint, values)));
    for (Indicator indicator : indicators) {
      Rational flag = values.get(indicator.flag);
      if (flag == null) {
        open.add(
            new Indicator(indicator.flag, indicator.value, given(indicator.constraint, values)));
      } else if (flag.isZero() != indicator.value) {
        rows.add(given(indicator.constraint, values));
      }
    }
    rows.removeIf(Constraint::isVacuous);
    return new VariableBlock(left, whole, rows, open);
  }

  private static Constraint given(Constraint constraint, Map<Integer, Rational> values) {
    return constraint.form().variables().stream().anyMatch(values::containsKey)
        ? Constraint.of(constraint.form().given(values), constraint.relation())
        : constraint;
  }

  /** Returns the constraints that a binary variable's value switches on. */
  public List<Constraint> switchedOn(int flag, boolean value) {
    return indicators.stream()
        .filter(indicator -> indicator.flag == flag && indicator.value == value)
        .map(Indicator::constraint)
        .toList();
  }

  /** Returns the terms of an objective that have one of these variables. */
  public Polynomial termsOf(Polynomial objective) {
    return objective.filter(term -> term.degreeIn(variables::get) > 0);
  }

  /** Returns a rough upper estimate of the number of vertices, by McMullen's theorem. */
  public double vertexEstimate() {
    long equations =
        constraints.stream().filter(Constraint::isEquation).count()
            + indicators.stream().filter(rule -> rule.constraint.isEquation()).count() / 2;
    int integerCount = integers.cardinality();
    long dimension = Math.max(0, variables.cardinality() - integerCount - equations);
    long facets = constraints.size() + indicators.size() / 2 - equations - 2L * integerCount;
    double count = 2;
    for (long k = 0; k < dimension / 2; k++) {
      count *= Math.max(1, (facets - (dimension + 1) / 2 - k) / (k + 1.0));
    }
    return Math.scalb(count, integerCount);
  }
}
