package org.orthant.internal.check;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Verifies a lower bound, or a proof of infeasibility, by weak duality over a tree of scenarios. An
 * LP is the case of one scenario with no moves.
 *
 * <p>Scenario s has a weight w and a multiplier y for each row. With the reduced costs {@code d = w
 * c - A'y}, its play x satisfies {@code w c'x = y'Ax + d'x}. The sides of the rows bound {@code
 * y'Ax} from below. Scenarios that agree up to a block must make the same move in it, so their d
 * for that block are added, and the columns' bounds then bound {@code d'x} from below. If the
 * weights add up to 1, the total of these bounds is at most the worst objective of any strategy. If
 * all weights are zero, a positive total is a contradiction.
 */
final class Duals {
  /** An existential block and the moves that come before it. */
  private record Node(Block block, List<Rational> history) {}

  private final Model model;
  private final Columns columns;
  private final Points points;
  private final Ledger ledger;
  private final Run run;
  private final Scaled multipliers;
  private final List<List<Rational>> scenarios = new ArrayList<>();
  private final Map<Node, Rational[]> reducedCosts = new LinkedHashMap<>();

  /** A multiple of the denominators of all rows and the costs. */
  private final BigInteger rowUnit;

  private Rational total = Rational.ZERO;

  Duals(Model model, JsonValue document, Points points, Ledger ledger, Run run) {
    this.model = model;
    this.points = points;
    this.ledger = ledger;
    this.run = run;
    columns = model.columns();
    if (!(model.isQuantified() ? PolytopePlays.isFixed(model) : Checker.hasOnlyPlainRows(model))) {
      throw new Rejection("dual values prove nothing for a model of this kind");
    }
    if (model.isQuantified()) {
      document.get("scenarios").asList().forEach(json -> scenarios.add(legal(json)));
    } else {
      scenarios.add(List.of());
    }
    multipliers =
        Scaled.read(document.get("duals"), (long) scenarios.size() * model.rows().count());
    rowUnit =
        points.rows.stream()
            .map(row -> row.denominator)
            .reduce(points.costs.denominator, Scaled::multiple);
  }

  int scenarioCount() {
    return scenarios.size();
  }

