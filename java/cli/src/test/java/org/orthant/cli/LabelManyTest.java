package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.cli.label.ProgressBar;
import org.orthant.internal.format.json.JsonValue;

/** The {@code label} command on many models, and its training sets. */
class LabelManyTest {
  private static final Path SAMPLES = Path.of("java/cli/src/test/resources/formats/labels-1");

  @TempDir Path folder;

  @Test
  void eachBadModelIsOneRowOnAnyThreadCount() throws IOException {
    Files.copy(Path.of("examples/workshop.lp"), folder.resolve("a.lp"));
    Files.writeString(folder.resolve("b.mps"), "nonsense");
    Files.writeString(folder.resolve("c.lp"), "max\n x\nst\n c: x <= -1\nend\n");
    Files.writeString(folder.resolve("d.lp"), "max\n x + y\nst\n c: x - y <= 1\nend\n");
    Files.writeString(folder.resolve("notes.txt"), "no model");
    Invocation run = Invocation.of("label", folder, "absent.lp", "--json", "--threads", 4);
    assertEquals(0, run.code(), run.err());
    assertEquals(
        List.of("shortest", "error", "infeasible", "unbounded", "error"), field(run, "status"));
    assertEquals(
        Invocation.of("label", folder, "--threads", 1).out(),
        Invocation.of("label", folder, "--threads", 3).out());
    assertEquals(2, Invocation.of("label", folder.resolve("b.mps"), "absent.lp").code());
    assertEquals(2, Invocation.of("label", folder, "--method", "none").code());
  }

  @Test
  void anOptionThatWouldDoNothingIsRefused() {
    String lp = "examples/workshop.lp";
    assertEquals(2, Invocation.of("label", lp, "--overwrite").code());
    assertEquals(2, Invocation.of("label", lp, "--reward", "R1").code());
    assertEquals(2, Invocation.of("label", lp, "--method", "bland", "--significance").code());
    assertEquals(0, Invocation.of("label", lp, "--method", "mcts", "--reward", "R1").code());
  }

  @Test
  void rulesTakesAListOrStandsAlone() {
    String lp = "examples/workshop.lp";
    assertEquals(5, rules("--rules", lp).size());
    assertEquals(5, rules(lp, "--rules").size());
    assertEquals(5, rules("--rules=true", lp).size());
    assertEquals(Set.of("steepest", "devex"), rules("--rules", "devex,steepest", lp));
    assertEquals(Set.of("bland"), rules(lp, "--rules=bland"));
    for (Invocation typo :
        List.of(
            Invocation.of("label", lp, "--rules", "bland,steep"),
            Invocation.of("label", lp, "--rules=steep"))) {
      assertEquals(2, typo.code());
      assertTrue(typo.err().contains("no rule 'steep'"), typo.err());
    }
  }

  @Test
  void aLongPathIsWrappedAndReportedWhole() throws IOException {
    Path page = folder.resolve("page.html");
    Invocation run =
        Invocation.of(
            "label", "--generate=klee-minty", "--rows=7", "--method=dantzig", "--report", page);
    assertEquals(127, run.out().split(" for ", -1).length - 1);
    assertTrue(run.out().lines().allMatch(line -> line.length() <= 100), run.out());
    assertEquals(127, Files.readString(page).split("<li>", -1).length - 1);
  }

  @Test
  void globsReachSubfoldersAndNameEachFileOnce() throws IOException {
    Path deep = Files.createDirectories(folder.resolve("x/y")).resolve("deep.lp");
    Path top = folder.resolve("top.lp");
    Files.copy(SAMPLES.resolve("small.lp"), deep);
    Files.copy(deep, top);
    assertEquals(
        List.of(top.toString(), deep.toString()),
        field(Invocation.of("label", folder + "/**.lp", top, "--json"), "model"));
    assertEquals(
        List.of(top.toString()),
        field(Invocation.of("label", folder + "/*.lp", "--json"), "model"));
    assertEquals(2, Invocation.of("label", folder + "/*.mps").code());
    assertEquals(2, Invocation.of("label", folder + "/[a").code());
  }

  @Test
  void generatedModelsAreThoseOfGenerate() {
    Path file = folder.resolve("eight.mps");
    Invocation.of("generate", "lp", "gaussian", "--rows", 9, "--seed", 8, "--out", file);
    Invocation many =
        Invocation.of(
            "label", "--generate=gaussian", "--rows=9", "--first-seed=7", "--count=2", "--json");
    assertEquals(List.of("gaussian-9x9-7", "gaussian-9x9-8"), field(many, "model"));
    assertEquals(
        answer(Invocation.of("label", file, "--json").out()),
        answer(many.out().lines().toList().get(1)));
  }

