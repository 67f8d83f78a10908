package org.orthant.internal.pivot.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A smallest set of variables that meets each of a growing list of cores, by branch and bound. At
 * each node it drops every variable that another can stand in for, takes those that are then alone
 * in a core, and solves groups of cores that share no variable apart.
 */
final class HittingSet {
  /** The steps after which one search is given up. A step looks at one core. */
  private static final long MOST_STEPS = 50_000;

  static final Comparator<int[]> SMALLEST_FIRST = (a, b) -> a.length - b.length;

  /** For each variable, the places of its cores in the list that was last indexed. */
  private final long[][] places;

  private BitSet choice = new BitSet();
  private int size;
  private long steps;
  private long lastStep;

  HittingSet(int variables) {
    places = new long[variables][];
  }

  /** Returns how many variables are needed at least. */
  int size() {
    return size;
  }

  /** Returns the set that the last successful {@link #meet} found. */
  BitSet choice() {
    return choice;
  }

  long steps() {
    return steps;
  }

  /**
   * Finds a smallest set for these cores, which include those of earlier calls. Returns false if
   * that takes too long.
   */
  boolean meet(List<int[]> cores) {
    lastStep = steps + MOST_STEPS;
    for (; ; size++) {
      BitSet found = find(cores, size);
      if (found != null) {
        choice = found;
        return true;
      } else if (steps > lastStep) {
        return false;
      }
    }
  }

  /** Returns how many of the cores share no variable, by a greedy choice in their order. */
  static int disjoint(List<int[]> cores) {
    BitSet used = new BitSet();
    int count = 0;
    for (int[] core : cores) {
      if (!meets(core, used)) {
        count++;
        for (int v : core) {
          used.set(v);
        }
      }
    }
    return count;
  }

  /** Returns at most so many variables that meet all cores, or null if there are none such. */
  private @Nullable BitSet find(List<int[]> given, int most) {
    steps += given.size();
    if (given.isEmpty() || most <= 0 || steps > lastStep) {
      return given.isEmpty() && most >= 0 ? new BitSet() : null;
    }
    List<int[]> cores = withoutDominated(given);
    cores.sort(SMALLEST_FIRST);
    if (cores.get(0).length == 0 || disjoint(cores) > most) {
      return null;
    }
    BitSet taken = new BitSet();
    for (int c = 0; c < cores.size() && cores.get(c).length == 1; c++) {
      taken.set(cores.get(c)[0]);
    }
    if (!taken.isEmpty()) {
      return findWith(taken, cores, most);
    }
    index(cores);
    List<int[]> group = new ArrayList<>();
    List<int[]> others = new ArrayList<>();
    split(cores, group, others);
    if (!others.isEmpty()) {
      return group.size() < others.size()
          ? findApart(group, others, most)
          : findApart(others, group, most);
    }
    int v = mostFrequent(cores);
    taken.set(v);
    BitSet found = findWith(taken, cores, most);
    if (found != null) {
      return found;
    }
    cores.replaceAll(core -> without(core, v));
    return find(cores, most);
  }

  private @Nullable BitSet findWith(BitSet taken, List<int[]> cores, int most) {
    List<int[]> missed = new ArrayList<>();
    for (int[] core : cores) {
      if (!meets(core, taken)) {
        missed.add(core);
      }
    }
    BitSet found = find(missed, most - taken.cardinality());
    if (found != null) {
      found.or(taken);
    }
    return found;
  }

  /** Gives the few cores as few variables as will do, and the many the rest. */
  private @Nullable BitSet findApart(List<int[]> few, List<int[]> many, int most) {
    for (int own = disjoint(few), limit = most - disjoint(many); own <= limit; own++) {
      BitSet found = find(few, own);
      if (found != null) {
        return findWith(found, many, most);
      }
    }
    return null;
  }

  /** Drops each variable whose cores all hold one other. Of two with the same, the lower stays. */
  private List<int[]> withoutDominated(List<int[]> cores) {
    index(cores);
    List<int[]> reduced = new ArrayList<>(cores.size());
    for (int[] core : cores) {
      int[] rest = core;
      for (int v : core) {
        for (int u : core) {
          if (u != v && covers(u, v) && (u < v || !covers(v, u))) {
            rest = without(rest, v);
            break;
          }
        }
      }
      reduced.add(rest);
    }
    return reduced;
  }

  private void index(List<int[]> cores) {
    for (int[] core : cores) {
      for (int v : core) {
        places[v] = new long[cores.size() / Long.SIZE + 1];
      }
    }
    for (int c = 0; c < cores.size(); c++) {
      for (int v : cores.get(c)) {
        places[v][c / Long.SIZE] |= 1L << c;
      }
    }
  }

  private boolean covers(int u, int v) {
    for (int w = 0; w < places[v].length; w++) {
      if ((places[v][w] & ~places[u][w]) != 0) {
        return false;
      }
    }
    return true;
  }

  private int mostFrequent(List<int[]> cores) {
    int best = -1;
    int most = 0;
    for (int c = 0; c < cores.size() && cores.get(c).length == cores.get(0).length; c++) {
      for (int v : cores.get(c)) {
        int count = 0;
        for (long word : places[v]) {
          count += Long.bitCount(word);
        }
        best = count > most ? v : best;
        most = Math.max(most, count);
      }
    }
    return best;
  }

  /** Sorts the cores into those that a chain of shared variables links to the first, and others. */
  private static void split(List<int[]> cores, List<int[]> group, List<int[]> others) {
    BitSet linked = new BitSet();
    linked.set(cores.get(0)[0]);
    for (int before = 0; before < linked.cardinality(); ) {
      before = linked.cardinality();
      for (int[] core : cores) {
        if (meets(core, linked)) {
          for (int v : core) {
            linked.set(v);
          }
        }
      }
    }
    for (int[] core : cores) {
      (linked.get(core[0]) ? group : others).add(core);
    }
  }

  private static boolean meets(int[] core, BitSet set) {
    for (int v : core) {
      if (set.get(v)) {
        return true;
      }
    }
    return false;
  }

  private static int[] without(int[] core, int dropped) {
    int[] rest = new int[core.length];
    int count = 0;
    for (int v : core) {
      if (v != dropped) {
        rest[count++] = v;
      }
    }
    return Arrays.copyOf(rest, count);
  }
}
