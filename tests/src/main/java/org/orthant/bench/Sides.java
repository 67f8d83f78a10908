package org.orthant.bench;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.orthant.bench.Table.Side;

/** The ways to run a model: our command, and each peer, always as a whole process. */
final class Sides {
  private final Path orthant;
  private final Map<String, Path> peers;
  private final Path folder;
  private final double limit;

  Sides(Path orthant, Map<String, Path> peers, Path folder, double limit) {
    this.orthant = orthant.toAbsolutePath();
    this.peers = peers;
    this.folder = folder;
    this.limit = limit;
  }

  /** Returns the seconds after which a process is ended. */
  double limit() {
    return limit;
  }

  /** Runs {@code orthant COMMAND MODEL OPTIONS}. */
  Side orthant(String name, String command, String... options) {
    return Side.of(
        name, model -> orthant(concat(List.of(command, model.toString(), "--json"), options)));
  }

  Outcome orthant(List<String> arguments) {
    return run(concat(List.of(orthant.toString()), arguments.toArray(String[]::new)));
  }

  /** Runs our command to make an input. That is not measured, so it has no time limit. */
  void prepare(List<String> arguments) {
    List<String> command = concat(List.of(orthant.toString()), arguments.toArray(String[]::new));
    Outcome.of(command, "", folder, Double.POSITIVE_INFINITY);
  }

  /** Runs a peer program on a file that is made from the model, at no cost to the peer. */
  Side program(String name, UnaryOperator<Path> translate, String... options) {
    return peer(
        name,
        (program, model) ->
            run(concat(List.of(program, translate.apply(model).toString()), options)));
  }

  /** Runs {@code clp} on each file of a folder, one after another. */
  Side clpOnEach() {
    return peer(
        "clp",
        (clp, models) ->
            Workloads.filesIn(models).stream()
                .map(model -> run(List.of(clp, model.toString(), "-solve")))
                .reduce(Outcome::then)
                .orElseThrow());
  }

  /** Runs cddlib's projection, which asks for the file and the variables on its input. */
  Side cddlib() {
    return peer(
        "projection_gmp",
        (program, model) ->
            Outcome.of(List.of(program), Translations.cddlibDialogue(model), folder, limit));
  }

  /**
   * Runs lrs. A release that knows no {@code project} line lists the vertices, which is no answer.
   */
  Side lrs() {
    return peer(
        "lrs",
        (program, model) -> run(List.of(program, model.toString())).requiring("vars remaining"));
  }

  /** Runs a class of {@code org.orthant.bench.peers} in a JVM with no options. */
  Side java(String name, Class<?> main, String classPath) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return Side.of(
        name, model -> run(List.of(java, "-cp", classPath, main.getName(), model.toString())));
  }

  private Side peer(String name, BiFunction<String, Path, Outcome> runner) {
    Optional<Path> program =
        Stream.concat(
                Stream.ofNullable(peers.get(name)),
                Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                    .map(directory -> Path.of(directory, name)))
            .filter(Files::isExecutable)
            .findFirst();
    return new Side(
        name, program.map(path -> model -> runner.apply(path.toAbsolutePath().toString(), model)));
  }

  private Outcome run(List<String> command) {
    return Outcome.of(command, "", folder, limit);
  }

  private static List<String> concat(List<String> head, String... tail) {
    List<String> all = new ArrayList<>(head);
    all.addAll(List.of(tail));
    return all;
  }
}
