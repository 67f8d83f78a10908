package org.orthant.internal.qlp.dynamic.value;

import java.util.Arrays;
import org.orthant.internal.lp.LpStatus;

/**
 * A small dense LP whose rows and columns can be exchanged between solves without losing the basis.
 * A stage's LP has thousands of cuts or points, of which only a handful matter at a time; they take
 * turns in a few slots. A warm solve then costs about a microsecond a pivot, where a general solver
 * would spend a hundred on setting itself up again.
 *
 * <p>It minimises {@code costs . z} within bounds on each column z and on each row's activity.
 * Variables are numbered with the columns first and the activities after them. The dictionary gives
 * each basic variable as a linear function of the nonbasic ones. Nothing here is trusted: callers
 * verify the solution or the multipliers on their own data.
 */
final class SlotLp {
  /** An entry that is this share of the terms that cancelled in it is zero. */
  private static final double DROP = 1e-11;

  /** A pivot below this share of the largest entry in its row or column is small. */
  private static final double SMALL_PIVOT = 1e-5;

  /** A violation below this share of its size may be the drift of the dictionary. */
  private static final double NEAR_MISS = 1e-7;

  /** The dictionary is computed afresh after this many pivots for each row. */
  private static final int PIVOTS_PER_REFRESH = 12;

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

  private final double[][] dictionary;
  private final double[] reducedCosts;
  private final double[] costSizes;
  private final double[] scratch;
  private final double[] sizes;
  private final int[] basic;
  private final int[] nonbasic;

  /** A basic variable's row, or the complement of a nonbasic variable's column. */
  private final int[] place;

  private final int[] support;
  private int age;

  /** Whether a small pivot has magnified the rounding errors since the last refresh. */
  private boolean shaky;

