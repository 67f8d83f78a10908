package org.orthant.internal.certificate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.quantified.PlayTree;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Rational;

/**
 * The LP of a game in which the adversary has only some scenarios: it minimises the worst
 * objective, with one copy of a block for each history. Its exact duals bound the whole game, or
 * refute it.
 */
final class ScenarioProgram {

  private final Model model;
  private final List<List<Rational>> scenarios;
  private final ExactLp lp = new ExactLp();
  private final PlayTree tree;
  private final int worst;

  /** By copy, its column in the LP, or 0 until a scenario first uses it. */
  private final int[] places;

  private final ExactSolution solution;

  ScenarioProgram(Model model, List<List<Rational>> scenarios, Run run) {
    this.model = model;
    this.scenarios = scenarios;
    tree = PlayTree.ofScenarios(model, scenarios);
    places = new int[Math.toIntExact(tree.firstCopy(model.columns().count()))];
    worst = lp.addColumn(null, null, Rational.ONE);
    for (List<Rational> scenario : scenarios) {
      run.throwIfStopped();
      addRows(tree.path(scenario));
    }
    solution = lp.solve(run);
  }

  Status status() {
    return solution.status();
  }

  /** Returns the members that state the proof, without the scenarios that it does not use. */
  Map<String, Object> evidence() {
    Fractions duals = solution.duals();
    int height = model.rows().count() + 1;
    List<List<Rational>> used = new ArrayList<>();
    List<BigInteger> weights = new ArrayList<>();
    List<BigInteger> multipliers = new ArrayList<>();
    for (int s = 0; s < scenarios.size(); s++) {
      List<BigInteger> own =
          IntStream.range(s * height, (s + 1) * height).mapToObj(duals::numerator).toList();
      if (own.stream().anyMatch(y -> y.signum() != 0)
          || (s == scenarios.size() - 1 && used.isEmpty())) {
        used.add(scenarios.get(s));
        weights.add(own.get(0));
        multipliers.addAll(own.subList(1, height));
      }
    }
    Map<String, Object> members =
        Json.object("scenarios", used, "duals", Vectors.exact(multipliers, duals.denominator()));
    if (status() == Status.OPTIMAL) {
      members.put("weights", Vectors.exact(weights, duals.denominator()));
    }
    return members;
  }

  private void addProduct(int existential, int universal, Rational factor, int[] path) {
    lp.addEntry(places[tree.copy(existential, path)], factor.multiply(tree.move(universal, path)));
  }

  /** Adds a scenario's rows in the order of a certificate: the objective, then the model's rows. */
  private void addRows(int[] path) {
    Columns columns = model.columns();
    for (int j = 0; j < columns.count(); j++) {
      if (!columns.isUniversal(j) && places[tree.copy(j, path)] == 0) {
        places[tree.copy(j, path)] =
            lp.addColumn(
                ExactLp.bound(columns.lower(), j),
                ExactLp.bound(columns.upper(), j),
                Rational.ZERO);
      }
    }
    Rational universalCost = Rational.ZERO;
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isUniversal(j)) {
        universalCost = universalCost.add(ExactLp.cost(model, j).multiply(tree.move(j, path)));
      } else {
        lp.addEntry(places[tree.copy(j, path)], ExactLp.cost(model, j).negate());
      }
    }
    for (Product term : model.products()) {
      Rational factor = term.coefficient().multiply(Rational.of(-model.sense().sign()));
      addProduct(term.columns().get(0), term.columns().get(1), factor, path);
    }
    lp.addEntry(worst, Rational.ONE);
    lp.endRow(universalCost, null);
    Rows rows = model.rows();
    List<UncertainCoefficient> products = model.uncertainCoefficients();
    for (int i = 0, p = 0; i < rows.count(); i++) {
      for (; p < products.size() && products.get(p).row() == i; p++) {
        UncertainCoefficient term = products.get(p);
        addProduct(term.existential(), term.universal(), term.factor(), path);
      }
      for (int k = rows.start(i); k < rows.end(i); k++) {
        if (!columns.isUniversal(rows.column(k))) {
          lp.addEntry(places[tree.copy(rows.column(k), path)], rows.coefficients().exact(k));
        }
      }
      Rational fixed = tree.universalTerms(i, path);
      lp.endRow(
          rows.lower().isFinite(i) ? rows.lower().exact(i).subtract(fixed) : null,
          rows.upper().isFinite(i) ? rows.upper().exact(i).subtract(fixed) : null);
    }
  }
}
