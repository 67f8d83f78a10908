package org.orthant.internal.qlp.dynamic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.qlp.dynamic.form.LinearForm;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.value.LowerLp;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.StateCut;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Status;

/**
 * What the cuts say of the first move. Nothing comes before it, so it alone may have integer
 * columns without spoiling the convexity on which the pictures rest.
 *
 * @param bound a lower bound on the game's cost
 * @param move the move that is best by the cuts, unless there is none
 * @param cut the proof of the bound, which only an LP gives
 */
record FirstStage(double bound, double @Nullable [] move, @Nullable StateCut cut) {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The master closes its own gap to this share of the run's. */
  private static final double GAP_SHARE = 0.01;

  static boolean isInteger(GameGraph graph) {
    Columns columns = graph.grid().form().model().columns();
    return IntStream.range(0, graph.root().stage().end()).anyMatch(columns::isInteger);
  }

  static FirstStage ofLp(GameGraph graph, Meter meter) {
    double[] none = new double[0];
    LowerLp lp = graph.root().lowerLp();
    StateCut cut = lp.solve(none, graph.opening(), meter);
    double bound = cut == null ? -INFINITY : cut.at(none);
    return new FirstStage(bound, bound < INFINITY && lp.hasMove() ? lp.point() : null, cut);
  }

  static FirstStage ofMilp(GameGraph graph, Run run) {
    StageForm stage = graph.root().stage();
    Columns columns = graph.grid().form().model().columns();
    IndexedBuilder master = new IndexedBuilder("first stage");
    for (int j = 0; j < stage.variables(); j++) {
      master.addColumn(columns, j);
      master.setCost(j, stage.costs()[j]);
    }
    int theta = master.addColumn("cost to go", -INFINITY, INFINITY);
    master.setCost(theta, 1);
    RowsBuilder rows = master.rows();
    for (StageForm.StageRow row : stage.rows()) {
      addRow(rows, row.form().dense(theta), row.lower(), row.upper());
    }
    for (StateCut cut : graph.root().cuts().members()) {
      double[] entries = new double[theta + 1];
      for (int k = 0; k < stage.nextSize(); k++) {
        LinearForm form = stage.next().get(k).form();
        form.addTo(entries, -cut.coordinates()[k], new double[theta], 0);
      }
      entries[theta] = cut.weight();
      addRow(rows, entries, cut.height(), INFINITY);
    }
    try (Run part = run.child(run.options().withGap(GAP_SHARE * run.options().gap()), INFINITY)) {
      Answer answer = MilpSolver.solvePart(master.build(), part);
      double bound = Double.isFinite(answer.bound()) ? answer.bound() : -INFINITY;
      return new FirstStage(
          answer.status() == Status.INFEASIBLE ? INFINITY : bound,
          answer.status() == Status.OPTIMAL ? Arrays.copyOf(answer.values(), theta) : null,
          null);
    }
  }

  private static void addRow(RowsBuilder rows, double[] entries, double lower, double upper) {
    int row = rows.add("row" + rows.count(), lower, upper);
    for (int j = 0; j < entries.length; j++) {
      rows.addEntry(row, j, entries[j]);
    }
  }
}
