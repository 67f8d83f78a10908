package org.orthant.internal.qlp.adaptive;

import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * The linear part of an affine policy, and what it does to the rows. Both tables are indexed by
 * universal variable, and hold only what is not zero.
 *
 * @param moves what the variable adds to each existential one
 * @param rows what it adds to each row of the game, by its own coefficient and through the moves
 */
record Slopes(Row[] moves, Row[] rows) {
  /** Returns the slopes of a policy that ignores the universal player. */
  static Slopes none(StagedProgram game) {
    return of(game, Row.emptyTable(game.size()));
  }

  static Slopes of(StagedProgram game, Row[] moves) {
    Row[] rows = Row.emptyTable(game.size());
    SparseSum sum = new SparseSum(game.rowsFrom(0).size());
    for (int u = 0; u < game.size(); u++) {
      if (game.isUniversal(u)) {
        rows[u] = onRows(game, u, moves[u], sum);
      }
    }
    return new Slopes(moves, rows);
  }

  /** Returns the same policy with other slopes in one universal variable. */
  Slopes with(StagedProgram game, int universal, Row move) {
    Slopes changed = new Slopes(moves.clone(), rows.clone());
    changed.moves[universal] = move;
    changed.rows[universal] = onRows(game, universal, move, new SparseSum(game.rowsFrom(0).size()));
    return changed;
  }

  private static Row onRows(StagedProgram game, int universal, Row move, SparseSum sum) {
    sum.add(1, game.columns(), universal);
    sum.add(move, game.columns());
    return sum.take();
  }
}
