package org.orthant;

import java.nio.file.Path;
import java.util.Collection;
import java.util.stream.Stream;
import org.orthant.internal.elimination.Projection;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.pipeline.LabelSet;
import org.orthant.internal.pipeline.Pipeline;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.run.Run;
import org.orthant.internal.solve.Solvers;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * Reads, solves, labels and projects models.
 *
 * <p>Every method is safe to call from many threads, prints nothing and installs no signal handler.
 * Unless a time limit cuts it short, a call gives the same answer on any thread count and device.
 * Bad input throws {@link InputException}. Native libraries load on first need; where they are
 * missing, an {@link UnsatisfiedLinkError} says how to get them.
 */
public final class Orthant {
  private Orthant() {}

  /** Reads an MPS, LP, QLP, {@code .ine} or bilinear JSON file, plain or gzipped. */
  public static Model read(Path file) {
    return read(file, Options.defaults());
  }

  /**
   * Reads a model, and warns the options' listener of forms that other readers take differently.
   * The time limit does not apply.
   *
   * @throws LimitException if the call is cancelled in the middle of a large file
   */
  public static Model read(Path file, Options options) {
    return ModelFiles.read(file, options.listener(), options.cancellation());
  }

  /** Writes a model, atomically and exactly, in the format that the file's suffix names. */
  public static void write(Model model, Path file) {
    ModelFiles.write(model, file);
  }

  /** Solves a model of any kind with the default options. */
  public static Result solve(Model model) {
    return solve(model, Options.defaults());
  }

  /**
   * Solves a model of any kind. A solution, or a game's principal variation, has been rechecked on
   * the model. At a limit or on cancellation, the result holds the best that was found.
   */
  public static Result solve(Model model, Options options) {
    return Solvers.solve(model, options);
  }

  /** Labels an LP with the default options. */
  public static Label label(Model lp) {
    return label(lp, LabelOptions.defaults(), Options.defaults());
  }

  /**
   * Finds an LP's shortest simplex pivot paths. Unless a limit on time or pivots is set, the search
   * ends after ten seconds with the best path and bound that it has.
   *
   * @throws LimitException if a limit came before any path was found
   */
  public static Label label(Model lp, LabelOptions labelOptions, Options options) {
    try (Run run = Run.start(options)) {
      return Labeller.label(lp, labelOptions, run);
    }
  }

  /**
   * Labels LPs lazily and in their order, as many at once as the options have threads. Each gets
   * the label that {@link #label(Model, LabelOptions, Options)} would give it, or the reason why it
   * has none. Memory does not grow with their number, so the stream may be endless. Cancellation
   * ends the result early, and closing it stops the work that has run ahead.
   */
  public static Stream<LabelledModel> labelAll(
      Stream<Model> lps, LabelOptions labelOptions, Options options) {
    return new Pipeline(labelOptions, options).stream(lps);
  }

  /**
   * Writes a training set, atomically, as {@code .jsonl}, {@code .npz} or, with orthant-parquet on
   * the class path, {@code .parquet}. Label with {@link LabelOptions#withOptimalPivots} for it.
   */
  public static void writeLabels(Stream<LabelledModel> labels, Path file) {
    LabelSet.write(labels, file);
  }

  /** Projects with the default options. */
  public static Model project(Model model, Collection<String> keep) {
    return project(model, keep, Options.defaults());
  }

  /**
   * Returns, in exact arithmetic, the values of the named variables for which the others have a
   * solution. In a QLP they belong to the first block, and the result is the set of winning first
   * moves. It is an LP with free variables, no objective and no redundant row; the empty set is the
   * one row {@code 0 >= 1}.
   *
   * @throws LimitException with the size reached, at the limit on rows, memory or time
   */
  public static Model project(Model model, Collection<String> keep, Options options) {
    try (Run run = Run.start(options)) {
      return Projection.project(model, keep, run);
    }
  }

  /** Reads what {@link Strategy#save} wrote, and refuses the strategy of another game. */
  public static Strategy readStrategy(Model game, Path file) {
    return Solvers.readStrategy(game, file);
  }
}
