package org.orthant.cli.label;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.ReportOption;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.common.Text;
import org.orthant.cli.report.LabelPage;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.pipeline.LabelJob;
import org.orthant.internal.pipeline.Outcome;
import org.orthant.internal.pipeline.Sources;
import org.orthant.label.LabelOptions;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Find the shortest simplex pivot paths of LPs.",
    sortOptions = false,
    footer = {
      "%nMethods besides auto: mcts, dantzig, bland, steepest, greatest, devex.",
      "The time limit is 10 seconds a model unless a limit is given.",
      "%nExample:%n  orthant label examples/workshop.lp --paths 3 --rules",
      "  orthant label --generate uniform --rows 30 --count 100 --out labels.parquet"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class LabelCommand extends Subcommand {
  @Mixin LabelInputs inputs;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write a training set: .parquet, .jsonl or .npz. Run again to resume.")
  @Nullable Path setFile;

  @Option(names = "--overwrite", description = "Replace an --out file that exists.")
  boolean overwrite;

  @Mixin RunOptions run;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description = "Write one model's paths, for 'orthant check'.")
  @Nullable Path certificate;

  @Mixin LabelSettings settings;

  @Mixin ReportOption report;

  @Override
  public Integer call() {
    Options options = run.toOptions(err());
    LabelOptions asked = settings.toOptions(options.method(), inputs.children != null);
    LabelOptions labelOptions =
        (asked.rules() ? asked : asked.withRules(report.isWanted()))
            .withOptimalPivots(setFile != null);
    if (overwrite && setFile == null) {
      throw new InputException("--overwrite needs --out");
    }
    Sources sources = inputs.toSources(options);
    report.prepare();
    if (certificate != null) {
      if (!inputs.isSingle()) {
        throw new InputException("--certificate needs a single model");
      }
      AtomicFile.requireWritable(certificate);
    }
    try (LabelJob job = new LabelJob(sources, labelOptions, options, setFile, overwrite)) {
      int code =
          inputs.isSingle() ? labelOne(job, options) : labelMany(job, sources.size(), options);
      Optional<Path> unfinished = job.finish();
      if (unfinished.isPresent()) {
        err()
            .printf(
                "%s holds %s of %s; run the same command again to finish %s%n",
                unfinished.get(), job.stored(), Text.count(sources.size(), "model"), setFile);
      }
      return Interrupt.requested() ? LIMIT : code;
    }
  }

  private int labelOne(LabelJob job, Options options) {
    Outcome.Labelled one = job.labelFirst(options, Interrupt::awaitResult);
    if (run.json) {
      out().println(row(one));
    } else {
      LabelText.print(out(), one.name(), one.model(), one.label());
    }
    if (certificate != null) {
      Orthant.writeCertificate(one.model(), one.label(), certificate, options);
    }
    report.write(() -> LabelPage.of(one.name(), one.model(), one.label()));
    return ANSWERED;
  }

  private int labelMany(LabelJob job, int count, Options options) {
    int before = job.stored();
    if (before > 0) {
      err().printf("%s of %s models are stored already, and skipped%n", before, count);
    }
    if (before == count) {
      return ANSWERED;
    }
    Interrupt.awaitResult();
    LabelTally tally = new LabelTally();
    // Once a reader such as head has closed the pipe, only a training set is worth going on for.
    AtomicBoolean unheard = new AtomicBoolean();
    boolean shown = !run.quiet && ProgressBar.errorsGoToTerminal();
    try (ProgressBar bar = new ProgressBar(err(), before, count, shown)) {
      Options each =
          options
              .withListener(warningsAbove(bar))
              .withCancellation(() -> unheard.get() || Interrupt.requested());
      job.labelRest(
          each,
          outcome -> {
            tally.add(outcome);
            bar.advance();
            return row(outcome);
          },
          row -> {
            bar.println(out(), row);
            unheard.set(setFile == null && out().checkError());
          });
      if (!run.quiet) {
        bar.println(err(), tally.line(bar.seconds()));
      }
    }
    report.write(tally::page);
    return tally.exitCode(before > 0);
  }

  private Listener warningsAbove(ProgressBar bar) {
    return new Listener() {
      @Override
      public void warning(String message) {
        bar.println(err(), "warning: " + message);
      }
    };
  }

  private String row(Outcome outcome) {
    if (run.json) {
      return Json.toText(outcome.toJson());
    }
    return outcome instanceof Outcome.Labelled one
        ? LabelText.row(one.name(), one.label())
        : outcome.name() + ": error: " + ((Outcome.Failed) outcome).message();
  }
}
