package org.orthant.cli.label;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pipeline.Sources;
import org.orthant.run.InputException;
import org.orthant.run.Options;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of {@code label} that say which models to label. */
final class LabelInputs {
  @Parameters(
      paramLabel = "MODEL|FOLDER|GLOB",
      arity = "0..*",
      description = "LP files, folders of them, or quoted patterns such as 'lps/**.mps'.")
  List<Path> inputs = List.of();

  @Option(
      names = "--basis",
      paramLabel = "FILE|FOLDER",
      description = "The start as an MPS basis file, or a folder with NAME.bas for each model.")
  @Nullable Path basis;

  @Option(
      names = "--children",
      paramLabel = "N",
      description =
          "Label both children of each MILP's root for its N most fractional columns, by the dual"
              + " simplex from the root's optimal basis.")
  @Nullable Integer children;

  @Option(
      names = "--generate",
      paramLabel = "KIND",
      description = "Label LPs of 'generate lp' in place of files, such as set-cover or uniform.")
  @Nullable String kind;

  @Option(names = "--rows", paramLabel = "M", description = "--generate: default 20.")
  @Nullable Integer rows;

  @Option(names = "--columns", paramLabel = "N", description = "--generate: default M.")
  @Nullable Integer columns;

  @Option(names = "--count", paramLabel = "N", description = "--generate: how many. Default: 1.")
  @Nullable Integer count;

  @Option(
      names = "--first-seed",
      paramLabel = "N",
      description = "--generate: the first LP's seed; the others count on. Default: 0.")
  @Nullable Long firstSeed;

  /** Returns whether the arguments name one model, whose failure is then the command's. */
  boolean isSingle() {
    if (children != null) {
      return false;
    }
    return kind == null ? inputs.size() == 1 && !Sources.isMany(inputs.get(0)) : count == null;
  }

  Sources toSources(Options options) {
    return children == null ? models() : models().children(children, options);
  }

  private Sources models() {
    if (kind == null) {
      if (Stream.of(rows, columns, count, firstSeed).anyMatch(Objects::nonNull)) {
        throw new InputException("--rows, --columns, --count and --first-seed need --generate");
      }
      if (inputs.isEmpty()) {
        throw new InputException("name a model, a folder or a glob, or use --generate");
      }
      return Sources.files(inputs, basis);
    }
    if (!inputs.isEmpty() || basis != null) {
      throw new InputException("--generate takes the place of models and of --basis");
    }
    int m = Objects.requireNonNullElse(rows, 20);
    return Sources.generated(
        kind,
        m,
        Objects.requireNonNullElse(columns, m),
        Objects.requireNonNullElse(firstSeed, 0L),
        Objects.requireNonNullElse(count, 1));
  }
}
