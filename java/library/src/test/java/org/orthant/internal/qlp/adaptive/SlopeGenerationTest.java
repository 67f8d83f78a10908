package org.orthant.internal.qlp.adaptive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qlp.form.Care;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.run.Options;

/** Holds the ways to a policy in a large game to the one LP of the best affine policy. */
class SlopeGenerationTest {
  @Test
  void descentAndGenerationReachTheBestAffinePolicy() {
    for (int seed = 0; seed < 12; seed++) {
      try (Run run = Run.start(Options.defaults())) {
        StagedProgram game = Postsolve.of(covering(seed), Care.USUAL, run).game();
        double best = bestAffine(game, run);
        double slack = 1e-6 * (1 + Math.abs(best));
        RestrictedAffineLp whole = new RestrictedAffineLp(game, Support.ofMemory(game, 2), run);
        assertTrue(whole.solve(null, run));
        assertEquals(best, whole.policy().value(game), slack, "full memory, seed " + seed);
        Policy policy = descend(game, run);
        assertTrue(policy.value(game) >= best - slack && Double.isFinite(policy.value(game)));
        SlopeGeneration generation = new SlopeGeneration(game, Support.of(game, policy));
        for (int round = 0; round < 30; round++) {
          policy = Objects.requireNonNull(generation.solve(run));
          generation.grow(1e-8, round < 2, run);
        }
        assertEquals(best, policy.value(game), slack, "generation, seed " + seed);
      }
    }
  }

  private static double bestAffine(StagedProgram game, Run run) {
    try (AffineLp affine = new AffineLp(game, run);
        CoverLp cover = new CoverLp(game, 0, affine.solve(), run)) {
      return cover.minimizeValue(new double[game.size()], game.universals(0, game.size()));
    }
  }

  private static Policy descend(StagedProgram game, Run run) {
    try (SlopeDescent descent =
        new SlopeDescent(game, Slopes.none(game), new BitSet(), 1e-3, run)) {
      game.universals(0, game.size()).stream().forEach(u -> assertTrue(descent.step(u)));
      return descent.policy();
    }
  }

  /** Returns three stages whose rows, in units of their own, a static policy can always meet. */
  private static Model covering(long seed) {
    Random random = new Random(seed);
    IndexedBuilder builder = new IndexedBuilder("covering" + seed);
    double[] units = new double[8];
    for (int i = 0; i < units.length; i++) {
      units[i] = Math.pow(10, random.nextInt(5) - 2);
      builder
          .rows()
          .add("r" + i, 3 * units[i], i % 3 == 0 ? 60 * units[i] : Double.POSITIVE_INFINITY);
    }
    for (int j = 0; j < 22; j++) {
      boolean universal = j < 14 && j % 7 >= 4;
      builder.addColumn("v" + j, 0, universal ? 1 : 30);
      if (universal) {
        builder.setUniversal(j);
      } else {
        builder.setCost(j, 1 + random.nextInt(5));
      }
      for (int i = 0; i < units.length; i++) {
        int entry =
            universal ? random.nextInt(7) - 3 : j == 14 + i ? 1 : j < 14 ? random.nextInt(2) : 0;
        builder.rows().addEntry(i, j, entry * units[i]);
      }
    }
    return builder.build();
  }
}
