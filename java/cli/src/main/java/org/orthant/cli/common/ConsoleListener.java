package org.orthant.cli.common;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.OptionalDouble;
import org.orthant.run.Listener;
import org.orthant.run.Progress;

/** Prints warnings and explanations, and on long runs a table of at most one line a second. */
public final class ConsoleListener implements Listener {
  private static final String ROW = "%8s %12s %12s %18s %18s %9s  %s%n";

  private final PrintWriter err;
  private final boolean quiet;
  private double nextSecond = 1;
  private boolean headed;

  public ConsoleListener(PrintWriter err, boolean quiet) {
    this.err = err;
    this.quiet = quiet;
  }

  @Override
  public synchronized void progress(Progress progress) {
    if (quiet || progress.seconds() < nextSecond) {
      return;
    }
    nextSecond = progress.seconds() + Math.max(1, progress.seconds() / 20);
    if (!headed) {
      err.printf(ROW, "seconds", "nodes", "LP solves", "objective", "bound", "gap", "step");
      headed = true;
    }
    err.printf(
        ROW,
        String.format(Locale.ROOT, "%.1f", progress.seconds()),
        progress.nodes(),
        progress.lpSolves(),
        Text.number(progress.objective()),
        Text.number(progress.bound()),
        gap(progress.objective(), progress.bound()),
        progress.source());
  }

  @Override
  public void warning(String message) {
    err.println("warning: " + message);
  }

  @Override
  public void explanation(String text) {
    err.println(text);
  }

  private static String gap(OptionalDouble objective, OptionalDouble bound) {
    if (objective.isEmpty() || bound.isEmpty()) {
      return "-";
    }
    double value = objective.getAsDouble();
    return String.format(
        Locale.ROOT, "%.1e", Math.abs(value - bound.getAsDouble()) / Math.max(1, Math.abs(value)));
  }
}
