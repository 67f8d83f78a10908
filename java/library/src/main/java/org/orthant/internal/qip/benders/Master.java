package org.orthant.internal.qip.benders;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.run.Run;

/**
 * The restricted master problem of one level. It holds the mover's rows over all variables, so that
 * every proposal is legal, and the cuts that later levels have sent. It tries its last proposal
 * first, which is the paper's move ordering. Variables are numbered as in {@link Reason}.
 */
final class Master {
  final boolean universal;

  /** The level's variables run from here up to {@link #end}. */
  final int start;

  final int end;

  /** The moves before this level, its proposal, and a completion that shows it to be legal. */
  final long[] point;

  final Cdcl solver = new Cdcl();

  private final IntegerGame game;
  private final boolean withCost;
  private final @Nullable Recourse recourse;
  private final List<IntegerRow> rows;
  private final IntegerRow cost;

  /** For each of the {@link #forfeits}, a variable that is 1 only if it holds. */
  private final Terms excuses = new Terms();

  /** The opposites of the universal rows that a last move may break instead of keeping the cost. */
  private final List<IntegerRow> forfeits;

  private Recourse.@Nullable Solution tail;

  /**
   * Prepares a level.
   *
   * @param rows the mover's rows
   * @param cost the row which says that the cost is at most the threshold
   */
  Master(
      IntegerGame game,
      int level,
      List<IntegerRow> rows,
      IntegerRow cost,
      List<IntegerRow> forfeits,
      @Nullable Recourse recourse) {
    this.forfeits = forfeits;
    this.game = game;
    this.rows = rows;
    this.cost = cost;
    universal = game.isUniversal(level);
    this.recourse = universal ? null : recourse;
    // A move that costs too much may still win by forfeit, so then only the end checks the cost.
    withCost = !universal && (!game.mayForfeit() || level == game.levels() - 1);
    start = Reason.variable(game.start(level));
    end = Reason.variable(game.start(level + 1));
    point = new long[Reason.variable(game.size())];
    solver.addDependent(game.forfeit(), game.loss() - 1);
    for (int j = 0; j < game.size(); j++) {
      boolean costly = game.model().sense().sign() * game.model().columns().cost().get(j) > 0;
      solver.addVariable(
          game.lower(j), game.upper(j), costly && universal ? game.upper(j) : game.lower(j));
    }
    rows.forEach(row -> solver.addRow(negated(row), -row.limit()));
    for (IntegerRow row : forfeits) {
      excuses.add(solver.addIndicator(negated(row), -row.limit(), 0), 1);
    }
    if (withCost && !game.hasTailCost() && forfeits.isEmpty()) {
      solver.addRow(negated(cost), 0);
    } else if (withCost && !game.hasTailCost()) {
      solver.addClause(excused(new Terms().add(solver.addIndicator(negated(cost), 0, 1), 1)));
    }
  }

  /** Fixes the threshold and the earlier moves. */
  void enter(long[] history) {
    System.arraycopy(history, 0, point, 0, start);
    solver.retract();
    for (int v = 0; v < start; v++) {
      solver.assume(2 * v, point[v]);
    }
  }

  /** Looks for a move that no cut rules out, and puts it in {@link #point}. */
  Cdcl.Outcome propose(long steps, Run run) {
    Cdcl.Outcome outcome = solver.solve(steps);
    if (outcome != Cdcl.Outcome.SATISFIED) {
      return outcome;
    }
    for (int v = start; v < point.length; v++) {
      point[v] = solver.value(2 * v);
    }
    if (recourse != null) {
      tail =
          recourse.complete(
              point, withCost && game.hasTailCost() && forfeit() == null, this::addTailCut, run);
      return tail == null ? Cdcl.Outcome.PAUSED : outcome;
    }
    return outcome;
  }

  /** Adds to a reason what the earlier moves must be for the proposal to keep the mover's rows. */
  void justify(Reason reason) {
    rows.forEach(row -> reason.keep(row, point, start, universal));
    IntegerRow forfeit = forfeit();
    if (recourse != null && tail != null) {
      recourse.justify(
          reason, tail, point, start, withCost && game.hasTailCost() && forfeit == null);
    }
    if (forfeit != null || (withCost && !game.hasTailCost())) {
      reason.keep(forfeit == null ? cost : forfeit, point, start, universal);
    }
  }

  /** Returns the opposite of a universal row that the proposal breaks, if there is one. */
  private @Nullable IntegerRow forfeit() {
    for (IntegerRow row : forfeits) {
      if (row.holdsAt(point)) {
        return row;
      }
    }
    return null;
  }

  private void addTailCut(Reason reason, boolean onCost) {
    Terms cut = reason.cut(point.length);
    solver.addLemma(onCost ? excused(cut) : cut);
  }

  /** Weakens a clause on the cost so that a forfeit satisfies it too. */
  private Terms excused(Terms clause) {
    for (int k = 0; k < excuses.size(); k++) {
      clause.add(excuses.view(k), 1);
    }
    return clause;
  }

  private static Terms negated(IntegerRow row) {
    Terms negated = new Terms();
    for (int k = 0; k < row.size(); k++) {
      negated.add(2 * row.columns()[k], -row.coefficients()[k]);
    }
    return negated;
  }
}
