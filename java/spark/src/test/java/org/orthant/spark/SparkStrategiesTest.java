package org.orthant.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.model.Expression;
import org.orthant.model.Model;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Strategy;
import org.orthant.model.Variable;
import org.orthant.run.Options;

/** Submits a folder of games, and plays the strategies that come back in the job's Parquet. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class SparkStrategiesTest {
  private static final int WEEKS = 52;
  private static final double TOLERANCE = 1e-6;

  @TempDir static Path folder;

  private static final Map<String, Row> rows = new HashMap<>();
  private static Path games;
  private static SparkSession spark;

  @BeforeAll
  static void submit() throws IOException {
    games = Files.createDirectory(folder.resolve("games"));
    for (String name : List.of("diet.lp", "guard.qdimacs", "inventory.qlp", "supplier.qlp")) {
      Files.copy(Path.of("examples", name), games.resolve(name));
    }
    Orthant.write(farm(), games.resolve("farm.qlp"));
    Orthant.write(year(), games.resolve("year.qlp.gz"));
    Orthant.write(echo(), games.resolve("echo.qlp"));
    Files.writeString(games.resolve("false.qdimacs"), "p cnf 1 1\na 1 0\n1 0\n");
    String output = folder.resolve("answers").toString();
    LocalSpark.start(folder); // The job takes this session, and stops it.
    Submit.run("solve", games.toString(), "--strategies", "--out", output);
    spark = LocalSpark.start(folder);
    for (Row row : spark.read().parquet(output).collectAsList()) {
      rows.put(Path.of(row.<String>getAs("model")).getFileName().toString(), row);
    }
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  /** Two blights share a budget. It is best to rent the land and sow 50 of each, for 130. */
  private static Model farm() {
    ModelBuilder farm = new ModelBuilder("farm");
    Variable rent = farm.binary("rent");
    Variable wheat = farm.variable("wheat", 0, 100);
    Variable barley = farm.variable("barley", 0, 100);
    Variable rust = farm.adversary().variable("rust", 0, 1);
    Variable mildew = farm.adversary().variable("mildew", 0, 1);
    farm.adversary().require("budget", rust.plus(mildew).atMost(1));
    Variable bought = farm.variable("bought", 0, 500);
    Expression sown = wheat.plus(barley);
    Expression lost = rust.times(wheat).plus(mildew.times(barley));
    farm.require("land", sown.minus(rent.times(100)).atMost(0));
    farm.require("feed", sown.times(3).minus(lost).plus(bought).atLeast(270));
    return farm.minimize(rent.times(10).plus(sown).plus(bought)).build();
  }

  /** Each week's order comes before a demand of 2 to 6, so the worst year needs 6 a week. */
  private static Model year() {
    ModelBuilder year = new ModelBuilder("year");
    Expression stock = year.variable("stock", 0, 0);
    Expression cost = stock;
    for (int week = 0; week < WEEKS; week++) {
      Variable order = year.variable("order" + week, 0, 10);
      Variable demand = year.adversary().variable("demand" + week, 2, 6);
      stock = stock.plus(order).minus(demand);
      year.require("served" + week, stock.atLeast(0));
      cost = cost.plus(order);
    }
    return year.minimize(cost).build();
  }

  /** An easy win, against more lines of the adversary than a strategy's file may hold. */
  private static Model echo() {
    ModelBuilder echo = new ModelBuilder("echo");
    Variable call = echo.adversary().integer("call", 0, 1_000_000);
    Variable answer = echo.integer("answer", 0, 1_000_000);
    return echo.require("loud", answer.minus(call).atLeast(0)).minimize(answer).build();
  }

  private static Strategy strategy(String name, Row row) throws IOException {
    Path file = Files.writeString(folder.resolve("strategy.json"), row.<String>getAs("strategy"));
    return Orthant.readStrategy(Orthant.read(games.resolve(name)), file);
  }

  private static Strategy optimal(String name, double value) throws IOException {
    Row row = rows.get(name);
    assertEquals("optimal", row.getAs("status"), row::toString);
    assertEquals(value, row.<Double>getAs("objective"), TOLERANCE * (1 + value));
    return strategy(name, row);
  }

  @Test
  void aBudgetWithAnIntegerPlanAndUncertainCoefficients() throws IOException {
    Strategy strategy = optimal("farm.qlp", 130);
    assertArrayEquals(new double[] {1, 50, 50, 1, 0, 20}, strategy.play(1, 0), 1e-4);
    assertArrayEquals(new double[] {1, 50, 50, 0.3, 0.5, 10}, strategy.play(0.3, 0.5), 1e-4);
  }

  @Test
  void aLongHorizon() throws IOException {
    Strategy strategy = optimal("year.qlp.gz", 6 * WEEKS);
    double[] played = strategy.play(new Random(1).doubles(WEEKS, 2, 6).toArray());
    double stock = 0;
    for (int week = 0; week < WEEKS; week++) {
      stock += played[1 + 2 * week] - played[2 + 2 * week];
      assertTrue(stock >= -TOLERANCE, "week " + week);
    }
    assertTrue(strategy.model().objectiveAt(played) <= 6 * WEEKS + 1e-3);
  }

  @Test
  void aFormulaAndAQip() throws IOException {
    assertArrayEquals(new double[] {1, 0, 1, 0, 1}, optimal("guard.qdimacs", 0).play(0, 1));
    Strategy supplier = optimal("supplier.qlp", 26);
    assertEquals(26, supplier.model().objectiveAt(supplier.play(0, 1)));
  }

  @Test
  void aVerdictStandsWithoutAStrategy() {
    Map.of("diet.lp", "optimal", "false.qdimacs", "infeasible", "echo.qlp", "optimal")
        .forEach(
            (name, status) -> {
              assertEquals(status, rows.get(name).getAs("status"), name);
              assertNull(rows.get(name).getAs("strategy"), name);
              assertEquals(name.equals("echo.qlp"), rows.get(name).getAs("message") != null, name);
            });
  }

  @Test
  void nominalValuesReachTheExecutors() throws IOException {
    Path file = games.resolve("inventory.qlp");
    Options options = Options.defaults().withNominal(Map.of("demand1", 25));
    Row row =
        OrthantSpark.solveWithStrategies(OrthantSpark.read(spark, file.toString()), options)
            .first();
    Path local = folder.resolve("local.json");
    Orthant.solve(Orthant.read(file), options).strategy().orElseThrow().save(local);
    assertEquals(Files.readString(local), row.getAs("strategy"));
    assertNotEquals(Files.readString(local), rows.get("inventory.qlp").getAs("strategy"));
  }

  @Test
  void aCutoffReachesTheExecutors() {
    Dataset<Row> game = OrthantSpark.read(spark, games.resolve("supplier.qlp").toString());
    Dataset<Row> answers = OrthantSpark.solve(game, Options.defaults().withCutoff(10));
    assertEquals("limit", answers.first().getAs("status"));
    assertFalse(List.of(answers.columns()).contains("strategy"));
  }
}
