package org.orthant.internal.device;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.run.Run;
import org.orthant.run.Device;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/** Holds the scenario kernels to plain loops. */
class ScenarioKernelsTest {
  private static final Options CPU = Options.defaults().withDevice(Device.CPU).withThreads(3);

  private record Region(double[] rows, double[] lower, double[] upper) {}

  @Test
  void stencilsMoveParametersIntoBoundsAndVariablesToTheirCopies() {
    try (Run run = Run.start(CPU);
        ScenarioKernels kernels = ScenarioKernels.open(run)) {
      for (int seed = 0; seed < 60; seed++) {
        checkStencil(kernels, new Random(seed));
      }
    }
  }

  private static void checkStencil(ScenarioKernels kernels, Random random) {
    int width = 1 + random.nextInt(5);
    int blocks = 1 + random.nextInt(3);
    int count = random.nextInt(200);
    int[] block = random.ints(12, -1, blocks).toArray();
    int[] offset = random.ints(12, 0, width).toArray();
    SparseRows rows = randomRows(random, random.nextInt(40), 12);
    double[] points = random.doubles(count * (long) width, -3, 3).toArray();
    int[] first = random.ints(count * (long) blocks, 0, 1000).toArray();

    Stencil stencil = kernels.stencil(rows, block, offset, blocks, width);
    SparseRows built = stencil.assemble(count, first, points);

    assertEquals(count * rows.count(), built.count());
    for (int row = 0; row < built.count(); row++) {
      int node = row / rows.count();
      int i = row % rows.count();
      int entry = built.matrix().start[row];
      double shift = 0;
      for (int k = rows.matrix().start[i]; k < rows.matrix().start[i + 1]; k++) {
        int j = rows.matrix().index[k];
        if (block[j] < 0) {
          shift = Math.fma(rows.matrix().value[k], points[node * width + offset[j]], shift);
        } else {
          assertEquals(first[node * blocks + block[j]] + offset[j], built.matrix().index[entry]);
          assertEquals(rows.matrix().value[k], built.matrix().value[entry++]);
        }
      }
      assertEquals(built.matrix().start[row + 1], entry);
      assertEquals(rows.lower()[i] - shift, built.lower()[row]);
      assertEquals(rows.upper()[i] - shift, built.upper()[row]);
    }
    assertArrayEquals(built.lower(), stencil.bounds(count, points).lower());
    assertArrayEquals(built.upper(), stencil.bounds(count, points).upper());
  }

  private static SparseRows randomRows(Random random, int count, int columns) {
    int[] starts = new int[count + 1];
    double[] lower = new double[count];
    for (int i = 0; i < count; i++) {
      starts[i + 1] = starts[i] + random.nextInt(6);
      lower[i] = random.nextBoolean() ? Double.NEGATIVE_INFINITY : -random.nextDouble();
    }
    return new SparseRows(
        new SparseMatrix(
            starts,
            random.ints(starts[count], 0, columns).toArray(),
            random.doubles(starts[count], -1, 1).toArray()),
        lower,
        random.doubles(count).toArray());
  }

  @Test
  void screensFindTheHighestCutAndTheFirstRegion() {
    int housed = 0;
    try (Run run = Run.start(CPU);
        ScenarioKernels kernels = ScenarioKernels.open(run)) {
      for (int seed = 0; seed < 60; seed++) {
        housed += checkScreen(kernels, new Random(seed));
      }
    }
    assertTrue(housed > 1000, "the regions are too small to test anything");
  }

  /** Tenths do not add exactly, so many points lie within rounding of a region's edge. */
  private static int checkScreen(ScenarioKernels kernels, Random random) {
    int width = random.nextInt(12);
    int count = random.nextInt(1200);
    double[] points = new double[count * width];
    Arrays.setAll(points, at -> ((at / width) >> (at % width)) & 1);
    Screen screen = kernels.screen(width);
    List<double[]> cuts = new ArrayList<>();
    List<Region> regions = new ArrayList<>();
    for (int c = random.nextInt(6); c > 0; c--) {
      double[] slopes = tenths(random, width, -3, 4);
      assertEquals(cuts.size(), screen.addCut(0.5, slopes));
      cuts.add(slopes);
    }
    for (int r = random.nextInt(8); r > 0; r--) {
      screen.apply(Math.min(count, 1), points);
      int height = random.nextInt(45);
      Region region =
          new Region(
              tenths(random, height * width, -1, 2),
              tenths(random, height, -6, 0),
              tenths(random, height, 1, 7));
      assertEquals(regions.size(), screen.addRegion(region.rows, region.lower, region.upper));
      regions.add(region);
    }

    Screen.Verdicts verdicts = screen.apply(count, points);

    for (int p = 0; p < count; p++) {
      double[] point = Arrays.copyOfRange(points, p * width, (p + 1) * width);
      List<Double> values = cuts.stream().map(cut -> affine(0.5, cut, 0, point)).toList();
      double best = values.stream().reduce(Double.NEGATIVE_INFINITY, Math::max);
      assertEquals(best, verdicts.value()[p]);
      assertEquals(values.indexOf(best), verdicts.cut()[p]);
      List<Boolean> holds = regions.stream().map(region -> holds(region, point)).toList();
      assertEquals(holds.indexOf(true), verdicts.region()[p]);
    }
    return (int) Arrays.stream(verdicts.region()).filter(region -> region > 0).count();
  }

  private static double[] tenths(Random random, int count, int from, int to) {
    return random.ints(count, from, to).mapToDouble(k -> k / 10.0).toArray();
  }

  private static boolean holds(Region region, double[] point) {
    return IntStream.range(0, region.lower.length)
        .allMatch(
            i -> {
              double value = affine(0, region.rows, i * point.length, point);
              return region.lower[i] <= value && value <= region.upper[i];
            });
  }

  private static double affine(double constant, double[] slopes, int first, double[] point) {
    double value = constant;
    for (int k = 0; k < point.length; k++) {
      value = Math.fma(slopes[first + k], point[k], value);
    }
    return value;
  }

  @Test
  void aStoppedRunGivesNoHalfAnswer() {
    try (Run run = Run.start(CPU);
        ScenarioKernels kernels = ScenarioKernels.open(run)) {
      Screen screen = kernels.screen(1);
      run.stop();
      assertThrows(LimitException.class, () -> screen.apply(1, new double[1]));
    }
  }

  @Test
  void aParameterOutOfRangeNeverReachesNativeCode() {
    double[] one = {1};
    SparseRows rows =
        new SparseRows(new SparseMatrix(new int[] {0, 1}, new int[] {0}, one), one, one);
    try (Run run = Run.start(CPU);
        ScenarioKernels kernels = ScenarioKernels.open(run)) {
      assertThrows(
          IndexOutOfBoundsException.class,
          () -> kernels.stencil(rows, new int[] {-1}, new int[] {2}, 0, 2));
    }
  }
}
