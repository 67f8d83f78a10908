package org.orthant.internal.bilinear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.generate.RandomBilinearPrograms;
import org.orthant.internal.generate.VicenteFamily;
import org.orthant.internal.run.Run;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.run.Progress;

class BilinearSolverTest {
  private static final Options EXACT = Options.defaults().withExact(true);
  private static final Options SYMBOLIC = EXACT.withMethod("symbolic");

  private static Model read(String name, String text) {
    return ModelFiles.read(TextSource.of(name, text), Listener.SILENT);
  }

  private static <T> T with(Options options, Function<Run, T> work) {
    try (Run run = Run.start(options)) {
      return work.apply(run);
    }
  }

  private static Model planted(int nx, int ny, int rows, long seed) {
    return with(
        EXACT.withSeed(seed), run -> RandomBilinearPrograms.random(nx, ny, rows, 0.7, true, run));
  }

  @ParameterizedTest
  @CsvSource({"8, 4, false, -16", "12, 12, false, -25", "12, 9, true, -25", "30, 30, true, -64"})
  void findsTheMinimumThatVicentesFamilyIsBuiltWith(int nx, int ny, boolean dense, int minimum) {
    Model model = VicenteFamily.of(nx, ny, dense, 3);
    assertEquals(Optional.of(Rational.of(minimum)), Solvers.solve(model, EXACT).exact());
    assertEquals(Optional.of(Rational.of(minimum)), Solvers.solve(model, SYMBOLIC).exact());
  }

  /** For either sign of z, each r reaches both its bounds, so the logic restricts nothing. */
  @Test
  void xorLogicLeavesTheOptimumOfItsBox() {
    Model model = with(EXACT, run -> RandomBilinearPrograms.xor(6, 7, run));
    IndexedBuilder box = new IndexedBuilder("box");
    for (int j = 0; j < model.columns().count(); j++) {
      box.addColumn(model.columns(), j);
    }
    for (int i = 0; i < 15; i++) {
      box.rows().add(model.rows(), i);
    }
    model.products().forEach(box::addProduct);
    Rational expected = Solvers.solve(box.build(), EXACT).exact().orElseThrow();
    assertEquals(Optional.of(expected), Solvers.solve(model, EXACT).exact());
    assertEquals(Optional.of(expected), Solvers.solve(model, SYMBOLIC).exact());
    Model milp = with(EXACT, run -> BilinearSolver.toMilp(model, true, run));
    assertEquals(
        expected.doubleValue(),
        Solvers.solve(milp, Options.defaults()).objective().orElseThrow(),
        1e-4);
  }

  @ParameterizedTest
  @CsvSource({"5, 5, 8", "60, 3, 6"})
  void theMethodsAgreeOnBlocksTooLargeToList(int nx, int ny, int rows) {
    for (int seed = 0; seed < 3; seed++) {
      Model model = planted(nx, ny, rows, seed);
      Rational expected = Solvers.solve(model, SYMBOLIC).exact().orElseThrow();
      assertEquals(Optional.of(expected), Solvers.solve(model, EXACT).exact());
    }
  }

  @Test
  void cbcAgreesWithTheExactSearchOnALargeIntegerBlock() {
    IndexedBuilder builder = new IndexedBuilder("knapsack");
    int y = builder.addColumn("y", -1, 2);
    int capacity = builder.rows().add("capacity", 0, 101);
    for (int k = 0; k < 45; k++) {
      int item = builder.addColumn("item" + k, 0, 1);
      builder.setInteger(item);
      builder.rows().addEntry(capacity, item, 20 + k * 7 % 23);
      builder.addProduct(new Product(Rational.of(k * k % 31 - 15), List.of(y, item)));
    }
    Model model = builder.build();
    assertEquals(
        Solvers.solve(model, EXACT).exact().orElseThrow().doubleValue(),
        Solvers.solve(model, Options.defaults()).objective().orElseThrow());
  }

