package org.orthant.internal.qlp.stage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.orthant.internal.device.Screen;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.uncertainty.UnitBox;

/**
 * The last move as an affine function of some universal variables. With the basis B of a solved
 * corner held fixed, the move is {@code B^-1 (b - U u)} for universal values u, and it is legal
 * wherever it keeps the rows and bounds.
 *
 * <p>That region is worked out from the game's own rows, so an inaccurate solve can make it smaller
 * but never wrong.
 */
public final class BasisPolicy {
  /** Beyond this many basic columns, a dense elimination costs more than the LPs it could save. */
  private static final int LARGEST_BASIS = 400;

  private static final double LEAST_PIVOT = 1e-11;

  private final StagedProgram game;
  private final int stage;
  private final int[] open;

  /** Each variable at the solved corner; those after the last move are zero. */
  private final double[] solved;

  /** How each variable changes with the open ones; empty for a constant. */
  private final double[][] slopes;

  private final double allowance;
  private final double[] region;
  private final double[] regionUpper;
  private int height;

  private BasisPolicy(StagedProgram game, int[] open, double[] point, StageLp lp) {
    this.game = game;
    this.stage = game.lastStage();
    this.open = open;
    solved = point.clone();
    Arrays.fill(solved, game.moveEnd(stage), solved.length, 0);
    solved[StagedProgram.VALUE] = lp.value();
    lp.play(solved);
    slopes = new double[game.size()][];
    Arrays.fill(slopes, new double[0]);
    for (int k = 0; k < open.length; k++) {
      slopes[open[k]] = new double[open.length];
      slopes[open[k]][k] = 1;
    }
    allowance = Math.max(0, lp.violation()) + ElasticLp.PRECISION;
    regionUpper = new double[game.rows(stage).size() + 2 * game.moveSize(stage)];
    region = new double[regionUpper.length * open.length];
  }

  /** Returns the policy of the last stage's LP, which was just solved and feasible at the point. */
  public static Optional<BasisPolicy> of(
      StagedProgram game, int[] open, double[] point, StageLp lp) {
    BasisPolicy policy = new BasisPolicy(game, open, point, lp);
    return policy.followBasis(lp.basis()) ? Optional.of(policy.withRegion()) : Optional.empty();
  }

  /** Stores the corners at which the policy is feasible, and its value as a cut. */
  public void addTo(Screen screen) {
    double[] lower = new double[height];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    screen.addRegion(region, lower, regionUpper);
    double[] value = Arrays.copyOf(slopes[StagedProgram.VALUE], open.length);
    screen.addCut(solved[StagedProgram.VALUE] - atSolvedCorner(value), value);
  }

  /** Finds the slopes of the basic columns that keep the tight rows tight. */
  private boolean followBasis(byte[] basis) {
    List<Row> rows = game.rows(stage);
    int columns = ElasticLp.FIRST_COLUMN + game.moveSize(stage);
    int[] basic = IntStream.range(0, columns).filter(j -> basis[j] == Clp.BASIC).toArray();
    int[] tight =
        IntStream.range(0, rows.size()).filter(i -> basis[columns + i] != Clp.BASIC).toArray();
    int size = basic.length;
    if (size != tight.length || size > LARGEST_BASIS) {
      return false;
    }
    int[] place = new int[game.size()];
    Arrays.fill(place, -1);
    for (int k = 0; k < open.length; k++) {
      place[open[k]] = size + k;
    }
    double[][] system = new double[size][size + open.length];
    for (int b = 0; b < size; b++) {
      if (basic[b] != ElasticLp.VIOLATION) {
        place[variable(basic[b])] = b;
        continue;
      }
      for (double[] equation : system) {
        equation[b] = -1;
      }
    }
    for (int t = 0; t < size; t++) {
      Row row = rows.get(tight[t]);
      for (int k = 0; k < row.size(); k++) {
        int at = place[row.variables()[k]];
        if (at >= 0) {
          system[t][at] = at < size ? row.coefficients()[k] : -row.coefficients()[k];
        }
      }
    }
    if (!solve(system)) {
      return false;
    }
    for (int b = 0; b < size; b++) {
      if (basic[b] != ElasticLp.VIOLATION) {
        slopes[variable(basic[b])] = Arrays.copyOfRange(system[b], size, size + open.length);
      }
    }
    return true;
  }

  private int variable(int column) {
    return column == StagedProgram.VALUE
        ? StagedProgram.VALUE
        : game.moveStart(stage) + column - ElasticLp.FIRST_COLUMN;
  }

  /** Gauss-Jordan elimination. The solutions replace the columns right of the square. */
  private static boolean solve(double[][] system) {
    for (int c = 0; c < system.length; c++) {
      int best = c;
      for (int r = c + 1; r < system.length; r++) {
        best = Math.abs(system[r][c]) > Math.abs(system[best][c]) ? r : best;
      }
      double[] pivotRow = system[best];
      system[best] = system[c];
      system[c] = pivotRow;
      double pivot = pivotRow[c];
      if (Math.abs(pivot) < LEAST_PIVOT) {
        return false;
      }
      for (int j = c; j < pivotRow.length; j++) {
        pivotRow[j] /= pivot;
      }
      for (int r = 0; r < system.length; r++) {
        if (r != c && system[r][c] != 0) {
          add(-system[r][c], pivotRow, system[r], c);
        }
      }
    }
    return true;
  }

  private BasisPolicy withRegion() {
    for (Row row : game.rows(stage)) {
      double[] slope = new double[open.length];
      double room = row.upper() + allowance;
      for (int k = 0; k < row.size(); k++) {
        int v = row.variables()[k];
        double coefficient = row.coefficients()[k];
        room -= v < game.moveEnd(stage) ? coefficient * solved[v] : UnitBox.worst(coefficient);
        add(coefficient, slopes[v], slope, 0);
      }
      require(1, slope, room);
    }
    for (int v = game.moveStart(stage); v < game.moveEnd(stage); v++) {
      if (slopes[v].length > 0) {
        require(1, slopes[v], game.upper(v) - solved[v] + ElasticLp.PRECISION);
        require(-1, slopes[v], solved[v] - game.lower(v) + ElasticLp.PRECISION);
      }
    }
    return this;
  }

  /** Keeps a function from rising by more than {@code room}, unless no corner would let it. */
  private void require(double sign, double[] slope, double room) {
    double upper = room + sign * atSolvedCorner(slope);
    double most = 0;
    for (int k = 0; k < open.length; k++) {
      region[height * open.length + k] = sign * slope[k];
      most += UnitBox.worst(sign * slope[k]);
    }
    if (!(most <= upper)) {
      regionUpper[height++] = upper;
    }
  }

  private double atSolvedCorner(double[] slope) {
    double sum = 0;
    for (int k = 0; k < open.length; k++) {
      sum += slope[k] * solved[open[k]];
    }
    return sum;
  }

  private static void add(double factor, double[] source, double[] target, int first) {
    for (int j = first; j < source.length; j++) {
      target[j] += factor * source[j];
    }
  }
}
