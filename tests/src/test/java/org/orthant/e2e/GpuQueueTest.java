package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.e2e.EmulatedDriver.count;
import static org.orthant.e2e.EmulatedDriver.set;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.cli.InProcess;
import org.orthant.e2e.EmulatedDriver.Setting;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.generate.RandomLps;

/**
 * A folder of models shares one launch queue. The emulated device has the 108 multiprocessors of an
 * A100. It runs the CPU's build of the kernels here, since these tests are about the host's part.
 */
@ExtendWith(EmulatedDriver.class)
class GpuQueueTest {
  private static final String LIMIT = "--pivot-limit 6000 --time-limit 600";

  @TempDir Path folder;

  private record Stored(InProcess result, byte[] bytes) {
    long total(String field) {
      return Pattern.compile("\"" + field + "\":(\\d+)")
          .matcher(result.out())
          .results()
          .mapToLong(match -> Long.parseLong(match.group(1)))
          .sum();
    }
  }

  @BeforeEach
  void chooseAsForUsers() {
    EmulatedDriver.useDefaultThreshold();
    restart();
  }

  @Test
  void twoHundredModelsFillTheLaunchesAndAllocateHardlyMoreThanTwenty() throws IOException {
    label(models(20), "--device auto --threads 1");
    long allocations = count("allocations");
    restart();
    Stored many = label(models(200), "--device auto --threads 1");
    assertMostlyOnGpu(many);
    assertTrue(count("median launch") >= 2000, "median " + count("median launch"));
    assertTrue(count("allocations") <= allocations + 4, allocations + ", " + count("allocations"));
    assertTrue(count("modules loaded") <= 1);
  }

  @Test
  void aSetHasTheSameBytesWhateverRunsItAndWhateverFails() throws IOException {
    Path models = models(12);
    for (String simplex : new String[] {"--simplex primal", "--simplex dual"}) {
      byte[] expected = label(models, simplex + " --device cpu --threads 1").bytes;
      for (int threads : new int[] {1, 3}) {
        restart();
        set(Setting.DEVICES, threads == 1 ? 1 : 2);
        set(Setting.MULTIPROCESSORS, threads == 1 ? 108 : 4);
        Stored shared = label(models, simplex + " --device auto --threads " + threads);
        assertArrayEquals(expected, shared.bytes, simplex);
        if (threads == 1) {
          // On a small device one batch may fill a launch, so only here must models share one.
          assertTrue(count("most parts") > 1);
          assertMostlyOnGpu(shared);
        }
      }
      restart();
      set(Setting.FAILING_LAUNCH, 1);
      Stored rescued = label(models, simplex + " --device auto --threads 2");
      assertEquals(1, count("injected failures"));
      assertArrayEquals(expected, rescued.bytes, simplex);
      assertEquals(1, rescued.result.err().lines().count(), rescued.result.err());
    }
  }

  @Test
  void underCudaAFailureEndsTheRunAndIsNoModelsError() throws IOException {
    Path models = models(4);
    byte[] expected = label(models, "--device cpu --threads 1").bytes;
    Path out = folder.resolve("resumed.jsonl");
    set(Setting.FAILING_LAUNCH, 1);
    InProcess failed = run(models, out, "--device cuda --threads 1");
    assertEquals(2, failed.code());
    assertTrue(failed.err().contains("the GPU failed"), failed.err());
    assertFalse(failed.out().contains("\"error\""), failed.out());

    restart();
    assertEquals(0, run(models, out, "--device cuda --threads 1").code());
    assertArrayEquals(expected, Files.readAllBytes(out));
  }

  private static void assertMostlyOnGpu(Stored stored) {
    long onGpu = stored.total("gpu_rollouts");
    assertEquals(count("items done"), onGpu);
    assertTrue(onGpu > 0.9 * stored.total("rollouts"), onGpu + " of " + stored.total("rollouts"));
  }

  private static void restart() {
    set(Setting.NATIVE, 1); // This skips the test on a real GPU.
    assertEquals("", EmulatedDriver.faults());
    EmulatedDriver.reset();
    set(Setting.NATIVE, 1);
  }

  private Path models(int count) throws IOException {
    Path models = Files.createDirectories(folder.resolve("models" + count));
    for (int seed = 0; seed < count; seed++) {
      ModelFiles.write(RandomLps.packing(30, 45, seed), models.resolve(seed + ".lp"));
    }
    return models;
  }

  private Stored label(Path models, String options) throws IOException {
    Path out = Files.createTempDirectory(folder, "set").resolve("set.jsonl");
    InProcess result = run(models, out, options);
    assertEquals(0, result.code(), result.err());
    return new Stored(result, Files.readAllBytes(out));
  }

  private static InProcess run(Path models, Path out, String options) {
    String[] words = ("label --json --quiet " + LIMIT + " " + options + " --out").split(" ");
    return InProcess.run(Stream.concat(Stream.of(words), Stream.of(out, models)).toArray());
  }
}
