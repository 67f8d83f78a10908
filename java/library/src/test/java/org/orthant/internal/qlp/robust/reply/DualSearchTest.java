package org.orthant.internal.qlp.robust.reply;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.robust.RandomRobustGames;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/** Holds the dual's maximum to the recourse's own LP at every vertex, with no climb to help it. */
class DualSearchTest {
  private int answered;
  private int lost;

  @Test
  void theDualFindsTheWorstVertex() {
    for (int seed = 0; seed < Integer.getInteger("robust.cases", 150); seed++) {
      try (Run run = Run.start(Options.defaults())) {
        Model model = RandomRobustGames.twoStages(seed, seed % 3 == 0, 4);
        UncertaintySet set = UncertaintySet.of(model, run);
        if (set != null) {
          compare(RobustGame.of(model, set), run);
        }
      }
    }
    assertTrue(answered > 30 && lost > 10, answered + " answered and " + lost + " lost");
  }

  private void compare(RobustGame game, Run run) {
    Rational[] move = new Rational[game.columnCount()];
    Arrays.fill(move, Rational.ONE);
    try (WorstReply replies = new WorstReply(game, true, run)) {
      ReplyCosts costs = new ReplyCosts(replies, move, Double.NEGATIVE_INFINITY, 0, run);
      double worst = Double.NEGATIVE_INFINITY;
      try {
        for (Scenario vertex : game.set().vertices(10_000, run)) {
          Rational[] point = vertex.moves().toArray(new Rational[0]);
          worst = Math.max(worst, replies.recourse.costAt(point, false, run));
        }
      } catch (Imprecision unboundedRecourse) {
        return;
      }
      double bound = new DualSearch(game, move).search(costs, true, Long.MAX_VALUE, run);
      double tolerance = Double.isFinite(worst) ? 1e-12 * Math.abs(worst) : 0;
      assertEquals(worst, bound, tolerance, game.model().name());
      if (Double.isFinite(worst)) {
        assertEquals(worst, costs.threshold(), tolerance, game.model().name());
        answered++;
      } else {
        lost++;
      }
    }
  }
}
