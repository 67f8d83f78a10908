package org.orthant.internal.qlp.policy;

import java.util.Arrays;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;

/**
 * Finds the best last move by an LP. Each call starts afresh, so equal histories get equal moves.
 */
final class LastMove {
  private final Postsolve scaled;
  private final StagedProgram game;
  private final int start;
  private final int end;

  LastMove(Model model) {
    scaled = Postsolve.scaled(model);
    game = scaled.game();
    start = game.moveStart(game.lastStage());
    end = game.moveEnd(game.lastStage());
  }

  /** Fills in the last move. The universal columns before it hold shares of their ranges. */
  void complete(double[] columns, Run run) {
    double[] point = new double[start];
    for (int v = 1; v < start; v++) {
      point[v] = columns[v - 1] / scaled.unit(v);
    }
    try (ElasticLp lp = new ElasticLp(run)) {
      int[] columnOf = new int[game.size()];
      Arrays.fill(columnOf, 1, columnOf.length, -1);
      for (int v = start; v < end; v++) {
        columnOf[v] = lp.addColumn(game.lower(v), game.upper(v));
      }
      for (Row row : game.rows(game.lastStage())) {
        double side = row.upper() - row.activity(point, 1, start) - row.worstFrom(end);
        lp.addRow(row.renumbered(columnOf, side));
      }
      lp.minimizeValue(Double.POSITIVE_INFINITY);
      for (int v = start; v < end; v++) {
        columns[v - 1] = lp.values()[columnOf[v]] * scaled.unit(v);
      }
    }
  }
}
