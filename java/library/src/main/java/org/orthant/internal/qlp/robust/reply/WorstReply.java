package org.orthant.internal.qlp.robust.reply;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.robust.form.GameRow;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.reply.ReplyCosts.Costed;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Looks for the replies that make a first move cost more than the master expects, in a game of two
 * stages. Climbing finds most of them cheaply, and a {@link VertexSearch} or a {@link DualSearch}
 * proves that none is left.
 */
public final class WorstReply implements AutoCloseable {
  /** How many of the latest bad replies a climb starts from, and how many random ones. */
  private static final int REMEMBERED_STARTS = 40;

  private static final int RANDOM_STARTS = 8;

  /** Once a search has found a bad reply, it looks for worse ones for this many more LPs. */
  private static final long FURTHER_WORK = 1000;

  /** What the bilinear solver may spend for each LP that the vertices get, in its own units. */
  private static final long WORK_OF_AN_LP = 50_000;

  final RobustGame game;
  final RecourseLp recourse;
  final RecourseLp elastic;
  final boolean exact;
  private final Run run;
  private final SplittableRandom random;
  private @Nullable SequentialBound chain;

  /** Whether a search of the vertices has run out of work. */
  private boolean searchIsHard;

  /** The replies that have been worse than expected, the latest last. */
  private final LinkedHashSet<Scenario> history = new LinkedHashSet<>();

  /**
   * What a search has found.
   *
   * @param worse the replies that cost more than expected, worst first
   * @param finished whether every vertex has been bounded
   */
  public record Finding(List<Scenario> worse, boolean finished) {}

  /**
   * A Benders cut in the columns of the first move.
   *
   * @param boundsCost whether the form is at most the cost, and not at most zero
   */
  public record Tangent(Polynomial form, boolean boundsCost) {}

  public WorstReply(RobustGame game, boolean exact, Run run) {
    this.game = game;
    this.exact = exact;
    this.run = run;
    recourse = new RecourseLp(game, false, exact);
    elastic = new RecourseLp(game, true, exact);
    chain = exact ? null : SequentialBound.of(game);
    random = new SplittableRandom(run.options().seed());
  }

  /** Makes a reply the first to climb from. */
  public void remember(Scenario reply) {
    history.remove(reply);
    history.add(reply);
  }

  /** Returns the replies worse than expected that climbing finds, worst first. */
  public List<Scenario> climb(Rational[] move, double expected, double tolerance) {
    ReplyCosts costs = new ReplyCosts(this, move, expected, tolerance, run);
    List<Scenario> starts = new ArrayList<>(history);
    for (int s = starts.size() - 1; s >= 0; s--) {
      if (s < starts.size() - REMEMBERED_STARTS && costs.threshold() > expected + tolerance) {
        break;
      }
      costs.climb(starts.get(s));
    }
    double[] effects = effects(move);
    for (int s = 0; s < RANDOM_STARTS; s++) {
      double[] slopes = new double[effects.length];
      double least = s % 4 == 3 ? -1 : 0;
      Arrays.setAll(slopes, k -> effects[k] * random.nextDouble(least, 1));
      costs.climb(game.set().worst(slopes, run));
    }
    return worse(costs, expected + tolerance);
  }

  private List<Scenario> worse(ReplyCosts costs, double allowed) {
    List<Scenario> worse =
        costs.peaks().stream().filter(peak -> peak.cost() > allowed).map(Costed::scenario).toList();
    for (int s = worse.size() - 1; s >= 0; s--) {
      remember(worse.get(s));
    }
    return worse;
  }

