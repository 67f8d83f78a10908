package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.pipeline.Header;
import org.orthant.internal.pipeline.LabelSet;
import org.orthant.internal.pipeline.Outcome;
import org.orthant.internal.pipeline.Pipeline;
import org.orthant.internal.pipeline.SetFormat;
import org.orthant.internal.pipeline.Source;
import org.orthant.label.LabelOptions;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/** A resumed label set is the set of an unbroken run, whatever happened to its shards. */
class DamagedShardsTest {
  private static final Header HEADER = new Header(Map.of("seed", "0"), "inputs");
  private static final List<Source> SOURCES =
      IntStream.range(0, 9)
          .<Source>mapToObj(seed -> new Source.Given(RandomLps.uniform(8, 8, seed)))
          .toList();

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  enum Damage {
    NONE,
    EMPTIED,
    CUT_IN_HALF,
    LAST_BYTE_LOST,
    LAST_LINE_LOST,
    TWO_KILOBYTES_ZEROED;

    byte[] of(byte[] bytes) {
      int lastLine = bytes.length - 1;
      while (lastLine > 0 && bytes[lastLine - 1] != '\n') {
        lastLine--;
      }
      byte[] zeroed = bytes.clone();
      Arrays.fill(zeroed, bytes.length / 2 - 1024, bytes.length / 2 + 1024, (byte) 0);
      return switch (this) {
        case NONE -> bytes;
        case EMPTIED -> new byte[0];
        case CUT_IN_HALF -> Arrays.copyOf(bytes, bytes.length / 2);
        case LAST_BYTE_LOST -> Arrays.copyOf(bytes, bytes.length - 1);
        case LAST_LINE_LOST -> Arrays.copyOf(bytes, lastLine);
        case TWO_KILOBYTES_ZEROED -> zeroed;
      };
    }
  }

  static Stream<Object[]> cases() {
    return Stream.of("jsonl", "npz", "parquet")
        .flatMap(
            suffix ->
                Stream.of(Damage.values())
                    .flatMap(
                        damage ->
                            Stream.of(true, false).map(sum -> new Object[] {suffix, damage, sum})));
  }

  /** Without the checksum in its name, a shard is what the first release wrote. */
  @ParameterizedTest
  @MethodSource("cases")
  void exactlyTheLostModelsAreLabelledAgain(String suffix, Damage damage, boolean checksum)
      throws IOException {
    Path file = folder.resolve("set." + suffix);
    label(file, 3);
    label(file, 6);
    for (Path shard : checksum ? List.<Path>of() : shards(file)) {
      Files.move(shard, Path.of(shard.toString().replaceFirst("-\\w{8}(\\.\\w+)$", "$1")));
    }
    Path victim = shards(file).get(0);
    int held = Integer.parseInt(victim.getFileName().toString().substring(16, 26));
    Files.write(victim, damage.of(Files.readAllBytes(victim)));

    boolean damaged = damage != Damage.NONE;
    assertEquals(3 + (damaged ? held : 0), label(file, 9));
    assertEquals(damaged ? 1 : 0, warnings.size());
    warnings.forEach(warning -> assertTrue(warning.startsWith(victim + " is damaged"), warning));
    assertEquals(9, SetFormat.of(file).countModels(file));
    // Parquet's row groups show where the shards were cut, so its bytes may differ.
    if (!suffix.equals("parquet")) {
      Path unbroken = folder.resolve("unbroken." + suffix);
      label(unbroken, 9);
      assertEquals(-1, Files.mismatch(unbroken, file));
    }
  }

  /** A finished set, moved among the parts and cut, stands for a shard of a killed run. */
  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void theCommandSaysWhatItLabelsAgain(int models) throws IOException {
    Path file = folder.resolve("set.jsonl");
    List<Object> command = new ArrayList<>(List.of("label", "--quiet", "--json", "--out", file));
    command.addAll(
        models == 1
            ? List.of("examples/workshop.lp")
            : List.of("--generate", "uniform", "--rows", 6, "--count", models));
    assertEquals(0, Invocation.of(command.toArray()).code());
    String whole = Files.readString(file);
    Files.delete(file);
    Path parts = Files.createDirectory(folder.resolve("set.jsonl.parts"));
    Files.writeString(
        parts.resolve("part-0000000000-000000000" + models + ".jsonl"),
        whole.substring(0, whole.lastIndexOf("{\"record\":\"model\"")));

    Invocation resumed = Invocation.of(command.toArray());
    assertEquals(0, resumed.code(), resumed.err());
    assertTrue(
        resumed.err().contains("models 1 to " + models + " are labelled again"), resumed.err());
    assertEquals(whole, Files.readString(file));
  }

