package org.orthant.internal.qlp.robust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.model.CertificateCheck;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.Options;

class RobustCertificatesTest {
  @TempDir Path folder;

  private Path certify(Result result) {
    Path file = folder.resolve("certificate.json");
    Orthant.writeCertificate(result, file, Options.defaults());
    return file;
  }

  private void assertRejected(Model model, String text, String pattern, String forged)
      throws IOException {
    String changed = text.replaceFirst(pattern, forged);
    assertNotEquals(text, changed);
    assertFalse(
        Orthant.check(model, Files.writeString(folder.resolve("forged.json"), changed)).accepted(),
        pattern);
  }

  @Test
  void provesRandomGamesWholeUnlessTheyHaveIntegers() {
    int proved = 0;
    for (long seed = 0; seed < Integer.getInteger("robust.cases", 60); seed++) {
      Model model = RandomRobustGames.twoStages(seed, seed % 4 == 0, 4);
      if (!Admission.needs(model)) {
        continue;
      }
      Result result = Orthant.solve(model, Options.defaults().withMethod("ccg"));
      boolean continuous =
          IntStream.range(0, model.columns().count())
              .noneMatch(j -> model.columns().isInteger(j) && !model.columns().isUniversal(j));
      boolean lost = result.status() == Status.INFEASIBLE && !result.scenarios().isEmpty();
      if (result.status() == Status.OPTIMAL || (lost && continuous)) {
        CertificateCheck check = Orthant.check(model, certify(result));
        assertTrue(check.accepted(), model + ": " + check);
        assertTrue(
            check.unproved().isEmpty()
                || (!continuous && check.unproved().equals(List.of("that nothing is better"))),
            model + ": " + check);
        proved++;
      }
    }
    assertTrue(proved >= 20, "only " + proved);
  }

  @Test
  void saysThatIntegersLeaveTheBoundUnproved() throws URISyntaxException {
    Model model = PublishedGames.location(false);
    Path stored =
        Path.of(
            Objects.requireNonNull(getClass().getResource("/formats/robust-certificate-2.json"))
                .toURI());
    for (Path file : List.of(certify(Orthant.solve(model)), stored)) {
      CertificateCheck check = Orthant.check(model, file);
      assertTrue(
          check.accepted() && check.proved().get(0).contains("(12 vertices checked)"), "" + check);
      assertEquals(List.of("that nothing is better"), check.unproved());
    }
  }

  @Test
  void rejectsAMissingVertex() throws IOException {
    Model model = PublishedGames.location(false);
    String text = Files.readString(certify(Orthant.solve(model)));
    assertRejected(model, text, "\"plays\":\\[\\[[^\\]]*\\],", "\"plays\":[");
  }

  @Test
  void rejectsFalsePricesAndIllegalScenarios() throws IOException {
    Model model = PublishedGames.portfolio();
    Path file = certify(Orthant.solve(model));
    CertificateCheck check = Orthant.check(model, file);
    assertTrue(check.accepted() && check.unproved().isEmpty(), "" + check);
    String text = Files.readString(file);
    assertRejected(model, text, "\\[\\[0,\"[^\"]*\"\\]\\]", "[]");
    assertRejected(model, text, "(\"scenarios\":\\[\\[[^\\]]*?)\"0\"", "$1\"1\"");
  }
}
