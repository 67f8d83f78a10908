package org.orthant.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.spark.resource.ResourceInformation;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.internal.generate.RandomLps;
import org.orthant.label.LabelOptions;
import org.orthant.model.Result;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Options;

@Timeout(value = 10, unit = TimeUnit.MINUTES)
class OrthantSparkTest {
  private static final int LPS = 24;
  private static final List<String> OPTIONS =
      List.of("--pivot-limit", "3000", "--seed", "7", "--paths", "2", "--rules", "bland,devex");

  @TempDir static Path folder;

  private static Path lps;
  private static SparkSession spark;
  private static Dataset<Row> local;

  @BeforeAll
  static void labelLocally() throws Exception {
    lps = Files.createDirectory(folder.resolve("lps"));
    for (int seed = 0; seed < LPS; seed++) {
      Orthant.write(
          RandomLps.of(seed % 2 == 0 ? "gaussian" : "packing", 9, 12, seed),
          lps.resolve(seed + (seed % 3 == 0 ? ".mps.gz" : ".lp")));
    }
    Files.writeString(lps.resolve("broken.mps"), "nonsense");
    Files.writeString(lps.resolve("empty.lp"), "");
    Files.writeString(lps.resolve("unbounded.lp"), "max\n x + y\nst\n c: x - y <= 1\nend\n");
    Path file = folder.resolve("local.parquet");
    Path log = folder.resolve("local.log");
    Process command = Processes.java(label(List.of("org.orthant.cli.Main"), file), log).start();
    spark = LocalSpark.start(folder);
    assertEquals(0, command.waitFor(), Files.readString(log));
    local = spark.read().parquet(file.toString());
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void sparkReadsTheCommandsParquet() {
    List<Row> rows = local.collectAsList();
    List<Row> models = rows.stream().filter(row -> row.getString(0).equals("model")).toList();
    assertEquals(LPS + 3, models.size());
    assertEquals(
        List.of("error", "error", "unbounded"),
        models.stream().skip(LPS).map(row -> row.<String>getAs("status")).toList());
    assertEquals(
        rows.size() - models.size(),
        models.stream().limit(LPS).mapToInt(row -> row.<Integer>getAs("length")).sum());
  }

  @Test
  void aColonInANameIsNoFaultAndNeighboursGoToDifferentTasks() throws IOException {
    Path runs = Files.createDirectory(folder.resolve("runs"));
    for (int minute = 10; minute < 26; minute++) {
      Files.writeString(runs.resolve("run-12:" + minute + ".lp"), "max\n x\nst\n x <= 1\nend\n");
    }
    List<List<Row>> tasks = OrthantSpark.read(spark, runs.toString()).javaRDD().glom().collect();
    assertEquals(16, tasks.stream().flatMap(List::stream).filter(row -> !row.isNullAt(1)).count());
    assertEquals(
        List.of(runs + "/run-12:10.lp", runs + "/run-12:18.lp"),
        tasks.get(0).stream().map(row -> row.getString(0)).toList());
  }

  @Test
  void twoLocalCoresGiveTheCommandsLabels() throws IOException {
    String output = folder.resolve("two.parquet").toString();
    OrthantSpark.label(
            OrthantSpark.read(spark, lps.toString()),
            LabelOptions.defaults()
                .withPivotLimit(3000)
                .withPaths(2)
                .withRules(List.of("bland", "devex")),
            Options.defaults().withSeed(7))
        .write()
        .parquet(output);
    assertSameAsLocal(output);
    assertListensOnLoopback(ProcessHandle.current());
  }

  @Test
  void aKilledExecutorChangesNothing() throws Exception {
    Path output = folder.resolve("cluster.parquet");
    Path log = folder.resolve("cluster.log");
    Process driver = cluster(output, log).start();
    try {
      Path attempts = output.resolve("_temporary/0");
      await(() -> Files.exists(attempts), driver, log);
      assertListensOnLoopback(driver.toHandle());
      List<ProcessHandle> executors = driver.children().filter(OrthantSparkTest::isJvm).toList();
      assertEquals(2, executors.size());
      await(() -> !Processes.listeners(executors.get(0)).isEmpty(), driver, log);
      assertListensOnLoopback(executors.get(0));
      await(() -> holdsFinishedTask(attempts), driver, log);
      assertFalse(Files.exists(output.resolve("_SUCCESS")), "the job ended before the kill");
      assertTrue(executors.get(0).destroyForcibly());
      assertEquals(0, driver.waitFor(), () -> read(log));
    } finally {
      driver.descendants().forEach(ProcessHandle::destroyForcibly);
      driver.destroyForcibly();
    }
    try (Stream<Path> events = Files.list(folder.resolve("events"))) {
      assertTrue(events.anyMatch(file -> read(file).contains("ExecutorLostFailure")));
    }
    assertSameAsLocal(output.toString());
  }

  @Test
  void aRowMayBringItsOwnStart() {
    String lp = "max\n 3 x + 2 y\nst\n c: x + y <= 4\n d: x + 3 y <= 6\nend\n";
    Dataset<Row> models =
        spark.createDataFrame(
            List.of(
                RowFactory.create("own.lp", lp, "NAME\n XU y d\nENDATA\n"),
                RowFactory.create("slack.lp", lp, null),
                RowFactory.create("wrong.lp", lp, "NAME\n XU z d\nENDATA\n")),
            StructType.fromDDL("path string, content string, basis string"));
    List<Row> rows =
        OrthantSpark.label(models, LabelOptions.defaults(), Options.defaults())
            .where("record = 'model'")
            .orderBy("model")
            .select("start_basic", "message")
            .collectAsList();
    assertEquals(List.of(1, 2), rows.get(0).getList(0));
    assertEquals(List.of(2, 3), rows.get(1).getList(0));
    assertTrue(rows.get(2).getString(1).contains("the basis of wrong.lp"), rows.get(2).toString());
  }

  @Test
  void solvesADatasetOfTextsAsTheLibraryDoes() throws IOException {
    List<String> names = List.of("examples/diet.lp", "examples/inventory.qlp");
    List<Row> texts = new ArrayList<>();
    for (String name : names) {
      texts.add(RowFactory.create(name, Files.readString(Path.of(name))));
    }
    texts.add(RowFactory.create("lost.lp", null));
    Dataset<Row> models =
        spark.createDataFrame(texts, StructType.fromDDL("path string, content string"));
    List<Row> rows = OrthantSpark.solve(models, Options.defaults()).collectAsList();
    for (int k = 0; k < names.size(); k++) {
      Result expected = Orthant.solve(Orthant.read(Path.of(names.get(k))));
      Row row = rows.get(k);
      assertEquals(expected.objective().orElseThrow(), row.<Double>getAs("objective"));
      assertEquals(expected.values(), Map.copyOf(row.getJavaMap(row.fieldIndex("values"))));
    }
    assertEquals("error", rows.get(2).getAs("status"));
  }

  @Test
  void aTaskUsesOnlyTheGpusThatItWasGiven() {
    Options auto = Options.defaults();
    ResourceInformation third = new ResourceInformation("gpu", new String[] {"2"});
    assertEquals(List.of(2), TaskSettings.onGpus(auto, Map.of("gpu", third)).gpus());
    assertEquals(Device.CPU, TaskSettings.onGpus(auto, Map.of()).device());
  }

  @Test
  void aGpuFailureFailsTheTaskSoThatItIsTriedAgain() throws Exception {
    assumeTrue(getClass().getResource("/org/orthant/internal/cuda/kernels.fatbin") != null);
    assumeTrue(System.getProperty("os.arch").equals("amd64"), "JCuda is bound for x86-64");
    Path driver = Path.of("build/driver").toAbsolutePath();
    Path log = folder.resolve("gpu.log");
    ProcessBuilder build = new ProcessBuilder("tests/driver/build", driver.toString());
    assertEquals(0, build.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor());

    Path output = folder.resolve("gpu.parquet");
    List<String> start =
        List.of(
            "-Dspark.master=local[1,2]",
            "-Dspark.ui.enabled=false",
            "-Dspark.sql.warehouse.dir=" + folder.resolve("warehouse"),
            Submit.class.getName());
    List<String> words = label(start, output);
    words.addAll(List.of("--device", "cuda", "--method", "mcts", "--pivot-limit", "100"));
    ProcessBuilder job = Processes.java(words, log);
    job.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    job.environment().put("LD_LIBRARY_PATH", driver.toString());
    job.environment().put("EMULATED_CUDA", "native=1 refused_launch=1");
    assertEquals(0, job.start().waitFor(), () -> read(log));
    assertTrue(read(log).contains("the GPU failed"), () -> read(log));
    Dataset<Row> labels = spark.read().parquet(output.toString());
    for (String rows : List.of("status = 'error'", "record = 'model'")) {
      assertEquals(local.where(rows).count(), labels.where(rows).count(), rows);
    }
  }

  @Test
  void badArgumentsFailOnTheDriver() {
    assertThrows(InputException.class, () -> Submit.run("label", "lps"));
    assertThrows(InputException.class, () -> Submit.run("label", "a", "--out", "b", "--seed", "x"));
    assertThrows(InputException.class, () -> OrthantSpark.read(spark, folder + "/absent"));
    assertThrows(InputException.class, () -> OrthantSpark.solve(local, Options.defaults()));
  }

  /** A driver with a master, two workers and an executor process for each. */
  private static ProcessBuilder cluster(Path output, Path log) throws IOException {
    Path home = Files.createDirectories(folder.resolve("home/jars")).getParent();
    List<String> start =
        List.of(
            "-Dspark.master=local-cluster[2,1,512]",
            "-Dspark.executor.memory=512m",
            "-Dspark.executor.extraClassPath=" + Processes.CLASS_PATH,
            "-Dspark.executor.extraJavaOptions=" + String.join(" ", Processes.jvmOptions()),
            "-Dspark.cores.max=2",
            "-Dspark.default.parallelism=" + LPS,
            "-Dspark.scheduler.minRegisteredResourcesRatio=1",
            "-Dspark.scheduler.maxRegisteredResourcesWaitingTime=5min",
            "-Dspark.ui.enabled=false",
            "-Dspark.eventLog.enabled=true",
            "-Dspark.eventLog.compress=false",
            "-Dspark.eventLog.rolling.enabled=false",
            "-Dspark.eventLog.dir=" + Files.createDirectory(folder.resolve("events")),
            "-Dspark.sql.warehouse.dir=" + home.resolve("warehouse"),
            "-Dspark.local.dir=" + home,
            "-Djava.io.tmpdir=" + home,
            Submit.class.getName());
    ProcessBuilder driver = Processes.java(label(start, output), log);
    // The web pages of master and workers cannot be turned off, and obey only this variable.
    driver.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    driver.environment().put("SPARK_HOME", home.toString());
    return driver;
  }

  private static List<String> label(List<String> program, Path output) {
    List<String> words = new ArrayList<>(program);
    words.addAll(List.of("label", lps.toString(), "--out", output.toString()));
    words.addAll(OPTIONS);
    return words;
  }

  private static void assertSameAsLocal(String output) {
    Dataset<Row> labels = spark.read().parquet(output);
    assertEquals(local.schema(), labels.schema());
    assertEquals(sorted(local), sorted(labels));
  }

  private static List<String> sorted(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(Row::json).sorted().toList();
  }

  private static void assertListensOnLoopback(ProcessHandle process) throws IOException {
    List<String> addresses = Processes.listeners(process);
    assertFalse(addresses.isEmpty());
    assertTrue(Processes.LOOPBACK.containsAll(addresses), addresses.toString());
  }

  private static void await(Callable<Boolean> condition, Process driver, Path log)
      throws Exception {
    while (!condition.call()) {
      assertFalse(driver.waitFor(5, TimeUnit.MILLISECONDS), () -> read(log));
    }
  }

  /** Spark moves the folder of each finished task up among the attempts. */
  private static boolean holdsFinishedTask(Path attempts) throws IOException {
    try (Stream<Path> tasks = Files.list(attempts)) {
      return tasks.anyMatch(task -> task.getFileName().toString().startsWith("task_"));
    }
  }

  private static boolean isJvm(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("/java");
  }

  private static String read(Path log) {
    try {
      return Files.readString(log, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return e.toString();
    }
  }
}
