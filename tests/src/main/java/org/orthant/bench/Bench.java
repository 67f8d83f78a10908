package org.orthant.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.ModelFormat;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The program behind {@code tests/bench}. */
@Command(
    name = "tests/bench",
    description = "Measure Orthant beside its peers and the papers' methods, and print a table.",
    showDefaultValues = true,
    footer =
        "%nExample:%n  tests/bench --only qip --models my-games --peer Yasol=yasol/build/yasol")
public final class Bench implements Callable<Integer> {
  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description =
          "Groups to run: start-up, lp-*, qlp-*, planning, qip-*, bilinear-*, projection, label-*, rollouts, growth*.")
  Pattern only = Pattern.compile("");

  @Option(names = "--models", paramLabel = "FOLDER", description = "Use these, not generated ones.")
  @Nullable Path models;

  @Option(names = "--match", paramLabel = "REGEX", description = "Only such files of the folder.")
  Pattern match = Pattern.compile("");

  @Option(
      names = "--peer",
      paramLabel = "NAME=PATH",
      description = "Where clp, cbc, Yasol, depqbf, projection_gmp or lrs is, if not on the path.")
  Map<String, Path> peers = new HashMap<>();

  @Option(names = "--repeats", paramLabel = "N", description = "Runs of each side on each model.")
  int repeats = 3;

  @Option(names = "--seconds", paramLabel = "S", description = "When a process is ended.")
  double seconds = 60;

  @Option(names = "--orthant", paramLabel = "PATH", required = true, hidden = true)
  Path orthant = Path.of("orthant");

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Bench()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("orthant-bench");
    try {
      // Yasol insists on both in its working folder.
      Files.createDirectory(folder.resolve("logs"));
      Files.writeString(folder.resolve("Yasol.ini"), "END\n");
      Sides sides = new Sides(orthant, peers, folder, seconds);
      new Comparisons(
              new Table(repeats), sides, folder, Optional.ofNullable(models).map(this::modelsIn))
          .groups()
          .forEach(
              (name, group) -> {
                if (only.matcher(name).find()) {
                  group.run();
                }
              });
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
    return 0;
  }

  private List<Path> modelsIn(Path folder) {
    return Workloads.filesIn(folder).stream()
        .filter(file -> ModelFormat.ofFile(file.toString()) != null)
        .filter(file -> ModelFormat.ofFile(file.toString()) != ModelFormat.JSON)
        .filter(file -> match.matcher(file.toString()).find())
        .toList();
  }
}
