package org.orthant.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * An immutable sum of {@link Variable}s with exact coefficients, and a constant. An objective may
 * also hold products of variables, and so may a game's row. A double stands for its shortest
 * decimal, so 0.1 is one tenth.
 *
 * <p>Adding and scaling take constant time, so a long sum may be built term by term.
 */
public sealed class Expression permits Variable {
  private final Rational factor;
  private final List<Variable> variables;

  /** If there are parts, this is the factor times their sum; else, times the variables' product. */
  private final List<Expression> parts;

  Expression(Rational factor, List<Variable> variables, List<Expression> parts) {
    this.factor = factor;
    this.variables = variables;
    this.parts = parts;
  }

  /** Returns a constant. */
  public static Expression of(Number constant) {
    return new Expression(exact(constant), List.of(), List.of());
  }

  /** Returns the sum of some expressions. */
  public static Expression sum(Expression... terms) {
    return sum(List.of(terms));
  }

  /** Returns the sum of some expressions. */
  public static Expression sum(Iterable<? extends Expression> terms) {
    List<Expression> parts = new ArrayList<>();
    terms.forEach(parts::add);
    return parts.isEmpty() ? of(0) : new Expression(Rational.ONE, List.of(), parts);
  }

  /** Returns this plus another expression. */
  public Expression plus(Expression other) {
    return sum(this, other);
  }

  /** Returns this plus a constant. */
  public Expression plus(Number constant) {
    return plus(of(constant));
  }

  /** Returns this minus another expression. */
  public Expression minus(Expression other) {
    return plus(other.times(-1));
  }

  /** Returns this minus a constant. */
  public Expression minus(Number constant) {
    return minus(of(constant));
  }

  /** Returns this times a constant. */
  public Expression times(Number constant) {
    return new Expression(exact(constant), List.of(), List.of(this));
  }

  /**
   * Returns this times another expression, multiplied out, for a bilinear objective or an uncertain
   * coefficient.
   */
  public Expression times(Expression other) {
    List<Expression> products = new ArrayList<>();
    Map<List<Variable>, Rational> right = other.terms();
    terms()
        .forEach(
            (first, a) ->
                right.forEach(
                    (second, b) -> {
                      List<Variable> factors = new ArrayList<>(first);
                      factors.addAll(second);
                      products.add(new Expression(a.multiply(b), factors, List.of()));
                    }));
    return sum(products);
  }

  /** Returns the constraint that this is at most a constant. */
  public Constraint atMost(Number limit) {
    return between(Double.NEGATIVE_INFINITY, limit);
  }

  /** Returns the constraint that this is at most another expression. */
  public Constraint atMost(Expression other) {
    return minus(other).atMost(0);
  }

  /** Returns the constraint that this is at least a constant. */
  public Constraint atLeast(Number limit) {
    return between(limit, Double.POSITIVE_INFINITY);
  }

  /** Returns the constraint that this is at least another expression. */
  public Constraint atLeast(Expression other) {
    return minus(other).atLeast(0);
  }

  /** Returns the constraint that this equals a constant. */
  public Constraint equalTo(Number value) {
    return between(value, value);
  }

  /** Returns the constraint that this equals another expression. */
  public Constraint equalTo(Expression other) {
    return minus(other).equalTo(0);
  }

  /** Returns the constraint that this lies between two constants. */
  public Constraint between(Number lower, Number upper) {
    return new Constraint(this, lower, upper);
  }

  /** Returns the coefficient of each product of variables; that of no variables is the constant. */
  Map<List<Variable>, Rational> terms() {
    // A recurrence uses its parts many times over, so each is visited once, after all its users.
    IdentityHashMap<Expression, Visit> visits = new IdentityHashMap<>();
    List<Expression> leaves = countUses(visits);
    Deque<Expression> ready = new ArrayDeque<>(List.of(this));
    visit(visits, this).weight = Rational.ONE;
    while (!ready.isEmpty()) {
      Expression node = ready.pop();
      Rational weight = visit(visits, node).weight.multiply(node.factor);
      for (Expression part : node.parts) {
        Visit visit = visit(visits, part);
        visit.weight = visit.weight.add(weight);
        if (--visit.uses == 0) {
          ready.push(part);
        }
      }
    }
    Map<List<Variable>, Rational> terms = new LinkedHashMap<>();
    for (Expression leaf : leaves) {
      Rational weight = visit(visits, leaf).weight.multiply(leaf.factor);
      terms.merge(leaf instanceof Variable v ? List.of(v) : leaf.variables, weight, Rational::add);
    }
    terms.values().removeIf(Rational::isZero);
    return terms;
  }

  /** Counts how often each expression is a part, and returns those with none, left to right. */
  private List<Expression> countUses(IdentityHashMap<Expression, Visit> visits) {
    List<Expression> leaves = new ArrayList<>();
    Deque<Expression> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Expression node = pending.pop();
      if (visit(visits, node).uses++ > 0) {
        continue;
      }
      if (node.parts.isEmpty()) {
        leaves.add(node);
      }
      for (int k = node.parts.size() - 1; k >= 0; k--) {
        pending.push(node.parts.get(k));
      }
    }
    return leaves;
  }

  private static Visit visit(IdentityHashMap<Expression, Visit> visits, Expression node) {
    return visits.computeIfAbsent(node, any -> new Visit());
  }

  /** How many users of an expression are still to come, and the weight that the others gave it. */
  private static final class Visit {
    int uses;
    Rational weight = Rational.ZERO;
  }

  static Rational exact(Number number) {
    if (number instanceof Rational rational) {
      return rational;
    } else if (number instanceof BigDecimal || number instanceof BigInteger) {
      return Rational.of(new BigDecimal(number.toString()));
    } else if (number instanceof Long || number instanceof Integer) {
      return Rational.of(number.longValue());
    } else if (!Double.isFinite(number.doubleValue())) {
      throw new InputException("a coefficient must be finite, not " + number);
    }
    return Rational.ofDecimal(number.doubleValue());
  }
}
