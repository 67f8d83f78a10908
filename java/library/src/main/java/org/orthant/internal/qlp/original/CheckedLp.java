package org.orthant.internal.qlp.original;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * An LP made of copies of a model's columns and rows, which minimises the largest of the copies of
 * the cost. CLP's answer is taken only if its point keeps the rows and its multipliers prove its
 * value by their {@link Lagrangian}. Otherwise, and for a small game, the simplex method in
 * rationals decides.
 */
final class CheckedLp {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The column that bounds every copy of the cost. */
  private static final int WORST = 0;

  /** Up to this many rows times columns, a badly scaled LP goes straight to rationals. */
  private static final int TINY_AREA = 1000;

  /** CLP's tolerance. */
  private static final double PRECISION = Lagrangian.PRECISION;

  /** From this many rows and columns on, CLP's own presolve pays. */
  private static final int LARGE = 600;

  private final StagedModel staged;
  private final Columns columns;
  private final List<Integer> originals = new ArrayList<>(List.of(-1));
  private final List<Copy> copies = new ArrayList<>();

  /**
   * Where the copies of rows find the model's columns.
   *
   * @param places each column's copy, or 0 if it is a constant
   * @param values the values of the constants
   */
  record Path(int[] places, double[] values) {}

  /**
   * A copy of a row, in which the universal columns from {@code known} on are at their worst.
   *
   * @param sides 1 for the upper side alone, -1 for the lower alone, and 0 for both
   */
  record Copy(int row, int sides, Path path, int known) {}

  /**
   * An answer that has been checked.
   *
   * @param bound no point costs less; infinite unless the status is optimal
   * @param multipliers by copy of a row, and positive on a lower side
   */
  record Solution(
      Status status, double bound, double[] point, double[] multipliers, double[] ray) {}

  CheckedLp(StagedModel staged) {
    this.staged = staged;
    columns = staged.model().columns();
  }

  /** Copies the columns of a stage's move, and returns the number of the first. */
  int addMove(int stage) {
    int first = originals.size();
    for (int j = staged.layout().start(stage); j < staged.layout().end(stage); j++) {
      originals.add(j);
    }
    return first;
  }

  /** Copies a stage's rows. Each side of a row has its own worst case of the later columns. */
  void addRows(int stage, Path path) {
    int known = staged.layout().end(stage);
    for (int row : staged.rows(stage)) {
      Row terms = staged.terms(row);
      boolean settled = terms.size() == 0 || terms.variables()[terms.size() - 1] < known;
      if (settled) {
        copies.add(new Copy(row, 0, path, known));
      }
      for (int direction = -1; direction <= 1 && !settled; direction += 2) {
        if (Double.isFinite(staged.side(row, direction))) {
          copies.add(new Copy(row, direction, path, known));
        }
      }
    }
  }

  List<Copy> copies() {
    return copies;
  }

  /** Solves with each row but the cost loosened by a share of the {@link #size} of its side. */
  Solution solve(double slack, Run run) {
    Solution checked = null;
    boolean tiny = (long) copies.size() * originals.size() <= TINY_AREA;
    if (!staged.isSmall() && (staged.isWellScaled() || !tiny)) {
      try {
        checked = solveInDoubles(slack, run);
      } catch (InputException beyondClp) {
        // Rationals have no limit on the size of a number.
      }
    }
    return checked != null ? checked : solveExactly(slack, run);
  }

  /** Returns the sum of the sizes of a copy's constants, by which its side may be rounded. */
  double size(Copy copy) {
    Row terms = staged.terms(copy.row);
    double size = 0;
    for (int k = 0; k < terms.size(); k++) {
      size += staged.size(terms.coefficients()[k], isConstant(copy, k) ? constant(copy, k) : 0);
    }
    return size;
  }

  private boolean isConstant(Copy copy, int entry) {
    return copy.path.places[staged.terms(copy.row).variables()[entry]] == 0;
  }

