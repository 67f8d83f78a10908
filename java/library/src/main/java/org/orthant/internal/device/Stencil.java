package org.orthant.internal.device;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.run.LimitException;

/**
 * The rows of one stage, kept on the device, from which that stage's rows in many scenarios are
 * made. For each scenario, the terms in its parameters move into the rows' bounds, and the other
 * entries move to the columns of that scenario's variables. The kernel is {@code
 * native/kernels/scenario_rows.h}.
 */
public final class Stencil implements AutoCloseable {
  /** The numbers that one tile should write. */
  private static final int TILE_OUTPUT = 4096;

  /** Leaves room for the padding of the last tile within the longest Java array. */
  private static final long MOST_NUMBERS = 1L << 30;

  private final Kernels kernels;
  private final int rows;
  private final int blocks;
  private final int width;
  private final int terms;
  private final int[] entryStarts;
  private final double[] entryCoefficients;
  private final Resident resident;

  /** The bounds of each scenario's rows, scenario after scenario. */
  public record Bounds(double[] lower, double[] upper) {}

  Stencil(Kernels kernels, SparseRows source, int[] block, int[] offset, int blocks, int width) {
    this.kernels = kernels;
    this.rows = source.count();
    this.blocks = blocks;
    this.width = width;
    SparseMatrix matrix = source.matrix();
    this.terms =
        (int) Arrays.stream(matrix.index, 0, matrix.size()).filter(j -> block[j] < 0).count();
    this.entryStarts = new int[rows + 1];
    this.entryCoefficients = new double[matrix.size() - terms];
    this.resident = split(source, block, offset);
  }

  /** Parts the terms in parameters from the entries in variables, and uploads both. */
  private Resident split(SparseRows source, int[] block, int[] offset) {
    int entries = entryCoefficients.length;
    int[] termStarts = new int[rows + 1];
    int[] termParameters = new int[terms];
    int[] entryBlocks = new int[entries];
    int[] entryOffsets = new int[entries];
    DoubleBuffer reals = DoubleBuffer.allocate(2 * rows + terms);
    reals.put(source.lower()).put(source.upper());
    int term = 0;
    int entry = 0;
    for (int i = 0; i < rows; i++) {
      for (int k = source.matrix().start[i]; k < source.matrix().start[i + 1]; k++) {
        int j = source.matrix().index[k];
        if (block[j] < 0) {
          termParameters[term++] = Objects.checkIndex(offset[j], width);
          reals.put(source.matrix().value[k]);
        } else {
          entryBlocks[entry] = Objects.checkIndex(block[j], blocks);
          entryOffsets[entry] = offset[j];
          entryCoefficients[entry++] = source.matrix().value[k];
        }
      }
      termStarts[i + 1] = term;
      entryStarts[i + 1] = entry;
    }
    IntBuffer ints = IntBuffer.allocate(4 + termStarts.length + terms + 2 * entries);
    ints.put(new int[] {rows, width, blocks, entries}).put(termStarts).put(termParameters);
    return kernels.upload(reals.array(), ints.put(entryBlocks).put(entryOffsets).array());
  }

  /**
   * Returns the right-hand sides of {@code count} scenarios: the bounds less the parameters' terms.
   */
  public Bounds bounds(int count, double[] points) {
    Tiling tiling = tiling(count, 0);
    Batch batch = batch(tiling, points, false);
    kernels.complete(Kernel.SCENARIO_ROWS, batch);
    return bounds(tiling, batch);
  }

  /**
   * Returns the rows of {@code count} nodes of a scenario tree, node after node.
   *
   * @param firstColumns for each node, and each block, the column at which its ancestor's copy of
   *     that block starts
   */
  public SparseRows assemble(int count, int[] firstColumns, double[] points) {
    int entries = entryCoefficients.length;
    Tiling tiling = tiling(count, entries);
    Batch batch = batch(tiling, points, true);
    for (int tile = 0; tile < tiling.tiles(); tile++) {
      int from = tile * tiling.room() * blocks;
      int to = tile * batch.shape().inInts() + 1;
      System.arraycopy(firstColumns, from, batch.inInts(), to, tiling.size(tile) * blocks);
    }
    kernels.complete(Kernel.SCENARIO_ROWS, batch);

    // Every node has the same coefficients, so they never travel.
    int[] starts = new int[count * rows + 1];
    double[] coefficients = new double[count * entries];
    for (int node = 0; node < count; node++) {
      System.arraycopy(entryCoefficients, 0, coefficients, node * entries, entries);
      for (int i = 1; i <= rows; i++) {
        starts[node * rows + i] = node * entries + entryStarts[i];
      }
    }
    Bounds bounds = bounds(tiling, batch);
    int[] columns = Arrays.copyOf(batch.outInts(), count * entries);
    return new SparseRows(
        new SparseMatrix(starts, columns, coefficients), bounds.lower(), bounds.upper());
  }

  @Override
  public void close() {
    resident.close();
  }

  private Tiling tiling(int count, int entries) {
    long perNode = 1 + 2L * rows + entries + width + blocks;
    if (count * perNode > MOST_NUMBERS) {
      throw new LimitException("the rows of " + count + " scenarios are too many for one matrix");
    }
    return Tiling.of(count, (int) Math.max(1, TILE_OUTPUT / perNode));
  }

  private Batch batch(Tiling tiling, double[] points, boolean withColumns) {
    int room = tiling.room();
    int inInts = 1 + (withColumns ? room * blocks : 0);
    int outInts = withColumns ? room * entryCoefficients.length : 0;
    long work = room * (2L * rows + terms) + outInts;
    Shape shape = new Shape(room * width, inInts, 2 * room * rows, outInts, 0, 0, work);
    Batch batch = tiling.batch(resident, shape, points, width);
    batch.setCommon(new int[] {room, withColumns ? 1 : 0});
    return batch;
  }

  private Bounds bounds(Tiling tiling, Batch batch) {
    int size = tiling.count() * rows;
    return new Bounds(
        tiling.gather(batch.outReals(), 0, 2, rows, new double[size]),
        tiling.gather(batch.outReals(), 1, 2, rows, new double[size]));
  }
}
