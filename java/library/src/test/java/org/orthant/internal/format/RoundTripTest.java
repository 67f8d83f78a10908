package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.orthant.internal.format.Texts.assertFails;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.format.text.TextSource;
import org.orthant.label.Basis;
import org.orthant.model.Condition;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;
import org.orthant.number.Rational;

/** What is written reads back as the same mathematics, whatever the names and numbers. */
class RoundTripTest {
  private static final List<String> NAMES =
      List.of(
          "x",
          "x y",
          "x_y",
          "e5",
          "2e",
          "end",
          "st",
          "Bounds",
          "inf",
          "free",
          "RHS",
          "BOUND",
          "obj",
          "U_1",
          "U 1",
          "é",
          "a[1]",
          "f(",
          "a;",
          "$a",
          "*a",
          "'MARKER'",
          "-",
          "",
          "a/2",
          "x~upper",
          "objective~constant",
          "n".repeat(300),
          "ENDATA",
          "subject",
          "MARKER",
          "变量");

  @ParameterizedTest
  @ValueSource(strings = {"m.mps", "m.LP", "m.qlp.gz"})
  void randomModelsComeBackExactly(String file, @TempDir Path folder) {
    for (int seed = 0; seed < 150; seed++) {
      Model model = model(new Random(seed), file.contains("qlp"));
      ModelFiles.write(model, folder.resolve(file));
      Model back = Orthant.read(folder.resolve(file));
      assertEquals(Fingerprint.of(model), Fingerprint.of(back), "seed " + seed);
      assertEquals("a model", back.name());
    }
  }

  @Test
  void legalNamesStayAndOthersYield(@TempDir Path folder) {
    IndexedBuilder builder = new IndexedBuilder("names");
    List.of("a b", "a_b", "x[1]", "2nd", "café").forEach(name -> builder.addColumn(name, 0, 1));
    ModelFiles.write(builder.build(), folder.resolve("m.lp"));
    assertEquals(
        "a_b_1 0..1|a_b 0..1|x(1) 0..1|_2nd 0..1|cafe 0..1",
        Texts.columns(Orthant.read(folder.resolve("m.lp"))));
  }

  @Test
  void anEditedDecimalOverridesItsComment() {
    String text = "min|st|\\ exact 1/3|%s x >= 1|end";
    assertEquals("1..: 1/3 x", Texts.rows(Texts.read(text.formatted("0.33333333333333333333"))));
    assertEquals("1..: 1/4 x", Texts.rows(Texts.read(text.formatted("0.25000000000000000000"))));
  }

  @Test
  void aFormatRefusesWhatItCannotHold(@TempDir Path folder) {
    Model game = Texts.read("min|bin|x|all|x|order|x");
    Model cubic = Texts.read("min [ x * y * z ]|end");
    assertFails(() -> ModelFiles.write(game, folder.resolve("m.mps")), "no quantifiers");
    assertFails(() -> ModelFiles.write(cubic, folder.resolve("m.mps")), "three variables");
    assertFails(() -> ModelFiles.write(cubic, folder.resolve("m.qlp")), "no products");
    assertFails(() -> ModelFiles.write(cubic, folder.resolve("m.txt")), "shows no format");
  }

  @Test
  void aBasisMayUseTheModelsNamesOrThoseOfItsMpsFile() {
    IndexedBuilder builder = new IndexedBuilder("basis");
    List.of("a b", "c", "d").forEach(name -> builder.addColumn(name, 0, 1));
    List.of("r", "long row", "t").forEach(name -> builder.rows().add(name, 0, 1));
    Model model = builder.build();
    Basis basis = new Basis(List.of(0, 2, 3), List.of(1, 4));
    String free = "NAME\n XU a_b long_row\n UL c _dummy_\n XL d t\nENDATA";
    assertEquals(basis, BasisFiles.read(TextSource.of("b", free), model));
    String fixed = "NAME\n XU a b       long row\n xl d t 0.5\n UL c\nENDATA";
    assertEquals(basis, BasisFiles.read(TextSource.of("b", fixed), model));
    assertFails(() -> BasisFiles.read(TextSource.of("b", " XU c q"), model), "b:1:7: 'q' is not");
    assertFails(() -> BasisFiles.read(TextSource.of("b", " XU c r\n XU d r"), model), "twice");
    assertFails(() -> BasisFiles.read(TextSource.of("b", " XU c r"), model), "before ENDATA");
  }

  private static Model model(Random random, boolean game) {
    IndexedBuilder builder = new IndexedBuilder("a model");
    builder.setSense(Sense.values()[random.nextInt(2)]);
    builder.setConstant(random.nextBoolean() ? Rational.ZERO : number(random));
    int firstName = random.nextInt(NAMES.size());
    int n = 1 + random.nextInt(6);
    builder.setInteger(builder.addColumn("switch", 0, 1));
    for (int j = 1; j < n; j++) {
      builder.addColumn(
          NAMES.get((firstName + j) % NAMES.size()), bound(random, -1), bound(random, 1));
      builder.setCost(j, random.nextBoolean() ? Rational.ZERO : number(random));
      addTraits(builder, j, random, game);
    }
    addRows(builder.rows(), n, random);
    if (game) {
      builder.setQuantified();
      addRows(builder.universalRows(), n, random);
    } else {
      addRows(builder.indicatorRows(), n, random);
      for (int i = 0; i < builder.indicatorRows().count(); i++) {
        builder.addCondition(new Condition(0, random.nextBoolean()));
      }
    }
    return builder.build();
  }

  private static void addTraits(IndexedBuilder builder, int j, Random random, boolean game) {
    if (random.nextInt(3) == 0) {
      builder.setInteger(j);
    }
    if (game && random.nextBoolean()) {
      builder.setUniversal(j);
    } else if (!game && random.nextInt(4) == 0) {
      builder.setSemicontinuous(j);
    } else if (!game && random.nextInt(4) == 0) {
      builder.addProduct(new Product(number(random), List.of(j, random.nextInt(j + 1))));
    }
  }

  private static void addRows(RowsBuilder rows, int n, Random random) {
    for (int i = random.nextInt(5); i > 0; i--) {
      Rational side = number(random);
      Rational upper = random.nextBoolean() ? side : side.add(number(random).abs());
      int row =
          rows.add(
              NAMES.get(random.nextInt(NAMES.size())),
              random.nextInt(3) == 0 ? ModelDraft.BELOW_ALL : side,
              random.nextInt(3) == 0 ? ModelDraft.ABOVE_ALL : upper);
      for (int k = random.nextInt(4); k > 0; k--) {
        rows.addEntry(row, random.nextInt(n), number(random));
      }
    }
  }

  private static Number bound(Random random, int side) {
    return switch (random.nextInt(3)) {
      case 0 -> side * Double.POSITIVE_INFINITY;
      case 1 -> ModelDraft.ZERO;
      default -> number(random);
    };
  }

  private static Rational number(Random random) {
    return switch (random.nextInt(5)) {
      case 0 -> Rational.of(random.nextInt(7) - 3);
      case 1 -> Rational.of(random.nextInt(7) - 3, 3);
      case 2 -> Rational.ofDecimal(random.nextGaussian());
      case 3 -> Rational.of(BigDecimal.valueOf(random.nextInt(999) - 499, random.nextInt(45) - 15));
      default -> Rational.of(new BigDecimal(new BigInteger(50 + random.nextInt(120), random), 45));
    };
  }
}
