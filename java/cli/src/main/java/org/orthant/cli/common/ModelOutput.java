package org.orthant.cli.common;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.model.Model;
import picocli.CommandLine.Option;

/**
 * The options that say where and in which format {@code generate} writes a model. Other commands
 * share its check of an output path.
 */
public final class ModelOutput {
  @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
  public long seed;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The file to write; its suffix names the format. Default: standard output.")
  Path out = Path.of("-");

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "mps, lp, qlp, qdimacs or ine, whatever the suffix. Default on standard output: lp.")
  @Nullable ModelFormat format;

  /** Returns the format to write a path in, and throws now if it cannot be written. */
  public static ModelFormat prepare(Path path, @Nullable ModelFormat chosen) {
    AtomicFile.requireWritable(path);
    if (chosen != null) {
      return chosen;
    }
    return path.toString().equals("-") ? ModelFormat.LP : ModelFormat.forWriting(path.toString());
  }

  /** Checks the path, makes and writes the model, and returns the command's exit code. */
  public int write(Supplier<Model> model) {
    ModelFormat written = prepare(out, format);
    written.write(model.get(), out);
    return Subcommand.ANSWERED;
  }
}
