package org.orthant.cli.solve;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.ReportOption;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.SizeLimitOption;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.report.Page;
import org.orthant.cli.report.SolvePage;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.solve.Methods;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Solve an LP, MILP, QLP, QIP or disjoint bilinear program.",
    sortOptions = false,
    footer = "%nExample:%n  orthant solve examples/inventory.qlp --strategy plan.json")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SolveCommand extends Subcommand {

  @Parameters(paramLabel = "MODEL", description = "The model file, or - for standard input.")
  String file;

  @Mixin RunOptions run;

  @Mixin SizeLimitOption size;

  @Option(
      names = "--gap",
      paramLabel = "GAP",
      description = "Relative distance of objective and bound that is optimal. Default: 1e-7.")
  @Nullable Double gap;

  @Option(
      names = "--start",
      paramLabel = "FILE",
      description = "Try this first move of a QIP first. The file is as --solution writes it.")
  @Nullable Path start;

  @Option(
      names = "--cutoff",
      paramLabel = "OBJECTIVE",
      description = "Look only for strategies of a QIP that are at least this good.")
  @Nullable Double cutoff;

  @Option(names = "--exact", description = "Give the optimum as a fraction.")
  boolean exact;

  @Option(names = "--explain", description = "Solve by elimination and print each step.")
  boolean explain;

  @Option(
      names = "--qdimacs",
      description = "Print a formula's 's cnf' line; exit with 10 if it is true and 20 if false.")
  boolean qdimacs;

  @Option(names = "--solution", paramLabel = "FILE", description = "Write the values by name.")
  @Nullable Path solution;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description = "Write the evidence, for 'orthant check'.")
  @Nullable Path certificate;

  @Option(
      names = "--strategy",
      paramLabel = "FILE",
      description = "Write a game's strategy, for 'orthant play'.")
  @Nullable Path strategy;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Save a QLP's search from time to time, and resume from the file.")
  @Nullable Path checkpoint;

  @Mixin NominalOption nominal;

  @Mixin ReportOption report;

  @Spec
  void listMethods(CommandSpec command) {
    command
        .usageMessage()
        .sectionMap()
        .put(UsageMessageSpec.SECTION_KEY_FOOTER_HEADING, help -> Methods.help());
  }

  @Override
  public Integer call() {
    requireWritable(solution, certificate, strategy, checkpoint);
    report.prepare();
    Options options = options();
    Model model = Orthant.read(Path.of(file), options);
    if (strategy != null && !model.isQuantified()) {
      throw new InputException(file + " is not a game, so it has no strategy; use --solution");
    }
    if (qdimacs) {
      QdimacsAnswer.requireFormula(file, model, run.json);
    }
    Options solving = nominal.addTo(options, model);
    if (cutoff != null) {
      solving = solving.withCutoff(cutoff);
    }
    if (start != null) {
      solving = solving.withStart(ModelFiles.readValues(start, model));
    }
    Interrupt.awaitResult();
    Result result = solve(model, solving);
    out().println(text(result));
    writeFiles(result, options);
    if (result.status() == Status.LIMIT) {
      return LIMIT;
    }
    return qdimacs ? QdimacsAnswer.exitCode(result) : ANSWERED;
  }

  private String text(Result result) {
    if (qdimacs) {
      return QdimacsAnswer.of(result);
    }
    return run.json ? Json.toText(ResultJson.of(file, result)) : ResultText.of(file, result);
  }

  private Options options() {
    Options options = size.addTo(run.toOptions(err())).withExact(exact).withExplanation(explain);
    options = gap == null ? options : options.withGap(gap);
    return checkpoint == null ? options : options.withCheckpoint(checkpoint);
  }

  private Result solve(Model model, Options options) {
    try {
      return Orthant.solve(model, options);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private void writeFiles(Result result, Options options) {
    if (solution != null) {
      SolutionWriter.write(result, solution);
    }
    if (certificate != null) {
      Orthant.writeCertificate(result, certificate, options);
    }
    if (strategy != null && result.strategy().isPresent()) {
      result.strategy().get().save(strategy);
    } else if (strategy != null) {
      options.listener().warning("no winning strategy is in hand; " + strategy + " is not written");
    }
    report.write(() -> page(result, options));
  }

  private Page page(Result result, Options options) {
    if (result.model().kind() == Kind.BILINEAR) {
      try {
        Options drawing = options.withTimeLimit(SolvePage.patience(result));
        return SolvePage.of(file, result, Orthant.toDiagram(result.model(), drawing));
      } catch (InputException | LimitException e) {
        options.listener().warning("the report has no diagram: " + e.getMessage());
      }
    }
    return SolvePage.of(file, result);
  }

  private static void requireWritable(@Nullable Path... files) {
    for (Path output : files) {
      if (output != null) {
        AtomicFile.requireWritable(output);
      }
    }
  }
}
