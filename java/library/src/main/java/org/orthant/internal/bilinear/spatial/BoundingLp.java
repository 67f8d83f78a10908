package org.orthant.internal.bilinear.spatial;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.FloatRow;
import org.orthant.internal.linear.DualBound;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.lp.RowBatch;

/**
 * An LP with permanent rows, and with cuts that are replaced for each solve. Its bound is a {@link
 * DualBound}, so CLP's tolerances cannot inflate it. {@link Clp} calls an LP infeasible only once
 * it has checked a Farkas ray.
 */
final class BoundingLp implements AutoCloseable {
  /** CLP's tolerances. */
  static final double NOISE = 1e-9;

  private final LinearProgram program;
  private final SolveContext context;
  private final List<FloatRow> permanent = new ArrayList<>();

  /** The smallest size of an entry of a permanent row, or 1 if that is less. */
  private double smallestEntry = 1;

  private @Nullable Clp clp;
  private List<FloatRow> cuts = List.of();
  private double[] columnLower = {};
  private double[] columnUpper = {};

  /** The range of each row's activity, which the columns' bounds limit where its sides do not. */
  private double[] rowLower = {};

  private double[] rowUpper = {};
  private long entries;
  private boolean solved;

  /**
   * Takes a program that gets its columns from the caller, and its rows through {@link #addRow}.
   */
  BoundingLp(LinearProgram program, SolveContext context) {
    this.program = program;
    this.context = context;
  }

  /** Adds a permanent row, and returns its number. */
  int addRow(FloatRow row) {
    row.addTo(program);
    permanent.add(row);
    smallestEntry = Math.min(smallestEntry, smallest(row.entries()));
    return permanent.size() - 1;
  }

  /** Returns the native LP, for the vectors of the last solve. */
  Clp clp() {
    if (clp == null) {
      clp = new Clp(program);
      clp.configure(NOISE, NOISE, true);
    }
    return clp;
  }

  /** Sets the bounds of the columns, the permanent rows that are switched off, and the cuts. */
  void load(double[] low, double[] high, BitSet off, List<FloatRow> cuts) {
    int fixed = permanent.size();
    this.cuts = cuts;
    columnLower = low;
    columnUpper = high;
    rowLower = new double[fixed + cuts.size()];
    rowUpper = new double[rowLower.length];
    double[] below = new double[fixed];
    double[] above = new double[fixed];
    for (int i = 0; i < fixed; i++) {
      FloatRow row = permanent.get(i);
      below[i] = off.get(i) ? Double.NEGATIVE_INFINITY : row.side();
      above[i] = off.get(i) ? Double.POSITIVE_INFINITY : row.upper();
      rowLower[i] = off.get(i) ? row.most(high, low) : row.side();
      rowUpper[i] = Double.isFinite(above[i]) ? above[i] : row.most(low, high);
    }
    RowBatch batch = new RowBatch();
    entries = 0;
    for (FloatRow cut : cuts) {
      for (int t = 0; t < cut.columns().length; t++) {
        batch.addEntry(cut.columns()[t], cut.entries()[t]);
      }
      entries += cut.columns().length;
      rowLower[fixed + batch.count()] = cut.side();
      rowUpper[fixed + batch.count()] = cut.most(low, high);
      batch.endRow(cut.side(), Double.POSITIVE_INFINITY);
    }
    clp().deleteRows(IntStream.range(fixed, clp().rowCount()).toArray());
    clp().setColumnBounds(0, low, high);
    clp().setRowBounds(0, below, above);
    clp().addRows(batch);
  }

  /**
   * Returns a lower bound: infinity if there is no solution, and minus infinity if the duals give
   * none.
   */
  double minimize(double[] costs, Clp.Algorithm algorithm) {
    Clp lp = clp();
    lp.setCosts(0, costs);
    LpStatus status = lp.solve(algorithm, context.run());
    context.run().throwIfStopped();
    long size = rowLower.length + costs.length + entries / 8;
    context.meter().spend(40_000 + (10L * lp.iterations() + 150) * size);
    solved = status == LpStatus.OPTIMAL;
    if (!solved) {
      return status == LpStatus.INFEASIBLE ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    DualBound bound = new DualBound(costs);
    double[] duals = lp.duals();
    for (int i = 0; i < duals.length; i++) {
      FloatRow row = i < permanent.size() ? permanent.get(i) : cuts.get(i - permanent.size());
      bound.addRow(duals[i], row.columns(), row.entries(), rowLower[i], rowUpper[i]);
    }
    // CLP takes a tiny cost for zero, however far its variable can go. So only a slope far below
    // any that the data can give is negligible.
    return bound.least(columnLower, columnUpper, NOISE * smallestEntry * smallest(costs));
  }

  /** Returns whether the last solve left vectors to read. */
  boolean isSolved() {
    return solved;
  }

  private static double smallest(double[] numbers) {
    double least = 1;
    for (double number : numbers) {
      least = number == 0 ? least : Math.min(least, Math.abs(number));
    }
    return least;
  }

  /** Frees the native LP. The next use makes it again. */
  @Override
  public void close() {
    if (clp != null) {
      clp.close();
      clp = null;
    }
  }
}
