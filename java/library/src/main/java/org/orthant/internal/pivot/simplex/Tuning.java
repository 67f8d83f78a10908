package org.orthant.internal.pivot.simplex;

/**
 * The constants that steer the search for short paths. None decides whether a path is legal or a
 * bound is valid; {@link Tolerance} does that. Each can change which path a seed gives, and what is
 * proved within a limit. Work is counted in tableau columns, as in {@link Effort}.
 *
 * @param firstRound the tableau entries that the first round of {@code auto} may compute. In it the
 *     bound search alone settles most small LPs.
 * @param longestRound the entries of the longest round; each is a quarter longer than the last
 * @param farRatio the rollouts work the cube of the gap between path and bound times as much as the
 *     bound search, but at most this many times
 * @param nearProgress an exact search that estimates to have done this share of its question is
 *     likely to end it
 * @param hopelessProgress one that estimates less is not. Pivots that commute make the estimate far
 *     too low: 20 of them have 1e18 orders but only a million bases.
 * @param settledRatio the exact search works this many times as much as rollouts that have stalled
 * @param patience the entries for which the bound search also works as much as they do after its
 *     bound last rose, beyond doubling its work
 * @param optimalPivotsShare the share of the limits that is kept for finding each state's optimal
 *     pivots
 * @param candidateBoundsShare the same, if rollouts bound each candidate too
 * @param candidateRepeats the further rollouts for a candidate that is not decided
 * @param boundWork the columns that a method other than {@code auto} spends on its lower bound
 * @param slice the columns that counting and listing compute between two looks at the pivot limit
 * @param facePivots the pivots after which an LP over an optimal face is given up, proving nothing
 * @param guidedBatch the guided rollouts of one generation, unless the user sets the batch
 * @param guidedBatchWork the most pivots times variables in that batch, so that long paths still
 *     get many generations
 * @param rolloutsPerChain the fewest rollouts that share out one chain's path
 * @param columnsPerPivot the work of such a rollout, for each pivot of the path
 * @param maxUphill the pivots by which a rollout may leave its path longer than the best
 * @param restartRatio a search starts over no sooner than after its path's pivots divided by this,
 *     in generations
 * @param provenTactics how many tactics that saved a pivot are remembered
 * @param selectionPeriod the generations after which the worse half of the chains is replaced
 * @param maxLag a chain that is more pivots behind the best is replaced at once
 * @param editDecay the factor by which each style's past gain and work fade with every rollout
 * @param blindShare the share of styles that is drawn uniformly, whatever they have gained
 * @param goalSteps the steps towards near goals at each beginning of the search, for each pivot of
 *     the best path
 * @param scoutBreadth the columns among which the first scout on a large LP chooses each pivot
 * @param maxBreadth the most columns among which an improvised pivot is chosen
 * @param usualBreadth the same after the first generation
 * @param maxStride the most pivots between two trials of a rollout
 * @param mctsBatches the batches for the rollouts of one node, between which the selection learns
 * @param mctsMinBatch the fewest rollouts in such a batch
 * @param mctsMaxBatch the most rollouts in such a batch
 * @param executionsPerPath the executions of MCTS for each path, when several are wanted
 * @param pivotsPerVariable a random rollout fails after this many pivots for each variable
 */
public record Tuning(
    long firstRound,
    long longestRound,
    int farRatio,
    double nearProgress,
    double hopelessProgress,
    int settledRatio,
    long patience,
    double optimalPivotsShare,
    double candidateBoundsShare,
    int candidateRepeats,
    long boundWork,
    long slice,
    int facePivots,
    int guidedBatch,
    long guidedBatchWork,
    int rolloutsPerChain,
    int columnsPerPivot,
    int maxUphill,
    int restartRatio,
    int provenTactics,
    int selectionPeriod,
    int maxLag,
    double editDecay,
    double blindShare,
    int goalSteps,
    int scoutBreadth,
    int maxBreadth,
    int usualBreadth,
    int maxStride,
    int mctsBatches,
    int mctsMinBatch,
    int mctsMaxBatch,
    int executionsPerPath,
    int pivotsPerVariable) {
  public static final Tuning TUNING =
      new Tuning(
          /* firstRound= */ 5_000_000,
          /* longestRound= */ 40_000_000,

          /* farRatio= */ 48,
          /* nearProgress= */ 1e-5,
          /* hopelessProgress= */ 1e-20,
          /* settledRatio= */ 4,
          /* patience= */ 8_000_000,
          /* optimalPivotsShare= */ 0.2,
          /* candidateBoundsShare= */ 0.5,
          /* candidateRepeats= */ 16,
          /* boundWork= */ 500_000,
          /* slice= */ 2_000,
          /* facePivots= */ 100,
          /* guidedBatch= */ 32,
          /* guidedBatchWork= */ 1_200_000,
          /* rolloutsPerChain= */ 4,
          /* columnsPerPivot= */ 8,
          /* maxUphill= */ 2,
          /* restartRatio= */ 2,
          /* provenTactics= */ 16,
          /* selectionPeriod= */ 8,
          /* maxLag= */ 8,
          /* editDecay= */ 0.995,
          /* blindShare= */ 0.4,
          /* goalSteps= */ 4,
          /* scoutBreadth= */ 10,
          /* maxBreadth= */ 64,
          /* usualBreadth= */ 40,
          /* maxStride= */ 4,
          /* mctsBatches= */ 12,
          /* mctsMinBatch= */ 8,
          /* mctsMaxBatch= */ 512,
          /* executionsPerPath= */ 5,
          /* pivotsPerVariable= */ 20);
}
