package org.orthant.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.Options;

class UncertainCoefficientsTest {
  @TempDir Path folder;

  private static Model harvest(Number factor) {
    ModelBuilder plan = new ModelBuilder("harvest");
    Variable sown = plan.variable("sown", 0, 10);
    Variable rain = plan.adversary().variable("rain", 1, 2);
    Variable bought = plan.variable("bought", 0, 10);
    plan.require("feed", sown.times(rain).times(factor).plus(bought).between(4, 30));
    return plan.minimize(sown.times(rain).plus(bought.times(3))).build();
  }

  private Model read(String row, String universalRow) throws IOException {
    String text =
        "MINIMIZE\n x\nSUBJECT TO\n r: %s\nUNCERTAINTY SUBJECT TO\n s: %s\nBOUNDS\n x <= 1\n y <= 1\n u <= 1\nEXISTS\n x y\nALL\n u\nORDER\n x u y\nEND\n"
            .formatted(row, universalRow);
    return Orthant.read(Files.writeString(folder.resolve("m.qlp"), text));
  }

  private static void assertRefused(String words, Executable call) {
    String message = String.valueOf(assertThrows(InputException.class, call).getMessage());
    assertTrue(message.contains(words), message);
  }

  @Test
  void survivesWritingAndReading() {
    Model model = harvest(Rational.of(1, 3));
    Orthant.write(model, folder.resolve("harvest.qlp"));
    Model copy = Orthant.read(folder.resolve("harvest.qlp"));
    assertEquals(
        List.of(new UncertainCoefficient(0, 1, 0, Rational.of(1, 3))),
        copy.uncertainCoefficients());
    assertEquals(model.products(), copy.products());
    assertEquals(Fingerprint.of(model), Fingerprint.of(copy));
    assertNotEquals(Fingerprint.of(model), Fingerprint.of(harvest(2)));
  }

  @Test
  void readsProductsOnEitherSide() throws IOException {
    List<UncertainCoefficient> expected =
        List.of(new UncertainCoefficient(0, 1, 0, Rational.of(-2)));
    for (String row :
        List.of("y >= [ 2 u * x ]", "y - [ u * x + x * u ] >= 1", "1 <= [ -2 x * u ] + y")) {
      assertEquals(expected, read(row, "u <= 1").uncertainCoefficients(), row);
    }
  }

  @Test
  void refusesOtherProducts() {
    assertRefused(
        "m.qlp:4:1: row 'r' is quadratic in x * y", () -> read("[ x * y ] >= 1", "u <= 1"));
    assertRefused("row 's' is quadratic in x * u", () -> read("x >= y", "[ x * u ] <= 1"));
  }

  @Test
  void isRefusedWhereItWouldBeLost() {
    Model model = harvest(1);
    Options options = Options.defaults();
    List<Executable> calls =
        List.of(
            () -> Orthant.binarize(model),
            () -> Orthant.reduce(model),
            () -> Orthant.project(model, List.of("sown")),
            () -> Orthant.writeEquivalent(model, folder.resolve("e.lp"), options));
    calls.forEach(call -> assertRefused("uncertain coefficient in sown * rain", call));
    assertRefused("dep", () -> Orthant.solve(model, options.withMethod("dep")));
    assertRefused("MPS has no quantifiers", () -> Orthant.write(model, folder.resolve("h.mps")));
  }
}
