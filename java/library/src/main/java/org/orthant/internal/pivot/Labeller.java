package org.orthant.internal.pivot;

import java.util.stream.IntStream;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Labels one LP. Its {@link Opening} gives the start, and tells whether the LP has an optimum. If
 * it has, a {@link Labelling} searches for short paths, and is stopped early enough that they can
 * still be replayed within the time limit.
 */
public final class Labeller {
  /** The time limit of a call that has none, and no pivot limit either. */
  private static final double DEFAULT_SECONDS = 10;

  // What the replay of one pivot takes, roughly. Timing one would mostly show the JIT's progress.
  private static final double SECONDS_PER_FACTOR_ENTRY = 1e-7;
  private static final double SECONDS_PER_MATRIX_ENTRY = 5e-9;

  private Labeller() {}

  /**
   * Returns the label of a model by the run's method.
   *
   * @throws InputException if the model is no LP, the method is unknown or no path may begin at the
   *     start
   * @throws org.orthant.run.LimitException if the run stopped before any path, the rule cycles or
   *     the LP is too ill-conditioned
   */
  public static Label label(Model model, LabelOptions options, Run run) {

    String method = method(options, run);
    requireLinear(model);
    if (IntStream.range(0, model.columns().count()).anyMatch(model.columns()::isInteger)) {
      run.warn(model.name() + " has integer columns; the label is that of its LP relaxation");
    }
    try (Run whole = limited(run, options)) {
      // Refuses a missing device even for a model that needs no rollout.
      Kernels.open(whole).close();
      return label(Moves.of(model, options.simplex()), options, method, whole);
    }
  }

  /** Starts the part of a run that has the default time limit, unless the caller set a limit. */
  public static Run limited(Run run, LabelOptions options) {
    boolean limited = run.options().timeLimit().isPresent() || options.pivotLimit().isPresent();
    return run.child(run.options(), limited ? Double.POSITIVE_INFINITY : DEFAULT_SECONDS);
  }

  private static Label label(Moves moves, LabelOptions options, String method, Run whole) {
    Effort effort = new Effort();
    Opening opening = Opening.find(moves, options, whole, effort);
    if (opening.status() != Status.OPTIMAL) {
      return FoundLabel.withoutPath(
          moves, opening, options, whole.options(), whole.seconds(), effort);
    }
    double seconds = secondsToSearch(whole, opening);
    try (Run search = whole.child(whole.options(), seconds);
        Kernels kernels = Kernels.open(search)) {
      Job job = new Job(moves, opening.start().orElseThrow(), options, search, kernels, effort);
      return new Labelling(job, whole, opening, method).finish();
    }
  }

  /** Throws what {@link #label} would throw for every model: a bad method or a missing device. */
  public static void requireUsable(LabelOptions labelOptions, Options options) {
    try (Run run = Run.start(options)) {
      method(labelOptions, run);
      Kernels.open(run).close();
    }
  }

  private static String method(LabelOptions options, Run run) {
    String method =
        run.method("labels", "mcts", "dantzig", "bland", "steepest", "greatest", "devex");
    if (options.rule().isPresent() && !method.equals("auto")) {
      throw new InputException("give a pivot rule or the method " + method + ", but not both");
    }
    return method;
  }

  /** Refuses a model whose relaxation is no LP. */
  public static void requireLinear(Model model) {
    boolean linear =
        !model.isQuantified() && model.products().isEmpty() && model.conditions().isEmpty();

    for (int j = 0; j < model.columns().count(); j++) {
      linear &= !model.columns().isSemicontinuous(j);
    }
    if (!linear) {
      throw new InputException(
          "pivot paths need an LP, without quantifiers, products, indicators or semicontinuous columns");
    }
  }

  /**
   * Returns the time left, less what the replay of the label will take. However long the first path
   * is, the first rollouts find one of about two pivots for each variable that must move.
   */
  private static double secondsToSearch(Run whole, Opening opening) {
    Simplex optimum = opening.end();
    byte[] start = opening.start().orElseThrow();
    int moved = 0;
    for (int v = 0; v < start.length; v++) {
      moved += start[v] != State.BASIC && optimum.states[v] != start[v] ? 1 : 0;
    }
    long entries = (long) optimum.lp.rows.size() + optimum.lp.size();
    double replay =
        Math.min(opening.path().size(), 2 * moved)
            * (SECONDS_PER_FACTOR_ENTRY * optimum.factorEntries()
                + SECONDS_PER_MATRIX_ENTRY * entries);
    return whole.secondsLeft() - Math.min(replay, whole.secondsLeft() / 4);
  }
}