  private List<Rational> legal(JsonValue scenario) {
    Rational[] moves = Scaled.numbers(scenario, columns.universalCount());
    Rational[] play = byColumn(List.of(moves));
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isUniversal(j) && !Adversary.allows(columns, j, play[j])) {
        throw new Rejection("a scenario gives " + columns.name(j) + " a value that it cannot take");
      }
    }
    if (!PolytopePlays.keepsRows(model.universalRows(), play)) {
      throw new Rejection("a scenario lies outside the uncertainty set");
    }
    return List.of(moves);
  }

  private Rational[] byColumn(List<Rational> moves) {
    Rational[] play = new Rational[columns.count()];
    for (int j = 0, k = 0; j < play.length; j++) {
      play[j] = columns.isUniversal(j) ? moves.get(k++) : Rational.ZERO;
    }
    return play;
  }

  /** Returns the bound on the minimised objective that these weights of the scenarios give. */
  Rational bound(Scaled weights) {
    BigInteger sum = Arrays.stream(weights.numerators).reduce(BigInteger.ZERO, BigInteger::add);
    if (!sum.equals(weights.denominator)
        || Arrays.stream(weights.numerators).anyMatch(w -> w.signum() < 0)) {
      throw new Rejection("the scenarios' weights must be nonnegative and add up to one");
    }
    if (!model.products().isEmpty() && !model.isQuantified()) {
      throw new Rejection("dual values do not bound an objective with products");
    }
    return evaluate(weights, !model.isQuantified());
  }

  /** Requires that the multipliers add up to a contradiction, with no tolerance. */
  void requireContradiction() {
    boolean crossed =
        cross(columns.lower(), columns.upper())
            || cross(model.rows().lower(), model.rows().upper());
    Scaled none = new Scaled(Scaled.zeros(scenarios.size()), BigInteger.ONE);
    if (scenarios.isEmpty() || (!crossed && evaluate(none, false).signum() <= 0)) {
      throw new Rejection("the dual values do not add up to a contradiction");
    }
  }

  private static boolean cross(Numbers lower, Numbers upper) {
    return IntStream.range(0, lower.size())
        .anyMatch(
            k ->
                lower.isFinite(k)
                    && upper.isFinite(k)
                    && lower.exact(k).compareTo(upper.exact(k)) > 0);
  }

  private Rational evaluate(Scaled weights, boolean tolerant) {
    BigInteger common = Scaled.multiple(multipliers.denominator, weights.denominator);
    for (int s = 0; s < scenarios.size(); s++) {
      BigInteger weight = weights.numerators[s].multiply(common.divide(weights.denominator));
      BigInteger widening = common.divide(multipliers.denominator);
      Rational[] reduced =
          Arrays.stream(reduce(s, weight, widening)).map(Rational::of).toArray(Rational[]::new);
      addUncertainCoefficients(s, weight, widening, reduced);
      share(scenarios.get(s), reduced);
    }
    BigInteger unit = common.multiply(rowUnit);
    reducedCosts.forEach(
        (node, sums) -> {
          run.throwIfStopped();
          for (int k = 0; k < sums.length; k++) {
            addLeast(node.block.start() + k, sums[k], unit, tolerant);
          }
        });
    return total.divide(Rational.of(unit));
  }

  /**
   * Adds a scenario's sides to the total and returns its d. A multiplier with no side is left out.
   */
  private BigInteger[] reduce(int scenario, BigInteger weight, BigInteger widening) {
    BigInteger[] reduced = Scaled.zeros(columns.count());
    points.costs.addTo(reduced, weight.multiply(rowUnit.divide(points.costs.denominator)));
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      run.throwIfStopped();
      BigInteger y = multipliers.numerators[scenario * rows.count() + i].multiply(widening);
      Numbers sides = y.signum() > 0 ? rows.lower() : rows.upper();
      if (y.signum() != 0 && sides.isFinite(i)) {
        Linear row = points.rows.get(i);
        row.addTo(reduced, y.multiply(rowUnit.divide(row.denominator)).negate());
        add(Rational.of(y.multiply(rowUnit)), sides.exact(i));
      }
    }
    return reduced;
  }

  /** Within a scenario, an uncertain coefficient is one more entry of its existential column. */
  private void addUncertainCoefficients(
      int scenario, BigInteger weight, BigInteger widening, Rational[] reduced) {
    if (!model.hasUncertainCoefficients()) {
      return;
    }
    Rational[] play = byColumn(scenarios.get(scenario));
    Rational costUnit =
        Rational.of(weight.multiply(rowUnit)).multiply(Rational.of(model.sense().sign()));
    for (Product term : model.products()) {
      int place = columns.isUniversal(term.columns().get(0)) ? 1 : 0;
      int ours = term.columns().get(place);
      Rational cost = term.coefficient().multiply(play[term.columns().get(1 - place)]);
      reduced[ours] = reduced[ours].add(cost.multiply(costUnit));
    }
    Rows rows = model.rows();
    for (UncertainCoefficient term : model.uncertainCoefficients()) {
      BigInteger y = multipliers.numerators[scenario * rows.count() + term.row()];
      if ((y.signum() > 0 ? rows.lower() : rows.upper()).isFinite(term.row())) {
        Rational entry = term.factor().multiply(play[term.universal()]);
        Rational multiple = Rational.of(y.multiply(widening).multiply(rowUnit));
        reduced[term.existential()] =
            reduced[term.existential()].subtract(entry.multiply(multiple));
      }
    }
  }

  private void share(List<Rational> moves, Rational[] reduced) {
    int played = 0;
    for (Block block : model.blocks()) {
      if (block.universal()) {
        for (int j = block.start(); j < block.end(); j++) {
          add(reduced[j], moves.get(played++));
        }
      } else {
        Rational[] sums =
            reducedCosts.computeIfAbsent(
                new Node(block, moves.subList(0, played)),
                node -> Collections.nCopies(block.size(), Rational.ZERO).toArray(new Rational[0]));
        Arrays.setAll(sums, k -> sums[k].add(reduced[block.start() + k]));
      }
    }
  }

  /** A small reduced cost with no bound to stop it is taken as an error in that column's cost. */
  private void addLeast(int column, Rational reduced, BigInteger unit, boolean tolerant) {
    Numbers bounds = reduced.signum() > 0 ? columns.lower() : columns.upper();
    if (reduced.signum() == 0) {
      return;
    }
    String fault = "the reduced cost of " + columns.name(column) + " has the wrong sign";
    if (bounds.isFinite(column)) {
      add(reduced, bounds.exact(column));
    } else if (tolerant) {
      ledger.allow(
          reduced.abs().divide(Rational.of(unit)), columns.cost().exact(column), () -> fault);
    } else {
      throw new Rejection(fault);
    }
  }

  private void add(Rational factor, Rational value) {
    total = total.add(factor.multiply(value));
  }
}
