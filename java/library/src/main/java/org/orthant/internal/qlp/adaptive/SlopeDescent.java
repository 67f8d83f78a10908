package org.orthant.internal.qlp.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.qlp.uncertainty.UnitBox;
import org.orthant.internal.run.Run;

/**
 * Improves an affine policy by block coordinate descent. One step finds the best intercept together
 * with the best slopes in one universal variable u, and leaves all other slopes as they are.
 *
 * <p>One end of u's range is guessed to be the dear one. A later variable is {@code base + dear}
 * there and {@code base + cheap} at the other end, where dear and cheap are not negative. Each row
 * is stated for both ends, with the {@link Margins} of the other universal variables taken from its
 * side. The cost is that of the dear end, plus the excess of the other over it. So the LP is as
 * large as two scenarios, however many universal variables there are, and from step to step only
 * its sides and bounds change.
 *
 * <p>Slopes use up room in rows and bounds that other slopes could use. They therefore pay a small
 * toll on their size, which keeps those that gain nothing at zero.
 */
final class SlopeDescent implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static final int EXCESS = 0;

  private final StagedProgram game;
  private final Run run;
  private final int objective;
  private final BitSet universals;

  /** The scenario that is guessed to cost most. */
  private final BitSet guess;

  /** Each variable's base column. After the first stage, its dear and its cheap part follow. */
  private final int[] columnOf;

  private final List<Line> lines = new ArrayList<>();

  /**
   * The later variables with an upper bound. Their rows follow the lines, and that of the excess is
   * last.
   */
  private final List<Integer> capped = new ArrayList<>();

  private final Clp lp;
  private Slopes slopes;
  private double[] intercept = {};

  /** A band at one end of the range of u. */
  private record Line(Band band, Level level) {}

  private enum Level {
    DEAR,
    CHEAP,
    /** The row has no later variable, so one line does for both. */
    WORST
  }

  SlopeDescent(StagedProgram game, Slopes start, BitSet guess, double toll, Run run) {
    this.guess = guess;
    this.game = game;
    this.run = run;
    slopes = start;
    objective = game.rowsFrom(0).size() - 1;
    universals = game.universals(0, game.size());
    columnOf = new int[game.size()];
    LinearProgram program = new LinearProgram();
    program.addColumn(0, INFINITY, 1);
    for (int v = 1; v < game.size(); v++) {
      if (!game.isUniversal(v)) {
        columnOf[v] = program.addColumn(0, 0, 0);
      }
      if (isLater(v)) {
        program.addColumn(0, 0, 0);
        program.addColumn(0, 0, 0);
      }
    }
    addLines(program);
    addCaps(program);
    addExcess(program);
    lp = new Clp(program);
    lp.configure(ElasticLp.PRECISION, ElasticLp.PRECISION, false);
    setCosts(toll);
  }

  private boolean isLater(int v) {
    return v >= game.moveEnd(0) && !game.isUniversal(v);
  }

  private void addLines(LinearProgram program) {
    List<Band> bands = Band.all(game);
    for (Band band : bands.subList(0, bands.size() - 1)) {
      if (band.row() < game.rows(0).size()) {
        addLine(new Line(band, Level.WORST), program);
      } else {
        addLine(new Line(band, Level.DEAR), program);
        addLine(new Line(band, Level.CHEAP), program);
      }
    }
  }

  private void addLine(Line line, LinearProgram program) {
    Row row = game.row(line.band.row());
    for (int k = 0; k < row.size(); k++) {
      int v = row.variables()[k];
      if (!game.isUniversal(v)) {
        program.addEntry(columnOf[v], row.coefficients()[k]);
      }
      if (isLater(v)) {
        program.addEntry(columnOf[v] + (line.level == Level.DEAR ? 1 : 2), row.coefficients()[k]);
      }
    }
    program.endRow(0, 0);
    lines.add(line);
  }

  private void addCaps(LinearProgram program) {
    for (int v = 1; v < game.size(); v++) {
      if (isLater(v) && game.upper(v) < INFINITY) {
        for (int part = 0; part < 3; part++) {
          program.addEntry(columnOf[v] + part, 1);
        }
        program.endRow(0, 0);
        capped.add(v);
      }
    }
  }

  private void addExcess(LinearProgram program) {
    Row costs = game.row(objective);
    program.addEntry(EXCESS, -1);
    for (int k = 0; k < costs.size(); k++) {
      int v = costs.variables()[k];
      if (isLater(v)) {
        program.addEntry(columnOf[v] + 1, -costs.coefficients()[k]);
        program.addEntry(columnOf[v] + 2, costs.coefficients()[k]);
      }
    }
    program.endRow(0, 0);
  }

  /** Returns the policy of the last step. */
  Policy policy() {
    return new Policy(intercept, slopes);
  }

  /** The toll is what a unit of any slope costs, in units of the value. */
  private void setCosts(double toll) {
    double[] costs = new double[lp.columnCount()];
    costs[EXCESS] = 1;
    for (int v = 1; v < game.size(); v++) {
      double cost = game.row(objective).coefficientOf(v);
      if (!game.isUniversal(v)) {
        costs[columnOf[v]] = cost;
      }
      if (isLater(v)) {
        costs[columnOf[v] + 1] = cost + toll;
        costs[columnOf[v] + 2] = toll;
      }
    }
    lp.setCosts(0, costs);
  }

  /** Takes one step, and returns whether the LP was solved. If not, the policy is as it was. */
  boolean step(int universal) {
    BitSet others = (BitSet) universals.clone();
    others.clear(universal);
    Margins margins = Margins.of(game, slopes, others);
    if (intercept.length > 0) {
      giveWay(margins);
    }
    setSides(universal, margins);
    setBounds(universal, margins);
    LpStatus status =
        lp.solve(intercept.length == 0 ? Clp.Algorithm.PRESOLVE_DUAL : Clp.Algorithm.DUAL, run);
    run.throwIfStopped();
    if (status != LpStatus.OPTIMAL) {
      return false;
    }
    take(universal, lp.valuesAtBasis(run));
    return true;
  }

  /**
   * Rounding lets the present policy miss its rows and bounds by a trace. They give way by as much,
   * or the traces of all steps together would leave the LP no point.
   */
  private void giveWay(Margins margins) {
    Margins all = Margins.of(game, slopes, universals);
    for (int i = 0; i < objective; i++) {
      margins.rows()[i] -= Math.max(0, game.row(i).violation(intercept) + all.rows()[i]);
    }
    for (int v = 1; v < game.size(); v++) {
      margins.fall()[v] -= Math.max(0, game.lower(v) - intercept[v] + all.fall()[v]);
      margins.rise()[v] -= Math.max(0, intercept[v] + all.rise()[v] - game.upper(v));
    }
  }

  private void setSides(int universal, Margins margins) {
    double[] direct = new double[margins.rows().length];
    game.columns().addTo(direct, universal, 1);
    boolean high = guess.get(universal);
    double[] lower = new double[lp.rowCount()];
    double[] upper = new double[lower.length];
    Arrays.fill(lower, -INFINITY);
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      upper[i] = side(line.band.row(), line.level, high, direct, margins);
      if (line.band.hasOpposite()) {
        // Rounding in the margins may make the two sides of an equality cross.
        lower[i] =
            Math.min(upper[i], -side(line.band.opposite(), line.level, high, direct, margins));
      }
    }
    for (int k = 0; k < capped.size(); k++) {
      upper[lines.size() + k] = most(capped.get(k), margins);
    }
    upper[upper.length - 1] = high ? direct[objective] : -direct[objective];
    lp.setRowBounds(0, lower, upper);
  }

  private double side(int row, Level level, boolean high, double[] direct, Margins margins) {
    double own =
        switch (level) {
          case DEAR -> high ? direct[row] : 0;
          case CHEAP -> high ? 0 : direct[row];
          case WORST -> UnitBox.worst(direct[row]);
        };
    return game.row(row).upper() - margins.rows()[row] - own;
  }

  private double least(int v, Margins margins) {
    return game.lower(v) + margins.fall()[v];
  }

  private double most(int v, Margins margins) {
    return Math.max(least(v, margins), game.upper(v) - margins.rise()[v]);
  }

  /** A variable that is played before u has no slope in it. */
  private void setBounds(int universal, Margins margins) {
    double[] lower = new double[lp.columnCount()];
    double[] upper = new double[lower.length];
    upper[EXCESS] = INFINITY;
    for (int v = 1; v < game.size(); v++) {
      if (!game.isUniversal(v)) {
        lower[columnOf[v]] = least(v, margins);
        upper[columnOf[v]] = most(v, margins);
      }
      if (isLater(v) && v > universal) {
        Arrays.fill(upper, columnOf[v] + 1, columnOf[v] + 3, INFINITY);
      }
    }
    lp.setColumnBounds(0, lower, upper);
  }

  private void take(int universal, double[] values) {
    SparseSum move = new SparseSum(game.size());
    intercept = new double[game.size()];
    for (int v = 1; v < game.size(); v++) {
      if (!game.isUniversal(v)) {
        intercept[v] = values[columnOf[v]];
      }
      if (isLater(v) && v > universal) {
        double atZero = values[columnOf[v] + (guess.get(universal) ? 2 : 1)];

        intercept[v] += atZero;
        move.add(v, Row.sum(values[columnOf[v] + (guess.get(universal) ? 1 : 2)], -atZero));
      }
    }
    slopes = slopes.with(game, universal, move.take());
  }

  @Override
  public void close() {
    lp.close();
  }
}
