package org.orthant.internal.pivot.simplex;

/**
 * The constants that steer the search for short paths. None decides whether a path is legal or a
 * bound is valid; {@link Tolerance} does that. Each can change which path a seed gives, and what is
 * proved within a limit. Work is counted in tableau columns, as in {@link Effort}.
 *
 * @param firstRound the tableau entries that the first round of {@code auto} may compute. In it the
 *     bound search alone settles most small LPs.
 * @param longestRound the entries of the longest round; each is a quarter longer than the last
 * @param nearGap up to this many pivots between path and bound, a proof is in reach, and the bound
 *     search works as much as the rollouts
 * @param farRatio beyond that gap, the rollouts work this many times as much as the bound search
 * @param optimalPivotsShare the share of the limits that is kept for finding each state's optimal
 *     pivots
 * @param boundWork the columns that a method other than {@code auto} spends on its lower bound
 * @param slice the columns that counting and listing compute between two looks at the pivot limit
 * @param facePivots the pivots after which an LP over an optimal face is given up, proving nothing
 * @param guidedBatch the guided rollouts of one generation, unless the user sets the batch
 * @param guidedBatchWork the most pivots times variables in that batch, so that long paths still
 *     get many generations
 * @param uphillChance the chance that a rollout may be one pivot longer than its chain's path
 * @param selectionPeriod the generations after which the worse half of the chains is replaced
 * @param maxLag a chain that is more pivots behind the best is replaced at once
 * @param editDecay the factor by which each edit's past gain and work fade with every rollout
 * @param blindShare the share of edits that is drawn uniformly, whatever they have gained
 * @param maxBreadth the most columns among which an improvised pivot is chosen
 * @param maxDeviation the most pivots that a rollout improvises before it returns to its plan
 * @param detourDraws the draws that look for a pivot which is undone later, before any will do
 * @param mctsBatches the batches for the rollouts of one node, between which the selection learns
 * @param mctsMinBatch the fewest rollouts in such a batch
 * @param mctsMaxBatch the most rollouts in such a batch
 * @param executionsPerPath the executions of MCTS for each path, when several are wanted
 * @param pivotsPerVariable a random rollout fails after this many pivots for each variable
 */
public record Tuning(
    long firstRound,
    long longestRound,
    int nearGap,
    int farRatio,
    double optimalPivotsShare,
    long boundWork,
    long slice,
    int facePivots,
    int guidedBatch,
    long guidedBatchWork,
    double uphillChance,
    int selectionPeriod,
    int maxLag,
    double editDecay,
    double blindShare,
    int maxBreadth,
    int maxDeviation,
    int detourDraws,
    int mctsBatches,
    int mctsMinBatch,
    int mctsMaxBatch,
    int executionsPerPath,
    int pivotsPerVariable) {
  public static final Tuning TUNING =
      new Tuning(
          /* firstRound= */ 5_000_000,
          /* longestRound= */ 40_000_000,
          /* nearGap= */ 2,
          /* farRatio= */ 16,
          /* optimalPivotsShare= */ 0.2,
          /* boundWork= */ 500_000,
          /* slice= */ 2_000,
          /* facePivots= */ 100,
          /* guidedBatch= */ 16,
          /* guidedBatchWork= */ 8_000_000,
          /* uphillChance= */ 0.1,
          /* selectionPeriod= */ 20,
          /* maxLag= */ 8,
          /* editDecay= */ 0.995,
          /* blindShare= */ 0.4,
          /* maxBreadth= */ 24,
          /* maxDeviation= */ 4,
          /* detourDraws= */ 20,
          /* mctsBatches= */ 12,
          /* mctsMinBatch= */ 8,
          /* mctsMaxBatch= */ 512,
          /* executionsPerPath= */ 5,
          /* pivotsPerVariable= */ 20);
}
