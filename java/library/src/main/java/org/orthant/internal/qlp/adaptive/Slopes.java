package org.orthant.internal.qlp.adaptive;

import java.util.List;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * The linear part of an affine policy, and what it does to the rows. All tables are indexed by
 * universal variable first.
 *
 * @param moves what the variable adds to each existential one; an empty array adds nothing
 * @param direct what it adds to each row of the game by its own coefficient
 * @param rows what it adds to each row in all, directly and through the moves
 */
record Slopes(double[][] moves, double[][] direct, double[][] rows) {
  /** Returns the slopes of a policy that ignores the universal player. */
  static Slopes none(StagedProgram game) {
    return of(game, new double[game.size()][0]);
  }

  static Slopes of(StagedProgram game, double[][] moves) {
    List<Row> all = game.rowsFrom(0);
    double[][] direct = new double[game.size()][0];
    double[][] rows = direct.clone();
    for (int v = 0; v < game.size(); v++) {
      if (game.isUniversal(v)) {
        direct[v] = new double[all.size()];
        rows[v] = new double[all.size()];
        for (int i = 0; i < all.size(); i++) {
          Row row = all.get(i);
          direct[v][i] = row.coefficientOf(v);
          rows[v][i] = direct[v][i] + row.activity(moves[v], v, moves[v].length);
        }
      }
    }
    return new Slopes(moves, direct, rows);
  }
}
