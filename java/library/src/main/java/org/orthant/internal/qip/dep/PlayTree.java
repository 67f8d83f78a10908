package org.orthant.internal.qip.dep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * The tree of the universal player's plays. A node at level {@code t} is a legal choice of the
 * first {@code t} universal columns. Each level is numbered in lexicographic order, so a node's
 * descendants at any level are a range.
 */
final class PlayTree {
  private static final class Level {
    final List<Rational> values = new ArrayList<>();
    int[] parents = new int[2];
    int[] firstChildren = new int[2];

    void add(Rational value, int parent, int firstChild) {
      int node = values.size();
      if (node == parents.length) {
        parents = Arrays.copyOf(parents, 2 * node);
        firstChildren = Arrays.copyOf(firstChildren, 2 * node);
      }
      values.add(value);
      parents[node] = parent;
      firstChildren[node] = firstChild;
    }
  }

  private final Level[] levels;

  PlayTree(Model model, Box box, Run run) {
    int[] universals =
        IntStream.range(0, model.columns().count()).filter(model.columns()::isUniversal).toArray();
    levels = new Level[universals.length + 1];
    Arrays.setAll(levels, t -> new Level());
    UniversalPlays plays = new UniversalPlays(model, box, new double[0], run);
    for (int changed = plays.next(); changed >= 0; changed = plays.next()) {
      if (size(0) == 0) {
        levels[0].add(Rational.ZERO, 0, 0);
      }
      for (int t = 1; t <= depth(); t++) {
        if (universals[t - 1] >= changed) {
          int firstChild = t < depth() ? size(t + 1) : 0;
          levels[t].add(plays.exact(universals[t - 1]), size(t - 1) - 1, firstChild);
        }
      }
      if (size(depth()) > run.options().sizeLimit()) {
        throw new LimitException(
            "the deterministic equivalent has over %d scenarios; raise the size limit to write it"
                .formatted(run.options().sizeLimit()));
      }
    }
  }

  /** Returns the level of the leaves. */
  int depth() {
    return levels.length - 1;
  }

  int size(int level) {
    return levels[level].values.size();
  }

  /** Returns the value that a node gives the last universal column of its level. */
  Rational value(int level, int node) {
    return levels[level].values.get(node);
  }

  /** Returns the nodes from the root to a node, by level. */
  int[] path(int level, int node) {
    int[] path = new int[level + 1];
    path[level] = node;
    for (int t = level; t > 0; t--) {
      path[t - 1] = levels[t].parents[path[t]];
    }
    return path;
  }

  /**
   * Returns a node's first descendant at a level. One past the last node gives one past the last.
   */
  int firstBelow(int level, int node, int lowerLevel) {
    int first = node;
    for (int t = level; t < lowerLevel; t++) {
      first = first == size(t) ? size(t + 1) : levels[t].firstChildren[first];
    }
    return first;
  }
}
