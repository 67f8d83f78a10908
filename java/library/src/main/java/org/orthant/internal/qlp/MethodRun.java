package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.orthant.internal.device.ScenarioKernels;
import org.orthant.internal.qlp.adaptive.ScenarioGeneration;
import org.orthant.internal.qlp.baseline.DeterministicEquivalent;
import org.orthant.internal.qlp.baseline.NestedBenders;
import org.orthant.internal.qlp.form.Care;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.stage.RowWeights;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.stage.Witness;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.internal.qlp.state.Checkpoint;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.run.Run;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * One run of the chosen method on one presolved form of the model. However it ends, its strategy
 * and its scenarios are handed to the {@link VerifiedBounds}.
 *
 * <p>All scenarios share one recession cone. So a game that can be won is unbounded exactly if the
 * LP of any one scenario is. The method then plays without an objective, and so it only ever sees
 * games whose LPs are bounded.
 */
final class MethodRun {
  /** A proof with more patterns than this is not listed. */
  private static final int MOST_PATTERNS = 1 << 14;

  private final Postsolve postsolve;
  private final Care care;
  private final VerifiedBounds bounds;
  private final Run run;
  private SharedState shared;

  /** The optimal basis of the scenario in which all variables are 0, if that has been solved. */
  private byte[] firstBasis = {};

  MethodRun(
      Postsolve postsolve, Care care, VerifiedBounds bounds, ScenarioKernels kernels, Run run) {
    this.postsolve = postsolve;
    this.care = care;
    this.bounds = bounds;
    this.run = run;
    shared = new SharedState(postsolve.game(), kernels, run);
  }

  /** Refuses a game that is too large for the chosen method. */
  static void requireFits(StagedProgram game, Run run) {
    String method = run.options().method();
    if (method.equals("dep")) {
      DeterministicEquivalent.requireFits(game, run.options().memoryLimit());
    } else if (!method.equals("auto")) {
      NestedBenders.requireFits(game);
    }
  }

  static boolean fits(StagedProgram game, Run run) {
    try {
      requireFits(game, run);
      return true;
    } catch (InputException tooLarge) {
      return false;
    }
  }

  /** Returns normally if the method finishes or is defeated by its numbers, and else throws. */
  void solve() {
    boolean bounded = bounds.ray() == null && !seemsUnbounded();
    if (!bounded) {
      shared = new SharedState(postsolve.game().withoutObjective(), shared.kernels(), run);
    }
    Bracket bracket = new Bracket(postsolve, run, bounded, bounded && !isRestricted());
    Checkpoint checkpoint = new Checkpoint(postsolve, shared, bracket, care == Care.USUAL);
    checkpoint.resume(postsolve, bounds);
    try {
      search(bracket, checkpoint);
    } catch (InputException beyondClp) {
      // A derived number was too large for CLP, which it may not be in the next form.
    } catch (SearchStalled stall) {
      if (!stall.isByRounding()) {
        throw stall;
      }
    } finally {
      checkpoint.save();
      submit(bracket);
    }
  }

  /** A restricted game's strategies are the model's too, but its lower bounds need not be. */
  private boolean isRestricted() {
    return care == Care.WITHOUT_PENALTIES;
  }

  private boolean seemsUnbounded() {
    if (shared.game().hasBoundedCosts()) {
      return false;
    }
    try (StageLp lp = new StageLp(shared, 0, List.of())) {
      Optional<double[]> ray = lp.improvingRay();
      if (ray.isPresent()) {
        bounds.offerRay(postsolve.expandDirection(ray.get()));
      } else {
        firstBasis = lp.basis();
      }
      return ray.isPresent();
    } catch (SearchStalled | InputException | LimitException e) {
      return false; // The search will meet the same obstacle, and deal with it.
    }
  }

  private void search(Bracket bracket, Checkpoint checkpoint) {
    String method = run.options().method();
    if (method.equals("dep") || shared.game().branchingAfter(0) == 0) {
      DeterministicEquivalent.solve(shared, bracket);
    } else if (method.equals("auto")) {
      ScenarioGeneration.solve(shared, bracket, checkpoint, firstBasis);
    } else {
      NestedBenders.solve(shared, bracket, checkpoint, method.equals("ab-nbd"));
    }
  }

  private void submit(Bracket bracket) {
    List<BitSet> scenarios = scenariosOf(bracket.witness());
    if (bracket.isLost()) {
      scenarios = Refutation.shrink(shared, scenarios);
    }
    for (Bracket.Offer offer : bracket.offers()) {
      double claimed = bracket.hasObjective() ? postsolve.cost(offer.value()) : Double.NaN;
      QlpStrategy strategy = QlpStrategy.of(bounds.staged(), offer.plan(), postsolve);
      bounds.offerStrategy(strategy, claimed, byColumn(scenarios));
      if (bounds.strategy() != null) {
        break;
      }
    }
    if (bracket.isLost() || (bracket.lower() > Double.NEGATIVE_INFINITY && bounds.ray() == null)) {
      submitBound(bracket, scenarios);
    }
  }

  /** If the multipliers fail, the scenarios' LP must be solved, for which there may be no time. */
  private void submitBound(Bracket bracket, List<BitSet> scenarios) {
    boolean hasBound = !isRestricted() && (bracket.hasObjective() || bracket.isLost());
    boolean byDuals = hasBound && !bounds.staged().isSmall();
    if (byDuals && submitDuals(bracket.lower(), bracket.witness(), scenarios)) {
      return;
    }
    bounds.offerScenarios(
        byColumn(scenarios), hasBound ? postsolve.cost(bracket.lower()) : Double.NaN);
    if (byDuals && bracket.hasObjective() && bounds.lower() == Double.NEGATIVE_INFINITY) {
      for (Bracket.Proof proof : bracket.weakerProofs()) {
        if (submitDuals(proof.bound(), proof.witness(), scenariosOf(proof.witness()))) {
          return;
        }
      }
    }
  }

  private boolean submitDuals(double bound, Witness witness, List<BitSet> scenarios) {
    List<Map<Row, Double>> weights = RowWeights.of(witness, shared.game(), scenarios);
    return !weights.isEmpty()
        && bounds.offerDuals(
            byColumn(scenarios), postsolve.rowWeights(scenarios, weights), postsolve.cost(bound));
  }

  private List<BitSet> scenariosOf(Witness witness) {
    return Pattern.cover(witness.unfold(shared.game(), MOST_PATTERNS), List.of());
  }

  private List<BitSet> byColumn(List<BitSet> scenarios) {
    List<BitSet> byColumn = new ArrayList<>();
    for (BitSet scenario : scenarios) {
      byColumn.add(postsolve.columns(scenario));
    }
    return byColumn;
  }
}
