package org.orthant.internal.qlp.dynamic.value;

import java.util.Arrays;
import org.orthant.internal.lp.LpStatus;

/**
 * A small dense LP whose rows and columns can be exchanged between solves without losing the basis.
 * A stage's LP has thousands of cuts or points, of which only a handful matter at a time; they take
 * turns in a few slots. A warm solve then costs about a microsecond a pivot, where a general solver
 * would spend a hundred on setting itself up again.
 *
 * <p>It minimises {@code costs . z} within bounds on each column z and on each row's activity. The
 * {@link SlotDictionary} says how variables are numbered. Nothing here is trusted: callers verify
 * the solution or the multipliers on their own data.
 */
final class SlotLp {

  /** A pivot below this share of the largest entry in its row or column is small. */
  private static final double SMALL_PIVOT = 1e-5;

  /** A violation below this share of its size may be the drift of the dictionary. */
  private static final double NEAR_MISS = 1e-7;

  final int rows;
  final int columns;
  final double[][] matrix;
  final double[] costs;
  final double[] lower;
  final double[] upper;

  /** After an optimal solve, the value of each variable. */
  final double[] values;

  /** The rows' duals, or a Farkas ray after an infeasible solve; positive on a lower side. */
  final double[] multipliers;

  /** The multiple of {@link Tolerances#loose} by which a row may be missed. */
  double leniency = 1;

  /** A violation that involves this row or a later one is forgiven only as far as it is noise. */
  int firstStrictRow;

  final SlotDictionary dictionary;

  // These are the dictionary's own arrays.
  private final double[][] lines;
  private final int[] basic;
  private final int[] nonbasic;
  private final int[] place;

  private final double[] reducedCosts;
  private final double[] costSizes;
  private final double[] scratch;
  private final double[] sizes;
  private final double[] residuals;
  private final int[] support;

  SlotLp(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    firstStrictRow = rows;
    matrix = new double[rows][columns];
    costs = new double[columns];
    lower = new double[columns + rows];
    upper = new double[columns + rows];
    values = new double[columns + rows];
    multipliers = new double[rows];
    dictionary = new SlotDictionary(matrix, columns);
    lines = dictionary.lines;
    reducedCosts = new double[columns];
    costSizes = new double[columns];
    scratch = new double[columns];
    sizes = new double[rows];
    residuals = new double[rows];
    basic = dictionary.basic;
    nonbasic = dictionary.nonbasic;
    place = dictionary.place;
    support = new int[columns];
  }

  void setBounds(int variable, double least, double most) {
    lower[variable] = least;
    upper[variable] = most;
  }

  /** Forgets every earlier solve, so that the next depends on the data alone. */
  void forget() {
    dictionary.reset();
    Arrays.fill(values, 0);
  }

  /**
   * Solves from the current basis by the dual simplex method and then the primal. Reduced costs of
   * the wrong sign count as zero during the first. Both ratio tests take the largest pivot that
   * rounding allows (Harris, "Pivot Selection Methods of the Devex LP Code").
   */
  LpStatus solve() {
    if (dictionary.isWorn()) {
      dictionary.refresh();
    }
    LpStatus status = iterate(false);
    if (dictionary.shaky) {
      dictionary.refresh();
      status = iterate(false);
    }
    return status;
  }

  /**
   * Solves, and then goes on from values and reduced costs whose errors have been measured on the
   * matrix and taken out, by one step of iterative refinement.
   */
  LpStatus solveRefined() {
    LpStatus status = solve();
    return status == LpStatus.OPTIMAL ? iterate(true) : status;
  }

