package org.orthant.internal.pivot.rollout;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Move;

/**
 * A batch of rollouts of either kind. Each one's output ints are a header, which begins with
 * whether it has a path and the length of that, and then its moves.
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
    return launch(List.of(this), job, job.run().options().threads());
  }

  /** Runs batches of one kind in one launch. */
  static boolean launch(List<? extends Rollouts> all, Job job, int threads) {
    Rollouts first = all.get(0);
    List<Batch> batches = new ArrayList<>();
    for (Rollouts rollouts : all) {
      batches.add(rollouts.batch);
    }
    boolean finished = job.kernels().launch(first.kernel, batches, threads);
    for (Rollouts rollouts : all) {
      Batch batch = rollouts.batch;
      job.effort().addKernelNanos(batch.kernelNanos());
      if (finished) {
        job.effort().addRollouts(batch.count(), batch.gpuItems());
        long pivots = 0;
        for (int item = 0; item < batch.count(); item++) {
          pivots += rollouts.pivots(item);
        }
        job.effort().addPivots(pivots);
      }
    }
    return finished;
  }

  /** Returns all pivots that a rollout made. */
  int pivots(int item) {
    return length(item);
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
