package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.device.ScenarioKernels;
import org.orthant.internal.device.SparseRows;
import org.orthant.internal.device.Stencil;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.qlp.form.ScenarioTree.Node;
import org.orthant.internal.qlp.uncertainty.UnitBox;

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
  private final List<LocalRows> byStage = new ArrayList<>();
  private final Stencil recourse;

  /**
   * A stage's rows, in terms of what they read and nothing else.
   *
   * @param stages those whose moves the rows read, in ascending order
   * @param universals the universal variables that they read
   */
  private record LocalRows(Stencil stencil, int[] stages, int[] universals) {}

  public Equivalent(StagedProgram game, ScenarioKernels kernels) {
    this.game = game;
    this.kernels = kernels;
    for (int t = 0; t < game.stages(); t++) {
      byStage.add(localRows(t));
    }
    recourse = recourseRows();
  }

  /**
   * Returns the rows of some nodes of one stage, node after node, over the tree's columns and
   * {@link StagedProgram#VALUE}, in no order. The terms of what was played before the tree's root
   * are left out.
   */
  public List<Row> rows(List<Node> nodes) {
    LocalRows local = byStage.get(nodes.get(0).stage());
    int blocks = 1 + local.stages.length;
    int width = local.universals.length;
    int[] firstColumns = new int[nodes.size() * blocks];
    double[] points = new double[nodes.size() * width];
    Arrays.fill(firstColumns, HISTORY);
    for (int k = 0; k < nodes.size(); k++) {
      firstColumns[k * blocks] = StagedProgram.VALUE;
      int wanted = local.stages.length - 1;
      for (Node node = nodes.get(k); node != null && wanted >= 0; node = node.parent()) {
        if (node.stage() == local.stages[wanted]) {
          firstColumns[k * blocks + 1 + wanted--] = node.firstColumn();
        }
      }
      for (int p = 0; p < width; p++) {
        points[k * width + p] = nodes.get(k).scenario().get(local.universals[p]) ? 1 : 0;
      }
    }
    return withoutHistory(local.stencil.assemble(nodes.size(), firstColumns, points));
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

  /** The parameters are the universal variables, and each move that is read is a block. */
  private LocalRows localRows(int stage) {
    SparseRows rows = atWorst(game.rows(stage), game.moveEnd(stage));
    SparseMatrix matrix = rows.matrix();
    BitSet read = new BitSet();
    read.set(StagedProgram.VALUE);
    for (int k = 0; k < matrix.size(); k++) {
      read.set(matrix.index[k]);
    }
    int[] variables = members(read);
    int[] block = new int[variables.length];
    int[] offset = new int[variables.length];
    BitSet stages = new BitSet();
    BitSet universals = new BitSet();
    for (int k = 1, blocks = 0, parameters = 0; k < variables.length; k++) {
      int v = variables[k];
      if (game.isUniversal(v)) {
        universals.set(v);
        block[k] = -1;
        offset[k] = parameters++;
      } else {
        blocks += stages.get(game.stageOf(v)) ? 0 : 1;
        stages.set(game.stageOf(v));
        block[k] = blocks;
        offset[k] = v - game.moveStart(game.stageOf(v));
      }
    }
    for (int k = 0; k < matrix.size(); k++) {
      matrix.index[k] = Arrays.binarySearch(variables, matrix.index[k]);
    }
    Stencil stencil =
        kernels.stencil(rows, block, offset, 1 + stages.cardinality(), universals.cardinality());
    return new LocalRows(stencil, members(stages), members(universals));
  }

  private static int[] members(BitSet set) {
    int[] members = new int[set.cardinality()];
    for (int k = 0, v = -1; k < members.length; k++) {
      v = set.nextSetBit(v + 1);
      members[k] = v;
    }
    return members;
  }

  /**
   * The parameters are all variables before the last move, which is the one block beside the value.
   */
  private Stencil recourseRows() {
    int start = game.moveStart(game.lastStage());
    int end = game.moveEnd(game.lastStage());
    int[] block = new int[end];
    int[] offset = new int[end];
    for (int v = 1; v < end; v++) {
      block[v] = v < start ? -1 : 1;
      offset[v] = v < start ? v : v - start;
    }
    return kernels.stencil(atWorst(game.rows(game.lastStage()), end), block, offset, 2, start);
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
          upper[i] -= UnitBox.worst(row.coefficients()[k]);
        }
      }
      matrix.endLine();
    }
    return new SparseRows(matrix, lower, upper);
  }
}
