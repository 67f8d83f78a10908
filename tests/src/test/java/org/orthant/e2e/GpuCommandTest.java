package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.e2e.EmulatedDriver.count;
import static org.orthant.e2e.EmulatedDriver.set;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.cli.InProcess;
import org.orthant.e2e.EmulatedDriver.Setting;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.generate.RandomQlps;
import org.orthant.internal.generate.RandomQlps.Recipe;
import org.orthant.model.Model;

/** Commands print the same on every device. No size here is a multiple of a warp. */
@ExtendWith(EmulatedDriver.class)
class GpuCommandTest {
  @TempDir Path folder;

  @Test
  void mctsLabelsAreTheSame() throws IOException {
    String options = "--method mcts --explorations 1 --pivot-limit 1500 --seed 3";
    for (Path lp : List.of(file(RandomLps.gaussian(9, 11, 1), "dense.lp"), boxed(13, 17))) {
      assertSameOnEveryDevice("label " + options, lp, "random_rollout");
    }
    assertSameOnEveryDevice(
        "label --ties index --actions A2 " + options,
        file(RandomLps.packing(11, 7, 2), "degenerate.lp"),
        "random_rollout");
  }

  @Test
  void autoLabelsAreTheSame() throws IOException {
    // Emulation is slow, so take the LP that needs the fewest rollouts, but some.
    String command = "label --pivot-limit 12000 --batch 5";
    TreeMap<Integer, Integer> rowsByRollouts = new TreeMap<>();
    for (int rows = 41; rows < 57; rows += 2) {
      String label = answer(run(command, boxed(rows, 83), "cpu"));
      rowsByRollouts.put(
          Integer.valueOf(label.replaceAll("(?s).*\"rollouts\":(\\d+).*", "$1")), rows);
    }
    int rows = rowsByRollouts.higherEntry(0).getValue();
    assertSameOnEveryDevice(command, boxed(rows, 83), "guided_rollout");
  }

  @Test
  void aRolloutOnFiveHundredSquareNeedsUnder256Kb() throws IOException {
    set(Setting.NATIVE, 1);
    Path lp = file(RandomLps.uniform(500, 500, 1), "large.mps");
    for (String command :
        List.of("label --method mcts", "label --out " + folder.resolve("set.jsonl"))) {
      answer(run(command + " --pivot-limit 3000", lp, "cuda"));
    }
    assertTrue(count("launches of orthant_random_rollout") > 0);
    assertTrue(count("launches of orthant_guided_rollout") > 0);
    assertTrue(count("most scratch bytes") < 256_000, count("most scratch bytes") + " bytes");
  }

  /** Each of the 130 variables must enter, which is more than a rollout first has room for. */
  @Test
  void aRolloutThatOutgrowsItsRoomIsRunAgain() throws IOException {
    StringBuilder text = new StringBuilder("Maximize\n");
    IntStream.range(0, 130).forEach(j -> text.append(" + x" + j));
    text.append("\nSubject To\n");
    IntStream.range(0, 130)
        .forEach(
            i -> text.append(" 3 x" + i + " + x" + (i + 1) % 130 + " <= " + (8 + i % 2) + "\n"));
    Path lp = Files.writeString(folder.resolve("ring.lp"), text.append("End\n"));
    String command = "label --method mcts --batch 2 --pivot-limit 800";
    assertEquals(answer(run(command, lp, "cpu")), answer(run(command, lp, "cuda")));
    if (EmulatedDriver.isActive()) {
      assertEquals(2, count("items outgrown"), "later launches should have the room at once");
    }
  }

  @Test
  void qlpAnswersAreTheSame() throws IOException {
    Model dense = RandomLps.gaussian(7, 9, 4);
    Model degenerate = RandomLps.packing(11, 13, 5);
    List<Path> games =
        List.of(
            file(RandomQlps.of(dense, Recipe.ELASTIC, 9, 1, 1), "two-stage.qlp"),
            file(RandomQlps.of(degenerate, Recipe.ELASTIC, 6, 3, 2), "four-stage.qlp"),
            file(RandomQlps.of(degenerate, Recipe.LOOSE, 5, 2, 3), "loose.qlp"));
    for (Path game : games) {
      for (String method : List.of("dep", "ab-nbd", "auto")) {
        assertSameOnEveryDevice("solve --method " + method, game, "scenario_rows");
      }
    }
    assertSameOnEveryDevice("solve --method nbd", games.get(0), "scenario_screen");
  }

  /** It screens only once a first move has been refuted, which not every game makes it do. */
  @Test
  void theDefaultQlpMethodScreensOnTheGpuToo() throws IOException {
    set(Setting.DEVICES, 2);
    for (int seed = 0; count("launches of orthant_scenario_screen") == 0; seed++) {
      assertTrue(seed < 30, "method auto never screens");
      Model lp = RandomLps.packing(21, 25, seed);
      Path game = file(RandomQlps.of(lp, Recipe.ELASTIC, 9, 1 + seed % 3, seed), "game.qlp");
      assertEquals(answer(run("solve", game, "cpu")), answer(run("solve", game, "cuda")));
    }
  }

  @Test
  void aFolderOfModelsWarnsOnce() throws IOException {
    for (int seed = 0; seed < 3; seed++) {
      file(RandomLps.gaussian(9, 11, seed), seed + ".lp");
    }
    String command = "label --method mcts --explorations 1 --pivot-limit 500";
    set(Setting.MEMORY_BYTES, 100);
    InProcess starved = run(command, folder, "auto");
    assertEquals(answer(run(command, folder, "cpu")), answer(starved));
    assertEquals(1, warnings(starved), starved.err());
  }

