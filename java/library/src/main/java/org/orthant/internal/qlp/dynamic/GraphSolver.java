package org.orthant.internal.qlp.dynamic;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.StateCut;

/**
 * Closes the gap of the game on one {@link GameGraph}, in rounds. Each round asks the {@link
 * StateSearch} for a fixed share of the gap at the first move that the cuts propose. The work comes
 * in slices, between which the bounds are valid and the strategy achieves the upper one.
 */
final class GraphSolver {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * After this many steps without progress the LPs go to rationals, and after as many more, stop.
   */
  private static final int PATIENCE = 4;

  /** A degenerate first stage may propose this many moves of one value in a row. */
  private static final int MOST_TIES = 1000;

  private final GameGraph graph;
  private final Meter meter;
  private final StateSearch search;
  private final boolean integer;
  private final long positions;
  private double lower = -INFINITY;
  private double upper = INFINITY;
  private @Nullable StateCut proof;
  private double @Nullable [] bestMove;
  private double @Nullable [] proposal;

  /** The gap at which the current round ends. */
  private double goal = INFINITY;

  private long roundStart;
  private int attempts;
  private int idleSteps;
  private int ties;
  private boolean begun;

  /** Takes a graph in which each position has its first cut. */
  GraphSolver(GameGraph graph, Meter meter) {
    this.graph = graph;
    this.meter = meter;
    search = new StateSearch(graph, meter);
    integer = FirstStage.isInteger(graph);
    positions = graph.levels().stream().mapToLong(List::size).sum();
  }

  GameGraph graph() {
    return graph;
  }

  StateSearch search() {
    return search;
  }

  double lower() {
    return lower;
  }

  double upper() {
    return upper;
  }

  /** Returns the cut from which the best bound of the first stage's LP follows. */
  @Nullable StateCut proof() {
    return proof;
  }

  /** Returns the first move that achieves {@link #upper}. */
  double @Nullable [] bestMove() {
    return bestMove;
  }

  double visitsPerPosition() {
    return (double) search.visits() / positions;
  }

  /** Returns whether rounding keeps the bounds from moving. */
  boolean isStalled() {
    return idleSteps >= 2 * PATIENCE;
  }

  /** Takes one step towards a gap of {@code enough}. It is at most one slice of work. */
  void step(double enough) {
    if (proposal == null) {
      readBounds();
    }
    begun |= upper - lower <= DynamicTuning.ROUGH_GAP * Math.abs(lower) && upper < INFINITY;
    for (int pass = 0; pass < DynamicTuning.CLIMBS * (1 + attempts) && needsClimbs(); pass++) {
      search.climb(graph.root(), graph.root().stage().nextState(Objects.requireNonNull(proposal)));
      readBounds();
    }
    begun = true;
    double[] move = proposal;
    if (move == null || upper - lower <= enough) {
      idleSteps += move == null && lower < INFINITY ? PATIENCE : 0;
      proposal = null;
      beCarefulIfIdle();
      return;
    }
    double gap = upper - lower;
    double oldLower = lower;
    search.setRough(gap < INFINITY && gap > DynamicTuning.ROUGH_GAP * Math.max(1, Math.abs(lower)));
    StageForm stage = graph.root().stage();
    double[] state = stage.nextState(move);
    long visitEnd = Long.MAX_VALUE;
    if (upper == INFINITY) {
      visitEnd = search.visits() + (positions << Math.min(20, 3 + attempts++));
    } else if (gap <= goal) {
      boolean slow = meter.work() - roundStart > DynamicTuning.LONG_ROUND;
      goal = gap * (slow ? DynamicTuning.CAUTIOUS_GAP_SHARE : DynamicTuning.GAP_SHARE);
      roundStart = meter.work();
    }
    double tolerance = upper == INFINITY ? StateSearch.ANY_PLAN : 0.9 * Math.max(goal, enough);
    // Slices grow with the work so far, so that returning to the root stays a small share of it.
    long workEnd = meter.work() + Math.max(DynamicTuning.SLICE, meter.work() / 16);
    double future =
        search.refine(
            graph.root(), state, tolerance, upper == INFINITY ? Long.MAX_VALUE : workEnd, visitEnd);
    boolean finished = meter.work() <= workEnd && search.visits() <= visitEnd;
    offer(move, stage.costAt(move) + future);
    readBounds();
    boolean moved = lower > oldLower || upper - lower < gap;
    boolean sameMove = proposal != null && Arrays.equals(proposal, move);
    idle(moved || !finished, sameMove);
  }

  private boolean needsClimbs() {
    return (!begun || upper == INFINITY) && proposal != null && !meter.run().stopped();
  }

  private void idle(boolean progress, boolean sameMove) {
    ties = progress ? 0 : ties + 1;
    if (progress) {
      idleSteps = 0;
      meter.setCareful(false);
    } else if (sameMove || ties > MOST_TIES) {
      idleSteps++;
      beCarefulIfIdle();
    }
  }

  private void beCarefulIfIdle() {
    if (idleSteps > 0) {
      releaseLps();
    }
    meter.setCareful(idleSteps >= PATIENCE);
  }

  /** Solves the first stage against both pictures. */
  void readBounds() {
    FirstStage relaxed = FirstStage.ofLp(graph, meter);
    if (relaxed.cut() != null && (proof == null || relaxed.bound() >= proof.at(new double[0]))) {
      proof = relaxed.cut();
    }
    lower = Math.max(lower, relaxed.bound());
    proposal = relaxed.move();
    if (integer && lower < INFINITY) {
      FirstStage whole = FirstStage.ofMilp(graph, meter.run());
      lower = Math.max(lower, whole.bound());
      proposal = whole.move();
    } else if (!integer) {
      double cost = graph.root().upperLp().solve(new double[0], new double[0], meter);
      offer(graph.root().upperLp().point(), cost);
    }
  }

  private void offer(double[] move, double cost) {
    if (cost < upper) {
      upper = cost;
      bestMove = move;
    }
  }

  void releaseLps() {
    graph.levels().forEach(level -> level.forEach(Position::releaseLps));
  }
}
