package org.orthant.internal.pivot.proof;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.pivot.simplex.Tolerance;

/**
 * Finds the required variables, which are those that have the same state in every optimal basis.
 * Every path must bring each of them into that state.
 *
 * <p>A variable is basic in every optimal basis if no optimal solution puts it at a bound, or at
 * zero if it is free. It is at the same bound in every optimal basis if no optimal dual solution
 * makes its reduced cost zero. Both sets of solutions follow from one optimal basis by
 * complementary slackness, and each is held as a {@link Face}. A variable is examined only when it
 * is first asked about.
 */
public final class OptimalFaces {
  /** A face is held three times over, and may take a part of the memory only. */
  private static final int BYTES_PER_ENTRY = 256;

  private final Problem lp;
  private final Simplex optimum;
  final Job job;
  private final boolean[] examined;
  private final boolean[] required;
  private @Nullable View primal;
  private @Nullable View dual;

  /**
   * A face whose variable {@code k}, plus an offset, is the value or reduced cost of one of ours.
   */
  private static final class View {
    final int[] variables;
    final int[] place;
    final double[] offset;
    final Face face;

    /**
     * Takes the columns and then the rows, with their bounds and their values at the optimum, and
     * the coefficients by column. Each column must be at a bound, or at zero if it has none.
     */
    View(
        int[] variables,
        SparseMatrix columns,
        double[] lower,
        double[] upper,
        double[] values,
        Job job) {
      this.variables = variables;
      int n = columns.count();
      place = new int[job.lp().size()];
      offset = new double[variables.length];
      byte[] start = new byte[variables.length];
      double[] rowOffset = Arrays.copyOfRange(values, n, values.length);
      for (int k = 0; k < n; k++) {
        start[k] =
            values[k] == lower[k] ? State.LOWER : values[k] == upper[k] ? State.UPPER : State.ZERO;
        columns.addTo(rowOffset, k, -values[k]);
      }
      System.arraycopy(rowOffset, 0, offset, n, rowOffset.length);
      Arrays.fill(place, -1);
      for (int k = 0; k < variables.length; k++) {
        place[variables[k]] = k;
        lower[k] = Math.min(lower[k], values[k]) - offset[k];
        upper[k] = Math.max(upper[k], values[k]) - offset[k];
      }
      face = new Face(columns.transpose(rowOffset.length), lower, upper, start, job);
    }

    /** Returns a view of no variable, which rules nothing out. */
    static View unknown(Job job) {
      double[] none = {};
      return new View(new int[0], new SparseMatrix(0, 0), none, none, none, job);
    }

    boolean mayReach(int v, double value) {
      return place[v] < 0 || face.mayReach(place[v], value - offset[place[v]]);
    }

    int[] conflict(IntToDoubleFunction wanted) {
      double[] values = new double[variables.length];
      Arrays.setAll(values, k -> wanted.applyAsDouble(variables[k]) - offset[k]);
      return Arrays.stream(face.conflict(values)).map(k -> variables[k]).toArray();
    }
  }

  /** Keeps {@code optimum}, which must not move afterwards. */
  OptimalFaces(Simplex optimum, Job job) {
    this.lp = optimum.lp;
    this.optimum = optimum;
    this.job = job;
    examined = new boolean[lp.size()];
    required = new boolean[lp.size()];
  }

  /** Takes over what was found about the same optimum from another start. */
  void inherit(OptimalFaces earlier) {
    System.arraycopy(earlier.examined, 0, examined, 0, examined.length);
    System.arraycopy(earlier.required, 0, required, 0, required.length);
  }

  /** Returns a variable's state in one optimal basis. */
  byte target(int v) {
    return optimum.states[v];
  }

  /** Returns true only if every optimal basis has the variable in its {@link #target} state. */
  boolean isRequired(int v) {
    if (!examined[v] && !job.run().stopped()) {
      required[v] =
          target(v) == State.BASIC ? isAlwaysBasic(v) : !costsNothing(v) && !dual().mayReach(v, 0);
      examined[v] = true;
    }
    return required[v];
  }

  /** Examines variables for about this many columns, and returns whether all are examined. */
  public boolean examineAll(long work) {
    long end = job.effort().proofWork() + work;
    for (int v = 0; v < examined.length; v++) {
      if (!examined[v] && job.effort().proofWork() >= end) {
        return false;
      }
      isRequired(v);
    }
    return true;
  }

  /** Returns the required variables that are known by now. */
  public Required known() {
    byte[] states = new byte[required.length];
    for (int v = 0; v < states.length; v++) {
      states[v] = required[v] ? target(v) : Required.ANY;
    }
    return new Required(states);
  }

  /** Returns {@link #isRequired} if that takes no work, and else false. */
  boolean isKnownRequired(int v) {
    return required[v];
  }

