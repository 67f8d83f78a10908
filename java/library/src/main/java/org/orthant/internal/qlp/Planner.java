package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.orthant.internal.qlp.parts.Part;
import org.orthant.internal.qlp.parts.PartAnswers;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Workers;
import org.orthant.model.Model;
import org.orthant.model.Status;

/**
 * The methods {@code auto} and {@code rddp} for games with continuous recourse. A game is split
 * into parts that share no row, and the parts are solved side by side. A part with many stages and
 * a narrow state goes to robust dual dynamic programming. Any other part, and one in which that
 * method finds no plan or stalls, goes to a solver that works on scenarios.
 *
 * <p>Every part gets a plan before any is improved. After that they take turns of counted work, so
 * the answer does not depend on the threads.
 */
public final class Planner {
  /** A game with fewer universal columns is quickly solved whole. */
  private static final int FEWEST_TO_SPLIT = 16;

  private final Model model;
  private final Run run;
  private final List<PartSearch> searches = new ArrayList<>();
  private final StateCheckpoint checkpoint;

  private Planner(Model model, List<Part> parts, Run run, BiFunction<Model, Run, Answer> other) {
    this.model = model;
    this.run = run;
    parts.forEach(part -> searches.add(new PartSearch(part, parts.size() == 1, run, other)));
    checkpoint = new StateCheckpoint(model, searches, run);
  }

  /**
   * Solves a game.
   *
   * @param other solves a game by scenarios, and is called with the method {@code auto}
   */
  public static Answer solve(Model model, Run run, BiFunction<Model, Run, Answer> other) {
    boolean byName = !run.options().method().equals("auto");
    if (!byName && StateCheckpoint.isOfAnotherMethod(run)) {
      return other.apply(model, run);
    }
    List<Part> parts =
        model.columns().universalCount() < FEWEST_TO_SPLIT
            ? List.of(Part.whole(model))
            : Part.of(model);
    boolean dynamic =
        byName || parts.stream().anyMatch(part -> PartSearch.suits(part.model(), run));
    if (!dynamic && (parts.size() == 1 || run.options().checkpoint().isPresent())) {
      return other.apply(model, run);
    }
    return new Planner(model, parts, run, other).solve();
  }

  private Answer solve() {
    checkpoint.read();
    forEach(searches, PartSearch::findPlan);
    for (int round = 0; !isDecided() && !run.stopped(); round++) {
      report();
      checkpoint.saveIfDue();
      if (!improve(round)) {
        break;
      }
    }
    report();
    checkpoint.save();
    forEach(searches, PartSearch::finish);
    List<Answer> answers = searches.stream().map(PartSearch::answer).toList();
    Answer sum =
        new PartAnswers(model, searches.stream().map(PartSearch::part).toList(), answers).sum();
    int sign = model.sense().sign();
    if (sum.status() == Status.LIMIT && isClosed(sign * sum.objective(), sign * sum.bound())) {
      return sum.withStatus(Status.OPTIMAL);
    }
    if (sum.status() == Status.LIMIT && !run.stopped()) {
      run.warn("stopped early: no method can close the gap any further");
    }
    return sum;
  }

  /** Gives the open parts one more turn, and returns whether there were any. */
  private boolean improve(int round) {
    List<PartSearch> waiting = searches.stream().filter(PartSearch::needsScenarios).toList();
    if (!waiting.isEmpty()) {
      int threads = Math.min(waiting.size(), run.options().threads());
      boolean othersOpen = searches.stream().anyMatch(search -> search.isOpen(0));
      AtomicInteger left = new AtomicInteger(waiting.size() + (othersOpen ? threads : 0));
      forEach(
          waiting,
          search ->
              search.solveByScenarios(
                  run.options().threads() / threads,
                  run.secondsLeft() * Math.min(1, (double) threads / left.getAndDecrement())));
      return true;
    }
    // Each part may keep a share of the whole gap in proportion to its own size.
    double sizes = searches.stream().mapToDouble(PartSearch::size).sum();
    double share = 0.99 * allowedGap(Math.min(Math.abs(cost(true)), Math.abs(cost(false)))) / sizes;
    double reachable = Double.isFinite(share) ? share : 0;
    List<PartSearch> open =
        searches.stream().filter(search -> search.isOpen(reachable * search.size())).toList();
    forEach(open, search -> search.takeTurn(reachable * search.size(), round));
    return !open.isEmpty();
  }

  private void forEach(List<PartSearch> some, Consumer<PartSearch> action) {
    Workers.forEach(
        run.options().threads(), some.size(), (worker, p) -> action.accept(some.get(p)));
  }

  /** Returns the upper or the lower bound on the objective, negated if that is maximised. */
  private double cost(boolean upper) {
    double sum = model.sense().sign() * model.constant().doubleValue();
    for (PartSearch search : searches) {
      sum += upper ? search.upper() : search.lower();
    }
    return sum;
  }

  private boolean isDecided() {
    return searches.stream().anyMatch(search -> search.lower() == Double.POSITIVE_INFINITY)
        || isClosed(cost(true), cost(false));
  }

  private boolean isClosed(double upper, double lower) {
    return Double.isFinite(upper) && upper - lower <= allowedGap(Math.abs(upper));
  }

  private double allowedGap(double size) {
    return Math.max(VerifiedBounds.LEAST_GAP, run.options().gap()) * Math.max(1, size);
  }

  private void report() {
    int sign = model.sense().sign();
    run.report(sign * cost(true), sign * Math.min(cost(false), cost(true)), "states");
  }
}
