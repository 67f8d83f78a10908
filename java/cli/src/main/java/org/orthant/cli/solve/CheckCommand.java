package org.orthant.cli.solve;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.check.Checker;
import org.orthant.internal.check.Verdict;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Verify an answer in exact arithmetic, without trusting the solver.",
      "Exits with 0 if the certificate is accepted and with 1 if it is rejected."
    },
    sortOptions = false,
    footer = {
      "%nExample:",
      "  orthant solve examples/diet.lp --certificate diet.json",
      "  orthant check examples/diet.lp diet.json"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class CheckCommand extends Subcommand {
  private static final int REJECTED = 1;

  @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
  String file;

  @Parameters(index = "1", paramLabel = "CERTIFICATE", description = "What --certificate wrote.")
  Path certificate;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description = "Most relative violation in a certificate that is not exact. Default: 1e-6.")
  @Nullable Double tolerance;

  @Option(
      names = "--complete",
      description = "Reject a certificate that proves only part of its claim.")
  boolean complete;

  @Mixin RunOptions run;

  @Override
  public Integer call() {
    if (tolerance != null && !(tolerance >= 0 && tolerance < 1)) {
      throw new InputException("--tolerance must be at least 0 and below 1");
    }
    Rational allowed =
        tolerance == null ? Checker.DEFAULT_TOLERANCE : Rational.ofDecimal(tolerance);
    Options options = run.toOptions(err());
    Model model = Orthant.read(Path.of(file), options);
    Verdict verdict;
    try (Run running = Run.start(options)) {
      verdict = Checker.check(model, certificate, allowed, running);
    }
    verdict = complete ? verdict.wholeOrRejected() : verdict;
    if (run.json) {
      out().println(Json.toText(json(verdict)));
    } else {
      print(verdict);
    }
    return verdict.accepted() ? ANSWERED : REJECTED;
  }

  private Map<String, Object> json(Verdict verdict) {
    return Json.object(
        "model", file,
        "status", verdict.accepted() ? "accepted" : "rejected",
        "complete", verdict.complete(),
        "claim", verdict.claim(),
        "proved", verdict.proved(),
        "not_proved", verdict.unproved(),
        "tolerance", verdict.tolerance().doubleValue(),
        "violation", verdict.violation().doubleValue(),
        "reason", verdict.rejection());
  }

  private void print(Verdict verdict) {
    line("model", file);
    line("claim", verdict.claim());
    verdict.proved().forEach(statement -> line("proved", statement));
    verdict.unproved().forEach(statement -> line("not proved", statement));
    if (verdict.accepted()) {
      line("tolerance", tolerance(verdict));
    }
    String accepted = verdict.complete() ? "accepted" : "accepted, for the part that is proved";
    line("verdict", verdict.rejection().map(reason -> "rejected: " + reason).orElse(accepted));
  }

  private static String tolerance(Verdict verdict) {
    if (verdict.violation().isZero()) {
      return "none was needed";
    }
    return String.format(
        Locale.ROOT,
        "the largest relative violation is %.1e, of %.1e allowed",
        verdict.violation().doubleValue(),
        verdict.tolerance().doubleValue());
  }

  private void line(String label, String text) {
    out().printf("%-11s%s%n", label, text);
  }
}
