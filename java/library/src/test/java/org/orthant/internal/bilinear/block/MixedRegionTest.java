package org.orthant.internal.bilinear.block;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.Vector;
import org.orthant.internal.generate.RandomBilinearPrograms;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;
import org.orthant.run.Options;

class MixedRegionTest {
  private static void forEachRegion(int variables, int rows, Consumer<MixedRegion> action) {
    for (int seed = 0; seed < 2; seed++) {
      try (Run run = Run.start(Options.defaults().withSeed(seed))) {
        Program program =
            Program.of(
                RandomBilinearPrograms.random(variables, variables, rows, 1, true, run), run);
        SolveContext context = new SolveContext(program, run, true);
        program.blocks().forEach(block -> action.accept(context.region(block)));
      }
    }
  }

  @Test
  void aFloorIsNeverAboveTheMinimumAndIsCloseUnlessItIsEnough() {
    Random random = new Random(1);
    forEachRegion(
        6,
        9,
        region -> {
          for (int round = 0; round < 300; round++) {
            double[] cost = random.ints(6, -20, 21).asDoubleStream().toArray();
            Rational[] exact =
                Arrays.stream(cost).mapToObj(Rational::ofDecimal).toArray(Rational[]::new);
            Rational least = Vector.dot(exact, region.minimize(exact));
            double enough = least.doubleValue() - random.nextInt(2_000) + 500;
            double floor = region.floor(cost, new double[6], enough);
            assertTrue(Rational.ofBinary(floor).compareTo(least) <= 0);
            assertTrue(floor > Math.min(enough, least.doubleValue() - 1e-3));
          }
        });
  }

  @Test
  void theEstimateIsWithinAFactorOfTwoOfTheNumberOfGenerators() {
    forEachRegion(
        9,
        14,
        region -> {
          int count = 0;
          for (Supplier<Generator> list = region.generators(); list.get() != null; ) {
            count++;
          }
          assertEquals(
              Math.log(count), Math.log(region.generatorEstimate(10_000_000)), Math.log(2));
        });
  }
}
