package org.orthant.internal.qlp.robust;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.qlp.Planner;
import org.orthant.internal.qlp.QlpSolver;
import org.orthant.internal.qlp.robust.RobustBounds.UnboundedProgram;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.plan.RobustStrategyFile;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.quantified.Transforms;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.Options;

/**
 * Solves a <em>robust game</em>: one with continuous recourse, whose adversary picks from a fixed
 * polytope and may multiply our earlier moves, and whose first move may have integers.
 *
 * <p>Rows that no later move can mend are replaced by their robust counterpart, which leaves an LP
 * or a MILP if there is no recourse. Two stages go to {@link ColumnAndConstraintGeneration}, and
 * more to a tree of all vertices or to {@link PartitionRefinement}. A well-scaled game is tried in
 * floating point, and any other is solved in rationals.
 */
public final class RobustSolver {

  private record Proof(List<Scenario> scenarios) implements Answer.Evidence {}

  private final RobustGame plain;
  private final Run run;

  private RobustSolver(RobustGame plain, Run run) {
    this.plain = plain;
    this.run = run;
  }

  /**
   * Lets the {@link Planner} split the game, and try states on the parts with many stages. This
   * solver gets the other parts.
   */
  public static Answer plan(Model model, Run run) {
    Admission.require(model);
    if (!run.options().method().equals("auto")) {
      Transforms.requireCertainCoefficients(model, "method " + run.options().method());
    }
    if (UncertaintySet.of(model, run) == null) {
      return forfeit(model, run);
    }
    boolean direct = run.options().exact() || Admission.isStatic(model);
    return direct ? solve(model, run) : Planner.solve(model, run, RobustSolver::solvePart);
  }

  private static Answer solvePart(Model part, Run run) {
    boolean isQlp = part.kind() == Kind.QLP && !part.hasUncertainCoefficients();
    return isQlp ? QlpSolver.solve(part, run) : solve(part, run);
  }

  /** Solves the game as a whole, by this solver alone. */
  public static Answer solve(Model model, Run run) {
    Admission.require(model);
    UncertaintySet set = UncertaintySet.of(model, run);
    return set == null
        ? forfeit(model, run)
        : new RobustSolver(RobustGame.of(model, set), run).answer();
  }

  /** Reads a strategy that was saved for this game. */
  public static Strategy readStrategy(Model model, JsonValue document) {
    Admission.require(model);
    try (Run run = Run.start(Options.defaults())) {
      UncertaintySet set = UncertaintySet.of(model, run);
      if (set == null) {
        throw document.error("the uncertainty set is empty, so there is no move to answer");
      }
      return RobustStrategyFile.read(RobustGame.of(model, set), document, run);
    }
  }

  /**
   * Returns scenarios that alone prove a result's bound, or refute its game. Where a dual stood in
   * for some of them, that takes a solve without it, which at a limit proves a weaker bound.
   */
  public static List<Scenario> provingScenarios(Result result, Run run) {
    Model model = result.model();
    if (Answer.evidenceOf(result).orElse(null) instanceof Proof proof) {
      return proof.scenarios;
    }
    UncertaintySet set = UncertaintySet.of(model, run);
    if (set == null) {
      return List.of();
    }
    RobustGame game = RobustGame.of(model, set);
    return new RobustSolver(game, run)
        .proof(result.status() == Status.INFEASIBLE ? game.withoutCost() : game);
  }

  /** Returns whether a result comes with this solver's proving scenarios. */
  public static boolean hasProof(Result result) {
    return Answer.evidenceOf(result).orElse(null) instanceof Proof;
  }

  private List<Scenario> proof(RobustGame game) {
    RobustBounds bounds = bounds(game, plain, false, run);
    try {
      search(bounds, false);
    } catch (UnboundedProgram e) {
      return List.of();
    }
    return bounds.proofOrAnyPlay();
  }

  private Answer answer() {
    RobustGame game = plain.dualised();
    RobustBounds bounds = bounds(game, plain, true, run);
    try {
      search(bounds, true);
    } catch (UnboundedProgram e) {
      return unboundedOrLost(game);
    }
    if (!bounds.isClosed() && !run.stopped() && run.secondsLeft() > 0) {
      run.warn("stopped early: the bounds cannot be brought any closer");
    }
    run.options().nominal().ifPresent(named -> NominalChoice.apply(bounds, plain, named, run));
    Answer answer = RobustAnswer.of(bounds, plain, run);
    if (game.rows().equals(plain.rows()) && game.cost().equals(plain.cost())) {
      return proved(answer, bounds.proofOrAnyPlay());
    }
    return bounds.isLost() ? refuted() : answer;
  }

  private Answer refuted() {
    return proved(new Answer(Status.INFEASIBLE), proof(plain.withoutCost()));
  }

  private static Answer proved(Answer answer, List<Scenario> scenarios) {
    return answer
        .scenarios(scenarios.stream().map(Scenario::toDoubles).toList())
        .evidence(new Proof(scenarios));
  }

  private static RobustBounds bounds(RobustGame game, RobustGame plain, boolean reports, Run run) {
    RobustBounds bounds = new RobustBounds(game, plain, reports, run);
    bounds.exact =
        !Admission.mayUseFloatingPoint(run.options()) || !Admission.isWellScaled(game.model());
    return bounds;
  }

  /**
   * Searches, and throws {@link UnboundedProgram} if a direction improves for ever in every
   * scenario. One that does so only in the scenarios at hand is cut off by those of the recession
   * game.
   */
  private void search(RobustBounds bounds, boolean checkpoints) {
    RobustSearch search =
        new RobustSearch(bounds, checkpoints ? run.options().checkpoint().orElse(null) : null, run);
    try {
      search.solve();
    } catch (UnboundedProgram unbounded) {
      RobustGame cone = bounds.game.recession();
      try (Run exact = run.child(run.options().withGap(0), Double.POSITIVE_INFINITY)) {
        RobustBounds directions = bounds(cone, cone, false, exact);
        new RobustSearch(directions, null, exact).solve();
        if (directions.upper < 0) {
          throw unbounded;
        }
        bounds.seeds.addAll(directions.proof);
      }
      bounds.exact = true;
      try {
        search.solve();
      } catch (UnboundedProgram undecided) {
        // The recession game was not solved, so nothing is known.
      }
    }
  }

  private Answer unboundedOrLost(RobustGame game) {
    RobustBounds decision = bounds(game.withoutCost(), plain, false, run);
    new RobustSearch(decision, null, run).solve();
    if (decision.isLost()) {
      return refuted();
    }
    return new Answer(decision.strategy == null ? Status.LIMIT : Status.UNBOUNDED);
  }

  /**
   * The adversary has no legal move, so we win if we have a legal first move: one that some values
   * of all later columns extend to a solution of the rows that have no uncertain coefficient.
   */
  private static Answer forfeit(Model model, Run run) {
    List<Block> blocks = model.blocks();
    if (blocks.isEmpty() || blocks.get(0).universal()) {
      return new Answer(Status.FORFEIT);
    }
    IndexedBuilder rows = MilpSolver.withoutCosts(model);
    model
        .uncertainCoefficients()
        .forEach(
            term -> {
              rows.rows().setLower(term.row(), Double.NEGATIVE_INFINITY);
              rows.rows().setUpper(term.row(), Double.POSITIVE_INFINITY);
            });
    Answer legal = MilpSolver.solvePart(rows.build(), run);
    return legal.status() == Status.OPTIMAL
        ? new Answer(Status.FORFEIT).values(Arrays.copyOf(legal.values(), blocks.get(0).size()))
        : new Answer(legal.status());
  }
}
