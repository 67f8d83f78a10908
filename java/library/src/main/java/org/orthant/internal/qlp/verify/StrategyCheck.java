package org.orthant.internal.qlp.verify;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;
import org.orthant.internal.qlp.original.LastMove;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.run.Run;

/**
 * Finds the worst cost of a strategy in the model's own units, which is infinite if it breaks a
 * row.
 *
 * <p>On each branch of a plan every column is an affine function of the universal columns that the
 * branch leaves open. A row's worst case there is its value with all of them low plus its positive
 * slopes, so one pass covers all scenarios of the branch. Only a last move that is left to an LP
 * has to be tried corner by corner. If those corners are too many, just some given ones are played.
 */
final class StrategyCheck {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A column may pass a bound by this share of 1 plus its size, if its rows can bear that. */
  private static final double BOUND_MISS = 1e-7;

  /** In a game that is not small, a row may also miss by this share of the sizes of its slopes. */
  private static final double SLOPE_MISS = 1e-10;

  private final StagedModel staged;
  private final Layout layout;
  private final Run run;

  /** The branch so far, with each open universal column at its lower bound. */
  private final double[] play;

  /** The universal columns that have a range, and that the branch has not asked for. */
  private final BitSet open = new BitSet();

  /** The universal columns whose values the LP of the last move depends on. */
  private final BitSet seenByLastMove = new BitSet();

  private final Row[] noSlopes;
  private final IdentityHashMap<Row[], Effect[]> effects = new IdentityHashMap<>();
  private final boolean complete;
  private double cost = -INFINITY;
  private BitSet worstScenario = new BitSet();

  /** What a universal column adds to each existential column and each row over its range. */
  private record Effect(Row columns, Row rows) {}

  /** Checks a strategy, with at most {@code mostLps} last moves or else those of the samples. */
  StrategyCheck(QlpStrategy strategy, double mostLps, List<BitSet> samples, Run run) {
    this.run = run;
    staged = strategy.staged();
    layout = staged.layout();
    play = new double[layout.size()];
    noSlopes = Row.emptyTable(layout.size());
    for (int j = 0; j < play.length; j++) {
      if (layout.universal().get(j)) {
        play[j] = staged.bound(j, false);
        open.set(j, staged.bound(j, true) > play[j]);
      }
    }
    for (int row : staged.rows(layout.lastStage())) {
      for (int j : staged.terms(row).variables()) {
        seenByLastMove.set(j, open.get(j) && j < layout.start(layout.lastStage()));
      }
    }
    complete = lpCount(strategy.plan(), seenByLastMove.cardinality()) <= mostLps;
    visit(strategy.plan());
    for (int k = 0; k < samples.size() && !complete && cost < INFINITY; k++) {
      follow(strategy.plan(), samples.get(k));
    }
  }

  /** Returns the worst cost that was found. */
  double cost() {
    return cost;
  }

  /** Returns whether every scenario was covered. */
  boolean isComplete() {
    return complete;
  }

  /** Returns the universal moves up to the last move that had the worst cost. */
  BitSet worstScenario() {
    return worstScenario;
  }

  private double lpCount(Plan plan, int unasked) {
    if (plan instanceof Plan.Split split) {
      int left = unasked - (seenByLastMove.get(split.variable()) ? 1 : 0);
      return lpCount(split.low(), left) + lpCount(split.high(), left);
    }
    if (plan instanceof Plan.Move move) {
      return lpCount(move.next(), unasked);
    }
    return plan instanceof Plan.Recourse ? Math.scalb(1.0, unasked) : 0;
  }

  private void visit(Plan plan) {
    if (cost == INFINITY) {
      return;
    }
    run.throwIfStopped();
    if (plan instanceof Plan.Split split) {
      visitBoth(split.variable(), split.low(), split.high());
    } else if (plan instanceof Plan.Move move) {
      place(move);
      checkStages(move.stage(), move.stage(), noSlopes);
      visit(move.next());
    } else if (plan instanceof Plan.Affine affine) {
      int start = layout.start(affine.stage());
      for (int j = start; j < play.length; j++) {
        play[j] = layout.universal().get(j) ? play[j] : affine.intercept()[j - start];
      }
      checkStages(affine.stage(), layout.lastStage(), affine.slopes());
    } else if (complete) {
      int j = seenByLastMove.nextSetBit(0);
      while (j >= 0 && !open.get(j)) {
        j = seenByLastMove.nextSetBit(j + 1);
      }
      if (j >= 0) {
        visitBoth(j, plan, plan);
      } else {
        checkLastMove();
      }
    }
  }

  private void visitBoth(int column, Plan low, Plan high) {
    boolean wasOpen = open.get(column);
    open.clear(column);
    play[column] = staged.bound(column, true);
    visit(high);
    play[column] = staged.bound(column, false);
    visit(low);
    open.set(column, wasOpen);
  }

