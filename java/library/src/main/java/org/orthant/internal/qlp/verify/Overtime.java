package org.orthant.internal.qlp.verify;

import org.orthant.internal.run.Run;
import org.orthant.run.Options;

/** Lets work on an answer go on for a moment after the solve itself has been stopped. */
public final class Overtime {
  private final Run main;
  private final double seconds;
  private double deadline = Double.POSITIVE_INFINITY;

  private Overtime(Run main, double seconds) {
    this.main = main;
    this.seconds = seconds;
  }

  /** Starts a run that stops some seconds after it first finds the main one stopped. */
  public static Run after(Run main, double seconds) {
    return Run.start(Options.defaults().withCancellation(new Overtime(main, seconds)::isOver));
  }

  private synchronized boolean isOver() {
    double now = main.seconds();
    if (main.stopped()) {
      deadline = Math.min(deadline, now + seconds);
    }
    return now > deadline;
  }
}
