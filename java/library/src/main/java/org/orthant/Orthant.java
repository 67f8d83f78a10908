package org.orthant;

import java.nio.file.Path;
import java.util.Collection;
import java.util.stream.Stream;
import org.orthant.internal.bilinear.BilinearSolver;
import org.orthant.internal.certificate.Certificates;
import org.orthant.internal.check.Checker;
import org.orthant.internal.elimination.Projection;
import org.orthant.internal.elimination.VertexEnumeration;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.generate.Families;
import org.orthant.internal.pipeline.LabelSet;
import org.orthant.internal.pipeline.Lockstep;
import org.orthant.internal.pipeline.Pipeline;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.pivot.training.Environment;
import org.orthant.internal.qip.dep.EquivalentWriter;
import org.orthant.internal.quantified.Transforms;
import org.orthant.internal.run.Run;
import org.orthant.internal.solve.Solvers;
import org.orthant.label.BatchRule;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.label.PivotEnvironment;
import org.orthant.model.CertificateCheck;
import org.orthant.model.Generators;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;
import org.orthant.xadd.Diagram;

/**
 * Reads, solves, labels, projects and converts models, and certifies answers.
 *
 * <p>Every method is safe to call from many threads, prints nothing and installs no signal handler.
 * Unless a time limit cuts it short, a call gives the same answer on any thread count and device.
 * Bad input throws {@link InputException}. Native libraries load on first need; where they are
 * missing, an {@link UnsatisfiedLinkError} says how to get them.
 */
public final class Orthant {
  private Orthant() {}

  /** Reads an MPS, LP, QLP, QDIMACS, {@code .ine} or bilinear JSON file, plain or gzipped. */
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
    return labelOptions.rule().orElse(null) instanceof BatchRule rule
        ? new Lockstep(rule, labelOptions, options).stream(lps)
        : new Pipeline(labelOptions, options).stream(lps);
  }

  /**
   * Returns an environment for training loops. It follows the options' simplex method and ties, and
   * their limits hold for each question to its expert.
   */
  public static PivotEnvironment environment(LabelOptions labelOptions, Options options) {
    return new Environment(labelOptions, options);
  }

  /** Returns the LP that {@code orthant generate lp} writes for these arguments. */
  public static Model generateLp(String kind, int rows, int columns, long seed) {
    return Families.lp(kind, rows, columns, seed);
  }

  /**
   * Writes a training set, atomically, as {@code .jsonl}, {@code .npz} or, with orthant-parquet on
   * the class path, {@code .parquet}. Label with {@link LabelOptions#withOptimalPivots} for it. The
   * header holds the options that the labels were made with.
   *
   * @throws InputException if two models have the same name, which links a state to its model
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

  /**
   * Returns, in exact arithmetic, the vertices, rays and lines of an LP's solutions, such as those
   * of a {@link #project projection}. None is redundant, and equal polyhedra give equal lists.
   *
   * @throws LimitException at the limit on size, memory or time
   */
  public static Generators generators(Model lp, Options options) {
    try (Run run = Run.start(options)) {
      return VertexEnumeration.of(lp, run);
    }
  }

  /** Reads what {@link Strategy#save} wrote, and refuses the strategy of another game. */
  public static Strategy readStrategy(Model game, Path file) {
    return Solvers.readStrategy(game, file);
  }

  /**
   * Writes the evidence for a result, atomically. Gathering it can take solves of its own, which
   * obey the options. Evidence that cannot be had is left out, with a warning to the listener.
   */
  public static void writeCertificate(Result result, Path file, Options options) {
    Certificates.write(result, file, options);
  }

  /** Writes the evidence for an LP's label: its start and its paths. */
  public static void writeCertificate(Model lp, Label label, Path file, Options options) {
    Certificates.write(lp, label, file, options);
  }

  /** Checks a certificate with the default options and a tolerance of 1e-6. */
  public static CertificateCheck check(Model model, Path certificate) {
    return check(model, certificate, Checker.DEFAULT_TOLERANCE.doubleValue(), Options.defaults());
  }

  /**
   * Verifies a certificate in exact arithmetic, with no code of any solver. False evidence, or
   * evidence for another model, is rejected and throws nothing.
   *
   * @param tolerance the largest relative violation in a certificate that is not exact
   * @throws InputException if the file is no certificate, or the tolerance is not in [0, 1)
   * @throws LimitException at the time limit, or on cancellation
   */
  public static CertificateCheck check(
      Model model, Path certificate, double tolerance, Options options) {
    if (!(tolerance >= 0 && tolerance < 1)) {
      throw new InputException("the tolerance must be at least 0 and below 1");
    }
    try (Run run = Run.start(options)) {
      return Checker.check(model, certificate, Rational.ofDecimal(tolerance), run);
    }
  }

  /** Returns a model of the same status and value whose integer variables are all binary. */
  public static Model binarize(Model model) {
    return Transforms.binarize(model);
  }

  /**
   * Returns a game of the same value with no universal rows. A forfeit becomes an optimum that is
   * better than any point within the original's bounds.
   */
  public static Model reduce(Model game) {
    return Transforms.reduce(game);
  }

  /**
   * Eliminates one side of a bilinear program, and returns a MILP with the same optimum.
   *
   * @param bigM whether to write plain rows in place of indicator rows
   * @throws LimitException at the limit on size, memory or time
   */
  public static Model toMilp(Model bilinear, boolean bigM, Options options) {
    try (Run run = Run.start(options)) {
      return BilinearSolver.toMilp(bilinear, bigM, run);
    }
  }

  /**
   * Eliminates one side of a bilinear program, and returns the best objective as a function of the
   * other side, without that side's integrality and indicator rows. Outside that side's bounds and
   * rows the function is the worst infinity.
   *
   * @throws LimitException at the limit on size, memory or time
   */
  public static Diagram toDiagram(Model bilinear, Options options) {
    try (Run run = Run.start(options)) {
      return BilinearSolver.diagram(bilinear, run);
    }
  }

  /**
   * Writes a game's deterministic equivalent, the LP or MILP whose optimum is the game's value, in
   * the format that the file's suffix names. It is streamed, so it may be larger than the heap.
   *
   * @throws LimitException at the limit on size or time; the file is then left as it was
   */
  public static void writeEquivalent(Model game, Path file, Options options) {
    try (Run run = Run.start(options)) {
      EquivalentWriter.write(game, file, ModelFormat.forWriting(file.toString()), run);
    }
  }
}
