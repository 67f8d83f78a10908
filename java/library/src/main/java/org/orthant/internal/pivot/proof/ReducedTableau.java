package org.orthant.internal.pivot.proof;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rank of blocks of one tableau that all contain a common block. The common block is
 * eliminated once, so each rank takes only the few rows and columns that are left.
 */
final class ReducedTableau {
  private final SearchNode node;
  private final Echelon common;

  /** For each position in the basis, its row in a reduced column, or -1 if it has a pivot. */
  private final int[] place;

  private final boolean[] eliminated;
  private final double[] @Nullable [] reduced;
  private long operations;

  /** Takes the common block's rows as positions in the basis, and its columns as variables. */
  ReducedTableau(SearchNode node, int[] rows, int[] columns) {
    this.node = node;
    int[] order =
        IntStream.concat(Arrays.stream(rows), IntStream.range(0, node.height()))
            .distinct()
            .toArray();
    common = new Echelon(order, rows.length, order.length);
    eliminated = new boolean[node.states.length];
    reduced = new double[eliminated.length][];
    for (int v : columns) {
      eliminated[v] = common.add(node.column(v));
    }
    boolean[] pivoted = common.pivotRows();
    place = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      place[order[i]] = pivoted[i] ? -1 : i;
    }
  }

  int rank(int[] rows, int[] columns) {
    int[] left = new int[rows.length];
    int height = 0;
    for (int position : rows) {
      if (place[position] >= 0) {
        left[height++] = place[position];
      }
    }
    Echelon rest = new Echelon(left, height);
    for (int v : columns) {
      if (!eliminated[v] && !rest.isFull()) {
        if (reduced[v] == null) {
          reduced[v] = common.reduce(node.column(v));
        }
        rest.add(reduced[v]);
      }
    }
    operations += rest.operations();
    return common.rank() + rest.rank();
  }

  /** Returns the entries that all eliminations so far have computed. */
  long operations() {
    return operations + common.operations();
  }
}
