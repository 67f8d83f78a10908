package org.orthant.internal.pivot.rollout;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Optional;
import java.util.stream.IntStream;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.device.Resident;
import org.orthant.internal.device.Shape;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.RatioTest;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.pivot.simplex.Tolerance;
import org.orthant.internal.run.Run;
import org.orthant.label.LabelOptions.Ties;

/**
 * The tableau of one basis on a device, laid out as {@code native/kernels/root_tableau.h} says.
 * Fixed variables never enter, so they have no column.
 */
public final class RootTableau implements AutoCloseable {
  /** A line is stored dense if more than one entry in this many is nonzero. */
  private static final int SPARSITY = 5;

  /** An entry is held by rows and by columns, in Java and on the device, and may be made dense. */
  private static final int BYTES_PER_ENTRY = 96;

  private static final int HEADER_INTS = 7;

  final Resident resident;
  final int variables;

  /** The most columns of the root that a rollout may have in its basis. */
  private final int maxExchanges;

  private final int m;
  private final int n;

  private RootTableau(
      Simplex root,
      int[] nonbasic,
      SparseMatrix columns,
      Ties ties,
      int maxPivots,
      Kernels kernels) {
    m = root.lp.m;
    n = nonbasic.length;
    variables = root.lp.size();
    maxExchanges = (int) Math.min(Math.min(m, n), maxPivots + 1L);
    Packed lines = new Packed(columns, columns.transpose(m));
    IntBuffer ints =
        IntBuffer.allocate(HEADER_INTS + 4 * (m + n) + 3 * variables + lines.indexCount);
    ints.put(new int[] {m, n, variables, maxExchanges, ties == Ties.INDEX ? 1 : 0});
    ints.put((int) root.hash()).put((int) (root.hash() >> 32)).put(root.basic).put(nonbasic);
    int[] slot = root.position.clone();
    for (int q = 0; q < n; q++) {
      slot[nonbasic[q]] = q;
    }
    for (byte state : root.states) {
      ints.put(state);
    }
    ints.put(slot).put(root.lp.number);
    double[][] vectors = vectors(root, nonbasic);
    int realCount = lines.valueCount;
    for (double[] vector : vectors) {
      realCount += padded(vector.length);
    }
    DoubleBuffer reals = DoubleBuffer.allocate(realCount);
    for (double[] vector : vectors) {
      reals.put(vector).position(padded(reals.position()));
    }
    lines.write(ints, reals);
    assert !ints.hasRemaining() : "the layout differs from the size computed for it";
    resident = kernels.upload(reals.array(), ints.array());
  }

  /**
   * Uploads the tableau for rollouts of up to {@code maxPivots} pivots, unless it would pass the
   * memory limit or the run stops.
   */
  public static Optional<RootTableau> upload(Simplex root, int maxPivots, Job job) {
    Problem lp = root.lp;
    Run run = job.run();
    int[] nonbasic =
        IntStream.range(0, lp.size())
            .filter(v -> root.states[v] != State.BASIC && !lp.isFixed(v))
            .toArray();
    long limit = Math.min(run.options().memoryLimit(), Integer.MAX_VALUE);
    long exchanges = Math.min(Math.min(lp.m, nonbasic.length), maxPivots);
    long maxEntries = (limit - exchanges * exchanges * Double.BYTES) / BYTES_PER_ENTRY;
    SparseMatrix columns = new SparseMatrix(nonbasic.length, lp.rows.size());
    double[] column = new double[lp.m];
    for (int v : nonbasic) {
      root.column(v, column);
      columns.addLine(column);
      if (columns.size() > maxEntries || run.stopped()) {
        return Optional.empty();
      }
    }
    return Optional.of(
        new RootTableau(root, nonbasic, columns, job.ties(), maxPivots, job.kernels()));
  }

  /** Returns the slots of a rollout's row. */
  int width() {
    return n + maxExchanges;
  }

