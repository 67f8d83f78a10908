package org.orthant.internal.qlp.policy;

import java.util.Arrays;
import java.util.IdentityHashMap;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;

/** Undoes presolve and scaling in a plan, so that a strategy depends on neither. */
final class PlanTranslation {
  private final Postsolve postsolve;
  private final StagedProgram game;
  private final Layout layout;
  private final double[] point;
  private final IdentityHashMap<Row[], Row[]> tables = new IdentityHashMap<>();

  private PlanTranslation(Postsolve postsolve) {
    this.postsolve = postsolve;
    game = postsolve.game();
    layout = Layout.of(postsolve.model());
    point = new double[game.size()];
  }

  static Plan toColumns(Plan plan, Postsolve postsolve) {
    return new PlanTranslation(postsolve).translate(plan);
  }

  /** The point holds the path so far, with zeros for the universal variables not on it. */
  private Plan translate(Plan plan) {
    if (plan instanceof Plan.Split split) {
      point[split.variable()] = 1;
      Plan high = translate(split.high());
      point[split.variable()] = 0;
      return new Plan.Split(postsolve.column(split.variable()), translate(split.low()), high);
    }
    if (plan instanceof Plan.Move move) {
      int t = move.stage();
      double[] values = Arrays.copyOfRange(after(t, move.values()), layout.start(t), layout.end(t));
      return new Plan.Move(t, values, translate(move.next()));
    }
    if (plan instanceof Plan.Affine affine) {
      int t = affine.stage();
      double[] columns = after(t, affine.intercept());
      double[] intercept = Arrays.copyOfRange(columns, layout.start(t), columns.length);
      return new Plan.Affine(
          t, intercept, tables.computeIfAbsent(affine.slopes(), postsolve::expandSlopes));
    }
    return plan;
  }

  private double[] after(int stage, double[] values) {
    System.arraycopy(values, 0, point, game.moveStart(stage), values.length);
    return postsolve.expand(point);
  }
}
