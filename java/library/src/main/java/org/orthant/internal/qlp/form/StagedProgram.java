package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.linear.SparseMatrix;

/**
 * A QLP in the one form that every method works on: minimise variable {@link #VALUE} subject to
 * inequalities, where each universal variable lies between 0 and 1. The objective is the last row,
 * {@code costs - VALUE <= 0}, so for a fixed value the game is one of feasibility alone.
 *
 * <p>Variables are numbered in playing order. A <em>stage</em> is a universal block followed by an
 * existential move; either may be empty, and the first stage has no universal block. Universal
 * variables may trail the last stage. A row belongs to the stage of its last existential variable,
 * where it has to hold for the worst values of the universal variables still to come. A
 * <em>scenario</em> is the set of universal variables that are at 1.
 */
public final class StagedProgram {
  /** The variable that bounds the objective. It comes before every stage. */
  public static final int VALUE = 0;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final int[] blockStarts;
  private final int[] moveStarts;
  private final double[] lower;
  private final double[] upper;
  private final int[] stageOf;
  private final BitSet universal = new BitSet();
  private final List<Row> rows = new ArrayList<>();
  private final int[] firstRows;
  private final SparseMatrix columns;

  StagedProgram(
      int[] blockStarts, int[] moveStarts, double[] lower, double[] upper, List<Row> unsorted) {
    this.blockStarts = blockStarts;
    this.moveStarts = moveStarts;
    this.lower = lower;
    this.upper = upper;
    stageOf = new int[lower.length];
    List<List<Row>> byStage = new ArrayList<>();
    for (int t = 0; t < stages(); t++) {
      universal.set(blockStart(t), moveStart(t));
      for (int v = blockStart(t); v < moveEnd(t); v++) {
        stageOf[v] = t;
      }
      byStage.add(new ArrayList<>());
    }
    universal.set(moveEnd(lastStage()), size());
    for (Row row : unsorted) {
      byStage.get(stageOf(row)).add(row);
    }
    firstRows = new int[stages() + 1];
    for (int t = 0; t < stages(); t++) {
      rows.addAll(byStage.get(t));
      firstRows[t + 1] = rows.size();
    }
    columns = SparseSum.columnsOf(rows, size());
    assert rows.get(rows.size() - 1).coefficientOf(VALUE) == -1 : "the objective is the last row";
  }

  private int stageOf(Row row) {
    int stage = 0;
    for (int v : row.variables()) {
      if (!isUniversal(v)) {
        stage = Math.max(stage, v == VALUE ? lastStage() : stageOf[v]);
      }
    }
    return stage;
  }

  /** Returns whether the bounds of the variables alone keep the value from falling for ever. */
  public boolean hasBoundedCosts() {
    Row costs = objective();
    for (int k = 0; k < costs.size(); k++) {
      int v = costs.variables()[k];
      if (v != VALUE && Double.isInfinite(costs.coefficients()[k] > 0 ? lower[v] : upper[v])) {
        return false;
      }
    }
    return true;
  }

  /** Returns the same game with an objective of zero. */
  public StagedProgram withoutObjective() {
    List<Row> changed = new ArrayList<>(rows);
    changed.set(rows.size() - 1, new Row(new int[] {VALUE}, new double[] {-1}, 0));
    return new StagedProgram(blockStarts, moveStarts, lower, upper, changed);
  }

  /** Returns a short text that tells this game from another form of the same model. */
  public String digest() {
    long hash = Arrays.hashCode(blockStarts) + ((long) Arrays.hashCode(moveStarts) << 32);
    hash = MIXER * (MIXER * hash + Arrays.hashCode(lower)) + Arrays.hashCode(upper);
    for (Row row : rows) {
      hash = MIXER * hash + Arrays.hashCode(row.variables());
      for (double coefficient : row.coefficients()) {
        hash = MIXER * Long.rotateLeft(hash, 29) + Double.doubleToLongBits(coefficient);
      }
      hash = MIXER * Long.rotateLeft(hash, 29) + Double.doubleToLongBits(row.upper());
    }
    return Long.toHexString(hash);
  }

  /** Returns the number of variables. */
  public int size() {
    return lower.length;
  }

  public int stages() {
    return moveStarts.length;
  }

  public int lastStage() {
    return stages() - 1;
  }

  /** Returns the first universal variable of a stage. Its block ends at {@link #moveStart}. */
  public int blockStart(int stage) {
    return blockStarts[stage];
  }

  public int blockSize(int stage) {
    return moveStart(stage) - blockStart(stage);
  }

  /** Returns the first existential variable of a stage. */
  public int moveStart(int stage) {
    return moveStarts[stage];
  }

  public int moveEnd(int stage) {
    return blockStarts[stage + 1];
  }

  public int moveSize(int stage) {
    return moveEnd(stage) - moveStart(stage);
  }

  /** Returns the stage of an existential variable. */
  public int stageOf(int variable) {
    return stageOf[variable];
  }

  public boolean isUniversal(int variable) {
    return universal.get(variable);
  }

  /** Returns a fresh set of the universal variables from {@code start} up to {@code end}. */
  public BitSet universals(int start, int end) {
    BitSet range = new BitSet();
    range.set(start, Math.max(start, end));
    range.and(universal);
    return range;
  }

  /** Returns how many universal variables come after a stage's move and before the last move. */
  public int branchingAfter(int stage) {
    return universals(moveEnd(stage), moveStart(lastStage())).cardinality();
  }

  public double lower(int variable) {
    return lower[variable];
  }

  public double upper(int variable) {
    return upper[variable];
  }

  /** Returns a row by its place among all, which is by stage. */
  public Row row(int index) {
    return rows.get(index);
  }

  /** Returns the last row, which bounds the costs by the value. */
  public Row objective() {
    return rows.get(rows.size() - 1);
  }

  /** Returns the coefficients of each variable, indexed by the place of the row. */
  public SparseMatrix columns() {
    return columns;
  }

  /** Returns the rows of one stage. */
  public List<Row> rows(int stage) {
    return rows.subList(firstRows[stage], firstRows[stage + 1]);
  }

  /** Returns the rows of a stage and of all later ones. */
  public List<Row> rowsFrom(int stage) {
    return rows.subList(firstRows[stage], rows.size());
  }
}
