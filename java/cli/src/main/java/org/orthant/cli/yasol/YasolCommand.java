package org.orthant.cli.yasol;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.orthant.Orthant;
import org.orthant.cli.common.ConsoleListener;
import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.quantified.Binarization;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Unmatched;

@Command(
    name = "yasol",
    description = "Solve a QLP file with Yasol's command line, Yasol.ini and output.",
    customSynopsis = "orthant yasol INSTANCE [LEVEL] [SECONDS] [--name=value...]",
    footer = {
      "%nYasol's options, which override Yasol.ini in the working folder:",
      "  --timeLimit=SECONDS  The time limit.",
      "  --showSolution=1     Print the principal variation.",
      "  --outputFile=1       Write INSTANCE.sol.",
      "  --maintainPv=1       Append the principal variation to logs/solutions.log.",
      "  --reduce=FILE        Write an equivalent game with no universal rows.",
      "Its tuning options are accepted and have no effect.",
      "%nExample:%n  orthant yasol examples/supplier.qlp --timeLimit=60 --showSolution=1"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class YasolCommand extends Subcommand {
  private static final int TERSE = 0;
  private static final int BINARIZED_EQUIVALENT = -60;
  private static final int EQUIVALENT = -61;
  private static final String REDUCE = "Reduce";

  @Parameters(index = "0", paramLabel = "INSTANCE", description = "The model.")
  String instance;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "LEVEL",
      description =
          "1 by default; 2 or more prints progress; -61 solves the deterministic equivalent, -60"
              + " that of the binarized game; Reduce writes INSTANCE.reduced.")
  String level = "1";

  @Parameters(index = "2", arity = "0..1", paramLabel = "SECONDS", description = "The time limit.")
  @Nullable String seconds;

  @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
  @Nullable Integer threads;

  @Unmatched List<String> yasolOptions = new ArrayList<>();

  /** Where Yasol.ini and the logs are. */
  public Path folder = Path.of("");

  @Override
  public Integer call() {
    YasolSettings settings = new YasolSettings(new ConsoleListener(err(), true));
    settings.readIni(folder.resolve("Yasol.ini"));
    yasolOptions.forEach(settings::readOption);
    if (seconds != null) {
      settings.set("timeLimit", seconds);
    }
    boolean reducing = level.equalsIgnoreCase(REDUCE) || settings.reduceTo != null;
    int number = reducing ? 1 : levelNumber();
    Options options = options(settings, number);
    Model model = Orthant.read(Path.of(instance), options);
    if (reducing) {
      Path target = Path.of(settings.reduceTo == null ? instance + ".reduced" : settings.reduceTo);
      ModelFormat.QLP.write(Orthant.reduce(model), target);
      err().println("reduced game written to " + target);
      return ANSWERED;
    }
    if (settings.outputFile) {
      AtomicFile.requireWritable(YasolFiles.solutionFile(instance));
    }
    Interrupt.awaitResult();
    YasolOutcome outcome = solve(model, options, number);
    out().print(number == TERSE ? outcome.terseLines() : "");
    out().print(settings.showSolution ? outcome.solutionLines() : "");
    out().print(outcome.resultLines());
    out().flush();
    if (outcome.result().status() == Status.FORFEIT) {
      err().println("forfeit: the universal player can be left without a legal move");
    }
    writeFiles(outcome, settings);
    return outcome.result().status() == Status.LIMIT ? LIMIT : ANSWERED;
  }

  private int levelNumber() {
    try {
      return Integer.parseInt(level);
    } catch (NumberFormatException e) {
      throw new InputException("LEVEL must be a whole number or Reduce, not '" + level + "'", e);
    }
  }

  private Options options(YasolSettings settings, int number) {
    boolean quiet = number < 2 && !settings.showInfo;
    Options options =
        RunOptions.basic(err(), quiet, settings.timeLimit < 0 ? null : settings.timeLimit);
    return threads == null ? options : options.withThreads(threads);
  }

  private YasolOutcome solve(Model model, Options options, int number) {
    Model solved = model;
    UnaryOperator<double[]> original = point -> point;
    if (number == BINARIZED_EQUIVALENT && model.kind() == Kind.QIP) {
      Binarization bits = Binarization.of(model);
      solved = bits.model();
      original = bits::original;
    }
    boolean expand =
        model.isQuantified() && (number == EQUIVALENT || number == BINARIZED_EQUIVALENT);
    Result result = Orthant.solve(solved, expand ? options.withMethod("dep") : options);
    double[] play =
        (result.play().size() > result.values().size() ? result.play() : result.values())
            .values().stream().mapToDouble(Double::doubleValue).toArray();
    return new YasolOutcome(instance, model, result, original.apply(play));
  }

  private void writeFiles(YasolOutcome outcome, YasolSettings settings) {
    if (!outcome.hasSolution()) {
      return;
    }
    if (settings.outputFile) {
      err().println("solution file written to " + YasolFiles.writeSolution(outcome));
    }
    YasolFiles.logs(folder, settings.maintainPv).forEach(log -> YasolFiles.append(outcome, log));
  }
}
