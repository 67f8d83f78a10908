package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.cli.InProcess;

/** Training sets from real processes: killed, interrupted, short of memory, and learnt from. */
class LabelSetsTest {
  private static final int MODELS = 1200;

  @TempDir Path folder;

  /** Nobody reads the rows, so the full pipe holds the run back until the signal comes. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoppedRunGoesOnWhereItWas(boolean killed) throws Exception {
    Path file = folder.resolve("set.jsonl");
    Process process = new ProcessBuilder(Program.command("-Xmx32m", label(file))).start();
    try {
      while (!hasShard(folder.resolve("set.jsonl.parts"))) {
        assertTrue(process.isAlive());
        process.getInputStream().readNBytes(1000);
      }
      if (killed) {
        process.toHandle().destroyForcibly();
      } else {
        process.toHandle().destroy();
      }
      process.getInputStream().readAllBytes();
      assertEquals(killed ? 137 : 3, process.waitFor());
    } finally {
      process.destroyForcibly();
    }
    assertFalse(Files.exists(file));

    InProcess resumed = InProcess.run((Object[]) label(file));
    assertEquals(0, resumed.code(), resumed.err());
    assertTrue(resumed.out().lines().count() < MODELS);
    Path whole = folder.resolve("whole.jsonl");
    InProcess.run((Object[]) label(whole));
    assertEquals(-1, Files.mismatch(whole, file));
  }

  @Test
  void aSetMayBeLargerThanTheHeap() throws IOException {
    Path file = folder.resolve("large.npz");
    String command = "label --generate uniform --rows 60 --count 500 --method dantzig --threads 2";
    Program run = Program.orthant(Map.of(), "-Xmx24m", (command + " --out " + file).split(" "));
    assertEquals(0, run.code(), run.output());
    assertFalse(run.output().contains("error"), run.output());
    assertTrue(Files.size(file) > 40 << 20);
  }

  @Test
  void thePythonExampleLearnsARuleThatBeatsSteepestEdge() {
    Program run = Program.run(Map.of(), List.of("scripts/python", "examples/learn_rule.py"));
    assertEquals(0, run.code(), run.output());
    assertTrue(pivots(run, "label") < pivots(run, "improved"), run.output());
    assertTrue(pivots(run, "improved") < pivots(run, "steepest"), run.output());
  }

  private static double pivots(Program run, String rule) {
    Matcher row = Pattern.compile(rule + " +([0-9.]+)").matcher(run.output());
    assertTrue(row.find(), run.output());
    return Double.parseDouble(row.group(1));
  }

  private static String[] label(Path file) {
    String command = "label --generate uniform --rows 6 --pivot-limit 1000 --json --threads 2";
    return (command + " --count " + MODELS + " --out " + file).split(" ");
  }

  private static boolean hasShard(Path parts) throws IOException {
    if (!Files.isDirectory(parts)) {
      return false;
    }
    try (Stream<Path> files = Files.list(parts)) {
      return files.anyMatch(file -> file.getFileName().toString().startsWith("part-"));
    }
  }
}
