package org.orthant.internal.qlp.robust;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.TooManyVertices;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Closes a game's {@link RobustBounds} by the method that its stages call for. Whenever a check
 * fails, the method starts again from the scenarios found so far, with more exact arithmetic: first
 * for the LPs, and then for the MILPs too.
 */
final class RobustSearch {
  private final RobustBounds bounds;
  private final RobustGame game;
  private final RobustCheckpoint checkpoint;
  private final Run run;

  RobustSearch(RobustBounds bounds, @Nullable Path checkpointFile, Run run) {
    this.bounds = bounds;
    this.run = run;
    game = bounds.game;
    checkpoint = new RobustCheckpoint(bounds, checkpointFile, run);
  }

  /** Works until the bounds meet, the run stops or no method can go on. */
  void solve() {
    Rational[] earlier = checkpoint.read();
    boolean scouts = bounds.exact;
    boolean exactMilps = false;
    while (true) {
      try (Run attempt = run.child(run.options().withExact(exactMilps), Double.POSITIVE_INFINITY)) {
        attempt(earlier, scouts, attempt);
        break;
      } catch (Imprecision failure) {
        if (exactMilps) {
          break;
        }
        scouts = false;
        exactMilps = bounds.exact;
        bounds.exact = true;
      } catch (LimitException limit) {
        if (!run.stopped() && run.secondsLeft() > 0) {
          run.warn(String.valueOf(limit.getMessage()));
        }
        break;
      }
    }
    checkpoint.save();
  }

  private void attempt(Rational @Nullable [] earlier, boolean scouts, Run attempt) {
    if (game.horizon() == 0) {
      solveWhole(List.of(), attempt);
    } else if (game.horizon() == 1) {
      generate(earlier, scouts, attempt);
    } else {
      List<Scenario> vertices = verticesIfEnough();
      if (vertices != null) {
        solveWhole(vertices, attempt);
      } else {
        new PartitionRefinement(bounds, checkpoint::saveIfDue, attempt).solve();
      }
    }
  }

  private void generate(Rational @Nullable [] earlier, boolean scouts, Run attempt) {
    try (var generation = new ColumnAndConstraintGeneration(bounds, attempt)) {
      if (earlier != null) {
        generation.adopt(earlier);
      }
      if (scouts && Arrays.stream(game.move(0)).anyMatch(j -> game.column(j).integer())) {
        Scout.lead(bounds, generation, checkpoint::saveIfDue, attempt);
      }
      while (!bounds.isClosed()) {
        generation.step();
        checkpoint.saveIfDue();
      }
    }
  }

  /** Solves a game in which nothing is left to the adversary but some scenarios. */
  private void solveWhole(List<Scenario> scenarios, Run attempt) {
    try (TreeProgram program = new TreeProgram(game, bounds.exact)) {
      for (Scenario scenario : scenarios) {
        attempt.throwIfStopped();
        program.add(scenario);
      }
      Rational[] move = bounds.raiseBy(program, attempt);
      if (move != null) {
        bounds.offer(program.cost(), move, List.of(), "counterpart");
      }
    }
    if (!bounds.isClosed()) {
      attempt.throwIfStopped();
      throw new Imprecision("the MILP's bound is not that of its solution");
    }
  }

  /** Returns the set's vertices if they are few and, as no row ties two blocks, are enough. */
  private @Nullable List<Scenario> verticesIfEnough() {
    boolean blockwise =
        IntStream.range(0, game.set().size())
            .allMatch(
                k ->
                    game.stageOfCoordinate(game.set().firstTiedTo(k)) == game.stageOfCoordinate(k));
    long perStage = Math.max(1, (game.columnCount() + game.rows().size()) / game.horizon());
    long most =
        Math.min(RobustStrategy.MOST_VERTICES, RobustTuning.LARGEST_PROGRAM / (2 * perStage));
    try {
      return blockwise ? game.set().vertices((int) most, run) : null;
    } catch (TooManyVertices e) {
      return null;
    }
  }
}
