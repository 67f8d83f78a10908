package org.orthant.internal.elimination;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.RandomLps;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.ine.IneFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

class ProjectionTest {
  /** Example 2 of Lorenz, Opfer and Wolf, "Solution techniques for quantified linear programs". */
  static final String EXAMPLE_2 =
      """
      Minimize
      Subject To
       - x2 - x3 <= -1
       - x1 + x2 + x3 <= 1
       2 x1 + 2 x2 <= 3
      Bounds
       0 <= x1 <= 1
       0 <= x2 <= 1
       0 <= x3 <= 1
      Exists x1 x3
      All x2
      Order x1 x2 x3
      End
      """;

  static Model read(String name, String text) {
    return ModelFiles.read(TextSource.of(name, text), Listener.SILENT);
  }

  private static Model project(Model model, int kept, Options options) {
    try (Run run = Run.start(options)) {
      return Projection.project(
          model, IntStream.range(0, kept).mapToObj(model.columns()::name).toList(), run);
    }
  }

  private static Model project(Model model, int kept, String method) {
    return project(model, kept, Options.defaults().withMethod(method));
  }

  private static String text(Model model) {
    try {
      StringBuilder text = new StringBuilder();
      IneFiles.write(model, text);
      return text.substring(text.indexOf("H-representation\n") + "H-representation\n".length());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Coefficients in a small range make many facets meet in each face. */
  static Model around(Random random, int rows, int columns, int range) {
    IndexedBuilder builder = new IndexedBuilder("polyhedron");
    for (int j = 0; j < columns; j++) {
      builder.addColumn("x" + j, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    for (int i = 0; i < rows; i++) {
      builder.rows().add("r" + i, -1 - random.nextInt(range), Double.POSITIVE_INFINITY);
      for (int j = 0; j < columns; j++) {
        builder.rows().addEntry(i, j, random.nextInt(2 * range + 1) - range);
      }
    }
    return builder.build();
  }

  @Test
  void smallProjectionsMatchEliminationWithoutAnyRule() {
    Random random = new Random(1);
    try (Run run = Run.start(Options.defaults())) {
      for (int round = 0; round < 200; round++) {
        int kept = random.nextInt(4);
        Model model = RandomLps.lp(random, 1 + random.nextInt(4), kept + 2);
        Model projection = project(model, kept, "elimination");
        assertEquals(text(projection), text(project(model, kept, "hull")), text(model));
        List<Form> plain = pairAll(pairAll(halves(Constraints.of(model, run)), kept), kept + 1);
        List<Form> found = halves(Constraints.of(projection, run));
        plain.forEach(form -> assertTrue(implies(found, form, run)));
        for (Form form : found) {
          assertTrue(implies(plain, form, run));
          assertFalse(implies(found.stream().filter(f -> !f.equals(form)).toList(), form, run));
        }
      }
    }
  }

  private static List<Form> halves(Constraints system) {
    List<Form> forms = new ArrayList<>(system.inequalities());
    system.equalities().forEach(form -> forms.addAll(List.of(form, form.negate())));
    return forms;
  }

  private static List<Form> pairAll(List<Form> forms, int column) {
    List<Form> next = new ArrayList<>(forms.stream().filter(f -> f.sign(column) == 0).toList());
    for (Form lower : forms) {
      for (Form upper : forms) {
        if (lower.sign(column) > 0 && upper.sign(column) < 0) {
          next.add(lower.cancel(column, upper));
        }
      }
    }
    return next.stream().distinct().toList();
  }

  private static boolean implies(List<Form> forms, Form form, Run run) {
    FormLp program = new FormLp();
    forms.forEach(row -> program.addRow(row, false));
    program.minimise(form);
    ExactSolution least = program.lp.solve(run);
    return least.status() == Status.INFEASIBLE
        || (least.status() == Status.OPTIMAL
            && least.objective().add(Rational.of(form.constant)).signum() >= 0);
  }

  @Test
  void theRulesLoseNoFacetOfADegeneratePolyhedron() {
    Random random = new Random(2);
    for (int round = 0; round < 40; round++) {
      Model model = around(random, 14 + random.nextInt(8), 6, round % 8 == 0 ? 9 : 1);
      int kept = 2 + random.nextInt(2);
      assertEquals(text(project(model, kept, "hull")), text(project(model, kept, "elimination")));
    }
  }

  @Test
  void theMethodsAgreeOnSystemsTooWideForADictionary() {
    Random random = new Random(5);
    for (int round = 0; round < 6; round++) {
      Model model = RandomLps.lp(random, 12, 45);
      assertEquals(text(project(model, 3, "hull")), text(project(model, 3, "elimination")));
    }
  }

  @Test
  void theRaceGivesOneAnswerOnAnyNumberOfThreads() {
    Model model = around(new Random(4), 14, 6, 2);
    for (int threads = 1; threads <= 2; threads++) {
      Model raced = project(model, 4, Options.defaults().withThreads(threads));
      assertEquals(text(project(model, 4, "hull")), text(raced));
    }
  }

  @Test
  void theWinningFirstMovesOfThePapersExample() {
    Model game = read("example.qlp", EXAMPLE_2);
    for (String method : List.of("auto", "elimination", "hull")) {
      assertEquals("begin\n 2 2 rational\n 0 1\n 1 -2\nend\n", text(project(game, 1, method)));
    }
    assertThrows(InputException.class, () -> project(game, 3, "auto"));
  }

  @Test
  void numbersBeyondTheRangeOfAModelStayExact() {
    String large = "1" + "0".repeat(29) + "7";
    Model model = read("a.ine", "begin\n2 3 integer\n" + large + " -3 -1\n0 0 1\nend");
    Model projection = project(model, 1, "auto");
    assertEquals(
        Rational.parse(large + "/3"),
        projection.rows().upper().exact(0).divide(projection.rows().coefficients().exact(0)));
  }

  @Test
  void eachLimitReportsTheSizeReached() {
    Model model = around(new Random(3), 60, 14, 9);
    for (String method : List.of("elimination", "hull", "auto")) {
      Options options = Options.defaults().withMethod(method);
      assertLimit(model, options.withSizeLimit(100), "100 rows");
      assertLimit(model, options.withMemoryLimit(200_000), "memory");
      assertLimit(model, options.withTimeLimit(Duration.ofMillis(100)), "time limit");
      assertLimit(model, options.withCancellation(() -> true), "cancelled");
    }
  }

  private static void assertLimit(Model model, Options options, String cause) {
    String message =
        String.valueOf(
            assertThrows(LimitException.class, () -> project(model, 7, options)).getMessage());
    assertTrue(message.contains(cause) && message.contains(", at "), message);
  }
}