  @Test
  void theRecordsOfASmallLpAreRight() throws IOException {
    Path file = folder.resolve("set.jsonl");
    assertEquals(0, Invocation.of("label", SAMPLES.resolve("small.lp"), "--out", file).code());
    List<JsonValue> lines = Files.readAllLines(file).stream().map(JsonValue::parse).toList();
    assertEquals(4, lines.size());
    JsonValue model = lines.get(1);
    assertEquals(11, model.get("objective").asDouble());
    assertArrayEquals(new int[] {0, 0, 1, 1}, ints(model.get("edge_rows")));
    assertArrayEquals(new double[] {1, 1, 1, 3}, model.get("edge_values").asDoubles());
    // From the origin, x flips to its upper bound, or y enters until the row "mix" is tight.
    JsonValue start = lines.get(2);
    assertArrayEquals(new int[] {2, 3}, ints(start.get("basic")));
    assertArrayEquals(new int[] {0, 1}, ints(start.get("candidate_entering")));
    assertArrayEquals(new int[] {0, 3}, ints(start.get("candidate_leaving")));
    assertArrayEquals(new int[] {0, 1}, ints(start.get("optimal")));
    assertTrue(start.get("complete").asBoolean());
    assertEquals(2, start.get("remaining").asInt());
    assertArrayEquals(new int[] {2, 2}, ints(start.get("candidate_lower")));
    assertArrayEquals(new int[] {2, 2}, ints(start.get("candidate_upper")));
    assertEquals("primal", model.get("simplex").asString());
    assertEquals(2, ints(model.get("end_basic")).length);
  }

  @ParameterizedTest
  @ValueSource(strings = {"labels.jsonl", "labels.npz", "labels.parquet"})
  void storedSetsOpenAndHoldWhatIsWrittenToday(String name) throws IOException {
    for (Path samples : List.of(SAMPLES, SAMPLES.resolveSibling("labels-2"))) {
      Path file = Files.copy(samples.resolve(name), folder.resolve(samples.getFileName() + name));
      Invocation again = labelSamples(file, "--quiet");
      assertEquals(0, again.code(), again.err());
      assertTrue(again.err().contains("2 of 2 models are stored already"), again.err());

      assertEquals(0, labelSamples(file, "--overwrite").code());
      if (name.endsWith(".npz")) {
        Map<String, String> old = arrays(samples.resolve(name));
        old.keySet()
            .removeIf(
                key ->
                    key.matches(
                        "header.*|.*/(version|message|optimal|complete|.*_features.npy).*"));
        assertTrue(arrays(file).entrySet().containsAll(old.entrySet()));
      } else if (name.endsWith(".jsonl")) {
        String old = Files.readAllLines(samples.resolve(name)).get(1);
        String fields =
            old.substring(0, old.length() - 1).replace("\"version\":1", "\"version\":2");
        assertTrue(Files.readAllLines(file).get(1).startsWith(fields));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"set.jsonl", "set.npz", "set.parquet"})
  void otherOptionsInputsAndFilesAreNoticed(String name) throws IOException {
    Path lp = Files.copy(SAMPLES.resolve("small.lp"), folder.resolve("small.lp"));
    Path file = Files.writeString(folder.resolve(name), "a thesis\n");
    assertRefused(file, "--overwrite", "label", lp, "--out", file);
    assertEquals(0, Invocation.of("label", lp, "--out", file, "--overwrite").code());
    assertRefused(file, "--ties was any", "label", lp, "--out", file, "--ties", "index");
    Files.writeString(lp, Files.readString(lp).replace("<= 4", "<= 5"));
    assertRefused(file, "other inputs", "label", lp, "--out", file);
  }

  @Test
  void aNewerVersionIsRefused() throws IOException {
    String text = Files.readString(SAMPLES.resolve("labels.jsonl"));
    Path file =
        Files.writeString(
            folder.resolve("set.jsonl"), text.replace("\"version\":1", "\"version\":3"));
    assertRefused(file, "use a newer Orthant", "label", SAMPLES, "--out", file);
  }

  @Test
  void theBarShowsTheRateAndTheTimeLeftOfThisRun() {
    assertEquals(
        "[############............] 500/1000  2.0 models/s  0:04:10 left",
        ProgressBar.line(400, 100, 1000, 50));
  }

  /** The method is Dantzig's, so that the samples do not depend on which shortest path is found. */
  private static Invocation labelSamples(Path file, String flag) {
    return Invocation.of("label", SAMPLES, "absent.lp", "--method=dantzig", "--out", file, flag);
  }

  private static void assertRefused(Path file, String reason, Object... arguments)
      throws IOException {
    byte[] before = Files.readAllBytes(file);
    Invocation run = Invocation.of(arguments);
    assertEquals(2, run.code());
    assertTrue(run.err().contains(reason), run.err());
    assertArrayEquals(before, Files.readAllBytes(file));
  }

  private static Map<String, String> arrays(Path file) throws IOException {
    Map<String, String> arrays = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        arrays.put(entry.getName(), HexFormat.of().formatHex(zip.readAllBytes()));
      }
    }
    return arrays;
  }

  private static Set<String> rules(String... arguments) {
    Stream<String> command = Stream.concat(Stream.of("label", "--json"), Stream.of(arguments));
    return JsonValue.parse(Invocation.of(command.toArray()).out()).get("rules").asMap().keySet();
  }

  private static String answer(String json) {
    return json.substring(json.indexOf("\"status\""), json.indexOf("\"stats\""));
  }

  private static List<String> field(Invocation run, String name) {
    return run.out().lines().map(line -> JsonValue.parse(line).get(name).asString()).toList();
  }

  private static int[] ints(JsonValue array) {
    return array.asList().stream().mapToInt(JsonValue::asInt).toArray();
  }
}
