package org.orthant.cli.solve;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.orthant.Orthant;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.format.json.Json;
import org.orthant.model.CertificateCheck;
import org.orthant.model.Model;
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
  double tolerance = 1e-6;

  @Option(
      names = "--complete",
      description = "Reject a certificate that proves only part of its claim.")
  boolean complete;

  @Mixin RunOptions run;

  @Override
  public Integer call() {
    if (!(tolerance >= 0 && tolerance < 1)) {
      throw new InputException("--tolerance must be at least 0 and below 1");
    }
    Options options = run.toOptions(err());
    Model model = Orthant.read(Path.of(file), options);
    CertificateCheck verdict = Orthant.check(model, certificate, tolerance, options);
    Optional<String> rejection =
        complete && verdict.accepted() && !verdict.complete()
            ? Optional.of("part of the claim is not proved")
            : verdict.rejection();
    if (run.json) {
      out().println(Json.toText(json(verdict, rejection)));
    } else {
      print(verdict, rejection);
    }
    return rejection.isEmpty() ? ANSWERED : REJECTED;
  }

  private Map<String, Object> json(CertificateCheck verdict, Optional<String> rejection) {
    return Json.object(
        "model", file,
        "status", rejection.isEmpty() ? "accepted" : "rejected",
        "complete", verdict.complete(),
        "claim", verdict.claim(),
        "proved", verdict.proved(),
        "not_proved", verdict.unproved(),
        "tolerance", verdict.tolerance().doubleValue(),
        "violation", verdict.violation().doubleValue(),
        "reason", rejection);
  }

  private void print(CertificateCheck verdict, Optional<String> rejection) {
    line("model", file);
    line("claim", verdict.claim());
    verdict.proved().forEach(statement -> line("proved", statement));
    verdict.unproved().forEach(statement -> line("not proved", statement));
    if (rejection.isEmpty()) {
      line("tolerance", tolerance(verdict));
    }
    String accepted = verdict.complete() ? "accepted" : "accepted, for the part that is proved";
    line("verdict", rejection.map(reason -> "rejected: " + reason).orElse(accepted));
  }

  private static String tolerance(CertificateCheck verdict) {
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
