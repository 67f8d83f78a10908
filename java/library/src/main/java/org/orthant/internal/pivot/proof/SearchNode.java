package org.orthant.internal.pivot.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.RatioTest;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.pivot.simplex.Tolerance;
import org.orthant.label.LabelOptions.Ties;

/**
 * A basis on the stack of a depth-first search, with a tableau that is computed lazily. A row or
 * column is derived from the parent's when it is first asked for, and is shared with the parent if
 * the pivot did not change it. So the search pays only for the columns that may still enter.
 *
 * <p>There is one node object for each depth. A node is overwritten, and so becomes invalid, when
 * its parent is asked for another child.
 */
final class SearchNode {
  /** Lines are computed by recursion through the parents, so the depth has a limit. */
  static final int MAX_DEPTH = 600;

  /** What a node holds besides its lines. */
  private static final int BYTES_PER_VARIABLE = 32;

  final byte[] states;
  final RatioTest ratioTest;
  long hash;

  private final Simplex root;
  private final Problem lp;
  private final int[] basic;
  private final AtomicLong bytes;
  private final Memo columns;
  private final Memo rows;
  private final double[] costs;
  private boolean priced;
  private final @Nullable SearchNode parent;
  private @Nullable SearchNode child;

  // The pivot that led here: its variables, position (-1 for a flip), column and reduced cost.
  private int entering;
  private int leaving;
  private int at;
  private double[] eta = {};
  private double enteringCost;

  /** Makes the root. The simplex must stay where it is. */
  SearchNode(Simplex root) {
    this(root, null);
    System.arraycopy(root.ratioTest.up, 0, ratioTest.up, 0, lp.m);
    System.arraycopy(root.ratioTest.down, 0, ratioTest.down, 0, lp.m);
    priced = true;
  }

  private SearchNode(Simplex root, @Nullable SearchNode parent) {
    this.root = root;
    this.parent = parent;
    lp = root.lp;
    states = root.states.clone();
    hash = root.hash();
    basic = root.basic.clone();
    costs = root.reducedCosts.clone();
    ratioTest = new RatioTest(lp, basic);
    bytes = parent == null ? new AtomicLong() : parent.bytes;
    bytes.addAndGet((long) BYTES_PER_VARIABLE * lp.size());
    columns = new Memo(lp.size(), lp.m, bytes);
    rows = new Memo(lp.m, lp.size(), bytes);
  }

  SearchNode child(Exit exit) {
    if (child == null) {
      child = new SearchNode(root, this);
    }
    child.follow(this, exit);
    return child;
  }

  int height() {
    return lp.m;
  }

  /** Returns the memory that all nodes of this stack hold. */
  long bytes() {
    return bytes.get();
  }

  boolean improves(int v) {
    return states[v] != State.BASIC && lp.improves(v, states[v], cost(v));
  }

  /** Lists the variables that improve the objective, and returns their number. */
  int findImproving(int[] variables) {
    double[] all = costs();
    int count = 0;
    for (int v = 0; v < all.length; v++) {
      if (lp.improves(v, states[v], all[v])) {
        variables[count++] = v;
      }
    }
    return count;
  }

  List<Exit> exits(int v, Ties ties) {
    return ratioTest.exits(v, Problem.direction(states[v], cost(v)), column(v), ties);
  }

  /** Counts a variable's exits, which {@link #ratioTest} then holds. */
  int findTies(int v, Ties ties) {
    return ratioTest.findTies(v, Problem.direction(states[v], cost(v)), column(v), ties);
  }

  /** Returns the {@link Simplex#column} of a nonbasic variable, which must not be written. */
  double[] column(int v) {
    double[] column = columns.lines[v];
    if (column != null) {
      return column;
    }
    if (parent == null) {
      column = columns.create(v);
      root.column(v, column);
    } else if (at < 0) {
      column = columns.share(v, parent.column(v));
    } else if (v == leaving) {
      column = columns.create(v);
      scale(eta, 1 / eta[at], column);
      column[at] = 1 / eta[at];
    } else {
      double[] old = parent.column(v);
      if (Math.abs(old[at]) <= Tolerance.ZERO) {
        return columns.share(v, old);
      }
      column = columns.create(v);
      add(old, -old[at] / eta[at], eta, column);
      column[at] = -old[at] / eta[at];
    }
    return column;
  }

