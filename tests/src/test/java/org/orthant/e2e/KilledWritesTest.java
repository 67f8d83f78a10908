package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.cli.InProcess;
import org.orthant.cli.Main;

/**
 * Kills the program in the middle of each kind of output. The kernel does it, at the moment when a
 * file passes the process's limit on file size, so no timing is involved.
 */
class KilledWritesTest {
  private static final int KILLED_BY_SIGXFSZ = 128 + 25;

  /** The command line, with the signal of an oversized file as deadly as it is outside a JVM. */
  public static final class Mortal {
    private Mortal() {}

    /** It goes by reflection because javac warns of any use of {@code sun.misc}. */
    public static void main(String[] arguments) throws ReflectiveOperationException {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance("XFSZ"),
              handler.getField("SIG_DFL").get(null));
      Main.main(arguments);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "model.mps.gz, convert LP OUT",
    "solution.txt, solve LP --solution OUT",
    "certificate.json, solve LP --certificate OUT",
    "report.html, solve LP --report OUT",
    "strategy.json, solve examples/inventory.qlp --method elimination --strategy OUT",
    "checkpoint.json, solve QLP --checkpoint OUT",
    "labels.jsonl, label --generate uniform --rows 8 --count 3 --out OUT --overwrite",
    "diagram.dot, diagram examples/newsvendor.xadd --out OUT"
  })
  void theOldFileStaysWholeAndTheNextRunSucceeds(String name, String line, @TempDir Path folder)
      throws IOException {
    Path lp = folder.resolve("source.mps");
    Path qlp = folder.resolve("source.qlp");
    InProcess.run("generate", "lp", "gaussian", "--rows=40", "--out", lp);
    InProcess.run("generate", "qlp", lp, "--recipe=elastic", "--universals=6", "--out", qlp);
    Path target = folder.resolve(name);
    Map<String, Path> places = Map.of("LP", lp, "QLP", qlp, "OUT", target);
    String[] arguments =
        Stream.of(line.split(" "))
            .map(word -> places.containsKey(word) ? places.get(word).toString() : word)
            .toArray(String[]::new);
    assertEquals(0, InProcess.run((Object[]) arguments).code());
    byte[] old = Files.readAllBytes(target);

    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "ulimit -c 0; ulimit -f 1; exec \"$@\"", "-"));
    command.addAll(Program.command(Mortal.class, "-XX:-UsePerfData", arguments));
    Program killed = Program.run(Map.of(), command);

    assertEquals(KILLED_BY_SIGXFSZ, killed.code(), killed.output());
    try (Stream<Path> files = Files.walk(folder)) {
      assertTrue(files.anyMatch(f -> f.toString().endsWith(".tmp") && f.toFile().length() > 0));
    }
    assertArrayEquals(old, Files.readAllBytes(target));
    assertEquals(0, InProcess.run((Object[]) arguments).code());
  }
}
