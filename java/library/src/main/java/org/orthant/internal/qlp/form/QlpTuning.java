package org.orthant.internal.qlp.form;

/**
 * The numbers that steer the searches. They change how long a solve takes, and never whether its
 * answer is right. Tolerances are not among them: each of those stands beside the test that uses
 * it.
 *
 * @param quickEntries up to how many entries an affine LP is solved without trying cheaper ways
 * @param policyShare the share of the time left that each of those ways may take
 * @param ascentShare the share that the local search for replies may take
 * @param toll what a unit of slope costs at first, as a share of the mean cost of a variable
 * @param leastGain the share of the gap that a round of new slopes or replies must close not to
 *     count as idle
 * @param idleRounds after how many idle rounds in a row no more of them are sought
 * @param kicks after how many fruitless climbs a reply that refutes is taken; four times as many
 *     are spent on finding one
 * @param hintRows how many rows the affine policy's scenarios may add to the first equivalent
 * @param fewestHints how many of those scenarios are added whatever their size
 * @param exactRounds for how many rounds a first move must achieve the lower bound itself
 * @param shareOfGap the share of the gap by which it may exceed that bound in later rounds
 * @param likelyReplies how many likely replies are tried against a first move before the search
 * @param screeningCuts how many of the latest cuts are used to pick those replies
 * @param boxesPerRound how many boxes of the first universal block one round works on
 * @param workPerBox the LP work on one box in one round, which must pay for a copy of the LPs
 * @param branchBalance how much more a split counts if it helps both of its halves
 * @param mostWalked up to how many variables a last-stage box is solved corner by corner
 * @param climb by what factor a worse corner must raise the violation to be worth another step
 * @param cachedNeighbours how many neighbouring histories are searched for a move that won before
 * @param searchCuts how many cuts a stage of the null-window search keeps
 * @param rootRows beyond how many rows the first stage's tree drops its idle scenarios
 * @param innerRows the same for the tree of a later stage
 * @param mostTreeRows at how many rows a tree stops growing
 * @param patternsPerCut up to how many patterns a cut's scenarios are listed to join a tree
 * @param scenariosPerCut how many of them join it at most
 * @param denseEntries up to how many entries an LP is solved again on a dense tableau
 * @param bendersCuts how many cuts a stage of nested Benders keeps
 * @param favouriteReplies how many replies that were worst before are tried first
 * @param mostShares into how many shares the replies to a first move are divided at most
 * @param leastShareLog the binary logarithm of the fewest leaves for which a share pays
 * @param fewestBunched the fewest corners for which storing a basis can pay
 * @param basisCost what storing a basis costs, in LPs
 * @param basisStake the share of each LP's cost that may go into bases that never pay
 * @param mostBases how many bases are stored before the store is emptied
 */
public record QlpTuning(
    int quickEntries,
    double policyShare,
    double ascentShare,
    double toll,
    double leastGain,
    int idleRounds,
    int kicks,
    int hintRows,
    int fewestHints,
    int exactRounds,
    double shareOfGap,
    int likelyReplies,
    int screeningCuts,
    int boxesPerRound,
    long workPerBox,
    int branchBalance,
    int mostWalked,
    double climb,
    int cachedNeighbours,
    int searchCuts,
    int rootRows,
    int innerRows,
    int mostTreeRows,
    int patternsPerCut,
    int scenariosPerCut,
    int denseEntries,
    int bendersCuts,
    int favouriteReplies,
    int mostShares,
    int leastShareLog,
    int fewestBunched,
    double basisCost,
    double basisStake,
    int mostBases) {
  /** The values in use. */
  public static final QlpTuning TUNING =
      new QlpTuning(
          /* quickEntries= */ 300_000,
          /* policyShare= */ 0.8,
          /* ascentShare= */ 0.3,
          /* toll= */ 3e-3,
          /* leastGain= */ 0.003,
          /* idleRounds= */ 5,
          /* kicks= */ 25,
          /* hintRows= */ 1500,
          /* fewestHints= */ 8,
          /* exactRounds= */ 8,
          /* shareOfGap= */ 0.8,
          /* likelyReplies= */ 4,
          /* screeningCuts= */ 64,
          /* boxesPerRound= */ 32,
          /* workPerBox= */ 4_000_000,
          /* branchBalance= */ 4,
          /* mostWalked= */ 5,
          /* climb= */ 1.01,
          /* cachedNeighbours= */ 4,
          /* searchCuts= */ 30,
          /* rootRows= */ 4000,
          /* innerRows= */ 1500,
          /* mostTreeRows= */ 100_000,
          /* patternsPerCut= */ 2048,
          /* scenariosPerCut= */ 128,
          /* denseEntries= */ 100_000,
          /* bendersCuts= */ 100,
          /* favouriteReplies= */ 8,
          /* mostShares= */ 64,
          /* leastShareLog= */ 6,
          /* fewestBunched= */ 8,
          /* basisCost= */ 5,
          /* basisStake= */ 0.04,
          /* mostBases= */ 64);
}
