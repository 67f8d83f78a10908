package org.orthant.internal.qlp;

import java.util.List;
import java.util.Optional;
import org.orthant.internal.device.ScenarioKernels;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qlp.adaptive.ScenarioGeneration;
import org.orthant.internal.qlp.baseline.DeterministicEquivalent;
import org.orthant.internal.qlp.baseline.NestedBenders;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.internal.qlp.state.Checkpoint;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Solves a QLP by {@code auto}, {@code dep}, {@code nbd} or {@code ab-nbd}.
 *
 * <p>All scenarios share one recession cone. So a game that can be won is unbounded exactly if the
 * LP of any one scenario is, and the methods only ever see games whose LPs are bounded.
 */
public final class QlpSolver {
  private final Postsolve reduction;
  private final String method;
  private final ScenarioKernels kernels;
  private final Run run;

  private QlpSolver(Postsolve reduction, String method, ScenarioKernels kernels, Run run) {
    this.reduction = reduction;
    this.method = method;
    this.kernels = kernels;
    this.run = run;
  }

  /** Solves a model whose columns are all continuous and which has no universal rows. */
  public static Answer solve(Model model, Run run) {
    String method = run.options().method();
    requireBox(model.columns());
    Postsolve reduction = Postsolve.of(model, run);
    if (method.equals("dep")) {
      DeterministicEquivalent.requireFits(reduction.game(), run.options().memoryLimit());
    } else if (!method.equals("auto")) {
      NestedBenders.requireFits(reduction.game());
    }
    try (ScenarioKernels kernels = ScenarioKernels.open(run)) {
      return new QlpSolver(reduction, method, kernels, run).solve();
    }
  }

  /** Reads a strategy that was saved for this model. */
  public static Strategy readStrategy(Model model, JsonValue document) {
    requireBox(model.columns());
    return QlpStrategy.read(model, document);
  }

  private static void requireBox(Columns columns) {
    for (int j = 0; j < columns.count(); j++) {
      if (!columns.isUniversal(j)) {
        continue;
      }
      if (!columns.lower().isFinite(j) || !columns.upper().isFinite(j)) {
        throw new InputException(
            "the universal variable %s is unbounded, so it has no worst case; give it finite bounds in the BOUNDS section"
                .formatted(columns.name(j)));
      }
      if (columns.lower().get(j) > columns.upper().get(j)) {
        throw new InputException(
            "the universal variable %s has no legal value: its lower bound exceeds its upper"
                .formatted(columns.name(j)));
      }
    }
  }

  private Answer solve() {
    SharedState arena = new SharedState(reduction.game(), kernels, run);
    Bracket bracket = new Bracket(reduction, run, true);
    Optional<double[]> ray = Optional.empty();
    try {
      ray = improvingRay(arena);
      if (ray.isPresent()) {
        arena = new SharedState(reduction.game().withoutObjective(), kernels, run);
        bracket = new Bracket(reduction, run, false);
      }
      search(arena, bracket);
    } catch (SearchStalled impasse) {
      run.warn("stopped early: " + impasse.getMessage());
    } catch (LimitException limit) {
      if (!run.stopped()) {
        throw limit;
      }
    }
    if (ray.isEmpty() || bracket.isLost()) {
      return new QlpAnswer(reduction, arena, bracket).answer();
    }
    return bracket.plan() == null
        ? new Answer(Status.LIMIT)
        : new Answer(Status.UNBOUNDED).ray(reduction.expandDirection(ray.get()));
  }

  private static Optional<double[]> improvingRay(SharedState arena) {
    try (StageLp lp = new StageLp(arena, 0, List.of())) {
      return lp.improvingRay();
    }
  }

  private void search(SharedState arena, Bracket bracket) {
    Checkpoint checkpoint = new Checkpoint(reduction, arena, bracket);
    try {
      if (method.equals("dep") || arena.game().branchingAfter(0) == 0) {
        DeterministicEquivalent.solve(arena, bracket);
      } else if (method.equals("auto")) {
        ScenarioGeneration.solve(arena, bracket, checkpoint);
      } else {
        NestedBenders.solve(arena, bracket, checkpoint, method.equals("ab-nbd"));
      }
    } finally {
      checkpoint.save();
    }
  }
}
