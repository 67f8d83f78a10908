package org.orthant.internal.qlp.dynamic.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One stage of a {@link StateForm}: a universal block, the existential move that answers it, and
 * the rows whose last column is in one of the two. Either block may be empty.
 *
 * <p>The stage numbers its own variables: first the state that it receives, then the universal
 * block, then the move. Its rows and the state that it passes on are linear in these alone.
 *
 * @param start the model's first column of the universal block
 * @param moveStart the model's first column of the move
 * @param end the model's column after the move
 * @param stateSize the dimension of the state that the stage receives
 * @param costs the minimised cost of each of the stage's variables
 * @param lower the lower bound of each of them, which for the state is infinite
 * @param upper the upper bound of each of them
 * @param rows the rows that close in this stage
 * @param next the coordinates of the state that it passes on
 */
public record StageForm(
    int start,
    int moveStart,
    int end,
    int stateSize,
    double[] costs,
    double[] lower,
    double[] upper,
    List<StageRow> rows,
    List<Coordinate> next) {

  /** The model's row {@code row} times {@code scale}, as {@code lower <= form <= upper}. */
  public record StageRow(int row, double scale, LinearForm form, double lower, double upper) {}

  /** The part of the model's row {@code row} that has been played so far, times {@code scale}. */
  public record Coordinate(int row, double scale, LinearForm form) {}

  public int blockSize() {
    return moveStart - start;
  }

  /** Returns how many variables are given when the move is chosen: the state and the block. */
  public int inputs() {
    return stateSize + blockSize();
  }

  public int variables() {
    return costs.length;
  }

  public int nextSize() {
    return next.size();
  }

  /** Returns the state that follows from values of the stage's variables. */
  public double[] nextState(double[] point) {
    double[] state = new double[next.size()];
    for (int k = 0; k < state.length; k++) {
      state[k] = next.get(k).form().at(point);
    }
    return state;
  }

  /** Returns the same stage with no costs. */
  public StageForm withoutCosts() {
    double[] none = new double[costs.length];
    return new StageForm(start, moveStart, end, stateSize, none, lower, upper, rows, next);
  }

  /**
   * Returns the same stage with one more coordinate at the end of both states: the allowance, which
   * is what the rest of the game may still cost at worst. The stage's cost is taken off it.
   */
  public StageForm withAllowance() {
    List<StageRow> shiftedRows = new ArrayList<>();
    for (StageRow row : rows) {
      LinearForm form = row.form().skipping(stateSize);
      shiftedRows.add(new StageRow(row.row(), row.scale(), form, row.lower(), row.upper()));
    }
    List<Coordinate> longer = new ArrayList<>();
    for (Coordinate old : next) {
      longer.add(new Coordinate(old.row(), old.scale(), old.form().skipping(stateSize)));
    }
    double[] left = inserted(Arrays.stream(costs).map(cost -> -cost).toArray(), 1);
    longer.add(
        new Coordinate(-1, 1, new LinearForm(IntStream.range(0, left.length).toArray(), left)));
    return new StageForm(
        start,
        moveStart,
        end,
        stateSize + 1,
        inserted(costs, 0),
        inserted(lower, Double.NEGATIVE_INFINITY),
        inserted(upper, Double.POSITIVE_INFINITY),
        shiftedRows,
        longer);
  }

  private double[] inserted(double[] byVariable, double forAllowance) {
    double[] longer = Arrays.copyOf(byVariable, byVariable.length + 1);
    System.arraycopy(byVariable, stateSize, longer, stateSize + 1, byVariable.length - stateSize);
    longer[stateSize] = forAllowance;
    return longer;
  }

  public double costAt(double[] point) {
    double sum = 0;
    for (int v = stateSize; v < costs.length; v++) {
      sum += costs[v] * point[v];
    }
    return sum;
  }
}
