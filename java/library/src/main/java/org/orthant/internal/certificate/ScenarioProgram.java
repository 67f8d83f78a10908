package org.orthant.internal.certificate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * The LP of a game in which the adversary has only some scenarios: it minimises the worst
 * objective, with one copy of a block for each history. Its exact duals bound the whole game, or
 * refute it.
 */
final class ScenarioProgram {
  private record Node(Block block, List<Rational> history) {}

  private final Model model;
  private final List<List<Rational>> scenarios;
  private final ExactLp lp = new ExactLp();
  private final int worst = lp.addColumn(null, null, Rational.ONE);

  /** The LP's first column for each node. A universal block's are fixed. */
  private final Map<Node, Integer> firstColumns = new HashMap<>();

  private final ExactSolution solution;

  ScenarioProgram(Model model, List<List<Rational>> scenarios, Run run) {
    this.model = model;
    this.scenarios = scenarios;
    for (List<Rational> scenario : scenarios) {
      run.throwIfStopped();
      addRows(places(scenario));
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

  private int[] places(List<Rational> scenario) {
    int[] places = new int[model.columns().count()];
    int played = 0;
    for (Block block : model.blocks()) {
      played += block.universal() ? block.size() : 0;
      int first =
          firstColumns.computeIfAbsent(
              new Node(block, scenario.subList(0, played)), this::addColumns);
      for (int j = block.start(); j < block.end(); j++) {
        places[j] = first + j - block.start();
      }
    }
    return places;
  }

  private int addColumns(Node node) {
    Columns columns = model.columns();
    int first = lp.columnCount();
    for (int j = node.block.start(); j < node.block.end(); j++) {
      if (node.block.universal()) {
        Rational move = node.history.get(node.history.size() - node.block.end() + j);
        lp.addColumn(move, move, Rational.ZERO);
      } else {
        lp.addColumn(
            ExactLp.bound(columns.lower(), j), ExactLp.bound(columns.upper(), j), Rational.ZERO);
      }
    }
    return first;
  }

  private void addRows(int[] places) {
    lp.addEntry(worst, Rational.ONE);
    for (int j = 0; j < places.length; j++) {
      lp.addEntry(places[j], ExactLp.cost(model, j).negate());
    }
    lp.endRow(Rational.ZERO, null);
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        lp.addEntry(places[rows.column(k)], rows.coefficients().exact(k));
      }
      lp.endRow(ExactLp.bound(rows.lower(), i), ExactLp.bound(rows.upper(), i));
    }
  }
}
