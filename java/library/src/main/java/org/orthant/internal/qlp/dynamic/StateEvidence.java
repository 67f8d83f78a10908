package org.orthant.internal.qlp.dynamic;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.dynamic.value.StateCut;
import org.orthant.internal.run.Answer;

/**
 * What a certificate of {@code rddp} is made from.
 *
 * @param below the graph whose cuts give the bound
 * @param bound the cut of the first stage's LP, whose proof reaches all the cuts that matter
 * @param above the graph whose anchors give the strategy, which mostly is the same
 * @param firstMove the move from which those anchors achieve the objective
 */
public record StateEvidence(
    GameGraph below, @Nullable StateCut bound, GameGraph above, double @Nullable [] firstMove)
    implements Answer.Evidence {}
