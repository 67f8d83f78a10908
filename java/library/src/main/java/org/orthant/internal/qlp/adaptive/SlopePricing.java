package org.orthant.internal.qlp.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.run.Run;

/**
 * Finds the slopes that a {@link RestrictedAffineLp} lacks. Once room has a price, the affine LP
 * falls apart by universal variable (Dantzig and Wolfe, Decomposition Principle for Linear
 * Programs): each wants the answers whose margins cost least. That is an LP over the equalities and
 * the rows that have a price, in which only sides and bounds depend on the variable.
 */
final class SlopePricing implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final StagedProgram game;
  private final Run run;

  /** The later variables. The k-th has its rise in column 2k, and its fall in the next. */
  private final int[] moves;

  private final List<Band> bands = new ArrayList<>();
  private final Clp lp;

  /** Every unit of slope also pays a toll, so that of equally good answers the least is found. */
  SlopePricing(StagedProgram game, RoomPrices prices, double toll, Run run) {
    this.game = game;
    this.run = run;
    moves =
        IntStream.range(game.moveEnd(0), game.size()).filter(v -> !game.isUniversal(v)).toArray();
    LinearProgram program = new LinearProgram();
    for (int v : moves) {
      program.addColumn(0, 0, prices.rise()[v] + toll);
      program.addColumn(0, 0, prices.fall()[v] + toll);
    }
    for (Band band : Band.all(game)) {
      double above = prices.rows()[band.row()];
      double below = band.hasOpposite() ? prices.rows()[band.opposite()] : 0;
      if (band.row() >= game.rows(0).size()
          && (band.isEquality() || above + below > ElasticLp.PRECISION)) {
        addRow(band, above, below, program);
      }
    }
    lp = new Clp(program);
    lp.configure(ElasticLp.PRECISION, ElasticLp.PRECISION, false);
  }

  private void addRow(Band band, double above, double below, LinearProgram program) {
    Row row = game.row(band.row());
    for (int k = 0; k < row.size(); k++) {
      int place = Arrays.binarySearch(moves, row.variables()[k]);
      if (place >= 0) {
        program.addEntry(2 * place, row.coefficients()[k]);
        program.addEntry(2 * place + 1, -row.coefficients()[k]);
      }
    }
    if (!band.isEquality()) {
      program.addEntry(program.addColumn(0, INFINITY, above), -1);
    }
    if (!band.isEquality() && band.hasOpposite()) {
      program.addEntry(program.addColumn(0, INFINITY, below), 1);
    }
    program.endRow(0, 0);
    bands.add(band);
  }

  /** Returns the cheapest answers to a universal variable, or none if the LP fails. */
  Row cheapest(int universal) {
    double[] lower = new double[bands.size()];
    double[] upper = new double[bands.size()];
    for (int i = 0; i < upper.length; i++) {
      upper[i] = -game.row(bands.get(i).row()).coefficientOf(universal);
      lower[i] = bands.get(i).hasOpposite() ? upper[i] : -INFINITY;
    }
    lp.setRowBounds(0, lower, upper);
    double[] most = new double[2 * moves.length];
    Arrays.setAll(most, j -> moves[j / 2] > universal ? INFINITY : 0);
    lp.setColumnBounds(0, new double[most.length], most);
    LpStatus status = lp.solve(Clp.Algorithm.DUAL, run);
    run.throwIfStopped();
    SparseSum move = new SparseSum(game.size());
    double[] values = lp.values();
    for (int k = 0; k < moves.length && status == LpStatus.OPTIMAL; k++) {
      if (values[2 * k] + values[2 * k + 1] > ElasticLp.PRECISION) {
        move.add(moves[k], values[2 * k] - values[2 * k + 1]);
      }
    }
    return move.take();
  }

  @Override
  public void close() {
    lp.close();
  }
}
