package org.orthant.internal.solve;

import java.nio.file.Path;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.elimination.EliminationSolver;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.internal.qip.play.StrategyFile;
import org.orthant.internal.qlp.QlpSolver;
import org.orthant.internal.qlp.dynamic.play.StateStrategyFile;
import org.orthant.internal.qlp.parts.PartsStrategy;
import org.orthant.internal.qlp.robust.RobustSolver;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * Hands a model to the solver that the table of {@link Methods} names, and rechecks what comes
 * back.
 */
public final class Solvers {
  private Solvers() {}

  /** Solves. A limit is a status here, also for a solver that had nothing to show for its time. */
  public static Result solve(Model model, Options options) {
    if (options.checkpoint().isPresent() && !Methods.hasCheckpoints(model, options)) {
      throw new InputException(
          "only a QLP's search has checkpoints, or that of another game with continuous recourse; "
              + model
              + " is not one");
    }
    if ((options.start().isPresent() || options.cutoff().isPresent()) && model.kind() != Kind.QIP) {
      throw new InputException("only a QIP takes a start or a cutoff; " + model + " is not one");
    }
    options.nominal().ifPresent(values -> UniversalMoves.requireNominal(model, values));
    try (Run run = Run.start(options)) {
      if (options.device() == Device.CUDA) {
        Kernels.open(run).close(); // Refuses a missing GPU, also where no kernel would run.
      }
      Answer answer;
      try {
        answer = Methods.solve(Methods.Structure.of(model), model, run);
      } catch (LimitException e) {
        run.warn(String.valueOf(e.getMessage()));
        answer = new Answer(Status.LIMIT);
      }
      recheck(model, answer);
      Result result = answer.toResult(model, run);
      if (options.exact() && result.status() == Status.OPTIMAL && result.exact().isEmpty()) {
        run.warn("this method works in floating point, so there is no exact value");
      }
      return result;
    }
  }

  /** Reads a strategy that was saved for this game. The file says which solver wrote it. */
  public static Strategy readStrategy(Model model, Path file) {
    if (!model.isQuantified()) {
      throw new InputException(model + " is not a game, so it has no strategy");
    }
    return readStrategy(model, JsonValue.read(file));
  }

  private static Strategy readStrategy(Model model, JsonValue document) {
    return switch (StrategyEnvelope.of(document, model)) {
      case QLP -> QlpSolver.readStrategy(model, document);
      case STATES -> StateStrategyFile.read(model, document);
      case PARTS -> PartsStrategy.read(model, document, Solvers::readStrategy);
      case ROBUST -> RobustSolver.readStrategy(model, document);
      case QIP -> StrategyFile.read(model, document);
      case ELIMINATION -> EliminationSolver.readStrategy(model, document);
    };
  }

  /** A solution, or the whole play of a game that is won, must satisfy the model as it was read. */
  private static void recheck(Model model, Answer answer) {
    double[] point = model.isQuantified() ? answer.play() : answer.values();
    if (Double.isFinite(answer.objective()) && point.length == model.columns().count()) {
      Recheck.usual(model)
          .violation(point)
          .ifPresent(
              name -> {
                throw new IllegalStateException("the answer for " + model + " violates " + name);
              });
    }
  }
}
