package org.orthant.internal.milp;

import java.util.Optional;
import org.orthant.internal.lp.Cbc;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Solves a MILP, and is the only way to Cbc. Calls share nothing, so they may run side by side.
 *
 * <p>A well-scaled model goes to the {@link CbcSearch} as it stands. Any other is first rewritten
 * exactly, by {@link Tightening} and {@link Divisibility}. If its {@link Conditioning} is still in
 * doubt, the {@link ExactSearch} decides, with Cbc as a source of solutions. Only where that search
 * runs out of work does Cbc's verdict stand, and then with a warning.
 */
public final class MilpSolver {
  /** The work of the exact search that may go into verifying Cbc's verdict: some seconds' worth. */
  private static final long VERIFYING_WORK = 50_000_000;

  /** The search gets one such part of that work before Cbc is asked, which ends a small model. */
  private static final long FIRST_PART = 25;

  /** With more entries than this, a well-scaled model is not worth copying into rationals. */
  private static final int MOST_ENTRIES_TO_REWRITE = 100_000;

  /** The least that CLP's and Cbc's copies of a program take for an entry, and a row or column. */
  private static final long BYTES_PER_ENTRY = 60;

  private static final long BYTES_PER_LINE = 250;

  private final Model model;
  private final Run run;
  private final boolean reports;
  private long verifyingWork = VERIFYING_WORK;

  /** What the minimised objective, without its constant, has to be below. */
  private final double cutoff;

  private MilpSolver(Model model, double cutoff, boolean reports, Run run) {
    this.model = model;
    this.cutoff = cutoff;
    this.reports = reports;
    this.run = run;
  }

  /** Solves to the run's gap, or exactly if the run asks for that, and reports its progress. */
  public static Answer solve(Model model, Run run) {
    return new MilpSolver(model, Double.POSITIVE_INFINITY, true, run).answer();
  }

  /** Solves a MILP that is a part of another problem, so that its bounds are not reported. */
  public static Answer solvePart(Model model, Run run) {
    return new MilpSolver(model, Double.POSITIVE_INFINITY, false, run).answer();
  }

  /**
   * Solves a part among the solutions whose objective is better than a cutoff. If there is none,
   * the status is infeasible. One that only ties with the cutoff may or may not count.
   */
  public static Answer solvePart(Model model, double cutoff, Run run) {
    double minimised = model.sense().sign() * (cutoff - model.constant().doubleValue());
    return minimised == Double.NEGATIVE_INFINITY
        ? new Answer(Status.INFEASIBLE)
        : new MilpSolver(model, minimised, false, run).answer();
  }

  /**
   * Starts a MILP that asks only whether a model's ordinary rows have a solution, whoever moves.
   */
  public static IndexedBuilder withoutCosts(Model model) {
    IndexedBuilder milp = new IndexedBuilder(model.name());
    Columns columns = model.columns();
    for (int j = 0; j < columns.count(); j++) {
      milp.addColumn(columns.name(j), columns.lower().number(j), columns.upper().number(j));
      if (columns.isInteger(j)) {
        milp.setInteger(j);
      }
    }
    for (int i = 0; i < model.rows().count(); i++) {
      milp.rows().add(model.rows(), i);
    }
    return milp;
  }

  /** Throws {@link LimitException} if a MILP of this size cannot be solved in the run's memory. */
  public static void requireMemory(long rowsAndColumns, long entries, Run run) {
    if (BYTES_PER_LINE * rowsAndColumns + BYTES_PER_ENTRY * entries > run.options().memoryLimit()) {
      throw new LimitException(
          "the MILP needs more than the memory limit of %d MiB; raise it"
              .formatted(run.options().memoryLimit() >> 20));
    }
  }

  /**
   * Solves with another allowance for verifying, so that a small model can stand for a large one.
   */
  static Answer solveWithin(long verifyingWork, Model model, Run run) {
    MilpSolver solver = new MilpSolver(model, Double.POSITIVE_INFINITY, false, run);
    solver.verifyingWork = verifyingWork;
    return solver.answer();
  }

  /** Returns the version of the bundled Cbc. */
  public static String cbcVersion() {
    return Cbc.version();
  }

  private Answer answer() {
    try {
      return decide();
    } catch (LimitException limit) {
      if (!run.stopped()) {
        run.warn(String.valueOf(limit.getMessage()));
      }
      return new Answer(Status.LIMIT);
    }
  }

