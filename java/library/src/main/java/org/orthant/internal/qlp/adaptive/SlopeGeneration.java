package org.orthant.internal.qlp.adaptive;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.run.Run;

/**
 * Grows the affine LP by the slopes and rows that matter. Each round solves a {@link
 * RestrictedAffineLp}, drops the slopes that it left idle, and admits those that {@link
 * SlopePricing} finds at its duals. These duals jump from round to round, so they are smoothed with
 * the earlier ones (Wentges, Weighted Dantzig-Wolfe Decomposition for Linear Mixed-Integer
 * Programming).
 */
final class SlopeGeneration {
  /** The weight of the last duals against all earlier ones. */
  private static final double NEWEST_SHARE = 0.5;

  private final StagedProgram game;
  private final Support support;
  private final BitSet answered;
  private @Nullable RestrictedAffineLp last;
  private @Nullable RoomPrices prices;

  /** Starts from a support that has a winning policy. */
  SlopeGeneration(StagedProgram game, Support support) {
    this.game = game;
    this.support = support;
    answered = game.universals(0, game.moveStart(game.lastStage()));
  }

  /** Returns the best policy with the present support, or null if the LP fails. */
  @Nullable Policy solve(Run run) {
    RestrictedAffineLp lp = new RestrictedAffineLp(game, support, run);
    if (!lp.solve(last, run)) {
      return null;
    }
    last = lp;
    prices = prices == null ? lp.prices() : prices.towards(lp.prices(), NEWEST_SHARE);
    return lp.policy();
  }

  /**
   * Widens the support after a solve.
   *
   * @param prune whether idle slopes are dropped first
   */
  void grow(double toll, boolean prune, Run run) {
    if (last == null || prices == null) {
      return;
    }
    support.watch(last.prices());
    try (SlopePricing pricing = new SlopePricing(game, prices, toll, run)) {
      for (int u = answered.nextSetBit(0); u >= 0; u = answered.nextSetBit(u + 1)) {
        int[] wanted = pricing.cheapest(u).variables();
        int[] kept = prune ? last.busyAnswers(u) : support.answers(u);
        support.set(u, kept, wanted);
      }
    }
  }
}
