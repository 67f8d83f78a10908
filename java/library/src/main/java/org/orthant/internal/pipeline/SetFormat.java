package org.orthant.internal.pipeline;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceLoader;
import org.orthant.run.InputException;

/**
 * A file format of label sets. A shard is a whole file of its format. Parquet comes as a service
 * from orthant-parquet. The header is one line of JSON.
 */
public interface SetFormat {
  /** Returns the suffix of its files, with the dot. */
  String suffix();

  /** Writes a shard. */
  void write(OutputStream out, Header header, List<LabelRecord> records) throws IOException;

  /** Writes the records of all shards as one file, without holding them in memory. */
  void join(OutputStream out, Header header, List<Path> shards) throws IOException;

  /** Returns a file's header, or throws if it has none. */
  String header(Path file) throws IOException;

  /**
   * Reads a whole file and returns the number of its models. It throws if the file fails any check
   * that the format itself allows.
   */
  long countModels(Path file) throws IOException;

  /** Returns the version of a file's schema. */
  default int version(Path file) throws IOException {
    return Header.parse(file.toString(), header(file)).version();
  }

  /** Returns what is wrong with a file that has no checksum and should hold so many models. */
  default Optional<String> damage(Path file, int models) {
    try {
      long held = countModels(file);
      return held == models
          ? Optional.empty()
          : Optional.of("it holds " + held + " of " + models + " models");
    } catch (IOException | RuntimeException e) {
      // Decoders meet arbitrary bytes here, and not all of them answer with an IOException.
      return Optional.of(
          Optional.ofNullable(e.getMessage())
              .flatMap(message -> message.lines().findFirst())
              .orElse("it cannot be decoded"));
    }
  }

  /** Returns the format that a file's suffix names. */
  static SetFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".jsonl" -> new JsonLines();
      case ".npz" -> new Npz();
      case ".parquet" ->
          ServiceLoader.load(SetFormat.class, SetFormat.class.getClassLoader())
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          file + ": Parquet needs org.orthant:orthant-parquet on the class path"));
      default ->
          throw new InputException(
              file + ": the name shows no format; end it in .parquet, .jsonl or .npz");
    };
  }
}
