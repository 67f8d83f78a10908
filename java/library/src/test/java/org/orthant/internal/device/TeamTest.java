package org.orthant.internal.device;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.orthant.internal.run.Run;
import org.orthant.run.Options;

/** Holds both CPU builds of a team's operations to their definitions in {@code team.h}. */
class TeamTest {
  private static final int KEY = 77;
  private static final int ITEMS = 7;
  private static final int OUT_REALS = 5;

  @Test
  void bothBuildsFollowTheDefinitionsAtEveryLength() {
    try (Run run = Run.start(Options.defaults());
        Kernels kernels = Kernels.open(run)) {
      for (int n :
          IntStream.concat(IntStream.range(0, 70), IntStream.of(128, 129, 999)).toArray()) {
        SplittableRandom random = new SplittableRandom(n);
        double[] weights = random.doubles(n, -1, 1).toArray();
        Shape shape = new Shape(n, 0, OUT_REALS, 3 + n, 2L * n, 0, 1_000_000);
        Batch batch = new Batch(kernels.upload(weights, new int[] {n}), shape, ITEMS);
        batch.setCommon(new int[] {KEY, 0});
        Arrays.setAll(batch.inReals(), i -> random.nextInt(-20, 20) / 7.0);
        List<Slice> all = List.of(new Slice(batch, 0, ITEMS));

        CpuKernels.PORTABLE.launch(Kernel.TEAM_CHECK, all, 1, run.stopFlag());
        double[] portableReals = batch.outReals().clone();
        int[] portableInts = batch.outInts().clone();
        CpuKernels.FASTEST.launch(Kernel.TEAM_CHECK, all, 3, run.stopFlag());

        assertArrayEquals(portableReals, batch.outReals());
        assertArrayEquals(portableInts, batch.outInts());
        double draw = (double) (new SplittableRandom(KEY).nextLong() >>> 34);
        for (int item = 0; item < ITEMS; item++) {
          check(batch, item, weights);
          assertEquals(draw, batch.outReals()[item * OUT_REALS + 3]);
        }
      }
    }
  }

  private static void check(Batch batch, int item, double[] weights) {
    int n = weights.length;
    double[] values = Arrays.copyOfRange(batch.inReals(), item * n, (item + 1) * n);
    double[] reals = Arrays.copyOfRange(batch.outReals(), item * OUT_REALS, (item + 1) * OUT_REALS);
    int[] ints = Arrays.copyOfRange(batch.outInts(), item * (3 + n), (item + 1) * (3 + n));
    List<Double> boxed = Arrays.stream(values).boxed().toList();
    int[] positive = IntStream.range(0, n).filter(i -> values[i] > 0).toArray();

    assertEquals(dot(values, weights), reals[0]);
    assertEquals(Arrays.stream(values).min().orElse(Double.POSITIVE_INFINITY), reals[1]);
    assertEquals(Arrays.stream(values).max().orElse(Double.NEGATIVE_INFINITY), reals[2]);
    assertEquals(boxed.indexOf(reals[1]), ints[0]);
    assertEquals(boxed.indexOf(reals[2]), ints[1]);
    assertArrayEquals(positive, Arrays.copyOfRange(ints, 3, 3 + ints[2]));
  }

  private static double dot(double[] a, double[] b) {
    double[] lanes = new double[32];
    for (int i = 0; i < a.length; i++) {
      lanes[i % 32] = Math.fma(a[i], b[i], lanes[i % 32]);
    }
    for (int half = 16; half > 0; half /= 2) {
      for (int lane = 0; lane < half; lane++) {
        lanes[lane] += lanes[lane + half];
      }
    }
    return lanes[0];
  }
}