  /** Plays one scenario, and checks its last move if that is left to an LP. */
  private void follow(Plan plan, BitSet scenario) {
    if (plan instanceof Plan.Split split) {
      follow(scenario.get(split.variable()) ? split.high() : split.low(), scenario);
    } else if (plan instanceof Plan.Move move) {
      place(move);
      follow(move.next(), scenario);
    } else if (plan instanceof Plan.Recourse) {
      BitSet played = staged.universalsBefore(layout.lastStage());
      open.andNot(played);
      for (int j = played.nextSetBit(0); j >= 0; j = played.nextSetBit(j + 1)) {
        play[j] = staged.bound(j, scenario.get(j));
      }
      checkLastMove();
    }
  }

  private void place(Plan.Move move) {
    System.arraycopy(move.values(), 0, play, layout.start(move.stage()), move.values().length);
  }

  private void checkLastMove() {
    if (LastMove.complete(staged, play, run)) {
      checkStages(layout.lastStage(), layout.lastStage(), noSlopes);
    } else {
      note(INFINITY);
    }
  }

  /**
   * Checks the rows of some stages. Play puts a column that passes a bound back on it, so that
   * distance counts against each of the column's rows, and against the cost. A term's size is the
   * least that it has on the branch, since a miss may lie there.
   */
  private void checkStages(int first, int last, Row[] slopes) {
    double[] rowRise = new double[staged.costRow() + 1];
    double[] rowFall = new double[rowRise.length];
    double[] rise = new double[play.length];
    double[] fall = new double[play.length];
    Effect[] table = effects(slopes);
    for (int u = open.nextSetBit(0); u >= 0; u = open.nextSetBit(u + 1)) {
      spread(table[u].rows, rowRise, rowFall);
      spread(table[u].columns, rise, fall);
    }
    double[] outside = new double[play.length];
    double[] least = new double[play.length];
    for (int j = 0; j < layout.end(last); j++) {
      double above = play[j] + rise[j] - staged.bound(j, true);
      outside[j] = Math.max(0, Math.max(above, staged.bound(j, false) - play[j] + fall[j]));
      least[j] = Math.max(0, Math.max(play[j] - fall[j], -play[j] - rise[j]));
      if (staged.bound(j, false) > staged.bound(j, true)
          || !(outside[j] <= BOUND_MISS * (1 + least[j]))) {
        note(INFINITY);
      }
    }
    for (int t = first; t <= last; t++) {
      for (int row : staged.rows(t)) {
        Row terms = staged.terms(row);
        double activity = 0;
        double doubt = 0;
        double size = 0;
        double swing = 0;
        for (int k = 0; k < terms.size(); k++) {
          int j = terms.variables()[k];
          activity += terms.coefficients()[k] * play[j];
          doubt += Math.abs(terms.coefficients()[k]) * outside[j];
          size += staged.size(terms.coefficients()[k], least[j]);
          swing += Math.abs(terms.coefficients()[k]) * (rise[j] + fall[j]);
        }
        double above = activity + rowRise[row] - staged.side(row, 1);
        double miss = doubt + Math.max(above, staged.side(row, -1) - activity + rowFall[row]);
        if (row == staged.costRow()) {
          note(Double.isNaN(miss) ? INFINITY : miss);
        } else if (!(miss
            <= staged.tolerance(size) + (staged.isSmall() ? 0 : SLOPE_MISS * swing))) {
          note(INFINITY);
        }
      }
    }
  }

  private static void spread(Row effect, double[] rise, double[] fall) {
    for (int k = 0; k < effect.size(); k++) {
      double slope = effect.coefficients()[k];
      (slope > 0 ? rise : fall)[effect.variables()[k]] += Math.abs(slope);
    }
  }

  private Effect[] effects(Row[] slopes) {
    Effect[] table = effects.get(slopes);
    if (table == null) {
      table = new Effect[play.length];
      BitSet universal = layout.universal();
      SparseSum rows = new SparseSum(staged.costRow() + 1);
      for (int u = universal.nextSetBit(0); u >= 0; u = universal.nextSetBit(u + 1)) {
        run.throwIfStopped();
        rows.add(staged.bound(u, true) - staged.bound(u, false), staged.columns(), u);
        rows.add(slopes[u], staged.columns());
        table[u] = new Effect(slopes[u], rows.take());
      }
      effects.put(slopes, table);
    }
    return table;
  }

  private void note(double found) {
    if (found > cost) {
      cost = found;
      worstScenario = staged.universalsBefore(layout.lastStage());
      for (int j = worstScenario.nextSetBit(0); j >= 0; j = worstScenario.nextSetBit(j + 1)) {
        worstScenario.set(j, play[j] > staged.bound(j, false));
      }
    }
  }
}