  /**
   * A nonbasic activity that the columns miss is a step that the basic variables have yet to
   * follow.
   */
  private void refineValues() {
    for (int i = 0; i < rows; i++) {
      double activity = 0;
      for (int j = 0; j < columns; j++) {
        activity += matrix[i][j] * values[j];
      }
      residuals[i] = values[columns + i] - activity;
    }
    for (int i = 0; i < rows; i++) {
      int at = place[columns + i];
      if (at >= 0) {
        values[columns + i] -= residuals[i];
      }
      for (int r = 0; r < rows && at < 0; r++) {
        values[basic[r]] += lines[r][~at] * residuals[i];
      }
    }
  }

  /** What the multipliers leave of a basic column's cost is a cost that has yet to be passed on. */
  private void refinePrices() {
    readMultipliers(reducedCosts, 1);
    for (int j = 0; j < columns; j++) {
      double reduced = costs[j];
      for (int i = 0; i < rows; i++) {
        reduced -= multipliers[i] * matrix[i][j];
      }
      scratch[j] = reduced;
    }
    for (int j = 0; j < columns; j++) {
      if (!dictionary.isBasic(j)) {
        reducedCosts[~place[j]] = scratch[j];
      }
    }
    for (int j = 0; j < columns; j++) {
      for (int q = 0; q < columns && dictionary.isBasic(j); q++) {
        reducedCosts[q] += scratch[j] * lines[place[j]][q];
      }
    }
    SlotDictionary.dropNoise(reducedCosts, costSizes);
  }

  /** Solves with each row wider by its {@link #rounding}. */
  LpStatus solveWidened() {
    double[] least = lower.clone();
    double[] most = upper.clone();
    for (int i = 0; i < rows; i++) {
      setBounds(columns + i, least[columns + i] - rounding(i), most[columns + i] + rounding(i));
    }
    LpStatus status = solve();
    System.arraycopy(least, 0, lower, 0, least.length);
    System.arraycopy(most, 0, upper, 0, most.length);
    return status;
  }

  /** Returns by how much a row may be missed because the fixed columns' values are rounded. */
  double rounding(int row) {
    double size = 0;
    for (int j = 0; j < columns; j++) {
      size += lower[j] == upper[j] ? Math.abs(matrix[row][j] * lower[j]) : 0;
    }
    return leniency * Tolerances.loose(size) / 4;
  }

  private LpStatus iterate(boolean refined) {
    price();
    if (refined) {
      refinePrices();
    }
    if (!placeNonbasics()) {
      Arrays.fill(multipliers, 0);
      return LpStatus.INFEASIBLE;
    }
    if (refined) {
      refineValues();
    }
    int limit = 50 + 10 * (rows + columns);
    boolean shifted = false;
    for (int row = mostViolated(false), step = 0; row >= 0; row = mostViolated(step > limit / 2)) {
      if (step++ == 0) {
        shifted = shiftCosts();
      } else if (step > limit) {
        return LpStatus.FAILED;
      }
      if (!dualStep(row)) {
        return LpStatus.INFEASIBLE;
      }
    }
    if (shifted) {
      price();
    }
    for (int column = mostImproving(false), step = 0;
        column >= 0;
        column = mostImproving(step > limit / 2)) {
      if (step++ > limit || !primalStep(column)) {
        return LpStatus.FAILED;
      }
    }
    readMultipliers(reducedCosts, 1);
    return LpStatus.OPTIMAL;
  }

  /** Moves the columns of a solution into their bounds, and onto a bound that is within noise. */
  void snap() {
    for (int j = 0; j < columns; j++) {
      double noise = Tolerances.tight(dictionary.isBasic(j) ? sizes[place[j]] : 0);
      if (values[j] < lower[j] + noise) {
        values[j] = lower[j];
      } else if (values[j] > upper[j] - noise) {
        values[j] = upper[j];
      }
    }
  }

  private void price() {
    dictionary.express(costs, reducedCosts, costSizes);
  }