  private double[] row(int p) {
    double[] row = rows.lines[p];
    if (row != null) {
      return row;
    }
    if (parent == null) {
      row = rows.create(p);
      root.row(p, row);
      return row;
    }
    if (at < 0 || Math.abs(eta[p]) <= Tolerance.ZERO) {
      return rows.share(p, parent.row(p));
    }
    row = rows.create(p);
    if (p == at) {
      scale(parent.row(p), -1 / eta[at], row);
      row[leaving] = 1 / eta[at];
    } else {
      add(parent.row(p), eta[p], row(at), row);
    }
    row[entering] = 0;
    return row;
  }

  private double cost(int v) {
    if (priced || at < 0 || v == leaving) {
      return costs()[v];
    }
    SearchNode above = Objects.requireNonNull(parent);
    return above.costs()[v] - enteringCost * above.column(v)[at] / eta[at];
  }

  private double[] costs() {
    if (!priced) {
      double[] old = Objects.requireNonNull(parent).costs();
      if (at < 0) {
        System.arraycopy(old, 0, costs, 0, costs.length);
      } else {
        add(old, enteringCost, row(at), costs);
        costs[entering] = 0;
      }
      priced = true;
    }
    return costs;
  }

  private void follow(SearchNode above, Exit exit) {
    Move move = exit.move();
    entering = move.entering();
    leaving = move.leaving();
    at = exit.position();
    eta = above.column(entering);
    enteringCost = above.cost(entering);
    priced = false;
    columns.clear();
    rows.clear();
    hash = State.hashAfter(above.hash, move, above.states[entering]);
    System.arraycopy(above.states, 0, states, 0, states.length);
    System.arraycopy(above.basic, 0, basic, 0, basic.length);
    move.applyTo(states);
    assert hash == State.hash(states) : "the updated hash is not that of the basis";

    RatioTest old = above.ratioTest;
    double from = lp.valueAt(entering, above.states[entering]);
    double step =
        at < 0
            ? lp.valueAt(entering, move.rest()) - from
            : (move.rest() == State.UPPER ? old.up[at] : old.down[at]) / eta[at];
    add(old.up, -step, eta, ratioTest.up);
    add(old.down, -step, eta, ratioTest.down);
    if (at >= 0) {
      basic[at] = entering;
      ratioTest.up[at] = lp.upper[entering] - (from + step);
      ratioTest.down[at] = lp.lower[entering] - (from + step);
    }
  }

  private static void add(double[] base, double factor, double[] other, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] = base[k] + factor * other[k];
    }
  }

  private static void scale(double[] vector, double factor, double[] product) {
    for (int k = 0; k < product.length; k++) {
      product[k] = factor * vector[k];
    }
  }

  /** The lines computed so far, in buffers that outlive {@link #clear}. */
  private static final class Memo {
    final double[] @Nullable [] lines;
    private final int length;
    private final AtomicLong bytes;
    private final List<double[]> buffers = new ArrayList<>();
    private int buffersUsed;
    private int[] keys = new int[8];
    private int keyCount;

    Memo(int count, int length, AtomicLong bytes) {
      this.bytes = bytes;
      this.lines = new double[count][];
      this.length = length;
    }

    double[] create(int key) {
      if (buffersUsed == buffers.size()) {
        buffers.add(new double[length]);
        bytes.addAndGet((long) length * Double.BYTES);
      }
      return share(key, buffers.get(buffersUsed++));
    }

    double[] share(int key, double[] line) {
      if (keyCount == keys.length) {
        keys = Arrays.copyOf(keys, 2 * keyCount);
      }
      keys[keyCount++] = key;
      lines[key] = line;
      return line;
    }

    void clear() {
      while (keyCount > 0) {
        lines[keys[--keyCount]] = null;
      }
      buffersUsed = 0;
    }
  }
}
