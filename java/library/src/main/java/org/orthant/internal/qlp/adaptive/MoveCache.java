package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * The move that last won after each history of corners. When an earlier move has changed a little,
 * most of them win again, and checking that takes no LP with a tree in it.
 *
 * <p>A thread writes to a {@link #draft} of its own, and only reads the cache behind it.
 */
final class MoveCache {

  /** What a key, an entry and an array take beyond the numbers. */
  private static final int ENTRY_BYTES = 128;

  private final StagedProgram game;
  private final @Nullable MoveCache base;
  private final Map<BitSet, double[]> moves = new HashMap<>();
  private long bytes;

  /** The move after a history that differs in one variable. */
  private record Neighbour(int variable, double[] move) {}

  MoveCache(StagedProgram game) {
    this(game, null);
  }

  private MoveCache(StagedProgram game, @Nullable MoveCache base) {
    this.game = game;
    this.base = base;
  }

  MoveCache draft() {
    return new MoveCache(game, this);
  }

  /** Takes in a draft. A cache that has grown beyond a limit starts again. */
  void merge(MoveCache draft, long mostBytes) {
    if (bytes > mostBytes) {
      moves.clear();
      bytes = 0;
    }
    draft.moves.forEach(this::put);
  }

  void note(int stage, double[] point, double[] move) {
    put(key(stage, point), move);
  }

  /** Returns the move that won after the point's history, or else a guess from its neighbours. */
  double @Nullable [] suggest(int stage, double[] point) {
    BitSet key = key(stage, point);
    double[] move = get(key);
    return move != null ? move : infer(stage, key);
  }

  /**
   * If moves were linear in the history, three corners of a square would give the fourth. Returns
   * the mean of those guesses over the squares of the latest variables that are known.
   */
  private double @Nullable [] infer(int stage, BitSet key) {
    List<Neighbour> neighbours = new ArrayList<>();
    double[] sum = new double[game.moveSize(stage)];
    int squares = 0;
    for (int v = game.moveStart(stage) - 1;
        v > 0 && neighbours.size() < TUNING.cachedNeighbours();
        v--) {
      double[] near = game.isUniversal(v) ? get(flipped(key, v)) : null;
      if (near == null) {
        continue;
      }
      for (Neighbour other : neighbours) {
        double[] far = get(flipped(flipped(key, v), other.variable()));
        for (int k = 0; far != null && k < sum.length; k++) {
          sum[k] += near[k] + other.move()[k] - far[k];
        }
        squares += far == null ? 0 : 1;
      }
      neighbours.add(new Neighbour(v, near));
    }
    for (int k = 0, v = game.moveStart(stage); k < sum.length; k++, v++) {
      sum[k] = Math.max(game.lower(v), Math.min(game.upper(v), sum[k] / squares));
    }
    return squares == 0 ? null : sum;
  }

  private static BitSet flipped(BitSet key, int variable) {
    BitSet other = (BitSet) key.clone();
    other.flip(variable);
    return other;
  }

  private void put(BitSet key, double[] move) {
    if (moves.put(key, move) == null) {
      bytes += ENTRY_BYTES + (long) Double.BYTES * move.length;
    }
  }

  private double @Nullable [] get(BitSet key) {
    double[] move = moves.get(key);
    return move != null || base == null ? move : base.get(key);
  }

  /** A bit beyond the history marks the stage, since stages may be empty. */
  private BitSet key(int stage, double[] point) {
    BitSet key = new BitSet();
    for (int t = 1; t <= stage; t++) {
      for (int v = game.blockStart(t); v < game.moveStart(t); v++) {
        key.set(v, point[v] > 0);
      }
    }
    key.set(game.moveStart(stage) + stage);
    return key;
  }
}