  /** Puts each nonbasic variable on a bound and computes the rest. Crossed bounds give false. */
  private boolean placeNonbasics() {
    int count = 0;
    for (int q = 0; q < columns; q++) {
      int v = nonbasic[q];
      boolean rises = reducedCosts[q] < 0 || (reducedCosts[q] == 0 && values[v] == upper[v]);
      double wanted = rises ? upper[v] : lower[v];
      double other = rises ? lower[v] : upper[v];
      // A start on a far bound, such as 1e12, would drown the other values in its rounding.
      values[v] = Math.abs(wanted) < 1e7 ? wanted : Math.abs(other) < 1e7 ? other : nearZero(v);
      if (values[v] != 0) {
        scratch[count] = values[v];
        support[count++] = q;
      }
    }
    for (int r = 0; r < rows; r++) {
      double[] line = lines[r];
      double sum = 0;
      double size = 0;
      for (int k = 0; k < count; k++) {
        double term = line[support[k]] * scratch[k];
        sum += term;
        size += Math.abs(term);
      }
      values[basic[r]] = sum;
      sizes[r] = size;
    }
    dictionary.work += (long) rows * columns;
    for (int v = 0; v < values.length; v++) {
      if (lower[v] > upper[v]) {
        return false;
      }
    }
    return true;
  }

  private double nearZero(int variable) {
    return Math.max(lower[variable], Math.min(upper[variable], 0));
  }

  /** Returns whether a nonbasic variable has room to move in the direction of a sign. */
  private boolean canMove(int variable, double sign) {
    return sign > 0 ? values[variable] < upper[variable] : values[variable] > lower[variable];
  }

  private boolean shiftCosts() {
    boolean shifted = false;
    for (int q = 0; q < columns; q++) {
      if (reducedCosts[q] != 0 && canMove(nonbasic[q], -reducedCosts[q])) {
        reducedCosts[q] = 0;
        shifted = true;
      }
    }
    return shifted;
  }

  /** Under Bland's rule, which ends cycles, the lowest variable is taken instead. */
  private int mostViolated(boolean bland) {
    int best = -1;
    double most = Double.NEGATIVE_INFINITY;
    for (int r = 0; r < rows; r++) {
      int v = basic[r];
      double below = lower[v] - values[v];
      double violation = below > 0 ? below : values[v] - upper[v];
      double score = bland ? -v : violation;
      if (violation > Tolerances.tight(sizes[r]) && score > most) {
        most = score;
        best = r;
      }
    }
    return best;
  }

  private int mostImproving(boolean bland) {
    int best = -1;
    double most = Double.NEGATIVE_INFINITY;
    for (int q = 0; q < columns; q++) {
      double score = bland ? -nonbasic[q] : Math.abs(reducedCosts[q]);
      if (Math.abs(reducedCosts[q]) > Tolerances.CANCELLATION * costSizes[q]
          && score > most
          && canMove(nonbasic[q], -reducedCosts[q])) {
        most = score;
        best = q;
      }
    }
    return best;
  }

