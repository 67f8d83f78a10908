package org.orthant.internal.qip.dep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.qip.play.TreeStrategy;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.quantified.UncertaintyRemoval;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Method {@code dep}: hands a game's {@link Expansion} to the MILP solver (Lorenz, Opfer and Wolf,
 * "Solution Techniques for Quantified Linear Programs and the links to Gaming", section 3). A
 * decision-dependent uncertainty set is first made polyhedral by a {@link UncertaintyRemoval}.
 */
public final class DeterministicEquivalent {
  private static final String NAME = "method dep";

  private final Model model;
  private final Box box;
  private final Run run;
  private final int sign;

  /** Every play of the strategy that was found, if any. */
  private List<double[]> strategy = List.of();

  private DeterministicEquivalent(Model model, Run run) {
    this.model = model;
    this.box = new Box(model.columns(), NAME);
    this.run = run;
    this.sign = model.sense().sign();
  }

  public static Answer solve(Model model, Run run) {
    Box box = new Box(model.columns(), NAME);
    if (IntStream.range(0, model.columns().count()).anyMatch(box::isEmpty)) {
      return new Answer(model.columns().isUniversal(0) ? Status.FORFEIT : Status.INFEASIBLE);
    }
    try {
      if (isPolyhedral(model)) {
        DeterministicEquivalent direct = new DeterministicEquivalent(model, run);
        Answer answer = direct.answer(run.options().gap());
        return withStrategy(answer, model, direct.strategy);
      }
      UncertaintyRemoval reduction = UncertaintyRemoval.toPolyhedral(model, NAME);
      DeterministicEquivalent reduced = new DeterministicEquivalent(reduction.model(), run);
      // A forfeit may be worth only 1 more than a huge objective, which any gap could hide.
      Answer answer = restore(reduced.answer(0), reduction, model);
      return withStrategy(answer, model, reduction.legalPlays(reduced.strategy));
    } catch (LimitException e) {
      if (!run.stopped()) {
        run.warn(String.valueOf(e.getMessage()));
      }
      return new Answer(Status.LIMIT);
    }
  }

  /** Universal rows bind nobody in a game with no universal move; the reduction drops them. */
  static boolean isPolyhedral(Model model) {
    Rows rows = model.universalRows();
    return (rows.count() == 0 || model.columns().universalCount() > 0)
        && IntStream.range(0, rows.coefficients().size())
            .allMatch(k -> model.columns().isUniversal(rows.column(k)));
  }

  private static Answer withStrategy(Answer answer, Model model, List<double[]> plays) {
    // A forfeit may need no more than the first move.
    boolean bare = plays.isEmpty() && answer.status() == Status.FORFEIT;
    List<double[]> all = bare ? List.of(answer.values()) : plays;
    return all.isEmpty()
        ? answer
        : answer.strategy(TreeStrategy.ofPlays(model, all, answer.objective()));
  }

  private static Answer restore(Answer reduced, UncertaintyRemoval reduction, Model model) {
    double[] first = reduction.original(reduced.values());
    if (reduction.isForfeit(reduced.objective())) {
      return new Answer(Status.FORFEIT).values(firstMove(model, first, false));
    }
    double bound = reduction.isForfeit(reduced.bound()) ? Double.NaN : reduced.bound();
    return new Answer(reduced.status())
        .bounds(reduced.objective(), bound)
        .values(first)
        .play(reduction.original(reduced.play()));
  }

  /** Returns the first block of a play, if the play has it and it is existential or {@code any}. */
  private static double[] firstMove(Model model, double[] play, boolean any) {
    boolean known = play.length > 0 && (any || !model.columns().isUniversal(0));
    return Arrays.copyOf(play, known ? model.blocks().get(0).size() : 0);
  }

