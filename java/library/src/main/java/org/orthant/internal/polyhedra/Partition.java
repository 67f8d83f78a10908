package org.orthant.internal.polyhedra;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.model.Rows;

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

  /** Starts with each of the first so many variables in a part of its own. */
  public static Partition ofFirst(int count) {
    BitSet all = new BitSet();
    all.set(0, count);
    return new Partition(all);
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

  /** Divides the first columns of a model by the rows that they share. */
  public static Partition ofRows(int columns, List<Rows> systems) {
    Partition partition = ofFirst(columns);
    for (Rows rows : systems) {
      for (int i = 0; i < rows.count(); i++) {
        for (int entry = rows.start(i) + 1; entry < rows.end(i); entry++) {
          partition.join(rows.column(rows.start(i)), rows.column(entry));
        }
      }
    }
    return partition;
  }

  /** Puts two members in one part, which keeps the leader of the first. */
  public void join(int first, int second) {
    parent[root(Arrays.binarySearch(members, second))] = root(Arrays.binarySearch(members, first));
  }

  /** Returns the member that stands for a member's part. */
  public int leaderOf(int member) {
    return members[root(Arrays.binarySearch(members, member))];
  }

  /** Returns each member's part. The parts are numbered in the order of their first variables. */
  public int[] labels() {
    int[] labels = new int[members.length];
    Arrays.fill(labels, -1);
    for (int position = 0, count = 0; position < members.length; position++) {
      int root = root(position);
      labels[root] = labels[root] < 0 ? count++ : labels[root];
      labels[position] = labels[root];
    }
    return labels;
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