  @Test
  void theChecksumSeesAChangedDigit() throws IOException {
    Path file = folder.resolve("set.jsonl");
    label(file, 1);
    Path shard = shards(file).get(0);
    Files.writeString(shard, Files.readString(shard).replace("\"rows\":8", "\"rows\":9"));
    assertEquals(9, label(file, 9));
  }

  @Test
  void damageDuringTheRunIsNotJoined() throws IOException {
    Path file = folder.resolve("set.npz");
    label(file, 1);
    try (LabelSet set = LabelSet.open(file, HEADER, 1, 1, false)) {
      Files.writeString(shards(file).get(0), "spoilt");
      assertThrows(InputException.class, () -> set.finish(1));
    }
    assertFalse(Files.exists(file));
    assertEquals(9, label(file, 9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "npz", "parquet"})
  void aFinishedSetThatIsDamagedIsRefusedAndKept(String suffix) throws IOException {
    Path file = folder.resolve("set." + suffix);
    label(file, 9);
    assertEquals(0, label(file, 9));
    Files.write(file, Damage.TWO_KILOBYTES_ZEROED.of(Files.readAllBytes(file)));
    String message = assertThrows(InputException.class, () -> label(file, 9)).getMessage();
    assertTrue(message.contains("is damaged"), message);
    assertTrue(Files.exists(file));
  }

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "npz", "parquet"})
  void theStoredSamplesPassAsSound(String suffix) throws IOException {
    Path samples = Path.of("java/cli/src/test/resources/formats/labels-1");
    long models =
        Files.readAllLines(samples.resolve("labels.jsonl")).stream()
            .filter(line -> line.startsWith("{\"record\":\"model\""))
            .count();
    Path sample = samples.resolve("labels." + suffix);
    assertEquals(models, SetFormat.of(sample).countModels(sample));
  }

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "npz", "parquet"})
  void aSetThatTheFirstReleaseBeganIsFinishedInItsVersion(String suffix) throws IOException {
    Path samples = Path.of("java/cli/src/test/resources/formats/labels-1");
    Path file = folder.resolve("set." + suffix);
    Path parts = Files.createDirectory(Path.of(file + ".parts"));
    Files.copy(
        samples.resolve("first-shard." + suffix),
        parts.resolve("part-0000000000-0000000001." + suffix));
    Invocation run =
        Invocation.of("label", samples, "absent.lp", "--method=dantzig", "--out", file);
    assertEquals(0, run.code(), run.err());
    assertTrue(run.err().contains("1 of 2 models are stored already"), run.err());
    assertEquals(1, SetFormat.of(file).version(file));
    assertEquals(2, SetFormat.of(file).countModels(file));
    if (suffix.equals("jsonl")) {
      assertEquals(-1, Files.mismatch(samples.resolve("labels.jsonl"), file));
    }
  }

  /** Runs until so many models are stored, and returns how many it had to label. */
  private int label(Path file, int models) {
    List<String> labelled = new ArrayList<>();
    try (LabelSet set = LabelSet.open(file, HEADER, SOURCES.size(), 1, false)) {
      warnings.addAll(set.warnings());
      new Pipeline(LabelOptions.defaults().withPivotLimit(1000), Options.defaults().withThreads(1))
          .run(SOURCES.subList(0, models), set, Outcome::name, labelled::add);
      assertEquals(models == SOURCES.size(), set.finish(SOURCES.size()));
    }
    return labelled.size();
  }

  private static List<Path> shards(Path file) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(file.toAbsolutePath() + ".parts"))) {
      return files
          .filter(each -> each.getFileName().toString().startsWith("part-"))
          .sorted()
          .toList();
    }
  }
}
