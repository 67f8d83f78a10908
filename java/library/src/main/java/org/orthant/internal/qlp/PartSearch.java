package org.orthant.internal.qlp;

import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qlp.dynamic.DynamicSolver;
import org.orthant.internal.qlp.parts.Part;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * What the {@link Planner} knows of one part: the bounds from states, the answer from scenarios, or
 * the better side of each. Costs here are minimised, and leave out the model's constant.
 */
final class PartSearch {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The work of a part's first turn among several. It doubles with each round, up to a limit. */
  private static final long FIRST_TURN = 500_000;

  private static final int MOST_DOUBLINGS = 10;

  /** One part among several closes its own gap to this share of the run's. */
  private static final double GAP_SHARE = 0.01;

  private final Part part;
  private final boolean alone;
  private final Run run;
  private final BiFunction<Model, Run, Answer> other;
  private @Nullable JsonValue saved;
  private boolean resumed;
  private @Nullable DynamicSolver dynamic;
  private @Nullable Answer byScenarios;
  private @Nullable Answer answer;

  /** Whether the solver for scenarios ended by itself, and not at its share of the time. */
  private boolean exhausted;

  PartSearch(Part part, boolean alone, Run run, BiFunction<Model, Run, Answer> other) {
    this.part = part;
    this.alone = alone;
    this.run = run;
    this.other = other;
  }

  /**
   * Returns whether {@code auto} tries states first. Only they give a nominal plan in each stage.
   */
  static boolean suits(Model model, Run run) {
    return !model.hasUncertainCoefficients()
        && (DynamicSolver.isLong(model)
            || (run.options().nominal().isPresent() && model.blocks().size() > 3));
  }

  Part part() {
    return part;
  }

  void resumeFrom(JsonValue snapshot) {
    saved = snapshot;
  }

  /** Returns the state of the search, unless it has nothing that is worth keeping. */
  @Nullable Map<String, Object> snapshot() {
    return dynamic != null && isWorthSaving() ? dynamic.snapshot() : null;
  }

  private boolean isWorthSaving() {
    return dynamic != null && !(dynamic.lacksPlan() && dynamic.isStuck());
  }

  /** Returns whether the run stopped before it had taken up what was saved. */
  boolean isResuming() {
    return saved != null && !resumed;
  }

  /** Searches the states until there is a plan or a refutation, if the part is one for that. */
  void findPlan() {
    boolean byName = !run.options().method().equals("auto");
    try {
      if (byName || suits(part.model(), run)) {
        dynamic = DynamicSolver.of(part.model(), byName, run).orElse(null);
      }
    } catch (LimitException stopped) {
      return;
    }
    if (dynamic == null && byName) {
      throw new InputException(
          "rddp cannot list the adversary's moves in some stage, or hold that stage's LP within the"
              + " memory limit; use auto");
    }
    if (dynamic != null) {
      if (saved != null) {
        dynamic.resume(saved);
        resumed = !run.stopped();
      }
      do {
        dynamic.step(Double.MAX_VALUE);
      } while (dynamic.lacksPlan() && !dynamic.isStuck() && !run.stopped());
      rest(dynamic);
    }
  }

  boolean needsScenarios() {
    return (dynamic == null || dynamic.isStuck()) && !exhausted;
  }

  boolean isOpen(double enough) {
    return dynamic != null && !dynamic.isStuck() && !exhausted && upper() - lower() > enough;
  }

  /** A part that is alone returns after each step, so that its bounds are reported. */
  void takeTurn(double enough, int round) {
    DynamicSolver solver = Objects.requireNonNull(dynamic);
    long end = solver.work() + (FIRST_TURN << Math.min(round, MOST_DOUBLINGS));
    do {
      solver.step(enough);
    } while (!alone && solver.work() < end && isOpen(enough) && !run.stopped());
    rest(solver);
  }

  private void rest(DynamicSolver solver) {
    if (!alone) {
      solver.releaseLps();
    }
  }

  void solveByScenarios(int threads, double seconds) {
    Options options = run.options().withMethod("auto").withThreads(threads);
    if (!alone) {
      options = options.withGap(GAP_SHARE * options.gap());
    }
    if (!alone || isWorthSaving() || saved != null) {
      options = options.withCheckpoint(null); // The file belongs to the states.
    }
    try (Run own = alone ? run.child(options, seconds) : run.aside(options, seconds)) {
      Answer found = other.apply(part.model(), own);
      byScenarios = byScenarios == null ? found : better(found, byScenarios);

      exhausted = found.status() != Status.LIMIT || !own.stopped();
    } catch (LimitException limit) {
      exhausted = true;
      if (!run.stopped()) {
        run.warn(String.valueOf(limit.getMessage()));
      }
    }
  }

  double upper() {
    return Math.min(dynamic == null ? INFINITY : dynamic.upper(), upper(byScenarios));
  }

  double lower() {
    return Math.max(dynamic == null ? -INFINITY : dynamic.lower(), lower(byScenarios));
  }

  /** Returns the size of the part's cost, which is at least 1. */
  double size() {
    return Double.isFinite(upper()) ? Math.max(1, Math.abs(upper())) : 1;
  }

  private double upper(@Nullable Answer found) {
    return found == null || !Double.isFinite(found.objective())
        ? INFINITY
        : cost(found.objective());
  }

  private double lower(@Nullable Answer found) {
    if (found != null && found.status() == Status.INFEASIBLE) {
      return INFINITY;
    }
    return found == null || !Double.isFinite(found.bound()) ? -INFINITY : cost(found.bound());
  }

  private double cost(double objective) {
    return part.model().sense().sign() * (objective - part.model().constant().doubleValue());
  }

  /** Makes the answer. One from states whose worst play does not hold on the model is dropped. */
  void finish() {
    Answer byStates = null;
    if (dynamic != null && (byScenarios == null || byScenarios.status() == Status.LIMIT)) {
      try {
        byStates = dynamic.answer();
        dynamic.releaseLps();
      } catch (InputException brokenByRounding) {
        dynamic = null;
        solveByScenarios(1, INFINITY);
      }
    }
    answer =
        byStates == null || byScenarios == null
            ? Objects.requireNonNullElse(
                byStates == null ? byScenarios : byStates, new Answer(Status.LIMIT))
            : better(byStates, byScenarios);
  }

  Answer answer() {
    return Objects.requireNonNull(answer);
  }

  /** Returns a verdict if either has one, and else the better strategy with the better bound. */
  private Answer better(Answer first, Answer second) {
    if (first.status() != Status.LIMIT || second.status() != Status.LIMIT) {
      return first.status() != Status.LIMIT ? first : second;
    }
    Answer plan = upper(first) < upper(second) ? first : second;
    Answer proof = lower(first) > lower(second) ? first : second;
    double bound = lower(proof) > upper(plan) ? plan.objective() : proof.bound();
    return plan.bounds(plan.objective(), bound).scenarios(proof.scenarios());
  }
}