  private double constant(Copy copy, int entry) {
    Row terms = staged.terms(copy.row);
    int j = terms.variables()[entry];
    return j < copy.known
        ? copy.path.values[j]
        : staged.bound(j, copy.sides * terms.coefficients()[entry] > 0);
  }

  private boolean hasSide(Copy copy, int direction) {
    return copy.sides != -direction && Double.isFinite(staged.side(copy.row, direction));
  }

  private double room(Copy copy, double slack) {
    return slack == 0 || copy.row == staged.costRow() ? 0 : slack * size(copy);
  }

  private double bound(int column, boolean upper) {
    return column != WORST
        ? staged.bound(originals.get(column), upper)
        : upper ? INFINITY : -INFINITY;
  }

  /** A copy in doubles: {@code lower <= terms <= terms.upper}. */
  private record Line(Row terms, double lower, double constantSize) {}

  private Line line(Copy copy, double slack) {
    Row terms = staged.terms(copy.row);
    int[] places = new int[terms.size() + 1];
    double[] coefficients = new double[places.length];
    int count = 0;
    double constant = 0;
    for (int k = 0; k < terms.size(); k++) {
      if (isConstant(copy, k)) {
        constant += terms.coefficients()[k] * constant(copy, k);
      } else {
        places[count] = copy.path.places[terms.variables()[k]];
        coefficients[count++] = terms.coefficients()[k];
      }
    }
    if (copy.row == staged.costRow()) {
      places[count] = WORST;
      coefficients[count++] = -1;
    }
    double room = room(copy, slack);
    double lower = hasSide(copy, -1) ? staged.side(copy.row, -1) - constant - room : -INFINITY;
    double upper = hasSide(copy, 1) ? staged.side(copy.row, 1) - constant + room : INFINITY;
    Row row = new Row(Arrays.copyOf(places, count), Arrays.copyOf(coefficients, count), upper);
    return new Line(row, lower, size(copy));
  }

  private @Nullable Solution solveInDoubles(double slack, Run run) {
    LinearProgram program = new LinearProgram();
    for (int v = 0; v < originals.size(); v++) {
      program.addColumn(bound(v, false), bound(v, true), v == WORST ? 1 : 0);
    }
    List<Line> lines = new ArrayList<>();
    for (Copy copy : copies) {
      Line line = line(copy, slack);
      lines.add(line);
      for (int k = 0; k < line.terms.size(); k++) {
        program.addEntry(line.terms.variables()[k], line.terms.coefficients()[k]);
      }
      program.endRow(line.lower, line.terms.upper());
    }
    try (Clp clp = new Clp(program)) {
      clp.configure(PRECISION, PRECISION, true);
      Clp.Algorithm first =
          lines.size() + originals.size() < LARGE
              ? Clp.Algorithm.DUAL
              : Clp.Algorithm.PRESOLVE_DUAL;
      Solution solution = checked(clp, clp.solve(first, run), lines);
      run.throwIfStopped();
      if (solution == null) {
        clp.configure(PRECISION / 100, PRECISION / 100, false);
        solution = checked(clp, clp.solve(Clp.Algorithm.PRIMAL, run), lines);
      }
      return solution;
    }
  }

  private @Nullable Solution checked(Clp clp, LpStatus status, List<Line> lines) {
    double[] none = {};
    if (status == LpStatus.INFEASIBLE) {
      double[] farkas = clp.farkas();
      return farkas.length == lines.size() && lagrangian(0, farkas, lines) > 0
          ? new Solution(Status.INFEASIBLE, INFINITY, none, farkas, none)
          : null;
    }
    if (status != LpStatus.OPTIMAL) {
      return null;
    }
    double[] point = withinBounds(clp.values());
    double[] duals = clp.duals();
    double allowed = Lagrangian.shortfall(point[WORST]);
    double bound = lagrangian(1, duals, lines);
    return Math.abs(point[WORST] - bound) <= allowed && keepsRows(point, lines, allowed)
        ? new Solution(Status.OPTIMAL, bound, point, duals, none)
        : null;
  }