  @Test
  void cudaNamesWhatIsMissing() throws IOException {
    Path lp = file(RandomLps.uniform(3, 3, 0), "tiny.lp");
    set(Setting.DRIVER_VERSION, 10020);
    assertRefused(run("solve", lp, "cuda"), "the NVIDIA driver supports CUDA 10.2");
    EmulatedDriver.reset();
    set(Setting.DEVICES, 0);
    assertRefused(run("label", lp, "cuda"), "finds no GPU");
    InProcess unbothered = run("label --method mcts", lp, "auto");
    assertEquals(0, unbothered.code());
    assertEquals("", unbothered.err());
  }

  @Test
  void autoSaysOnceWhyItPassesOverAGpu() throws IOException {
    for (int seed = 0; seed < 3; seed++) {
      file(RandomLps.gaussian(9, 11, seed), seed + ".lp");
    }
    set(Setting.DRIVER_VERSION, 10020);
    assertPassedOver("the NVIDIA driver supports CUDA 10.2");
    EmulatedDriver.reset();
    set(Setting.CAPABILITY, 61);
    assertPassedOver("compute capability 6.1");
    EmulatedDriver.reset();
    EmulatedDriver.setThreshold(1);
    assertPassedOver("too small");
  }

  private void assertPassedOver(String reason) {
    InProcess result = run("label --method mcts --batch 4 --pivot-limit 500", folder, "auto");
    assertEquals(0, result.code());
    assertEquals(1, result.err().lines().count(), result.err());
    assertTrue(result.err().contains(reason), result.err());
    assertEquals(0, count("launches"));
  }

  @Test
  void theDoctorRunsEveryKernelAndPassesASoundGpuAndFailsABrokenOne() throws IOException {
    if (EmulatedDriver.isActive()) {
      set(Setting.NATIVE, 1);
    }
    InProcess sound = InProcess.run("doctor", "--json");
    assertEquals(0, sound.code(), sound.out());
    assertTrue(sound.out().contains("{\"name\":\"rollouts\",\"agrees\":true"), sound.out());
    assertFalse(sound.out().contains("false"), sound.out());

    assertTrue(sound.out().contains("{\"name\":\"labelling\",\"agrees\":true"), sound.out());

    set(Setting.FAILING_LAUNCH, 1);
    for (Kernel kernel : Kernel.values()) {
      assertTrue(count("launches of orthant_" + kernel.symbol()) > 0, kernel.symbol());
    }
    InProcess broken = InProcess.run("doctor");
    assertEquals(1, broken.code());
    assertTrue(broken.out().contains("CUDA_ERROR_LAUNCH_FAILED"), broken.out());
  }

  /** Compares the CPU with the GPU, and with a GPU that dies midway, in the other thread order. */
  private static void assertSameOnEveryDevice(String command, Path model, String kernel) {
    String what = command + " " + model.getFileName();
    String expected = answer(run(command, model, "cpu"));
    assertEquals(expected, answer(run(command, model, "cuda")), what);
    if (!EmulatedDriver.isActive()) {
      return;
    }
    assertTrue(count("launches of orthant_" + kernel) > 0, what + " never launched " + kernel);
    set(Setting.REVERSED, 1);
    set(Setting.FAILING_LAUNCH, Math.min(3, count("launches")));
    InProcess rescued = run(command, model, "auto");
    assertEquals(expected, answer(rescued), what);
    assertEquals(1, warnings(rescued), what + ": " + rescued.err());
    assertEquals("", EmulatedDriver.faults(), what);
    EmulatedDriver.reset();
  }

  private static void assertRefused(InProcess result, String cause) {
    assertEquals(2, result.code());
    assertTrue(result.err().contains(cause), result.err());
  }

  /** One thread, so that the counts of LPs and pivots must agree too. */
  private static InProcess run(String command, Path model, String device) {
    String options = " --json --quiet --threads 1 --device " + device;
    return InProcess.run(
        Stream.concat(Stream.of((command + options).split(" ")), Stream.of(model)).toArray());
  }

  private static String answer(InProcess result) {
    assertEquals(0, result.code(), result.err());
    return result.out().replaceAll("\"(seconds|kernel_seconds|gpu_rollouts)\":[^,}]*", "");
  }

  private static long warnings(InProcess result) {
    return result.err().lines().filter(line -> line.contains("the CPU takes over")).count();
  }

  private Path file(Model model, String name) throws IOException {
    ModelFiles.write(model, folder.resolve(name));
    return folder.resolve(name);
  }

  /** Writes an LP with tight upper bounds and small integers: it has bound flips and ties. */
  private Path boxed(int rows, int columns) throws IOException {
    Random random = new Random(rows);
    StringBuilder text = new StringBuilder("Maximize\n");
    for (int j = 0; j < columns; j++) {
      text.append(" + " + (1 + random.nextInt(9)) + " x" + j);
    }
    text.append("\nSubject To\n");
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (j == i || random.nextInt(3) == 0) {
          text.append(
              (random.nextInt(4) == 0 ? " - " : " + ") + (1 + random.nextInt(3)) + " x" + j);
        }
      }
      text.append(" <= " + random.nextInt(columns / 3) + "\n");
    }
    text.append("Bounds\n");
    for (int j = 0; j < columns; j++) {
      text.append(" x" + j + " <= " + (1 + random.nextInt(2)) + "\n");
    }
    return Files.writeString(folder.resolve("boxed.lp"), text.append("End\n"));
  }
}
