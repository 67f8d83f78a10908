package org.orthant.internal.pivot.rollout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.State;

/** A path from the start to an optimal basis, with the hash of each of its bases. */
final class Route {
  final List<Move> moves;
  final byte[] start;
  private final long[] hashes;
  private @Nullable Map<Long, Integer> places;

  Route(byte[] start, List<Move> moves) {
    this.start = start;
    this.moves = moves;
    hashes = State.hashes(start, moves);
  }

  int length() {
    return moves.size();
  }

  /**
   * Returns this route with the changes that {@code other} made to a common {@code parent}. Between
   * two bases that both routes pass, a changed stretch of the other is taken if it is no longer. So
   * rollouts that improve different parts of one path all count.
   */
  Route merge(Route other, Route parent) {
    List<Move> merged = new ArrayList<>(length());
    int own = 0;
    int from = 0;
    boolean changed = false;
    for (int to = 1; to <= other.length(); to++) {
      int before = parent.place(other.hashes[to - 1]);
      changed |= before < 0 || parent.place(other.hashes[to]) != before + 1;
      int met = to == other.length() ? length() : place(other.hashes[to]);
      if (met > own) {
        boolean take = changed && to - from <= met - own;
        merged.addAll(take ? other.moves.subList(from, to) : moves.subList(own, met));
        own = met;
        from = to;
        changed = false;
      }
    }
    return new Route(start, merged);
  }

  private int place(long hash) {
    if (places == null) {
      places = new HashMap<>(2 * hashes.length);
      for (int t = 0; t < hashes.length; t++) {
        places.put(hashes[t], t);
      }
    }
    return places.getOrDefault(hash, -1);
  }
}