  /**
   * Returns variables that are nonbasic at the start and not {@code released}, of which every
   * optimal solution moves at least one; or none if no such set is found.
   */
  int[] enteringCore(boolean[] released) {
    byte[] start = job.start();
    return primal()
        .conflict(
            v -> released[v] || start[v] == State.BASIC ? Double.NaN : lp.valueAt(v, start[v]));
  }

  /** Returns such a set of basic variables, of which every optimal dual solution prices one. */
  int[] leavingCore(boolean[] released) {
    return dual().conflict(v -> released[v] || job.start()[v] != State.BASIC ? Double.NaN : 0);
  }

  /** Returns the basis where the last {@link #enteringCore} ended. Rounding may have spoilt it. */
  byte[] lastPrimalBasis() {
    byte[] states = optimum.states.clone();
    View view = primal();
    for (int k = 0; k < view.variables.length; k++) {
      int v = view.variables[k];
      states[v] = view.face.endedBasic(k) ? State.BASIC : lp.rest(v, view.face.endedHigh(k));
    }
    return states;
  }

  /** The same for {@link #leavingCore}. A variable is basic where its reduced cost is not. */
  byte[] lastDualBasis() {
    byte[] states = optimum.states.clone();
    View view = dual();
    for (int k = 0; k < view.variables.length; k++) {
      int v = view.variables[k];
      byte rest = target(v) == State.BASIC ? lp.rest(v, !isAt(v, lp.lower[v])) : target(v);
      states[v] = view.face.endedBasic(k) ? rest : State.BASIC;
    }
    return states;
  }

  private boolean isAlwaysBasic(int v) {
    return !isTight(v)
        && !primal().mayReach(v, lp.valueAt(v, lp.rest(v, false)))
        && !primal().mayReach(v, lp.valueAt(v, lp.rest(v, true)));
  }

  private boolean isTight(int v) {
    return isAt(v, lp.lower[v]) || isAt(v, lp.upper[v]);
  }

  private boolean isAt(int v, double bound) {
    double value = optimum.values[v];
    return Math.abs(value - bound) <= Tolerance.MARGIN * (1 + Math.abs(value));
  }

  private boolean costsNothing(int v) {
    return Math.abs(optimum.reducedCosts[v]) <= Tolerance.MARGIN;
  }

  /** The columns are the variables that move at no cost, and the rows are the basic variables. */
  private View primal() {
    if (primal == null) {
      int[] free = those(v -> target(v) != State.BASIC && !lp.isFixed(v) && costsNothing(v));
      SparseMatrix columns = new SparseMatrix(free.length, lp.m);
      double[] column = new double[lp.m];
      for (int v : free) {
        optimum.column(v, column);
        columns.addLine(column);
        if (isTooMuch(columns)) {
          primal = View.unknown(job);
          return primal;
        }
      }
      int[] all = join(free, optimum.basic);
      double[] lower = map(all, v -> lp.lower[v]);
      double[] upper = map(all, v -> lp.upper[v]);
      primal = new View(all, columns, lower, upper, map(all, v -> optimum.values[v]), job);
    }
    return primal;
  }

  /**
   * The columns are the reduced costs of the basic variables at a bound, and the rows are those of
   * the nonbasic variables. A fixed variable that never is basic constrains nothing and is left
   * out.
   */
  private View dual() {
    if (dual == null) {
      int[] tight = those(v -> target(v) == State.BASIC && isTight(v));
      int[] nonbasic =
          those(v -> target(v) != State.BASIC && (!lp.isFixed(v) || job.start()[v] == State.BASIC));
      SparseMatrix columns = new SparseMatrix(tight.length, nonbasic.length);
      double[] row = new double[lp.size()];
      for (int v : tight) {
        optimum.row(optimum.position[v], row);
        columns.addLine(map(nonbasic, u -> -row[u]));
        if (isTooMuch(columns)) {
          dual = View.unknown(job);
          return dual;
        }
      }
      int[] all = join(tight, nonbasic);
      double[] lower = map(all, v -> isAt(v, lp.upper[v]) ? Double.NEGATIVE_INFINITY : 0);
      double[] upper = map(all, v -> isAt(v, lp.lower[v]) ? Double.POSITIVE_INFINITY : 0);
      dual = new View(all, columns, lower, upper, map(all, v -> optimum.reducedCosts[v]), job);
    }
    return dual;
  }

  private boolean isTooMuch(SparseMatrix face) {
    long limit = Math.min(job.run().options().memoryLimit(), Integer.MAX_VALUE);
    return (long) face.size() * BYTES_PER_ENTRY > limit || job.run().stopped();
  }

  private int[] those(IntPredicate test) {
    int[] passed = new int[lp.size()];
    int count = 0;
    for (int v = 0; v < passed.length; v++) {
      if (test.test(v)) {
        passed[count++] = v;
      }
    }
    return Arrays.copyOf(passed, count);
  }

  private static double[] map(int[] variables, IntToDoubleFunction function) {
    double[] values = new double[variables.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = function.applyAsDouble(variables[k]);
    }
    return values;
  }

  private static int[] join(int[] first, int[] second) {
    int[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