  private long work;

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
    dictionary = new double[rows][columns];
    reducedCosts = new double[columns];
    costSizes = new double[columns];
    scratch = new double[columns];
    sizes = new double[rows];
    basic = new int[rows];
    nonbasic = new int[columns];
    place = new int[columns + rows];
    support = new int[columns];
  }

  void setBounds(int variable, double least, double most) {
    lower[variable] = least;
    upper[variable] = most;
  }

  boolean isBasic(int variable) {
    return place[variable] >= 0;
  }

  /** Returns the entries that pivots have visited so far, as a measure of time. */
  long work() {
    return work;
  }

  /** Goes back to the basis of all activities. This must follow any direct change of the matrix. */
  void reset() {
    for (int i = 0; i < rows; i++) {
      System.arraycopy(matrix[i], 0, dictionary[i], 0, columns);
      basic[i] = columns + i;
      place[columns + i] = i;
    }
    for (int j = 0; j < columns; j++) {
      nonbasic[j] = j;
      place[j] = ~j;
    }
    age = 0;
    shaky = false;
  }

  /** Forgets every earlier solve, so that the next depends on the data alone. */
  void forget() {
    reset();
    Arrays.fill(values, 0);
  }

  /** Computes the dictionary of the current basis from the matrix, which clears its rounding. */
  void refresh() {
    int[] wanted = place.clone();
    reset();
    for (int j = 0; j < columns; j++) {
      int row = -1;
      double largest = 0;
      for (int i = 0; i < rows && wanted[j] >= 0; i++) {
        if (wanted[basic[i]] < 0 && Math.abs(dictionary[i][j]) > largest) {
          largest = Math.abs(dictionary[i][j]);
          row = i;
        }
      }
      if (row >= 0) {
        pivot(row, j);
      }
    }
    age = 0;
    shaky = false;
  }

  /** Takes note of new entries in a row of the matrix. */
  void rowChanged(int row) {
    if (!isBasic(columns + row)) {
      refresh();
      return;
    }
    double[] line = dictionary[place[columns + row]];
    Arrays.fill(line, 0);
    Arrays.fill(scratch, 0);
    for (int j = 0; j < columns; j++) {
      if (matrix[row][j] != 0) {
        addVariable(line, j, matrix[row][j]);
      }
    }
    dropNoise(line);
  }

  /** Takes note of new entries in a column of the matrix, all in the rows from {@code first} on. */
  void columnChanged(int column, int first) {
    if (isBasic(column)) {
      refresh();
      return;
    }
    for (int r = 0; r < rows; r++) {
      double[] line = dictionary[r];
      double sum = 0;
      double size = 0;
      for (int i = first; i < rows; i++) {
        int at = place[columns + i];
        double term = matrix[i][column] * (at < 0 ? -line[~at] : at == r ? 1 : 0);
        sum += term;
        size += Math.abs(term);
      }
      line[~place[column]] = Math.abs(sum) > Tolerances.CANCELLATION * size ? sum : 0;
    }
  }

  /**
   * Solves from the current basis by the dual simplex method and then the primal. Reduced costs of
   * the wrong sign count as zero during the first. Both ratio tests take the largest pivot that
   * rounding allows (Harris, "Pivot Selection Methods of the Devex LP Code").
   */
  LpStatus solve() {
    if (age > PIVOTS_PER_REFRESH * rows) {
      refresh();
    }
    LpStatus status = iterate();
    if (shaky) {
      refresh();
      status = iterate();
    }
    return status;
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

  private LpStatus iterate() {
    price();
    if (!placeNonbasics()) {
      Arrays.fill(multipliers, 0);
      return LpStatus.INFEASIBLE;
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
      double noise = Tolerances.tight(isBasic(j) ? sizes[place[j]] : 0);
      if (values[j] < lower[j] + noise) {
        values[j] = lower[j];
      } else if (values[j] > upper[j] - noise) {
        values[j] = upper[j];
      }
    }
  }

  private void addVariable(double[] line, int variable, double factor) {
    if (!isBasic(variable)) {
      line[~place[variable]] += factor;
      scratch[~place[variable]] += Math.abs(factor);
      return;
    }
    double[] source = dictionary[place[variable]];
    for (int q = 0; q < columns; q++) {
      double term = factor * source[q];
      line[q] += term;
      scratch[q] += Math.abs(term);
    }
  }

  private void dropNoise(double[] line) {
    for (int q = 0; q < columns; q++) {
      if (Math.abs(line[q]) <= Tolerances.CANCELLATION * scratch[q]) {
        line[q] = 0;
      }
    }
  }

  private void price() {
    Arrays.fill(reducedCosts, 0);
    Arrays.fill(scratch, 0);
    for (int j = 0; j < columns; j++) {
      if (costs[j] != 0) {
        addVariable(reducedCosts, j, costs[j]);
      }
    }
    dropNoise(reducedCosts);
    System.arraycopy(scratch, 0, costSizes, 0, columns);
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
      double[] line = dictionary[r];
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
    work += (long) rows * columns;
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
    double[] line = dictionary[row];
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
      shaky |= small;
      move(best, miss / line[best]);
      values[leaving] = target;
      pivot(row, best);
      return true;
    }
    shaky |= age > 0 && Math.abs(miss) <= NEAR_MISS * sizes[row];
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
      strict = !isBasic(columns + i) && dictionary[row][~place[columns + i]] != 0;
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
      double rate = sign * dictionary[r][column];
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
        double rate = sign * dictionary[r][column];
        if (Math.abs(rate) > size && room(r, rate) / Math.abs(rate) <= limit) {
          size = Math.abs(rate);
          least = room(r, rate) / size;
          best = r;
        }
      }
      shaky |= size <= SMALL_PIVOT * largest;
    } else if (least == Double.POSITIVE_INFINITY) {
      return false;
    }
    move(column, sign * least);
    if (best < 0) {
      values[entering] = end;
    } else {
      int leaving = basic[best];
      values[leaving] = sign * dictionary[best][column] > 0 ? upper[leaving] : lower[leaving];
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
      double change = step * dictionary[r][column];
      values[basic[r]] += change;
      sizes[r] += Math.abs(change);
    }
  }

  private void pivot(int row, int column) {
    double[] line = dictionary[row];
    double inverse = 1 / line[column];
    line[column] = -1;
    int count = 0;
    for (int q = 0; q < columns; q++) {
      if (line[q] != 0) {
        line[q] *= -inverse;
        support[count++] = q;
      }
    }
    for (int r = 0; r < rows; r++) {
      if (r != row) {
        eliminate(dictionary[r], line, column, count, DROP);
      }
    }
    double costSize = costSizes[column];
    costSizes[column] = 0;
    for (int k = 0; k < count; k++) {
      costSizes[support[k]] += costSize * Math.abs(line[support[k]]);
    }
    eliminate(reducedCosts, line, column, count, Tolerances.CANCELLATION);
    sizes[row] *= Math.abs(inverse);
    int entering = nonbasic[column];
    nonbasic[column] = basic[row];
    place[basic[row]] = ~column;
    basic[row] = entering;
    place[entering] = row;
    age++;
    work += (long) rows * count + 4L * columns;
  }

  private void eliminate(double[] target, double[] line, int column, int count, double drop) {
    double factor = target[column];
    if (factor == 0) {
      return;
    }
    target[column] = 0;
    for (int k = 0; k < count; k++) {
      int q = support[k];
      double sum = target[q] + factor * line[q];
      target[q] = Math.abs(sum) > drop * Math.abs(target[q]) ? sum : 0;
    }
  }

  private void readMultipliers(double[] line, double sign) {
    for (int i = 0; i < rows; i++) {
      multipliers[i] = isBasic(columns + i) ? 0 : sign * line[~place[columns + i]];
    }
  }
}
