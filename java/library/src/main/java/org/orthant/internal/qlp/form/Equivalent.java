package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.device.ScenarioKernels;
import org.orthant.internal.device.SparseRows;
import org.orthant.internal.device.Stencil;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.qlp.form.ScenarioTree.Node;

/**
 * Builds the rows of a game's deterministic equivalent on the run's device. Each node of a scenario
 * tree gets a copy of its stage's rows, with its own columns and with the universal values moved to
 * the sides. Safe to share between threads.
 */
public final class Equivalent {
  /**
   * The first column of a move that is history. Its entries get negative columns and are dropped.
   */
  private static final int HISTORY = Integer.MIN_VALUE;

  private final StagedProgram game;
  private final ScenarioKernels kernels;
  private final List<Stencil> byStage = new ArrayList<>();
  private final Stencil recourse;

  public Equivalent(StagedProgram game, ScenarioKernels kernels) {
    this.game = game;
    this.kernels = kernels;
    for (int t = 0; t < game.stages(); t++) {
      byStage.add(stencil(t, 1));
    }
    recourse = stencil(game.lastStage(), game.moveStart(game.lastStage()));
  }

  /**
   * Returns the rows of some nodes of one stage, node after node, over the tree's columns and
   * {@link StagedProgram#VALUE}, in no order. The terms of what was played before the tree's root
   * are left out.
   */
  public List<Row> rows(List<Node> nodes) {
    int stage = nodes.get(0).stage();
    int blocks = stage + 2;
    int width = game.moveStart(stage);
    int[] firstColumns = new int[nodes.size() * blocks];
    double[] points = new double[nodes.size() * width];
    Arrays.fill(firstColumns, HISTORY);
    for (int k = 0; k < nodes.size(); k++) {
      firstColumns[k * blocks] = StagedProgram.VALUE;
      for (Node node = nodes.get(k); node != null; node = node.parent()) {
        firstColumns[k * blocks + 1 + node.stage()] = node.firstColumn();
      }
      var scenario = nodes.get(k).scenario();
      for (int v = scenario.nextSetBit(0); v >= 0 && v < width; v = scenario.nextSetBit(v + 1)) {
        points[k * width + v] = 1;
      }
    }
    return withoutHistory(byStage.get(stage).assemble(nodes.size(), firstColumns, points));
  }

  /**
   * Returns the right-hand sides of the last stage's rows after each of some histories.
   *
   * @param histories one after another, each with the values of all variables before the last move
   */
  public double[] recourseSides(int count, double[] histories) {
    return recourse.bounds(count, histories).upper();
  }

  private static List<Row> withoutHistory(SparseRows system) {
    SparseMatrix matrix = system.matrix();
    List<Row> rows = new ArrayList<>(matrix.count());
    for (int i = 0; i < matrix.count(); i++) {
      int[] columns = new int[matrix.length(i)];
      double[] coefficients = new double[columns.length];
      int size = 0;
      for (int k = matrix.start[i]; k < matrix.start[i + 1]; k++) {
        if (matrix.index[k] >= 0) {
          columns[size] = matrix.index[k];
          coefficients[size++] = matrix.value[k];
        }
      }
      rows.add(
          new Row(
              Arrays.copyOf(columns, size), Arrays.copyOf(coefficients, size), system.upper()[i]));
    }
    return rows;
  }

  /** The parameters are the universal variables, and the existential ones before {@code known}. */
  private Stencil stencil(int stage, int known) {
    int end = game.moveEnd(stage);
    int[] block = new int[end];
    int[] offset = new int[end];
    for (int v = 1; v < end; v++) {
      boolean parameter = v < known || game.isUniversal(v);
      block[v] = parameter ? -1 : 1 + game.stageOf(v);
      offset[v] = parameter ? v : v - game.moveStart(game.stageOf(v));
    }
    return kernels.stencil(
        atWorst(game.rows(stage), end), block, offset, stage + 2, game.moveStart(stage));
  }

  /** Replaces the variables from {@code end} on, which are all universal, by their worst values. */
  private static SparseRows atWorst(List<Row> rows, int end) {
    SparseMatrix matrix = new SparseMatrix(rows.size(), rows.size());
    double[] lower = new double[rows.size()];
    double[] upper = new double[rows.size()];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      upper[i] = row.upper();
      for (int k = 0; k < row.size(); k++) {
        if (row.variables()[k] < end) {
          matrix.add(row.variables()[k], row.coefficients()[k]);
        } else {
          upper[i] -= Math.max(0, row.coefficients()[k]);
        }
      }
      matrix.endLine();
    }
    return new SparseRows(matrix, lower, upper);
  }
}
