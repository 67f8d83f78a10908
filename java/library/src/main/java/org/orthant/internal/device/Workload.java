package org.orthant.internal.device;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.orthant.internal.linear.SparseMatrix;

/**
 * Seeded work of any size, on which a GPU is compared with the CPU.
 *
 * @param unit what the size counts, in the plural
 */
public record Workload(String name, String unit, Setup setup) {
  /** No multiple of a warp, and longer than a block. */
  private static final int LENGTH = 301;

  private static final int PARAMETERS = 21;

  /** Prepares data, which is not timed. */
  @FunctionalInterface
  public interface Setup {
    Job prepare(Kernels kernels, int size);
  }

  /** Launches kernels and returns their output, in arrays that {@code deepEquals} can compare. */
  @FunctionalInterface
  public interface Job {
    Object[] run();
  }

  /** Returns the workloads of this package's kernels. */
  public static List<Workload> basic() {
    return List.of(
        new Workload("reductions", "vectors", Workload::reductions),
        new Workload("assembly", "nodes", Workload::assembly),
        new Workload("screening", "scenarios", Workload::screening));
  }

  /** Returns a job for {@code native/kernels/team_check.h}, with many ties among the values. */
  private static Job reductions(Kernels kernels, int size) {
    SplittableRandom random = new SplittableRandom(0);
    Resident weights = kernels.upload(random.doubles(LENGTH, -1, 1).toArray(), new int[] {LENGTH});
    Shape shape = new Shape(LENGTH, 0, 5, 3 + LENGTH, 2L * LENGTH, 0, 40L * LENGTH);
    Batch batch = new Batch(weights, shape, size);
    batch.setCommon(new int[] {1, 2});
    for (int i = 0; i < batch.inReals().length; i++) {
      batch.inReals()[i] = random.nextInt(-150, 150) / 7.0;
    }
    return () -> {
      kernels.complete(Kernel.TEAM_CHECK, batch);
      return new Object[] {batch.outReals(), batch.outInts()};
    };
  }

  private static Job assembly(Kernels kernels, int size) {
    SplittableRandom random = new SplittableRandom(1);
    int perRow = 5;
    int columns = 3 * PARAMETERS;
    SparseRows rows =
        new SparseRows(
            new SparseMatrix(
                IntStream.rangeClosed(0, LENGTH).map(i -> i * perRow).toArray(),
                random.ints((long) LENGTH * perRow, 0, columns).toArray(),
                random.doubles((long) LENGTH * perRow, -1, 1).toArray()),
            random.doubles(LENGTH, -1, 0).toArray(),
            random.doubles(LENGTH, 0, 1).toArray());
    int[] block = IntStream.range(0, columns).map(j -> j / PARAMETERS - 1).toArray();
    int[] offset = IntStream.range(0, columns).map(j -> j % PARAMETERS).toArray();
    Stencil stencil = new Stencil(kernels, rows, block, offset, 2, PARAMETERS);
    int[] firstColumns = random.ints(2L * size, 0, 1_000_000).toArray();
    double[] points = corners(size);
    return () -> {
      SparseRows built = stencil.assemble(size, firstColumns, points);
      return new Object[] {built.matrix().index, built.lower(), built.upper()};
    };
  }

  private static Job screening(Kernels kernels, int size) {
    SplittableRandom random = new SplittableRandom(2);
    Screen screen = new Screen(kernels, PARAMETERS);
    int height = 75;
    for (int k = 0; k < 30; k++) {
      screen.addCut(random.nextDouble(), random.doubles(PARAMETERS, -1, 1).toArray());
      screen.addRegion(
          random.doubles((long) height * PARAMETERS, -1, 1).toArray(),
          random.doubles(height, -6, -2).toArray(),
          random.doubles(height, 2, 6).toArray());
    }
    double[] points = corners(size);
    return () -> {
      Screen.Verdicts verdicts = screen.apply(size, points);
      return new Object[] {verdicts.region(), verdicts.cut(), verdicts.value()};
    };
  }

  private static double[] corners(int count) {
    return IntStream.range(0, count * PARAMETERS)
        .mapToDouble(at -> ((at / PARAMETERS) >> (at % PARAMETERS)) & 1)
        .toArray();
  }
}
