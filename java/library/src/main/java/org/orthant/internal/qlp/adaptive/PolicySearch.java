package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.internal.run.Run;

/**
 * Offers the bracket ever better affine policies, the cheapest to find first: one without slopes,
 * those with a short memory, those of the {@link SlopeDescent}, and those of the {@link
 * SlopeGeneration}. A small game goes from the first straight to the best of all, by the {@link
 * AffineLp}.
 */
final class PolicySearch {
  /** What Java and CLP hold together for each entry of the affine LP. */
  private static final int ENTRY_BYTES = 150;

  private final StagedProgram game;
  private final Bracket bracket;
  private final Run run;

  private Slopes slopes;

  PolicySearch(StagedProgram game, Bracket bracket, Run run) {
    this.game = game;
    this.bracket = bracket;
    this.run = run;

    slopes =
        bracket.plan() instanceof Plan.Affine saved
            ? Slopes.of(game, saved.slopes())
            : Slopes.none(game);
  }

  /** Returns the slopes of the best policy, or if none wins, of the one that fails least. */
  Slopes slopes() {
    return slopes;
  }

  /** Offers the policy without slopes, starting from the basis of one scenario if there is one. */
  void tryStatic(byte[] basis) {
    cover(Slopes.none(game), basis, "static policy");
  }

  /** Returns whether the LP of the best affine policy is small enough to be solved at once. */
  boolean isSmall() {
    return isQuick(game.lastStage());
  }

  private boolean isQuick(int memory) {
    return Support.entriesOfMemory(game, memory) <= TUNING.quickEntries()
        && fits(Support.entriesOfMemory(game, memory));
  }

  private boolean fits(long entries) {
    return entries * ENTRY_BYTES <= run.options().memoryLimit();
  }

  /**
   * Offers the best affine policy, and returns the scenarios that its duals name, the weightiest
   * first.
   */
  List<Pattern> solveWhole() {
    try (AffineLp affine = new AffineLp(game, run)) {
      slopes = affine.solve();
      cover(slopes, new byte[0], "affine policy");
      return bracket.isClosed() ? List.of() : affine.scenarios();
    } catch (SearchStalled e) {
      return List.of(); // The search is exact whatever the slopes.
    }
  }

  /** Doubles the memory while there is no plan, or that is quick, or it has just halved the gap. */
  void lengthenMemory(Run share) {
    boolean pays = false;
    for (int memory = 1; memory < 2 * game.lastStage() && !bracket.isClosed(); memory *= 2) {
      boolean wanted =
          bracket.plan() == null || (2 * memory <= game.lastStage() && (pays || isQuick(memory)));
      if (!wanted || !fits(Support.entriesOfMemory(game, memory))) {
        return;
      }
      double gap = bracket.upper() - bracket.lower();
      RestrictedAffineLp lp = new RestrictedAffineLp(game, Support.ofMemory(game, memory), share);
      if (lp.solve(null, share)) {
        offer(lp.policy(), "short memory");
      }
      pays = bracket.upper() - bracket.lower() < gap / 2;
    }
  }

  /** Takes one step of the descent for each universal variable, given the worst known scenario. */
  void descend(BitSet worst, Run share) {
    if (!(bracket.plan() instanceof Plan.Affine)) {
      return;
    }
    BitSet answered = game.universals(0, game.moveStart(game.lastStage()));
    try (SlopeDescent descent =
        new SlopeDescent(game, slopes, worst, TUNING.toll() * meanCost(), share)) {
      for (int u = answered.nextSetBit(0);
          u >= 0 && !bracket.isClosed();
          u = answered.nextSetBit(u + 1)) {
        if (descent.step(u)) {
          offer(descent.policy(), "descent");
        }
      }
    }
  }

  /**
   * Grows the best policy round by round. A round that gains little lowers the toll, and keeps its
   * idle slopes so that the rounds cannot go in a circle. A few such rounds in a row end the work.
   */
  void generate(Run share) {
    if (!(bracket.plan() instanceof Plan.Affine best)) {
      return;
    }
    double[] intercept = new double[game.size()];
    System.arraycopy(best.intercept(), 0, intercept, game.moveStart(0), best.intercept().length);
    Support support = Support.of(game, new Policy(intercept, slopes));
    SlopeGeneration generation = new SlopeGeneration(game, support);
    double toll = TUNING.toll() * meanCost();
    for (int idle = 0; idle < TUNING.idleRounds() && fits(support.entries()); ) {
      double before = bracket.upper();
      Policy policy = generation.solve(share);
      if (policy == null) {
        return;
      }
      offer(policy, "more slopes");
      if (bracket.isClosed()) {
        return;
      }
      boolean gained = before - bracket.upper() > TUNING.leastGain() * (before - bracket.lower());
      idle = gained ? 0 : idle + 1;
      toll /= gained ? 1 : 4;
      generation.grow(toll, gained, share);
    }
  }

  private void offer(Policy policy, String source) {
    double value = policy.value(game);
    if (value < bracket.upper()) {
      slopes = policy.slopes();
      bracket.offer(value, policy.plan(game), source);
    }
  }

  /**
   * The cover finds the best intercept, so its bound does not rest on the accuracy of the slopes.
   */
  private void cover(Slopes candidate, byte[] basis, String source) {
    try (CoverLp cover = new CoverLp(game, 0, candidate, run)) {
      cover.startFrom(basis);
      double value = cover.minimizeValue(new double[game.size()], game.universals(0, game.size()));
      if (cover.achieves(value, StageLp.tolerance(1))) {
        bracket.offer(value, cover.plan(), source);
      }
    }
  }

  /** Returns the corner at which the best policy costs most. */
  BitSet dearestCorner() {
    BitSet corner = game.universals(0, game.size());
    int objective = game.rowsFrom(0).size() - 1;
    for (int u = corner.nextSetBit(0); u >= 0; u = corner.nextSetBit(u + 1)) {
      corner.set(u, slopes.rows()[u].coefficientOf(objective) > 0);
    }
    return corner;
  }

  /** Returns the mean size of the objective's coefficients, of which the value's own is one. */
  private double meanCost() {
    return Arrays.stream(game.objective().coefficients()).map(Math::abs).average().orElseThrow();
  }
}
