package org.orthant.internal.bilinear;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.LinkingBinaries;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.bilinear.search.SlicedSearch;
import org.orthant.internal.bilinear.search.SumSearch;
import org.orthant.internal.bilinear.symbolic.EliminatedSide;
import org.orthant.internal.bilinear.symbolic.MilpEncoding;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;
import org.orthant.xadd.Diagram;

/**
 * Solves programs whose objective is linear in each of several blocks of variables that share no
 * row. The program falls into independent {@link Component}s; each is conditioned on its {@link
 * LinkingBinaries}, and what remains goes to a {@link ComponentSearch}.
 */
public final class BilinearSolver {

  private BilinearSolver() {}

  /** Solves by the method {@code auto} or {@code symbolic}. */
  public static Answer solve(Model model, Run run) {
    Program program = Program.of(model, run);
    Answer answer = solve(model, program, run, run.options().exact());
    int sign = model.sense().sign();
    // Components that cancel can leave the sum short of a gap that each of them has reached.
    return answer.status() != Status.OPTIMAL
            || run.gapClosed(sign * answer.objective(), sign * answer.bound())
        ? answer
        : solve(model, program, run, true);
  }

  /**
   * Returns a MILP with the same optimum, whose first columns are the side that is not eliminated.
   *
   * @param bigM whether to write plain rows, with constants found by LP, in place of indicator rows
   */
  public static Model toMilp(Model model, boolean bigM, Run run) {
    return new MilpEncoding(model, new EliminatedSide(model, run), bigM).build();
  }

  /**
   * Returns the best objective as a function of the side that is not eliminated, and the worst
   * infinity outside that side's bounds and rows. Its integrality and indicator rows are left out.
   */
  public static Diagram diagram(Model model, Run run) {
    return new EliminatedSide(model, run).toDiagram(model.sense());
  }

  /**
   * Walks the vertices of a minimisation, in exact arithmetic, for about so much work, in the units
   * of {@code WorkMeter}. The point of the result, if it has one, holds each of the model's
   * columns.
   */
  public static SearchBounds walk(Model model, long work, Run run) {
    Program program = Program.of(model, run);
    SolveContext context = new SolveContext(program, run, true);
    context.keepToWalks();
    return search(model, program, context, work, run);
  }

  private static Answer solve(Model model, Program program, Run run, boolean exactOnly) {
    SolveContext context = new SolveContext(program, run, exactOnly);
    SearchBounds bounds = search(model, program, context, Long.MAX_VALUE, run);
    int sign = model.sense().sign();
    Answer answer = new Answer(bounds.status());
    Rational value = bounds.value();
    if (value != null) {
      answer.exactValues(List.copyOf(bounds.point().values()));
      if (bounds.status() == Status.OPTIMAL && !context.usedFloatingPoint()) {
        return answer.exact(value.multiply(Rational.of(sign)));
      }
    }
    return bounds.status() == Status.UNBOUNDED
        ? answer
        : answer.bounds(sign * bounds.upper(), sign * bounds.bound());
  }

  private static SearchBounds search(
      Model model, Program program, SolveContext context, long work, Run run) {
    EdgeCoordinates coordinates = new EdgeCoordinates(program, context);
    SlicedSearch search =
        new SumSearch(
            coordinates.objective().constant(),
            Component.split(coordinates.blocks(), coordinates.objective()).stream()
                .map(component -> LinkSearch.of(component, context))
                .toList());
    int sign = model.sense().sign();
    try {
      SearchBounds bounds = search.bounds();
      for (long slice = BilinearTuning.FIRST_SLICE, left = work;
          bounds.isOpen() && left > 0;
          left -= slice, slice = Math.min(2 * slice, BilinearTuning.LONGEST_SLICE)) {
        search.advance(Math.min(slice, left));
        bounds = search.bounds();
        context.meter().reportTo(run);
        run.report(sign * bounds.upper(), sign * bounds.bound(), run.options().method());
      }
    } catch (LimitException e) {
      context.meter().reportTo(run);
      if (!run.stopped()) {
        run.warn(String.valueOf(e.getMessage()));
      }
    }
    SearchBounds found = search.bounds();
    Map<Integer, Rational> point = new TreeMap<>();
    for (int j = 0; j < model.columns().count() && found.value() != null; j++) {
      point.put(j, coordinates.valueOf(j, found.point()));
    }
    return new SearchBounds(found.status(), found.value(), point, found.bound());
  }
}
