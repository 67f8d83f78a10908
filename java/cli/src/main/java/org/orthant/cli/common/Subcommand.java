package org.orthant.cli.common;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.orthant.cli.Main;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * What all commands share. A command returns its exit code; {@link Main} reports what it throws.
 */
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields.
abstract class Subcommand implements Callable<Integer> {
  public static final int ANSWERED = 0;
  public static final int FAULT = 1;
  public static final int BAD_INPUT = 2;
  public static final int LIMIT = 3;

  @Spec private CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Returns the stream for results. */
  public PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** Returns the stream for progress, warnings and errors. */
  public PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
