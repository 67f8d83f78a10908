package org.orthant.internal.qlp.baseline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.run.InputException;

/**
 * Solves a game as one LP that has a copy of each stage for every history of corners (Lorenz, Opfer
 * and Wolf, Solution Techniques for Quantified Linear Programs and the Links to Gaming).
 */
public final class DeterministicEquivalent {
  /** What Java and CLP hold together for each entry, and for each row or column. */
  private static final double ENTRY_BYTES = 100;

  private static final double LINE_BYTES = 700;

  /** Scenarios are added this many at a time, between looks at the clock. */
  private static final int BATCH = 256;

  private final StagedProgram game;
  private final StageLp lp;

  private DeterministicEquivalent(StagedProgram game, StageLp lp) {
    this.game = game;
    this.lp = lp;
  }

  /** Refuses a game whose equivalent would not fit in the memory limit. */
  public static void requireFits(StagedProgram game, long memoryLimit) {
    double rows = 0;
    double bytes = 0;
    double copies = 1;
    for (int t = 0; t < game.stages(); t++) {
      copies = Math.scalb(copies, game.blockSize(t));
      rows += copies * game.rows(t).size();
      bytes += copies * LINE_BYTES * (1 + game.moveSize(t) + game.rows(t).size());
      for (Row row : game.rows(t)) {
        bytes += copies * ENTRY_BYTES * row.size();
      }
    }
    if (!(bytes <= memoryLimit) || copies > 1 << 30) {
      throw new InputException(
          ("the deterministic equivalent has 2^%d scenarios and %.3g rows, and needs about %.3g MiB"
                  + " where the limit is %d MiB; use --method auto, which does not visit every scenario")
              .formatted(game.branchingAfter(0), rows, bytes / (1 << 20), memoryLimit >> 20));
    }
  }

  public static void solve(SharedState shared, Bracket bracket) {
    StagedProgram game = shared.game();
    int[] variables = game.universals(0, game.moveStart(game.lastStage())).stream().toArray();
    try (StageLp lp = new StageLp(shared, 0, List.of())) {
      List<BitSet> batch = new ArrayList<>();
      for (int corner = 1; corner < 1 << variables.length; corner++) {
        BitSet scenario = new BitSet();
        for (int k = 0; k < variables.length; k++) {
          scenario.set(variables[k], (corner >> k & 1) != 0);
        }
        batch.add(scenario);
        if (batch.size() == BATCH) {
          lp.add(batch);
          batch.clear();
        }
      }
      lp.add(batch);
      shared.run().countNodes(lp.tree().nodes().size());
      if (bracket.relax(lp, "equivalent")) {
        Plan plan = new DeterministicEquivalent(game, lp).plan(0, game.moveStart(0), new BitSet());
        bracket.offer(lp.value(), plan, "equivalent");
      }
    }
  }

  /** Reads off the plan from one variable of a stage's block on, after a history. */
  private Plan plan(int stage, int variable, BitSet history) {
    if (stage == game.lastStage()) {
      return Plan.RECOURSE;
    }
    if (variable == game.moveStart(stage)) {
      double[] move = lp.move(lp.tree().nodeAt(stage, history));
      return new Plan.Move(stage, move, plan(stage + 1, game.blockStart(stage + 1), history));
    }
    history.set(variable);
    Plan high = plan(stage, variable + 1, history);
    history.clear(variable);
    return new Plan.Split(variable, plan(stage, variable + 1, history), high);
  }
}
