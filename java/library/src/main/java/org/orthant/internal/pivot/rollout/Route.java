package org.orthant.internal.pivot.rollout;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.State;

/**
 * A path from the start to an optimal basis, with the hash of each of its bases. Routes are only
 * compared with each other, so the start's hash counts as 0.
 */
final class Route {
  final byte[] start;
  private final Move[] moves;
  private final long[] hashes;

  /** A hash table with linear probing. Each slot holds the place of a basis plus one, or 0. */
  private int[] places = {};

  Route(byte[] start, List<Move> path) {
    this.start = start;
    moves = path.toArray(new Move[0]);
    hashes = State.hashes(0, start, path);
  }

  private Route(byte[] start, Move[] moves, long[] hashes) {
    this.start = start;
    this.moves = moves;
    this.hashes = hashes;
  }

  int length() {
    return moves.length;
  }

  /** Returns the moves, which must not be changed. */
  List<Move> moves() {
    return Arrays.asList(moves);
  }

  /**
   * Returns this route with the changes that {@code other} made to a common {@code parent}. Between
   * two bases that both routes pass, a changed stretch of the other is taken if it is no longer. So
   * rollouts that improve different parts of one path all count.
   */
  Route merge(Route other, Route parent) {
    Move[] merged = new Move[length()];
    long[] mergedHashes = new long[length() + 1];
    int count = 0;
    int own = 0;
    int from = 0;
    int inParent = 0;
    boolean changed = false;
    for (int to = 1; to <= other.length(); to++) {
      int before = inParent;
      inParent = parent.place(other.hashes[to], before + 1);
      changed |= before < 0 || inParent != before + 1;
      int met = to == other.length() ? length() : place(other.hashes[to], own + 1);
      if (met > own) {
        boolean take = changed && to - from <= met - own;
        Route source = take ? other : this;
        for (int t = take ? from : own, end = take ? to : met; t < end; t++) {
          merged[count++] = source.moves[t];
          mergedHashes[count] = source.hashes[t + 1];
        }
        own = met;
        from = to;
        changed = false;
      }
    }
    return new Route(start, Arrays.copyOf(merged, count), Arrays.copyOf(mergedHashes, count + 1));
  }

  /** Returns the place of a basis on this route, or -1. It looks first where it is likely to be. */
  private int place(long hash, int likely) {
    if (likely < hashes.length && hashes[likely] == hash) {
      return likely;
    }
    if (places.length == 0) {
      places = new int[4 * Integer.highestOneBit(hashes.length)];
      for (int t = 0; t < hashes.length; t++) {
        places[slot(hashes[t])] = t + 1;
      }
    }
    return places[slot(hash)] - 1;
  }

  private int slot(long hash) {
    int slot = (int) hash & (places.length - 1);
    while (places[slot] != 0 && hashes[places[slot] - 1] != hash) {
      slot = (slot + 1) & (places.length - 1);
    }
    return slot;
  }
}
