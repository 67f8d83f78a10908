package org.orthant.internal.certificate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.orthant.Orthant;
import org.orthant.internal.check.Checker;
import org.orthant.internal.check.Verdict;
import org.orthant.internal.exact.RandomLps;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.qip.RandomGames;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/** What the solvers answer, the checker accepts; with another claim, it does not. */
class CertificatesTest {
  private static final Options OPTIONS = Options.defaults().withThreads(1);

  private Path file = Path.of("");

  @BeforeEach
  void chooseFile(@TempDir Path folder) {
    file = folder.resolve("certificate.json");
  }

  private Verdict check(Model model) {
    try (Run run = Run.start(OPTIONS)) {
      return Checker.check(model, file, Checker.DEFAULT_TOLERANCE, run);
    }
  }

  private Verdict certify(Result result) {
    Certificates.write(result, file, OPTIONS);
    return check(result.model());
  }

  /** Claims an objective that is better by one. */
  private void assertNoBetterClaim(Model model, double objective) throws IOException {
    String better = "\"objective\":" + (objective - model.sense().sign());
    Files.writeString(file, Files.readString(file).replaceFirst("\"objective\":[^,]*", better));
    assertFalse(check(model).accepted());
  }

  @Test
  void lpsAreProvedExactlyAndQlpsCompletely() throws IOException {
    Random random = new Random(1);
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int round = 0; round < 240; round++) {
      int rows = 1 + random.nextInt(6);
      int columns = 1 + random.nextInt(6);
      Model model =
          round % 2 == 0
              ? RandomLps.lp(random, rows, columns)
              : RandomLps.qlp(random, rows, columns);
      Result result =
          Orthant.solve(model, OPTIONS.withMethod(round % 3 == 0 ? "elimination" : "auto"));
      Verdict verdict = certify(result);
      assertTrue(verdict.complete(), round + ": " + verdict);
      assertTrue(model.isQuantified() || verdict.tolerance().equals(Rational.ZERO));
      seen.add(result.status());
      if (result.status() == Status.OPTIMAL) {
        assertNoBetterClaim(model, result.objective().orElseThrow());
      }
    }
    assertEquals(3, seen.size());
  }

  @Test
  void theStrategiesOfQipsAreAccepted() throws IOException {
    Set<Status> proved = EnumSet.noneOf(Status.class);
    for (int seed = 0; seed < 200; seed++) {
      Result result = Orthant.solve(RandomGames.any(seed), OPTIONS);
      Verdict verdict = certify(result);
      if (result.strategy().isPresent()) {
        assertTrue(verdict.accepted(), seed + ": " + verdict);
        if (verdict.proved().get(0).contains("strategy wins every play")) {
          proved.add(result.status());
        }
      }
      if (result.status() == Status.OPTIMAL) {
        assertNoBetterClaim(result.model(), result.objective().orElseThrow());
      }
    }
    assertTrue(proved.containsAll(List.of(Status.OPTIMAL, Status.FORFEIT)));
  }

  @ParameterizedTest
  @EnumSource(Variant.class)
  void labelsAreAccepted(Variant simplex) {
    Random random = new Random(2);
    for (int round = 0; round < 100; round++) {
      Model model = RandomLps.lp(random, 2 + random.nextInt(6), 2 + random.nextInt(6));
      try (Run run = Run.start(OPTIONS)) {
        Label label =
            Labeller.label(model, LabelOptions.defaults().withSimplex(simplex).withPaths(3), run);
        Certificates.write(model, label, file, OPTIONS);
        Verdict verdict = check(model);
        assertTrue(verdict.accepted(), round + ": " + verdict);
        assertEquals(label.length() <= 1, verdict.complete());
      }
    }
  }

  @Test
  void aCancelledWriterFallsBackOnTheSolversDoubles() {
    Model model = org.orthant.internal.generate.RandomLps.uniform(30, 30, 1);
    Certificates.write(Orthant.solve(model, OPTIONS), file, OPTIONS.withCancellation(() -> true));
    Verdict verdict = check(model);
    assertTrue(verdict.complete(), verdict.toString());
    assertEquals(Checker.DEFAULT_TOLERANCE, verdict.tolerance());
  }
}