  /** Returns a batch of rollouts over this root, whose tableaus can make do with little room. */
  Batch batch(Shape own, int count) {
    return new Batch(resident, room -> shape(own, room), count);
  }

  /**
   * Adds the scratch of {@code native/kernels/tableau.h} to what a kernel needs for itself, whose
   * work is given as a number of columns.
   */
  Shape shape(Shape own, int room) {
    long stride = padded(Math.min(maxExchanges, room));
    long height = padded(m + (int) stride);
    long width = padded(n + (int) stride);
    return new Shape(
        own.inReals(),
        own.inInts(),
        own.outReals(),
        own.outInts(),
        own.scratchReals() + 3 * height + 4 * width + stride + stride * stride,
        own.scratchInts() + 3L * variables + height + 3 * stride,
        own.work() * 8 * (height + width));
  }

  @Override
  public void close() {
    resident.close();
  }

  private static double[][] vectors(Simplex root, int[] nonbasic) {
    Problem lp = root.lp;
    double[] cost = new double[nonbasic.length];
    double[] below = new double[nonbasic.length];
    double[] above = new double[nonbasic.length];
    for (int q = 0; q < nonbasic.length; q++) {
      int v = nonbasic[q];
      cost[q] = root.reducedCosts[v];
      below[q] = root.states[v] == State.UPPER ? Double.NEGATIVE_INFINITY : -lp.leastGain[v];
      above[q] = root.states[v] == State.LOWER ? Double.POSITIVE_INFINITY : lp.leastGain[v];
    }
    double[] tolerances = {
      Tolerance.ZERO, Tolerance.BLOCK, Tolerance.PIVOT, Tolerance.TIE, Tolerance.RELATIVE_TIE
    };
    RatioTest room = root.ratioTest;
    return new double[][] {
      tolerances, lp.lower, lp.upper, lp.leastGain, room.up, room.down, cost, below, above
    };
  }

  private static int padded(int count) {
    return (count + 7) & ~7;
  }

  /** The places of the columns and then the rows. Dense lines start on a cache line. */
  private static final class Packed {
    private final SparseMatrix columns;
    private final SparseMatrix rows;
    private final int[] valueStart;
    private final int[] indexStart;
    private final int[] length;
    int valueCount;
    int indexCount;

    Packed(SparseMatrix columns, SparseMatrix rows) {
      this.columns = columns;
      this.rows = rows;
      length = new int[columns.count() + rows.count()];
      valueStart = new int[length.length];
      indexStart = new int[length.length];
      place(columns, 0, rows.count());
      place(rows, columns.count(), columns.count());
    }

    private void place(SparseMatrix lines, int first, int width) {
      for (int k = 0; k < lines.count(); k++) {
        boolean dense = (long) lines.length(k) * SPARSITY > width;
        length[first + k] = dense ? width : lines.length(k);
        valueStart[first + k] = dense ? padded(valueCount) : valueCount;
        indexStart[first + k] = indexCount;
        valueCount = valueStart[first + k] + length[first + k];
        indexCount += dense ? 0 : lines.length(k);
      }
    }

    void write(IntBuffer ints, DoubleBuffer reals) {
      ints.put(valueStart).put(indexStart).put(length);
      write(columns, 0, rows.count(), ints, reals);
      write(rows, columns.count(), columns.count(), ints, reals);
    }

    private void write(
        SparseMatrix lines, int first, int width, IntBuffer ints, DoubleBuffer reals) {
      for (int k = 0; k < lines.count(); k++) {
        int at = reals.position() + valueStart[first + k];
        if (length[first + k] == width) {
          double[] dense = new double[width];
          lines.addTo(dense, k, 1);
          reals.put(at, dense);
        } else {
          reals.put(at, lines.value, lines.start[k], lines.length(k));
          ints.put(lines.index, lines.start[k], lines.length(k));
        }
      }
    }
  }
}
