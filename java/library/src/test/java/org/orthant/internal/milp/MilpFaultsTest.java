package org.orthant.internal.milp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.Orthant;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Warnings;
import org.orthant.model.Expression;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Variable;
import org.orthant.number.Rational;
import org.orthant.run.Options;

class MilpFaultsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The limit turns a search that would never end into a failure. */
  private static final Options PATIENT = Options.defaults().withTimeLimit(Duration.ofMinutes(1));

  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();

  private final Options listening = PATIENT.withListener(Warnings.into(warnings));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          70   | min; 70 y; st; 3e7 y >= 2; bin; y
          9    | max; 6 a + 7 b + 2 z; st; 4 a + 9 b - 1e9 z <= 5; 8 a + 3 b + 1e9 z <= 1000000004; bin; a b z
          11   | max; 5 a + 6 b + 4 c; st; 31000007 a + 42000011 b + 27000003 c <= 100000020; bin; a b c
          -9   | min; 3 n - 6e-9 x; st; x - 1e9 n <= 0; n <= 3; general; n
          5    | min; s; st; 35 a - 15 b - s = 0; s >= 2; bounds; a free; b free; general; a b
          1    | min; s; st; 999983 a - 1000003 b - s = 0; s >= 1; general; a b
          43/5 | min; 8.6 n + 1e6 x + 8 y; st; 6 n + 4 x - y >= 6; n = 1; bounds; x free; general; n
          1/3  | min; x + y; st; 3 x + y >= 1; general; y
          none | min; n; st; n - 6 h = 1; n - 4 k = 2; general; n h k
          none | min; 0 s; st; x - y + s + t = 0.5; bounds; s <= 0.2; t <= 0.2; general; x y
          """)
  void smallModelsGetTheirExactOptimum(String optimum, String lines) throws IOException {
    Path file = Files.writeString(folder.resolve("m.lp"), lines.replace(";", "\n") + "\nend\n");
    Model model = Orthant.read(file);
    Result usual = Orthant.solve(model, listening);
    Result exact = Orthant.solve(model, listening.withExact(true));
    if (optimum.equals("none")) {
      assertEquals(Status.INFEASIBLE, usual.status());
      assertEquals(Status.INFEASIBLE, exact.status());
    } else {
      assertEquals(Rational.parse(optimum).doubleValue(), usual.objective().getAsDouble(), 1e-9);
      assertEquals(Rational.parse(optimum), exact.exact().orElseThrow());
    }
    assertEquals(List.of(), warnings);
  }

  @Test
  void anOddSumOfEvenTermsNeedsNoBranching() {
    ModelBuilder milp = new ModelBuilder("parity");
    List<Expression> terms =
        IntStream.range(0, 61).mapToObj(j -> milp.binary("b" + j).times(2)).toList();
    Result result =
        Orthant.solve(milp.require("odd", Expression.sum(terms).equalTo(61)).build(), PATIENT);
    assertEquals(Status.INFEASIBLE, result.status());
    assertEquals(0, result.nodes());
  }

  @Test
  void anUnverifiedVerdictNamesTheRow() {
    ModelBuilder milp = new ModelBuilder("cents");
    Variable a = milp.integer("a", 0, 9);
    Variable b = milp.integer("b", 0, 9);
    milp.require("budget", a.times(30_000_001).plus(b.times(50_000_003)).atMost(190_000_000));
    try (Run run = Run.start(listening)) {
      Answer answer = MilpSolver.solveWithin(0, milp.maximize(a.plus(b.times(2))).build(), run);
      assertEquals(7, answer.objective());
    }
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).contains("row budget"), warnings.get(0));
  }

  @ParameterizedTest
  @CsvSource({"1", "1e9"})
  void aCutoffKeepsOnlyBetterSolutions(double scale) {
    ModelBuilder milp = new ModelBuilder("cutoff");
    Variable x = milp.integer("x", 0, 9);
    Model model =
        milp.require("r", x.times(2 * scale).atMost(9 * scale)).maximize(x.plus(10)).build();
    try (Run run = Run.start(PATIENT)) {
      assertEquals(14, MilpSolver.solvePart(model, 13.5, run).objective());
      assertEquals(Status.INFEASIBLE, MilpSolver.solvePart(model, 14.5, run).status());
    }
  }

  @Test
  void aLongSolveDoesNotHoldUpOthers() throws InterruptedException {
    try (Run endless = Run.start(Options.defaults())) {
      CompletableFuture<Answer> background =
          CompletableFuture.supplyAsync(() -> MilpSolver.solve(marketSplit(7, 60, 0), endless));
      while (endless.lpSolves() == 0 && !background.isDone()) {
        Thread.sleep(1);
      }
      for (int seed = 0; seed < 20; seed++) {
        assertEquals(Status.OPTIMAL, Orthant.solve(marketSplit(2, 8, seed), PATIENT).status());
      }
      assertFalse(background.isDone());
      endless.stop();
      assertEquals(Status.LIMIT, background.join().status());
    }
  }

  @Test
  void solvesSideBySideGiveTheSameSolutions() {
    List<Model> models = IntStream.range(0, 24).mapToObj(seed -> marketSplit(2, 11, seed)).toList();
    assertEquals(
        models.stream().map(model -> Orthant.solve(model).values()).toList(),
        models.parallelStream().map(model -> Orthant.solve(model).values()).toList());
  }

  @Test
  void aMilpBeyondTheMemoryLimitIsNotStarted() {
    Result result = Orthant.solve(sharedColumn(20_000), listening.withMemoryLimit(1 << 20));
    assertEquals(Status.LIMIT, result.status());
    assertEquals(0, result.lpSolves());
    assertTrue(warnings.get(0).contains("memory limit of 1 MiB"), warnings.get(0));
  }

  /** Presolve would solve these LPs with no pivot, so pivots show that it was left out. */
  @ParameterizedTest
  @CsvSource({"100, 1000000000, false", "100, 1000, true", "150000, 1000000000, true"})
  void presolveRunsOnlyWhereNoLimitCanComeFirst(int size, long memory, boolean pivots) {
    IndexedBuilder lp = new IndexedBuilder("long row");
    int row = lp.rows().add("long", 1, INFINITY);
    for (int j = 0; j < size; j++) {
      lp.setCost(lp.addColumn("x" + j, 0, INFINITY), 1.0 + j);
      lp.rows().addEntry(row, j, 1);
    }
    try (Run run = Run.start(PATIENT.withMemoryLimit(memory));
        Clp clp = new Clp(LinearProgram.of(lp.build()))) {
      assertEquals(LpStatus.OPTIMAL, clp.solve(Clp.Algorithm.PRESOLVE_DUAL, run));
      assertEquals(pivots, clp.iterations() > 0);
    }
  }

  private static Model sharedColumn(int size) {
    IndexedBuilder milp = new IndexedBuilder("shared column");
    milp.setInteger(milp.addColumn("shared", 0, 5));
    for (int j = 1; j <= size; j++) {
      milp.setCost(milp.addColumn("y" + j, 0, 1), 1);
      int row = milp.rows().add("r" + j, 1, INFINITY);
      milp.rows().addEntry(row, 0, 0.1);
      milp.rows().addEntry(row, j, 1);
    }
    return milp.build();
  }

  /** Items must fill each share as nearly as they can, which is very hard from seven shares on. */
  private static Model marketSplit(int shares, int itemCount, long seed) {
    ModelBuilder milp = new ModelBuilder("market split");
    Random random = new Random(seed);
    List<Variable> items =
        IntStream.range(0, itemCount).mapToObj(j -> milp.binary("x" + j)).toList();
    List<Expression> misses = new ArrayList<>();
    for (int i = 0; i < shares; i++) {
      Expression share =
          Expression.sum(items.stream().map(item -> item.times(random.nextInt(100))).toList());
      Variable miss = milp.variable("miss" + i, 0, INFINITY);
      milp.require("share" + i, share.plus(miss).equalTo(25 * itemCount));
      misses.add(miss);
    }
    return milp.minimize(Expression.sum(misses)).build();
  }
}
