package org.orthant.cli.convert;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.ModelOutput;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.SizeLimitOption;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.qip.dep.EquivalentWriter;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.LimitException;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a model in another format, after any transformations. */
@Command(
    name = "convert",
    description = {
      "Write a model in another format, or a model of the same value.",
      "Transformations apply in the order of this list."
    },
    sortOptions = false,
    footer = "%nExample:%n  orthant convert examples/inventory.qlp inventory.mps.gz --equivalent")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ConvertCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "IN", description = "The model, or - for standard input.")
  Path source;

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "The file to write, or - for standard output. Its suffix names the format.")
  Path target;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "mps, lp, qlp, qdimacs or ine, whatever the suffix. Default on standard output: lp.")
  @Nullable ModelFormat format;

  @Option(names = "--reduce", description = "Remove a game's universal rows.")
  boolean reduce;

  @Option(names = "--binarize", description = "Make every integer variable binary.")
  boolean binarize;

  @Option(names = "--equivalent", description = "Write a game's deterministic equivalent.")
  boolean equivalent;

  @Option(
      names = "--milp",
      description = "Eliminate one side of a bilinear program, leaving a MILP with indicator rows.")
  boolean milp;

  @Option(names = "--big-m", description = "As --milp, with plain rows in place of indicator rows.")
  boolean bigM;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Give up after this wall time, and write nothing.")
  @Nullable Double timeLimit;

  @Mixin SizeLimitOption size;

  @Override
  public Integer call() {
    ModelFormat written = ModelOutput.prepare(target, format);
    try (Run run = Run.start(size.addTo(RunOptions.basic(err(), false, timeLimit)))) {
      Options steps = run.options().withCancellation(run::stopped); // They share one time limit.
      Model model = Orthant.read(source, steps);
      model = reduce ? Orthant.reduce(model) : model;
      model = binarize ? Orthant.binarize(model) : model;
      model = milp || bigM ? toMilp(model, steps, run) : model;
      run.throwIfStopped();
      if (equivalent) {
        EquivalentWriter.write(model, target, written, run);
      } else {
        written.write(model, target);
      }
    }
    return ANSWERED;
  }

  private Model toMilp(Model model, Options steps, Run run) {
    try {
      return Orthant.toMilp(model, bigM, steps);
    } catch (LimitException e) {
      run.throwIfStopped(); // The step may know the time limit only as a cancellation.
      throw e;
    }
  }
}
