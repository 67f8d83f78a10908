package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.model.CertificateCheck;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/** Certifies and converts with the public classes alone. */
class PublicCallsTest {
  private static final Options OPTIONS = Options.defaults().withThreads(1);

  @TempDir Path folder;

  @Test
  void checksACertificateAgainstItsOwnModelOnly() {
    Model game = Orthant.read(Path.of("examples/inventory.qlp"));
    Model lp = Orthant.read(Path.of("examples/workshop.lp"));
    Path file = folder.resolve("certificate.json");
    Orthant.writeCertificate(Orthant.solve(game, OPTIONS), file, OPTIONS);
    assertTrue(Orthant.check(game, file).complete());
    assertFalse(Orthant.check(lp, file).accepted());
    assertThrows(InputException.class, () -> Orthant.check(game, file, Double.NaN, OPTIONS));

    Orthant.writeCertificate(lp, Orthant.label(lp), file, OPTIONS);
    CertificateCheck paths = Orthant.check(lp, file);
    assertTrue(paths.accepted() && paths.claim().startsWith("shortest"), paths.toString());
  }

  @Test
  void conversionsKeepAGamesValue() {
    ModelBuilder builder = new ModelBuilder("backup");
    Variable spare = builder.integer("spare", 0, 2);
    Variable a = builder.adversary().binary("a");
    Variable b = builder.adversary().binary("b");
    builder.adversary().require("budget", a.plus(b).atMost(1));
    Variable repairs = builder.integer("repairs", 0, 5);
    builder.require("serve", spare.plus(repairs).atLeast(a.times(2).plus(b.times(3))));
    Model game = builder.minimize(spare.times(2).plus(repairs.times(5))).build();

    assertEquals(0, Orthant.reduce(game).universalRows().count());
    assertEquals(9, value(Orthant.reduce(game)), 1e-9);
    assertEquals(9, value(Orthant.binarize(game)), 1e-9);
    Path file = folder.resolve("equivalent.mps");
    Orthant.writeEquivalent(game, file, OPTIONS);
    assertEquals(Kind.MILP, Orthant.read(file).kind());
    assertEquals(9, value(Orthant.read(file)), 1e-9);
    assertThrows(InputException.class, () -> Orthant.write(game, folder.resolve("game.json")));
  }

  @Test
  void aBilinearProgramBecomesAMilpWithItsOptimum() {
    ModelBuilder builder = new ModelBuilder("product");
    Variable x = builder.variable("x", -1, 2);
    Variable y = builder.variable("y", -3, 1);
    Model model = builder.minimize(x.times(y)).build();
    for (boolean bigM : new boolean[] {false, true}) {
      Model milp = Orthant.toMilp(model, bigM, OPTIONS);
      assertTrue(milp.products().isEmpty());
      assertEquals(-6, value(milp), 1e-9);
    }
  }

  private static double value(Model model) {
    return Orthant.solve(model, OPTIONS).objective().orElseThrow();
  }
}