  /**
   * Searches the vertices for about so many LPs. However the search ends, even by a limit, it
   * passes on a cost that no reply exceeds, which may be infinite.
   */
  public Finding search(
      Rational[] move, double expected, double tolerance, long work, DoubleConsumer guarantee) {
    ReplyCosts costs = new ReplyCosts(this, move, expected, tolerance, run);
    if (chain != null && searchIsHard && searchChain(chain, costs, move, tolerance, guarantee)) {
      return new Finding(worse(costs, expected + tolerance), true);
    }
    double[] effects = effects(move);
    if (DualSearch.suits(game, effects)) {
      double bound = new DualSearch(game, move).search(costs, exact, work * WORK_OF_AN_LP, run);
      guarantee.accept(Math.max(bound, costs.threshold() - tolerance));
      if (bound <= costs.threshold()) {
        return new Finding(worse(costs, expected + tolerance), true);
      }
    }
    long end = run.lpSolves() + work;
    try (VertexSearch search = new VertexSearch(costs, game.set(), effects, run)) {
      try {
        while (!search.isFinished()
            && run.lpSolves() < end
            && costs.threshold() < Double.POSITIVE_INFINITY) {
          search.step();
          if (costs.threshold() > expected + tolerance) {
            end = Math.min(end, run.lpSolves() + FURTHER_WORK);
          }
        }
      } finally {
        guarantee.accept(Math.max(search.bound(), costs.threshold() - tolerance));
      }
      searchIsHard |= !search.isFinished();
      return new Finding(worse(costs, expected + tolerance), search.isFinished());
    }
  }

  /**
   * Tries the bound for chains, and returns whether some reply attains it. If not, it is given up.
   */
  private boolean searchChain(
      SequentialBound bound,
      ReplyCosts costs,
      Rational[] move,
      double tolerance,
      DoubleConsumer guarantee) {
    SequentialBound.Outcome outcome = bound.solve(move, tolerance / 2, run).orElse(null);
    if (outcome != null) {
      guarantee.accept(outcome.guarantee());
      costs.offerNear(outcome.reply(), game.set().box());
    }
    boolean attained = outcome != null && outcome.guarantee() <= costs.threshold();
    chain = attained ? bound : null;
    return attained;
  }

  /** Returns whether the next search will be by dynamic programming. */
  public boolean expectsChain() {
    return chain != null && searchIsHard;
  }

  /** Returns the one of some replies that costs most against a move. */
  public Scenario worstOf(Rational[] move, List<Scenario> replies, Run overtime) {
    ReplyCosts costs = new ReplyCosts(this, move, Double.NEGATIVE_INFINITY, 0, overtime);
    replies.forEach(costs::climb);
    Scenario worst = costs.peaks().get(0).scenario();
    recourse.costAt(worst.moves().toArray(new Rational[0]), true, overtime);
    return worst;
  }

  /** Returns the cut that a reply gives at a move. */
  public Tangent tangent(Rational[] move, Scenario reply) {
    Rational[] point = reply.moves().toArray(new Rational[0]);
    recourse.setFirstMove(move);
    if (recourse.costAt(point, true, run) < Double.POSITIVE_INFINITY) {
      return new Tangent(recourse.tangent(), true);
    }
    elastic.setFirstMove(move);
    elastic.costAt(point, true, run);
    return new Tangent(elastic.tangent(), false);
  }

  /**
   * Returns for each coordinate the size of its largest coefficient in the recourse's rows, or in
   * the cost if it is in none.
   */
  public double[] effects(Rational[] move) {
    double[] inRows = new double[game.set().size()];
    double[] inCost = new double[inRows.length];
    for (GameRow row : game.rows()) {
      if (row.moved() > 0) {
        measure(row.terms(), move, inRows);
      }
    }
    measure(game.cost(), move, inCost);
    Arrays.setAll(inRows, k -> inRows[k] > 0 ? inRows[k] : inCost[k]);
    return inRows;
  }

  private void measure(Polynomial form, Rational[] move, double[] effects) {
    Polynomial uncertain =
        game.inCoordinates(
            form.filter(term -> term.degreeIn(j -> game.column(j).isUniversal()) > 0), move);
    for (int t = 0; t < uncertain.size(); t++) {
      int k = uncertain.monomial(t).factor(0);
      effects[k] = Math.max(effects[k], Math.abs(uncertain.coefficient(t).doubleValue()));
    }
  }

  @Override
  public void close() {
    recourse.close();
    elastic.close();
  }
}
