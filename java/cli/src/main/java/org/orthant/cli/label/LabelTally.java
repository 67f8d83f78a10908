package org.orthant.cli.label;

import java.util.Locale;
import java.util.stream.Collectors;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.common.Text;
import org.orthant.cli.report.LabelSummary;
import org.orthant.cli.report.Page;
import org.orthant.internal.pipeline.Outcome;
import org.orthant.run.InputException;

/** Counts the outcomes of many models, from any thread. */
final class LabelTally {
  private final LabelSummary summary = new LabelSummary();
  private int models;
  private int badInputs;
  private int failures;
  private boolean fault;

  synchronized void add(Outcome outcome) {
    models++;
    if (outcome instanceof Outcome.Labelled labelled) {
      summary.add(labelled.label());
    } else if (outcome instanceof Outcome.Failed failed) {
      summary.addError();
      failures++;
      badInputs += failed.cause() instanceof InputException ? 1 : 0;
      fault |= Outcome.Failed.isFault(failed.cause());
    }
  }

  synchronized Page page() {
    return summary.page();
  }

  synchronized String line(double seconds) {
    String counts =
        summary.statuses().entrySet().stream()
            .map(status -> ", " + status.getValue() + " " + status.getKey())
            .collect(Collectors.joining());
    return String.format(
        Locale.ROOT, "%s in %.1f s%s", Text.count(models, "model"), seconds, counts);
  }

  /** Bad models among good ones are rows. Only a bug, or no answer at all, fails the command. */
  synchronized int exitCode(boolean answeredBefore) {
    if (fault) {
      return Subcommand.FAULT;
    }
    if (answeredBefore || failures < models) {
      return Subcommand.ANSWERED;
    }
    return badInputs == models ? Subcommand.BAD_INPUT : Subcommand.LIMIT;
  }
}
