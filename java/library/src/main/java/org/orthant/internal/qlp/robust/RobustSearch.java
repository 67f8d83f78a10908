package org.orthant.internal.qlp.robust;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.robust.RobustBounds.UnboundedProgram;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.TooManyVertices;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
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
    if (bounds.exact && earlier == null && game.horizon() == 1) {
      earlier = scout();
    }
    boolean exactMilps = false;
    while (true) {
      try (Run attempt = run.child(run.options().withExact(exactMilps), Double.POSITIVE_INFINITY)) {
        attempt(earlier, attempt);
        break;
      } catch (Imprecision failure) {
        if (exactMilps) {
          break;
        }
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

  /**
   * Lets floating point look for good integers before rationals, which are much slower, take over.
   * It plays with mild penalties, and none of its bounds is believed.
   */
  private Rational @Nullable [] scout() {
    if (Arrays.stream(game.move(0)).noneMatch(j -> game.column(j).integer())) {
      return null;
    }
    RobustGame mild = game.withMildPenalties(RobustTuning.MILD_PENALTY);
    RobustBounds guesses = new RobustBounds(mild, mild, false, run);
    long lastLp = run.lpSolves() + RobustTuning.SCOUTING_WORK;
    try (Run scouting = run.child(run.options().withExact(false), Double.POSITIVE_INFINITY);
        var generation =
            new ColumnAndConstraintGeneration(guesses, () -> stopAt(lastLp, scouting), scouting)) {
      generation.solve(null);
    } catch (Imprecision | LimitException | InputException | UnboundedProgram ended) {
      // What it has found by now is as good a start.
    }
    bounds.seeds.addAll(
        guesses.seeds.subList(0, Math.min(guesses.seeds.size(), RobustTuning.COPIES_A_ROUND)));
    return guesses.strategy == null ? null : guesses.strategy.firstMove();
  }

  private static void stopAt(long lastLp, Run scouting) {
    if (scouting.lpSolves() >= lastLp) {
      throw new LimitException("enough has been scouted");
    }
  }

  private void attempt(Rational @Nullable [] earlier, Run attempt) {
    if (game.horizon() == 0) {
      solveWhole(List.of(), attempt);
    } else if (game.horizon() == 1) {
      try (var generation =
          new ColumnAndConstraintGeneration(bounds, checkpoint::saveIfDue, attempt)) {
        generation.solve(earlier);
      }
    } else {
      List<Scenario> vertices = verticesIfEnough();
      if (vertices != null) {
        solveWhole(vertices, attempt);
      } else {
        new PartitionRefinement(bounds, checkpoint::saveIfDue, attempt).solve();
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
