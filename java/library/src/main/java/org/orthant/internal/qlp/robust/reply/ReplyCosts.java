package org.orthant.internal.qlp.robust.reply;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.qlp.program.Simplest;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * What the replies to one first move cost, and the worst that have been seen.
 *
 * <p>Bad replies are found by climbing (Konno, "A cutting plane algorithm for solving bilinear
 * programs"). The cost is convex, so it is at least its tangent at the current reply, and the
 * vertex that maximises the tangent is no better for us. Where no answer exists, the climb goes on
 * up the sum of the violations.
 */
final class ReplyCosts {
  /** A reply with the cost of the play, which is infinite if the rows must miss by a shortfall. */
  record Costed(Scenario scenario, double cost, double shortfall) {
    static final Comparator<Costed> WORST_FIRST =
        Comparator.comparingDouble(Costed::cost).thenComparingDouble(Costed::shortfall).reversed();
  }

  private final RobustGame game;
  private final RecourseLp recourse;
  private final RecourseLp elastic;
  private final Rational[] move;
  private final boolean exact;
  private final double tolerance;
  private final Run run;
  private final Map<Scenario, Costed> visited = new HashMap<>();
  private final Map<Scenario, Costed> peaks = new LinkedHashMap<>();

  /** The greatest cost that a reply is known to have, or that the master expects. */
  private double highest;

  ReplyCosts(WorstReply owner, Rational[] move, double expected, double tolerance, Run run) {
    game = owner.game;
    recourse = owner.recourse;
    elastic = owner.elastic;
    exact = owner.exact;
    this.move = move;
    this.tolerance = tolerance;
    this.run = run;
    highest = expected;
    recourse.setFirstMove(move);
    elastic.setFirstMove(move);
  }

  /** Returns the cost up to which a reply is no worse than those in hand. */
  double threshold() {
    return highest + tolerance;
  }

  /** Returns the ends of the climbs so far, worst first. */
  List<Costed> peaks() {
    List<Costed> sorted = new ArrayList<>(peaks.values());
    sorted.sort(Costed.WORST_FIRST);
    return sorted;
  }

  /** Returns the cost at any point, and climbs from it if it is a legal reply that costs more. */
  double costAt(Rational[] point) {
    double cost = recourse.costAt(point, false, run);
    if (cost > threshold() && game.set().contains(point)) {
      climb(Scenario.of(point));
    }
    return cost;
  }

  double offer(Scenario reply) {
    return costAt(reply.moves().toArray(new Rational[0]));
  }

  /** Offers the vertex of a cell that lies in the direction of a point. */
  void offerNear(double[] point, Cell cell) {
    double[] slopes = new double[point.length];
    for (int k = 0; k < slopes.length; k++) {
      double width = cell.width(k).doubleValue();
      slopes[k] = width == 0 ? 0 : (point[k] - cell.lower(k).doubleValue()) / (width * width);
    }
    Scenario vertex = game.set().worst(slopes, cell, run);
    if (vertex != null) {
      offer(vertex);
    }
  }

  /** Climbs from a reply until it reaches a peak or the path of an earlier climb. */
  void climb(Scenario start) {
    Costed below = null;
    for (Scenario reply = start; !visited.containsKey(reply); ) {
      Rational[] point = reply.moves().toArray(new Rational[0]);
      double cost = recourse.costAt(point, false, run);
      boolean lost = cost == Double.POSITIVE_INFINITY;
      Costed here = new Costed(reply, cost, lost ? elastic.costAt(point, false, run) : 0);
      visited.put(reply, here);
      if (below != null && Costed.WORST_FIRST.compare(here, below) >= 0) {
        break;
      }
      if (below != null) {
        peaks.remove(below.scenario);
      }
      peaks.put(reply, here);
      highest = Math.max(highest, cost);
      below = here;
      reply = game.set().worst((lost ? elastic : recourse).slopesInReply(), run);
    }
  }

  DeflectionLp deflection() {
    return new DeflectionLp(game, move, exact, run);
  }

  /**
   * Returns a length for a simplex's edge. In doubles it may fall short by rounding, which keeps
   * its end feasible where a capacity is just enough.
   */
  Rational atLeast(double length) {
    Rational simple = Simplest.near(length, 1e-11);
    return !exact || simple.doubleValue() >= length ? simple : Rational.ofDecimal(length);
  }
}
