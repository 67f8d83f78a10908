package org.orthant.internal.qlp;

import java.util.List;
import org.orthant.internal.device.ScenarioKernels;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qlp.form.Care;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Penalties;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.DeepStack;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.uncertainty.UnitBox;
import org.orthant.internal.qlp.verify.RationalEquivalent;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.LimitException;

/**
 * Solves a QLP by {@code auto}, {@code dep}, {@code nbd} or {@code ab-nbd}.
 *
 * <p>The method works in floating point on a presolved and scaled game, and only what {@link
 * VerifiedBounds} confirms on the model itself reaches the answer. If that is not enough for a
 * verdict, the method runs again with each further kind of {@link Care}, and at last the {@link
 * RationalEquivalent} decides. A small game goes there at once.
 */
public final class QlpSolver {
  private QlpSolver() {}

  /** Solves a model whose columns are all continuous and which has no universal rows. */
  public static Answer solve(Model model, Run run) {
    UnitBox.require(model.columns());
    return DeepStack.call(Layout.of(model).depth(), () -> solveAndVerify(model, run));
  }

  private static Answer solveAndVerify(Model model, Run run) {
    Postsolve usual = Postsolve.of(model, Care.USUAL, run);
    MethodRun.requireFits(usual.game(), run);
    try (ScenarioKernels kernels = ScenarioKernels.open(run);
        VerifiedBounds bounds = new VerifiedBounds(new StagedModel(model), run)) {
      try {
        new MethodRun(usual, Care.USUAL, bounds, kernels, run).solve();
        solveAgainIfNeeded(bounds, kernels, run);
      } catch (SearchStalled stall) {
        run.warn("stopped early: " + stall.getMessage());
      } catch (LimitException limit) {
        if (!run.stopped()) {
          throw limit;
        }
      }
      if (run.options().nominal().isPresent()) {
        NominalFirstMove.choose(bounds, run.options().nominal().get(), run, QlpSolver::solve);
      }
      return QlpAnswer.of(bounds, run);
    }
  }

  private static void solveAgainIfNeeded(VerifiedBounds bounds, ScenarioKernels kernels, Run run) {
    Model model = bounds.staged().model();
    for (Care care : List.of(Care.WITHOUT_PENALTIES, Care.TIGHT)) {
      if (bounds.status() != Status.LIMIT) {
        return;
      }
      run.throwIfStopped();
      bounds.distrust();
      if (!bounds.staged().isSmall() && (care == Care.TIGHT || !Penalties.of(model).isEmpty())) {
        Postsolve postsolve = Postsolve.of(model, care, run);
        if (MethodRun.fits(postsolve.game(), run)) {
          new MethodRun(postsolve, care, bounds, kernels, run).solve();
        }
      }
    }
    if (bounds.status() == Status.LIMIT) {
      run.throwIfStopped();
      bounds.distrust();
      RationalEquivalent.solve(bounds, run);
    }
    if (bounds.status() == Status.LIMIT) {
      throw SearchStalled.rounding();
    }
  }

  /** Reads a strategy that was saved for this model. */
  public static Strategy readStrategy(Model model, JsonValue document) {
    UnitBox.require(model.columns());
    return QlpStrategy.read(model, document);
  }
}
