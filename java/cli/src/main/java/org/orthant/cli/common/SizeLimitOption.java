package org.orthant.cli.common;

import org.jspecify.annotations.Nullable;
import org.orthant.run.Options;
import picocli.CommandLine.Option;

/** The option of every command whose work can grow exponentially in size. */
public final class SizeLimitOption {
  @Option(
      names = "--size-limit",
      paramLabel = "N",
      description =
          "Most scenarios of an equivalent, rows of an elimination or nodes of a diagram."
              + " Default: 5000000.")
  private @Nullable Long size;

  public Options addTo(Options options) {
    return size == null ? options : options.withSizeLimit(size);
  }
}