  private Answer decide() {
    int entries = model.rows().coefficients().size();
    requireMemory((long) model.rows().count() + model.columns().count(), entries, run);
    boolean trusted = !run.options().exact() && Conditioning.doubt(model).isEmpty();
    if (trusted && entries > MOST_ENTRIES_TO_REWRITE) {
      return byCbc(model, false).orElseGet(this::byExactSearch);
    }
    if (trusted) {
      ExactMilp milp = new ExactMilp(model, run);
      if (!Divisibility.hasUnboundedInteger(milp)) {
        return !new Divisibility(milp, run).apply()
            ? new Answer(Status.INFEASIBLE)
            : byCbc(model, false).orElseGet(this::byExactSearch);
      }
    }
    return afterRewriting(trusted, !run.options().exact());
  }

  private Answer byExactSearch() {
    return afterRewriting(false, false);
  }

  /**
   * @param trusted whether the model was well scaled to begin with
   * @param cbcMayDecide whether a verdict of Cbc's may stand
   */
  private Answer afterRewriting(boolean trusted, boolean cbcMayDecide) {
    ExactMilp milp = new ExactMilp(model, run);
    if (!Tightening.apply(milp, run)) {
      return new Answer(Status.INFEASIBLE);
    }
    Divisibility divisibility = new Divisibility(milp, run);
    if (!divisibility.apply()) {
      return new Answer(Status.INFEASIBLE);
    }
    if (trusted && !Divisibility.hasUnboundedInteger(milp)) {
      return byCbc(model, false).orElseGet(this::byExactSearch);
    }
    Model rewritten = trusted ? model : milp.toModel();
    Optional<String> doubt = Conditioning.doubt(rewritten);
    divisibility.addBranchingColumns();
    Rational limit = Double.isFinite(cutoff) ? Rational.ofDecimal(cutoff) : null;
    try (ExactSearch search = new ExactSearch(milp, limit, run)) {
      if (advance(search, verifyingWork / FIRST_PART)) {
        return search.answer();
      }
      Optional<Answer> claim = byCbc(rewritten, doubt.isPresent());
      if (claim.isPresent() && claim.get().status() == Status.LIMIT) {
        return atLimit(search.answer(), claim.get(), cbcMayDecide && doubt.isEmpty());
      }
      if (claim.isPresent() && cbcMayDecide && doubt.isEmpty() && stands(claim.get(), search)) {
        return claim.get();
      }
      claim.map(Answer::values).filter(point -> point.length > 0).ifPresent(search::offer);
      if (advance(search, verifyingWork) && search.answer().status() != Status.LIMIT) {
        return search.answer();
      }
      if (claim.isPresent() && cbcMayDecide && doubt.isPresent() && stands(claim.get(), search)) {
        run.warn(
            "%s: %s, so Cbc's tolerances may have changed this verdict, and the model is too large to verify; rescale it, or use --exact"
                .formatted(model.name(), doubt.get()));
        return claim.get();
      }
      while (!advance(search, VERIFYING_WORK)) {
        // Nothing else can decide, so only a limit ends this.
      }
      return search.answer();
    }
  }

  private boolean advance(ExactSearch search, long work) {
    boolean ended = search.advance(work);
    if (reports) {
      Answer known = search.answer();
      run.report(known.objective(), known.bound(), "search");
    }
    return ended;
  }

  private Optional<Answer> byCbc(Model program, boolean doubtful) {
    return CbcSearch.solve(program, doubtful, cutoff, reports && !doubtful, run);
  }

  /** Returns false if the exact search knows a solution that Cbc's verdict rules out. */
  private boolean stands(Answer claim, ExactSearch search) {
    double known = minimised(search.answer().objective());
    return claim.status() == Status.UNBOUNDED
        || !Double.isFinite(known)
        || run.gapClosed(minimised(claim.objective()), known);
  }

  /** Joins the better solution of the two searches with the better bound that can be believed. */
  private Answer atLimit(Answer exact, Answer cbc, boolean cbcIsTrusted) {
    Answer better = minimised(cbc.objective()) < minimised(exact.objective()) ? cbc : exact;
    int sign = model.sense().sign();
    boolean cbcsBound =
        cbcIsTrusted
            && Double.isFinite(cbc.bound())
            && !(sign * cbc.bound() < sign * exact.bound());
    return new Answer(Status.LIMIT)
        .bounds(better.objective(), cbcsBound ? cbc.bound() : exact.bound())
        .values(better.values());
  }

  /** Returns an objective as one to minimise, which is infinite if there is none. */
  private double minimised(double objective) {
    return Double.isFinite(objective) ? model.sense().sign() * objective : Double.POSITIVE_INFINITY;
  }
}
