package org.orthant.internal.qlp.state;

import org.orthant.internal.run.Run;
import org.orthant.run.InputException;

/** Says when a checkpoint is due, so that saving takes a small share of the time. */
public final class SaveTimer {
  private static final double LEAST_INTERVAL_SECONDS = 2;

  /** Saving may take one part in this many of the time. */
  private static final int THRIFT = 20;

  private final Run run;
  private double due;

  public SaveTimer(Run run) {
    this.run = run;
    due = run.seconds() + LEAST_INTERVAL_SECONDS;
  }

  public boolean isDue() {
    return run.seconds() >= due;
  }

  /** Runs the writer. A full disk is no reason to give up the search, or its answer. */
  public void save(Runnable writer) {
    double start = run.seconds();
    try {
      writer.run();
    } catch (InputException e) {
      run.warn("the checkpoint was not saved: " + e.getMessage());
    }
    double end = run.seconds();
    due = end + Math.max(LEAST_INTERVAL_SECONDS, THRIFT * (end - start));
  }
}