  @Test
  void aStripOfAnyWidthCounts() {
    String text =
        """
        Minimize [ 2e15 x * y - 2e15 x * z ] / 2
        Subject To
          y - z <= 0
          z - y <= 1e-15
        Bounds
          x <= 1
          y <= 1
        End
        """;
    assertEquals(Optional.of(Rational.of(-1)), Solvers.solve(read("a.lp", text), SYMBOLIC).exact());
    assertEquals(Optional.of(Rational.of(-1)), Solvers.solve(read("a.lp", text), EXACT).exact());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x ^ 2|one: x + y <= 1|x * x, which is a square",
        "x * y|one: x + y <= 1|x * y, but row one ties x to y",
        "x * y|one: x + w <= 1 two: w - y >= 0|rows one, two tie x to y"
      })
  void namesWhatBreaksDisjointness(String term, String rows, String reason) {
    Model model = read("a.lp", "Minimize\n[ %s ] / 2\nSubject To\n%s\nEnd\n".formatted(term, rows));
    String message =
        assertThrows(InputException.class, () -> Solvers.solve(model, EXACT)).getMessage();
    assertTrue(String.valueOf(message).contains(reason), message);
  }

  @Test
  void cancellationLeavesASolutionAndABound() {
    AtomicBoolean bounded = new AtomicBoolean();
    Listener listener =
        new Listener() {
          @Override
          public void progress(Progress progress) {
            bounded.set(progress.bound().isPresent() && progress.objective().isPresent());
          }
        };
    Result result =
        Solvers.solve(
            planted(30, 30, 30, 0), EXACT.withListener(listener).withCancellation(bounded::get));
    assertEquals(Status.LIMIT, result.status());
    assertTrue(result.bound().orElseThrow() < result.objective().orElseThrow());
  }

  @Test
  void branchingAgreesWithTheExactRoutes() {
    Model model = with(EXACT, run -> RandomBilinearPrograms.random(7, 7, 7, 0.7, true, run));
    try (Run run = Run.start(Options.defaults())) {
      Program program = Program.of(model, run);
      Component whole = new Component(program.blocks(), program.objective());
      SearchBounds bounds =
          SolverPropertiesTest.runAlone(whole, "cuts", new SolveContext(program, run, false));
      assertEquals(Status.OPTIMAL, bounds.status());
      assertEquals(Solvers.solve(model, EXACT).exact(), Optional.ofNullable(bounds.value()));
    }
  }

  /** The minimum is -100, at the far end of z. A search that overlooks z proves -50. */
  @ParameterizedTest
  @ValueSource(ints = {4, 7, 8, 9, 10, 12, 16})
  void branchingDoesNotOverlookATinyCostOnAVastRange(int digits) {
    String text =
"""
Minimize 150 y - 1e-%d z + [ -400 x * y ] / 2
Subject To
  z - w <= 0
  w + 100e%d x <= 100e%d
Bounds
  y <= 1
End
"""
            .formatted(digits, digits, digits);
    try (Run run = Run.start(Options.defaults())) {
      Program program = Program.of(read("a.lp", text), run);
      Component whole = new Component(program.blocks(), program.objective());
      SearchBounds bounds =
          SolverPropertiesTest.runAlone(whole, "boxes", new SolveContext(program, run, false));
      assertTrue(bounds.bound() <= -100 + 1e-6, bounds.toString());
      assertTrue(bounds.isOpen() || Rational.of(-100).equals(bounds.value()));
    }
  }

  @Test
  void theNodeLimitEndsAnElimination() {
    Model model = planted(8, 8, 10, 0);
    Options small = SYMBOLIC.withSizeLimit(100);
    Result result = Solvers.solve(model, small);
    assertEquals(Status.LIMIT, result.status());
    assertTrue(result.objective().isPresent());
    assertThrows(
        LimitException.class, () -> with(small, run -> BilinearSolver.diagram(model, run)));
  }

  @Test
  void theMilpGrowsLinearlyWithIndependentKernels() {
    int small =
        with(EXACT, run -> BilinearSolver.toMilp(VicenteFamily.of(8, 8, false, 0), false, run))
            .columns()
            .count();
    int large =
        with(EXACT, run -> BilinearSolver.toMilp(VicenteFamily.of(80, 80, false, 0), false, run))
            .columns()
            .count();
    assertTrue(large <= 12 * small, small + " and " + large);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"objective\": \"-2*x1 + x1*(y1 + y2) - y1 - y2\", \"xadd\": \"\", \"eq-constr\": \"\","
            + " \"ineq-constr\": [\"-y1/2 + y2 <= 1\", \"y2 >= 1\"]",
        "\"xadd\": \"([y2 < 1] ([oo]) ([2*y2 - y1 <= 2] ([x1*y1 + x1*y2 - 2*x1 - y1 - y2]) ([oo])))\""
      })
  void readsTheAuthorsFiles(String problem) {
    String text =
        """
        {"cvariables0": [1], "cvariables1": ["y1", "y2"], "bvariables": [], "is-minimize": 1,
         "min-values": [0, "-oo", "-oo"], "max-values": [2, "2", "oo"], "min-var-set-id": 1, %s}
        """;
    Model model = read("example.json", text.formatted(problem));
    assertEquals(Optional.of(Rational.of(-4)), Solvers.solve(model, SYMBOLIC).exact());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"objective\": \"x1 + w\"|the variable 'w' is not declared, at character 6",
        "\"ineq-constr\": [\"x1*x2 <= 1\"]|a constraint must be linear",
        "\"min-values\": [0, 0, 0]|min-values needs one entry",
        "\"xadd\": \"([x1 < 1] ([x1]) ([x2]))\"|orthant diagram FILE --minimum"
      })
  void explainsABadProblemFile(String entry, String reason) {
    String text = "{\"cvariables0\": [2],\n" + entry + "}";
    String message = assertThrows(InputException.class, () -> read("a.json", text)).getMessage();
    assertTrue(
        String.valueOf(message).startsWith("a.json:2:") && String.valueOf(message).contains(reason),
        message);
  }
}
