package org.orthant.internal.qlp.robust.reply;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.BilinearSolver;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.robust.form.GameColumn;
import org.orthant.internal.qlp.robust.form.GameRow;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Product;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Proves the worst reply as the disjoint bilinear program that it is. By duality, the cost of the
 * best answer to a reply u is the most that multipliers p of the recourse's rows can charge:
 *
 * <pre>{@code min { c'y : A y >= h(u), y >= 0 }  =  max { p'h(u) : A'p <= c, p >= 0 }.}</pre>
 *
 * The {@link BilinearSolver} maximises the right side over u and p together, and can do so by
 * walking the vertices of p. That pays where many coordinates act on few rows, as in a factor
 * model, so that the uncertainty set has far more vertices than the dual.
 *
 * <p>The program is unbounded if some reply has no answer. The same program with no costs, and with
 * multipliers that add up to at most 1, then finds the reply by which some row must miss most.
 */
final class DualSearch {

  private final UncertaintySet set;

  /** The recourse is restated in variables from this number on that are at least 0, or free. */
  private final int firstAnswer;

  private final List<Boolean> free = new ArrayList<>();

  /** The forms that must not be positive: first the rows, and then the other ends of ranges. */
  private final List<Polynomial> excesses = new ArrayList<>();

  private final int rowSides;
  private final Polynomial cost;

  /** Restates the recourse after a first move. Each coordinate keeps its number as a variable. */
  DualSearch(RobustGame game, Rational[] move) {
    set = game.set();
    firstAnswer = set.size();
    List<Polynomial> ends = new ArrayList<>();
    Polynomial[] terms = new Polynomial[game.columnCount()];
    for (int j = 0; j < terms.length; j++) {
      GameColumn column = game.column(j);
      terms[j] =
          column.isUniversal()
              ? Polynomial.variable(column.coordinate())
              : column.stage() == 0 ? Polynomial.of(move[j]) : answer(column, ends);
    }
    for (GameRow row : game.rows()) {
      for (int direction = -1; direction <= 1 && row.moved() > 0; direction += 2) {
        Rational side = row.side(direction);
        if (side != null) {
          excesses.add(row.excess(row.terms().substitute(j -> terms[j]), side, direction));
        }
      }
    }
    rowSides = excesses.size();
    excesses.addAll(ends);
    cost = game.cost().substitute(j -> terms[j]);
  }

  /** Returns whether the recourse has so few rows that its dual may have the fewer vertices. */
  static boolean suits(RobustGame game, double[] effects) {
    return game.rows().stream().filter(row -> row.moved() > 0).count()
        < Arrays.stream(effects).filter(effect -> effect > 0).count();
  }

  private Polynomial answer(GameColumn column, List<Polynomial> ends) {
    Rational lower = column.lower();
    Rational upper = column.upper();
    if (lower != null && lower.equals(upper)) {
      return Polynomial.of(lower);
    }
    Polynomial distance = Polynomial.variable(firstAnswer + free.size());
    free.add(lower == null && upper == null);
    if (lower == null) {
      return upper == null ? distance : distance.negate().plus(upper);
    }
    if (upper != null) {
      ends.add(distance.plus(lower.subtract(upper)));
    }
    return distance.plus(lower);
  }

  /**
   * Offers the worst reply that so much work finds, in the units of {@code WorkMeter}. Returns a
   * cost that no reply exceeds, which may be infinite.
   */
  double search(ReplyCosts costs, boolean exact, long work, Run run) {

    try (Run own = run.aside(run.options().withMethod("auto"), Double.POSITIVE_INFINITY)) {
      SearchBounds worst = maximise(cost, Rational.ZERO, costs, work, own);
      if (worst.status() == Status.UNBOUNDED) {
        SearchBounds missed = maximise(null, Rational.ZERO, costs, work, own);
        // In floating point, a first move may leave a shortfall that the recourse's LP forgives.
        if (missed.status() == Status.OPTIMAL && Double.isFinite(costs.threshold()) && !exact) {
          worst = maximise(cost, Rational.ofBinary(Math.nextUp(-missed.bound())), costs, work, own);
        }
      }
      return worst.status() == Status.INFEASIBLE ? Double.POSITIVE_INFINITY : -worst.bound();
    }
  }

  /**
   * Minimises the negated dual objective, and offers the reply at which it is least.
   *
   * @param objective the cost, or null for the amount by which some row must miss
   * @param forgiven the amount by which each row may miss at no cost
   */
  private SearchBounds maximise(
      @Nullable Polynomial objective, Rational forgiven, ReplyCosts costs, long work, Run run) {
    SearchBounds found;
    try (EditableLp program = EditableLp.strict(true)) {
      for (int k = 0; k < set.size(); k++) {
        program.addColumn(set.box().lower(k), set.box().upper(k));
      }
      set.slacks(Polynomial::variable).forEach(slack -> program.addRow(slack, Rational.ZERO, null));
      Polynomial loss = addDual(program, objective, forgiven).negate();
      program.addCost(loss.filter(term -> term.degree() < 2));
      List<Integer> whole =
          IntStream.range(0, set.size())
              .filter(k -> set.isInteger(k) && !set.relaxesExactly(k))
              .boxed()
              .toList();
      IndexedBuilder model = program.toBuilder("the worst reply", whole);
      for (int t = 0; t < loss.size() && loss.monomial(t).degree() == 2; t++) {
        Monomial term = loss.monomial(t);
        model.addProduct(new Product(loss.coefficient(t), List.of(term.factor(0), term.factor(1))));
      }
      found = BilinearSolver.walk(model.build(), work, run);
    }
    if (found.value() != null) {
      costs.offer(
          new Scenario(IntStream.range(0, set.size()).mapToObj(found.point()::get).toList()));
    }
    return found;
  }

  /** Adds the multipliers and the rows that hold them, and returns the dual's objective. */
  private Polynomial addDual(
      EditableLp program, @Nullable Polynomial objective, Rational forgiven) {
    List<Polynomial.Sum> reducedCosts = free.stream().map(any -> new Polynomial.Sum()).toList();
    Polynomial.Sum value = new Polynomial.Sum();
    Polynomial.Sum total = new Polynomial.Sum();
    if (objective != null) {
      charge(objective, Polynomial.ONE, reducedCosts, value);
    }
    for (int i = 0; i < excesses.size(); i++) {
      Polynomial multiplier = Polynomial.variable(program.addColumn(Rational.ZERO, null));
      charge(excesses.get(i), multiplier, reducedCosts, value);
      total.add(i < rowSides ? multiplier : Polynomial.ZERO);
    }
    for (int v = 0; v < free.size(); v++) {
      program.addRow(
          reducedCosts.get(v).build(), Rational.ZERO, free.get(v) ? Rational.ZERO : null);
    }
    if (objective == null) {
      program.addRow(total.build(), null, Rational.ONE);
    }
    return value.build().minus(total.build().times(forgiven));
  }

  /** Adds a multiple of a form to the Lagrangian, whose terms are kept apart by answer. */
  private void charge(
      Polynomial form, Polynomial factor, List<Polynomial.Sum> reducedCosts, Polynomial.Sum rest) {
    for (int t = 0; t < form.size(); t++) {
      int variable = form.monomial(t).degree() == 0 ? -1 : form.monomial(t).factor(0);
      if (variable >= firstAnswer) {
        reducedCosts.get(variable - firstAnswer).add(factor.times(form.coefficient(t)));
      } else {
        rest.add(factor.times(Polynomial.of(form.coefficient(t), form.monomial(t))));
      }
    }
  }
}
