package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.cli.InProcess;

/** Kills, full disks and small heaps, each met by a process of its own. */
class FileFaultsTest {
  private static final String HEAP = "-Xmx256m";

  /** Every output file takes the same way to the disk, either plain or compressed. */
  @ParameterizedTest
  @CsvSource({"old.mps,true", "old.lp.gz,true", "old.lp,false"})
  void aSignalDuringAWriteLeavesTheOldFile(String name, boolean kill, @TempDir Path folder)
      throws IOException, InterruptedException {
    Path game = game(folder);
    Path target = Files.writeString(folder.resolve(name), "old");
    List<String> command = Program.command(HEAP, "convert", "" + game, "" + target, "--equivalent");
    Process process = new ProcessBuilder(command).start();
    try {
      while (process.isAlive() && hidden(folder).stream().allMatch(p -> p.toFile().length() == 0)) {
        Thread.sleep(10);
      }
      assertTrue(process.isAlive());
      if (!kill) {
        process.toHandle().destroy();
        assertEquals(3, process.waitFor());
        assertEquals(List.of(), hidden(folder));
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertEquals("old", Files.readString(target));
  }

  /** The input never ends, so only the signal can end these commands. */
  @ParameterizedTest
  @ValueSource(strings = {"check examples/diet.lp -", "diagram -", "game -", "label -"})
  void aSignalEndsAReadThatWaitsForInput(String line) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(Program.command(HEAP, line.split(" "))).start();
    try {
      // More than a pipe holds, so the command is reading when this returns.
      process.getOutputStream().write(" ".repeat(1 << 20).getBytes(StandardCharsets.UTF_8));
      process.toHandle().destroy();
      assertEquals(3, process.waitFor());
      byte[] message = process.getErrorStream().readAllBytes();
      assertEquals("limit: cancelled\n", new String(message, StandardCharsets.UTF_8));
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void aDiskThatTakesNoMoreLeavesTheOldFile(@TempDir Path folder) throws IOException {
    Path target = Files.writeString(folder.resolve("old.lp"), "old");
    List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -f 200; exec \"$@\"", "-"));
    command.addAll(Program.command(HEAP, "generate", "lp", "--rows=200", "--out=" + target));
    Program program = Program.run(Map.of(), command);
    assertEquals(2, program.code(), program.output());
    assertTrue(program.output().contains("old.lp: cannot write the file"), program.output());
    assertEquals("old", Files.readString(target));
    assertEquals(List.of(), hidden(folder));
  }

  @Test
  void aBadOutputPathIsNoticedBeforeTheInputIsRead(@TempDir Path folder) {
    InProcess run = InProcess.run("convert", "missing.lp", folder.resolve("none/a.mps"));
    assertEquals(2, run.code());
    assertTrue(run.err().contains("its folder does not exist"), run.err());
  }

  @Test
  void aSmallHeapRefusesALongLine(@TempDir Path folder) throws IOException {
    Path path = Files.writeString(folder.resolve("long.lp"), "min " + "+x".repeat(10_000_000));
    Program program = Program.orthant(Map.of(), "-Xmx16m", "convert", "" + path, "-");
    assertEquals(2, program.code(), program.output());
    assertTrue(program.output().contains("long.lp:1:1: this line is longer"), program.output());
  }

  @Test
  void aModelLargerThanTheHeapGetsARemedy(@TempDir Path folder) throws IOException {
    Path path = Files.writeString(folder.resolve("big.lp"), "min\nst\n" + "x<1\n".repeat(1 << 20));
    Program program = Program.orthant(Map.of(), "-Xmx16m", "convert", "" + path, "-");
    assertEquals(3, program.code(), program.output());
    assertTrue(program.output().contains("-Xmx"), program.output());
  }

  /** Returns a game whose equivalent takes gigabytes. */
  private static Path game(Path folder) {
    Path lp = folder.resolve("source.mps");
    Path game = folder.resolve("game.qlp");
    assertEquals(0, InProcess.run("generate", "lp", "--rows=100", "--out", lp).code());
    assertEquals(0, InProcess.run("generate", "qlp", lp, "--universals=14", "--out", game).code());
    return game;
  }

  private static List<Path> hidden(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(path -> path.getFileName().toString().startsWith(".")).toList();
    }
  }
}