  /** Brings a basic variable to the bound that it violates, or returns false if nothing can. */
  private boolean dualStep(int row) {
    int leaving = basic[row];
    double target = values[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
    double miss = target - values[leaving];
    double[] line = lines[row];
    int count = 0;
    double largest = 0;
    double limit = Double.POSITIVE_INFINITY;
    for (int q = 0; q < columns; q++) {
      if (line[q] != 0) {
        largest = Math.max(largest, Math.abs(line[q]));
        if (canMove(nonbasic[q], line[q] * miss)) {
          double room = Math.abs(reducedCosts[q]) + Tolerances.CANCELLATION * costSizes[q];
          limit = Math.min(limit, room / Math.abs(line[q]));
          support[count++] = q;
        }
      }
    }
    int best = -1;
    double size = 0;
    for (int k = 0; k < count; k++) {
      int q = support[k];
      if (Math.abs(line[q]) > size && Math.abs(reducedCosts[q] / line[q]) <= limit) {
        size = Math.abs(line[q]);
        best = q;
      }
    }
    boolean small = size <= SMALL_PIVOT * largest;
    if (small && Math.abs(miss) <= forgiven(row)) {
      values[leaving] = target;
      return true;
    }
    if (best >= 0) {
      dictionary.shaky |= small;
      move(best, miss / line[best]);
      values[leaving] = target;
      pivot(row, best);
      return true;
    }
    dictionary.shaky |= dictionary.age > 0 && Math.abs(miss) <= NEAR_MISS * sizes[row];
    readMultipliers(line, -Math.signum(miss));
    if (leaving >= columns) {
      multipliers[leaving - columns] = Math.signum(miss);
    }
    return false;
  }

  /** Returns the violation of a basic variable that is accepted where no good pivot removes it. */
  private double forgiven(int row) {
    boolean strict = basic[row] >= columns + firstStrictRow;
    for (int i = firstStrictRow; i < rows && !strict; i++) {
      strict = !dictionary.isBasic(columns + i) && lines[row][~place[columns + i]] != 0;
    }
    return strict ? 2 * Tolerances.tight(sizes[row]) : leniency * Tolerances.loose(sizes[row]) / 2;
  }

  /** Moves a nonbasic variable against its reduced cost, or returns false if nothing stops it. */
  private boolean primalStep(int column) {
    int entering = nonbasic[column];
    double sign = -Math.signum(reducedCosts[column]);
    double end = sign > 0 ? upper[entering] : lower[entering];
    double largest = 0;
    double limit = Double.POSITIVE_INFINITY;
    for (int r = 0; r < rows; r++) {
      double rate = sign * lines[r][column];
      if (rate != 0) {
        largest = Math.max(largest, Math.abs(rate));
        limit = Math.min(limit, (room(r, rate) + Tolerances.tight(sizes[r]) / 2) / Math.abs(rate));
      }
    }
    double least = Math.abs(end - values[entering]);
    int best = -1;
    if (least > limit) {
      double size = 0;
      for (int r = 0; r < rows; r++) {
        double rate = sign * lines[r][column];
        if (Math.abs(rate) > size && room(r, rate) / Math.abs(rate) <= limit) {
          size = Math.abs(rate);
          least = room(r, rate) / size;
          best = r;
        }
      }
      dictionary.shaky |= size <= SMALL_PIVOT * largest;
    } else if (least == Double.POSITIVE_INFINITY) {
      return false;
    }
    move(column, sign * least);
    if (best < 0) {
      values[entering] = end;
    } else {
      int leaving = basic[best];
      values[leaving] = sign * lines[best][column] > 0 ? upper[leaving] : lower[leaving];
      pivot(best, column);
    }
    return true;
  }

  /** Returns how far a basic variable can go in the direction of a sign. */
  private double room(int row, double sign) {
    int v = basic[row];
    double room = sign > 0 ? upper[v] - values[v] : values[v] - lower[v];
    return room > 0 ? room : 0;
  }

  private void move(int column, double step) {
    values[nonbasic[column]] += step;
    for (int r = 0; r < rows; r++) {
      double change = step * lines[r][column];
      values[basic[r]] += change;
      sizes[r] += Math.abs(change);
    }
  }

  private void pivot(int row, int column) {
    sizes[row] *= Math.abs(1 / lines[row][column]);
    dictionary.pivot(row, column);
    double costSize = costSizes[column];
    costSizes[column] = 0;
    for (int k = 0; k < dictionary.supportSize; k++) {
      int q = dictionary.support[k];
      costSizes[q] += costSize * Math.abs(lines[row][q]);
    }
    dictionary.eliminate(reducedCosts, lines[row], column, Tolerances.CANCELLATION);
  }

  private void readMultipliers(double[] line, double sign) {
    for (int i = 0; i < rows; i++) {
      multipliers[i] = dictionary.isBasic(columns + i) ? 0 : sign * line[~place[columns + i]];
    }
  }
}