  private Answer answer(double gap) {
    requireExtremeUniversals(model);
    Expansion expansion = new Expansion(model, box, new double[0], run);
    if (!expansion.hasPlays()) {
      return withoutUniversalMove();
    }
    Answer solution = expansion.solve(gap);
    if (!Double.isFinite(solution.objective())) {
      return new Answer(solution.status()).bounds(Double.NaN, solution.bound());
    }
    List<double[]> plays = expansion.plays(solution.values());
    strategy = plays;
    double objective = worstCost(plays);
    double bound = Math.min(objective, sign * solution.bound());
    run.report(sign * objective, sign * bound, "dep");
    boolean optimal = solution.status() == Status.OPTIMAL;
    double[] play = optimal ? principalVariation(bound) : firstMove(model, plays.get(0), false);
    return new Answer(optimal ? Status.OPTIMAL : Status.LIMIT)
        .bounds(sign * objective, sign * bound)
        .values(firstMove(model, play, true))
        .play(play);
  }

  /** The worst value of a continuous universal is a bound only if all later recourse is convex. */
  static void requireExtremeUniversals(Model model) {
    Columns columns = model.columns();
    boolean integerLater = false;
    for (int j = columns.count() - 1; j >= 0; j--) {
      if (columns.isUniversal(j) && !columns.isInteger(j) && integerLater) {
        throw new InputException(
            "the universal variable %s is continuous, but integer decisions follow it, so its worst value need not be a bound; if they are decided first, put them earlier in ORDER"
                .formatted(columns.name(j)));
      }
      integerLater |= columns.isInteger(j) && !columns.isUniversal(j);
    }
  }

  /** The uncertainty set is empty, so the existential player needs only one legal move, if any. */
  private Answer withoutUniversalMove() {
    if (model.columns().isUniversal(0)) {
      return new Answer(Status.FORFEIT);
    }
    double[] point =
        finished(MilpSolver.solvePart(MilpSolver.withoutCosts(model).build(), run)).values();
    return new Answer(point.length == 0 ? Status.INFEASIBLE : Status.FORFEIT)
        .values(firstMove(model, point, false));
  }

  /** Follows the strategy against the best universal moves, as far as the limits allow. */
  private double[] principalVariation(double value) {
    List<double[]> plays = strategy;
    for (Block block : model.blocks()) {
      try {
        plays = block.universal() ? bestReply(plays, block, value) : plays;
      } catch (LimitException e) {
        return Arrays.copyOf(plays.get(0), block.start());
      }
    }
    return plays.get(0);
  }

  /**
   * A play may cost the full value only because nothing pressed the solver to improve it. So where
   * several moves look best, their subgames are solved on their own.
   */
  private List<double[]> bestReply(List<double[]> plays, Block block, double value) {
    Map<List<Double>, List<double[]>> byMove = new LinkedHashMap<>();
    for (double[] play : plays) {
      List<Double> move = Arrays.stream(play, block.start(), block.end()).boxed().toList();
      byMove.computeIfAbsent(move, key -> new ArrayList<>()).add(play);
    }
    double reached = Math.min(value, worstCost(plays));
    List<List<double[]>> candidates =
        byMove.values().stream().filter(rest -> run.gapClosed(reached, worstCost(rest))).toList();
    List<double[]> best = candidates.get(0);
    double highest = candidates.size() == 1 ? reached : Double.NEGATIVE_INFINITY;
    for (int k = 0; k < candidates.size() && !run.gapClosed(reached, highest); k++) {
      double cost = subgameCost(Arrays.copyOf(candidates.get(k).get(0), block.end()));
      best = cost > highest ? candidates.get(k) : best;
      highest = Math.max(highest, cost);
    }
    return best;
  }

  private double subgameCost(double[] prefix) {
    Answer solution = finished(new Expansion(model, box, prefix, run).solve(run.options().gap()));
    return solution.status() == Status.OPTIMAL
        ? sign * solution.objective()
        : Double.NEGATIVE_INFINITY;
  }

  private double worstCost(List<double[]> plays) {
    return plays.stream().mapToDouble(play -> sign * model.objectiveAt(play)).max().orElseThrow();
  }

  private static Answer finished(Answer solution) {
    if (solution.status() == Status.LIMIT) {
      throw new LimitException("the deterministic equivalent was not solved to the end");
    }
    return solution;
  }
}
