package org.orthant.internal.pivot.simplex;

import java.util.concurrent.atomic.LongAdder;

/** What one label has cost so far. Safe to share, but only one thread at a time may prove. */
public final class Effort {
  private final LongAdder pivots = new LongAdder();
  private final LongAdder rollouts = new LongAdder();
  private final LongAdder gpuRollouts = new LongAdder();
  private final LongAdder kernelNanos = new LongAdder();
  private long proofWork;

  /** Counts work on the lower bound, in tableau columns or what takes as long. */
  public void addProofWork(long columns) {
    proofWork += columns;
  }

  public long proofWork() {
    return proofWork;
  }

  public void addPivots(long count) {
    pivots.add(count);
  }

  public void addRollouts(long count, long onGpus) {
    rollouts.add(count);
    gpuRollouts.add(onGpus);
  }

  public void addKernelNanos(long nanos) {
    kernelNanos.add(nanos);
  }

  public long gpuRollouts() {
    return gpuRollouts.sum();
  }

  public double kernelSeconds() {
    return kernelNanos.sum() * 1e-9;
  }

  public long pivots() {
    return pivots.sum();
  }

  public long rollouts() {
    return rollouts.sum();
  }
}
