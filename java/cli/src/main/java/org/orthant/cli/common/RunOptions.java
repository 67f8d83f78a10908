package org.orthant.cli.common;

import java.io.PrintWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Options;
import picocli.CommandLine.Option;

/** The options of every command that computes. */
public final class RunOptions {
  @Option(names = "--json", description = "Print one JSON object per model, each on one line.")
  public boolean json;

  @Option(names = "--quiet", description = "Print no progress.")
  public boolean quiet;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Wall time per model; then report the best found so far.")
  @Nullable Double timeLimit;

  @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
  @Nullable Integer threads;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
  long seed;

  @Option(names = "--device", paramLabel = "DEVICE", description = "auto (default), cpu or cuda.")
  Device device = Device.AUTO;

  @Option(names = "--method", paramLabel = "NAME", description = "Default: auto.")
  String method = "auto";

  @Option(
      names = "--memory-limit",
      paramLabel = "MIB",
      description = "Most memory for search tables and eliminations. Default: 1024.")
  @Nullable Integer memoryLimit;

  /**
   * Returns options that obey Ctrl-C and a time limit, if there is one, and print to {@code err}.
   */
  public static Options basic(PrintWriter err, boolean quiet, @Nullable Double seconds) {
    Options options =
        Options.defaults()
            .withCancellation(Interrupt::requested)
            .withListener(new ConsoleListener(err, quiet));
    if (seconds == null) {
      return options;
    }
    if (!(seconds >= 0)) {
      throw new InputException("--time-limit must be zero or more");
    }
    return options.withTimeLimit(Duration.ofNanos((long) (seconds * 1e9)));
  }

  /** Returns these as library options. */
  public Options toOptions(PrintWriter err) {
    Options options =
        basic(err, quiet, timeLimit).withMethod(method).withSeed(seed).withDevice(device);
    options = threads == null ? options : options.withThreads(threads);
    return memoryLimit == null ? options : options.withMemoryLimit((long) memoryLimit << 20);
  }
}
