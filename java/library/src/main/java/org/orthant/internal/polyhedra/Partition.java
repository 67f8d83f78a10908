package org.orthant.internal.polyhedra;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Divides a set of variables into the parts that rows or terms connect, by union-find. Variables
 * outside the set are ignored.
 */
public final class Partition {
  private final int[] members;

  /** By position among the members. */
  private final int[] parent;

  public Partition(BitSet variables) {
    members = variables.stream().toArray();
    parent = new int[members.length];
    Arrays.setAll(parent, position -> position);
  }

  /** Puts some variables in one part. */
  public void join(BitSet variables) {
    int first = -1;
    for (int v = variables.nextSetBit(0); v >= 0; v = variables.nextSetBit(v + 1)) {
      int position = Arrays.binarySearch(members, v);
      if (position >= 0) {
        first = first < 0 ? root(position) : first;
        parent[root(position)] = first;
      }
    }
  }

  /** Returns the parts in the order of their first variables. */
  public List<BitSet> parts() {
    Map<Integer, BitSet> parts = new LinkedHashMap<>();
    for (int position = 0; position < members.length; position++) {
      parts.computeIfAbsent(root(position), unused -> new BitSet()).set(members[position]);
    }
    return List.copyOf(parts.values());
  }

  private int root(int position) {
    int at = position;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