  private double[] withinBounds(double[] point) {
    for (int v = 0; v < point.length; v++) {
      point[v] = Math.max(bound(v, false), Math.min(bound(v, true), point[v]));
    }
    return point;
  }

  private boolean keepsRows(double[] point, List<Line> lines, double costTolerance) {
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      double size = line.constantSize;
      for (int k = 0; k < line.terms.size(); k++) {
        size += Math.abs(line.terms.coefficients()[k] * point[line.terms.variables()[k]]);
      }
      double activity = line.terms.activity(point);
      double miss = Math.max(activity - line.terms.upper(), line.lower - activity);
      boolean isCost = copies.get(i).row == staged.costRow();
      if (!(miss <= (isCost ? costTolerance : staged.tolerance(size) / 2))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the bound that multipliers give on {@code weight} times the worst cost. */
  private double lagrangian(double weight, double[] multipliers, List<Line> lines) {
    Lagrangian lagrangian = new Lagrangian(staged);
    lagrangian.addTerm(WORST, weight);
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      double y = multipliers[i];
      double side = y > 0 ? line.lower : line.terms.upper();
      if (y != 0 && Double.isFinite(side)) {
        lagrangian.addConstant(y * side, Math.abs(y) * (Math.abs(side) + line.constantSize));
        for (int k = 0; k < line.terms.size(); k++) {
          lagrangian.addTerm(line.terms.variables()[k], -y * line.terms.coefficients()[k]);
        }
      }
    }
    return lagrangian.least(originals, weight != 0);
  }

  /** As {@link #solve}, in rationals whatever the size. */
  Solution solveExactly(double slack, Run run) {
    ExactLp lp = new ExactLp();
    lp.addColumn(null, null, Rational.ONE);
    for (int j : originals.subList(1, originals.size())) {
      lp.addColumn(
          ExactLp.bound(columns.lower(), j), ExactLp.bound(columns.upper(), j), Rational.ZERO);
    }
    for (Copy copy : copies) {
      run.throwIfStopped();
      addExactly(copy, Rational.ofBinary(room(copy, slack)), lp);
    }
    ExactSolution solution = lp.solve(run);
    double bound =
        solution.status() == Status.OPTIMAL
            ? solution.objective().doubleValue()
            : solution.status() == Status.INFEASIBLE ? INFINITY : -INFINITY;
    return new Solution(
        solution.status(),
        bound,
        withinBounds(solution.point().toDoubles()),
        solution.duals().toDoubles(),
        solution.ray().toDoubles());
  }

  private void addExactly(Copy copy, Rational room, ExactLp lp) {
    Row terms = staged.terms(copy.row);
    Rational constant = Rational.ZERO;
    for (int k = 0; k < terms.size(); k++) {
      int j = terms.variables()[k];
      Rational coefficient = staged.exactCoefficient(copy.row, k);
      if (isConstant(copy, k)) {
        constant = constant.add(coefficient.multiply(exactValue(j, constant(copy, k))));
      } else {
        lp.addEntry(copy.path.places[j], coefficient);
      }
    }
    if (copy.row == staged.costRow()) {
      lp.addEntry(WORST, Rational.ONE.negate());
    }
    lp.endRow(
        hasSide(copy, -1) ? staged.exactSide(copy.row, -1).subtract(constant).subtract(room) : null,
        hasSide(copy, 1) ? staged.exactSide(copy.row, 1).subtract(constant).add(room) : null);
  }

  /** A value at a bound stands for the bound as it was written. */
  private Rational exactValue(int column, double value) {
    if (value == columns.lower().get(column)) {
      return columns.lower().exact(column);
    }
    return value == columns.upper().get(column)
        ? columns.upper().exact(column)
        : Rational.ofDecimal(value);
  }
}
