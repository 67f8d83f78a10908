package org.orthant.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.orthant.Orthant;
import org.orthant.cli.yasol.YasolSettings;
import org.orthant.internal.check.Checker;
import org.orthant.internal.format.BasisFiles;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.game.BoardReader;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.xadd.Diagrams;

/**
 * What {@code tests/fuzz} hands to Jazzer. A parser may refuse its input, and may do nothing else
 * but read it. The arguments are the target, a folder for files, and the model that the input is
 * about.
 */
public final class ParserFuzzer {
  private static final Options BRIEF = Options.defaults().withTimeLimit(Duration.ofSeconds(1));

  private static Path file = Path.of("");
  private static Consumer<Path> parser = path -> {};

  private ParserFuzzer() {}

  /** Chooses the parser. */
  public static void fuzzerInitialize(String[] arguments) {
    file = Path.of(arguments[1], "input." + arguments[0]);
    Model model = Orthant.read(Path.of(arguments[2]));
    parser =
        switch (arguments[0]) {
          case "mps", "lp", "qlp", "qdimacs" -> ParserFuzzer::readAndRewrite;
          case "ine", "json" -> Orthant::read;
          case "basis" -> path -> BasisFiles.read(path, model);
          case "xadd" -> path -> new Diagrams(BRIEF).read(path);
          case "certificate" -> path -> check(model, path);
          case "strategy" -> path -> Orthant.readStrategy(model, path);
          case "plays" -> path -> readPlays(model, path);
          case "nominal" ->
              path ->
                  ModelFiles.readMoves(path, model)
                      .forEach((name, value) -> requireLegal(model, name, value));
          case "position" -> path -> BoardReader.read(path, 5);
          case "ini" -> path -> new YasolSettings(Listener.SILENT).readIni(path);
          default -> throw new IllegalArgumentException("no target " + arguments[0]);
        };
  }

  /** Parses one input. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Files.deleteIfExists(file); // Truncating it would make some file systems wait for the disk.
    try {
      parser.accept(Files.write(file, input));
    } catch (InputException | LimitException refusal) {
      // Refusing is one of the two right outcomes.
    }
  }

  private static void readAndRewrite(Path path) {
    Model model = Orthant.read(path);
    Path copy = path.resolveSibling("copy-" + path.getFileName());
    Orthant.write(model, copy);
    Model back;
    try {
      back = Orthant.read(copy);
    } catch (InputException e) {
      throw new AssertionError("a written file is refused", e);
    }
    if (back.isQuantified() == model.isQuantified()
        && !Fingerprint.of(back).equals(Fingerprint.of(model))) {
      throw new AssertionError("the model changed in " + copy);
    }
  }

  private static void readPlays(Model model, Path table) {
    Columns columns = model.columns();
    int[] universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    ModelFiles.readPlays(
        table,
        model,
        Listener.SILENT,
        (play, moves) -> {
          for (int k = 0; k < universal.length; k++) {
            requireLegal(model, columns.name(universal[k]), moves[k]);
          }
        });
  }

  private static void requireLegal(Model model, String name, double value) {
    Columns columns = model.columns();
    int j = columns.indexOf(name);
    if (!(columns.isUniversal(j)
        && columns.lower().get(j) <= value
        && value <= columns.upper().get(j))) {
      throw new AssertionError(name + " = " + value + " is no move of the adversary");
    }
  }

  private static void check(Model model, Path certificate) {
    try (Run run = Run.start(BRIEF)) {
      Checker.check(model, certificate, Checker.DEFAULT_TOLERANCE, run);
    }
  }
}
