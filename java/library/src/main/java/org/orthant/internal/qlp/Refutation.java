package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.ScenarioTree;
import org.orthant.internal.qlp.form.ScenarioTree.Node;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Shortens a list of scenarios that no strategy can meet together. Each scenario in turn is left
 * out, and stays out if the others still cannot be met. The test builds its own LP, because a
 * {@link StageLp} puts later universal variables at their worst, and so sees more than the listed
 * scenarios.
 */
final class Refutation {
  /** Scenarios are only cut down if their rows are at most this many in all. */
  private static final int MOST_ROWS = 20_000;

  private Refutation() {}

  static List<BitSet> shrink(SharedState shared, List<BitSet> scenarios) {
    List<BitSet> kept = scenarios;
    if ((long) kept.size() * shared.game().rowsFrom(0).size() > MOST_ROWS) {
      return kept;
    }
    try {
      for (int k = kept.size() - 1; k >= 0 && kept.size() > 1; k--) {
        List<BitSet> others = new ArrayList<>(kept);
        others.remove(k);
        kept = refutes(shared, others) ? others : kept;
      }
    } catch (LimitException | SearchStalled | InputException e) {
      // The longer list is as good a proof.
    }
    return kept;
  }

  private static boolean refutes(SharedState shared, List<BitSet> scenarios) {
    StagedProgram game = shared.game();
    ScenarioTree tree = new ScenarioTree(game, 0, ElasticLp.FIRST_COLUMN);
    scenarios.forEach(tree::add);
    try (ElasticLp lp = new ElasticLp(shared.run())) {
      for (Node node : tree.nodes()) {
        for (int v = game.moveStart(node.stage()); v < game.moveEnd(node.stage()); v++) {
          lp.addColumn(game.lower(v), game.upper(v));
        }
      }
      for (BitSet scenario : scenarios) {
        int[] firstColumns = new int[game.stages()];
        Arrays.setAll(firstColumns, t -> tree.nodeAt(t, scenario).firstColumn());
        for (Row row : game.rowsFrom(0)) {
          lp.addRow(inScenario(game, row, scenario, firstColumns));
        }
      }
      return lp.minimizeValue(StageLp.tolerance(0)) > StageLp.tolerance(0);
    }
  }

  private static Row inScenario(StagedProgram game, Row row, BitSet scenario, int[] firstColumns) {
    int[] columns = new int[row.size()];
    double[] coefficients = new double[row.size()];
    double side = row.upper();
    int size = 0;
    for (int k = 0; k < row.size(); k++) {
      int v = row.variables()[k];
      if (game.isUniversal(v)) {
        side -= scenario.get(v) ? row.coefficients()[k] : 0;
      } else {
        int stage = game.stageOf(v);
        columns[size] =
            v == StagedProgram.VALUE ? v : firstColumns[stage] + v - game.moveStart(stage);
        coefficients[size++] = row.coefficients()[k];
      }
    }
    return new Row(Arrays.copyOf(columns, size), Arrays.copyOf(coefficients, size), side);
  }
}
