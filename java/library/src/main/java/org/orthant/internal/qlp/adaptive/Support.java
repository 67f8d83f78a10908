package org.orthant.internal.qlp.adaptive;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.qlp.uncertainty.UnitBox;

/**
 * What a {@link RestrictedAffineLp} holds. For each universal variable, some moves may answer it. A
 * <em>watched</em> row gets its true slopes, and any other is charged as if no two terms cancelled.
 */
final class Support {
  private final StagedProgram game;
  private final int[][] answers;
  private final BitSet watched = new BitSet();

  private Support(StagedProgram game) {
    this.game = game;
    answers = new int[game.size()][0];
  }

  /** Returns the least support that keeps a policy feasible. */
  static Support of(StagedProgram game, Policy policy) {
    Support support = new Support(game);
    SparseMatrix columns = game.columns();
    double[] charged = new double[game.rowsFrom(0).size()];
    for (int u = 1; u < game.size(); u++) {
      Row move = policy.slopes().moves()[u];
      support.answers[u] = move.variables();
      for (int k = game.isUniversal(u) ? -1 : 0; k < move.size(); k++) {
        int v = k < 0 ? u : move.variables()[k];
        for (int entry = columns.start[v]; entry < columns.start[v + 1]; entry++) {
          charged[columns.index[entry]] +=
              UnitBox.worst(columns.value[entry] * (k < 0 ? 1 : move.coefficients()[k]));
        }
      }
    }
    for (int i = game.rows(0).size(); i < charged.length; i++) {
      support.watched.set(
          i,
          i == charged.length - 1
              || game.row(i).violation(policy.intercept()) + charged[i] > -ElasticLp.PRECISION);
    }
    return support;
  }

  /** Returns the support in which each move remembers the last few universal blocks. */
  static Support ofMemory(StagedProgram game, int stages) {
    Support support = new Support(game);
    support.watched.set(0, game.rowsFrom(0).size());
    for (int t = 1; t < game.stages(); t++) {
      int end = game.moveEnd(Math.min(game.lastStage(), t + stages - 1));
      int[] moves =
          IntStream.range(game.moveStart(t), end).filter(v -> !game.isUniversal(v)).toArray();
      for (int u = game.blockStart(t); u < game.moveStart(t); u++) {
        support.answers[u] = moves;
      }
    }
    return support;
  }

  /** Returns roughly how many entries the affine LP has with that support. */
  static long entriesOfMemory(StagedProgram game, int stages) {
    long entries = 0;
    int remembered = 0;
    for (int t = 1; t < game.stages(); t++) {
      remembered += game.blockSize(t) - (t > stages ? game.blockSize(t - stages) : 0);
      long terms =
          (long) game.columns().start[game.moveEnd(t)] - game.columns().start[game.moveStart(t)];
      entries += 2 * (terms + game.rows(t).size() + game.moveSize(t)) * remembered;
    }
    return entries;
  }

  /** Returns roughly how many entries the slopes add to the affine LP. */
  long entries() {
    long entries = 0;
    for (int[] moves : answers) {
      for (int v : moves) {
        entries += 2 * (game.columns().length(v) + 2L);
      }
    }
    return entries;
  }

  /** Returns the moves that may answer a universal variable, in ascending order. */
  int[] answers(int universal) {
    return answers[universal];
  }

  /** Sets the answers to the union of two lists. */
  void set(int universal, int[] kept, int[] wanted) {

    answers[universal] =
        IntStream.concat(Arrays.stream(kept), Arrays.stream(wanted)).sorted().distinct().toArray();
  }

  boolean isWatched(Band band) {
    return band.isEquality()
        || watched.get(band.row())
        || (band.hasOpposite() && watched.get(band.opposite()));
  }

  /** Watches the rows that have a price. */
  void watch(RoomPrices prices) {

    for (int i = 0; i < prices.rows().length; i++) {
      if (prices.rows()[i] > ElasticLp.PRECISION) {
        watched.set(i);
      }
    }
  }
}
