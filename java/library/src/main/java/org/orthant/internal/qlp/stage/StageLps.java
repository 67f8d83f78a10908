package org.orthant.internal.qlp.stage;

import java.util.ArrayList;
import java.util.List;

/**
 * One thread's LPs for the stages after the first. Memory grows with the stages and not with the
 * scenarios.
 */
public final class StageLps implements AutoCloseable {
  private final SharedState shared;
  private final List<StageLp> lps = new ArrayList<>();

  public StageLps(SharedState shared) {
    this.shared = shared;
  }

  /** Returns independent LPs in the same state. These must be closed. */
  public StageLps copy() {
    StageLps copy = new StageLps(shared);
    for (StageLp lp : lps) {
      copy.lps.add(lp.copy());
    }
    return copy;
  }

  public StageLp get(int stage) {
    while (lps.size() < stage) {
      lps.add(new StageLp(shared, lps.size() + 1, List.of()));
    }
    return lps.get(stage - 1);
  }

  /** Replaces the LP of a stage that has one. */
  public void set(int stage, StageLp lp) {
    lps.set(stage - 1, lp);
  }

  @Override
  public void close() {
    for (StageLp lp : lps) {
      lp.close();
    }
  }
}
