package org.orthant.internal.pivot.rollout;

import java.util.List;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Move;

/**
 * A batch of rollouts of either kind. Each one's output ints are a header, which begins with
 * whether it reached the optimum and its number of pivots, and then its moves.
 */
abstract sealed class Rollouts permits GuidedRollouts, RandomRollouts {
  final Batch batch;

  private final Kernel kernel;
  private final int outHeader;

  Rollouts(Kernel kernel, Batch batch, int outHeader) {
    this.kernel = kernel;
    this.batch = batch;
    this.outHeader = outHeader;
  }

  /** Runs the batch on the job's threads, or returns false if the run stopped. */
  boolean launch(Job job) {
    return launch(job, job.run().options().threads());
  }

  boolean launch(Job job, int threads) {
    if (!job.kernels().launch(kernel, List.of(batch), threads)) {
      return false;
    }
    job.effort().addRollouts(batch.count());
    for (int item = 0; item < batch.count(); item++) {
      job.effort().addPivots(length(item));
    }
    return true;
  }

  boolean reachedOptimum(int item) {
    return header(item, 0) != 0;
  }

  int length(int item) {
    return header(item, 1);
  }

  /** Returns the moves of a rollout that the output had room for. */
  List<Move> path(int item) {
    return Move.read(batch.outInts(), item * batch.shape().outInts() + outHeader, length(item));
  }

  int header(int item, int field) {
    return batch.outInts()[item * batch.shape().outInts() + field];
  }
}
