package org.orthant.internal.polyhedra;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.number.Rational;

/**
 * A nonempty polyhedron as an exact simplex dictionary. It never changes once returned and shares
 * rows with its parent, so a search keeps one for each level and backtracks for nothing.
 *
 * <p>The basic solution is a witness: a new constraint that it satisfies costs no pivot. Strict
 * inequalities hold by an infinitesimal (Dutertre and de Moura, "A fast linear-arithmetic solver
 * for DPLL(T)"), so thin and flat regions are told from empty ones. Pivots are fraction-free, and a
 * row keeps the determinant of the last pivot that touched it as its denominator.
 *
 * <p>Each monomial is a variable of its own, which relaxes a nonlinear constraint.
 */
public final class ExactDictionary {
  /** A row is its denominator, its constant, its multiple of the infinitesimal, and the columns. */
  static final int DENOMINATOR = 0;

  static final int CONSTANT = 1;
  static final int EPSILON = 2;
  static final int FIRST = 3;

  /** The label of a column that still holds its own unrestricted variable. */
  static final int FREE = -1;

  /** The label of a column that holds the slack of an equation and never moves. */
  static final int FIXED = -2;

  final WorkMeter meter;
  private final Map<Monomial, Integer> columnOf;

  /** For each column, the number of the inequality whose slack it holds, or a label above. */
  final int[] nonbasic;

  /**
   * By its own column, the row of each variable that has left it. No other row has a free column.
   */
  final @Nullable IntRow[] variables;

  IntRow[] slacks;
  int[] basic;
  private int inequalities;
  private BigInteger determinant;

  /** A minimised objective, which later constraints keep minimal. */
  @Nullable IntRow objective;

  /** Makes the whole space of the monomials of some polynomials. */
  public ExactDictionary(Iterable<Polynomial> forms, WorkMeter meter) {
    this.meter = meter;
    this.columnOf = new HashMap<>();
    for (Polynomial form : forms) {
      for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
        columnOf.putIfAbsent(form.monomial(t), FIRST + columnOf.size());
      }
    }
    this.nonbasic = new int[FIRST + columnOf.size()];
    Arrays.fill(nonbasic, FREE);
    this.variables = new IntRow[nonbasic.length];
    this.slacks = new IntRow[0];
    this.basic = new int[0];
    this.determinant = BigInteger.ONE;
  }

  ExactDictionary(ExactDictionary parent) {
    this.meter = parent.meter;
    this.columnOf = parent.columnOf;
    this.nonbasic = parent.nonbasic.clone();
    this.variables = parent.variables.clone();
    this.slacks = parent.slacks.clone();
    this.basic = parent.basic.clone();
    this.inequalities = parent.inequalities;
    this.determinant = parent.determinant;
    this.objective = parent.objective;
    meter.spend(2L * (nonbasic.length + basic.length));
  }

  /** Makes the whole space of the monomials of some constraints. */
  public static ExactDictionary spaceOf(Collection<Constraint> constraints, WorkMeter meter) {
    return new ExactDictionary(constraints.stream().map(Constraint::form).toList(), meter);
  }

  /** Makes the whole space of some variables. */
  public static ExactDictionary spaceOf(BitSet variables, WorkMeter meter) {
    return new ExactDictionary(variables.stream().mapToObj(Polynomial::variable).toList(), meter);
  }

  /** Returns the length of a row, as a measure of the memory that a dictionary holds. */
  public int width() {
    return nonbasic.length;
  }

  /** Returns the part that satisfies a constraint, or null if there is none. */
  public @Nullable ExactDictionary and(Constraint constraint) {
    ExactDictionary result = new ExactDictionary(this);
    return result.add(constraint) ? result : null;
  }

  /** Returns the part that satisfies all constraints, or null if there is none. */
  public @Nullable ExactDictionary and(Collection<Constraint> constraints) {
    ExactDictionary result = new ExactDictionary(this);
    for (Constraint constraint : constraints) {
      if (!result.add(constraint)) {
        return null;
      }
    }
    return result;
  }

  public boolean implies(Constraint inequality) {
    return and(inequality.negate()) == null;
  }

  /** Returns this polyhedron at a minimum of a form, or null if the form is unbounded below. */
  public @Nullable ExactDictionary minimize(Polynomial form) {
    meter.countLpSolve();
    ExactDictionary result = new ExactDictionary(this);
    result.objective = rowOf(form.primitive(), false);
    return result.descend() ? result : null;
  }

  /** Returns whether the last minimum is attained and not just approached. */
  public boolean attainsMinimum() {
    return objective == null || objective.sign(EPSILON) == 0;
  }

  /** Returns a variable's value at the witness, in the limit where strictness vanishes. */
  public Rational value(int variable) {
    return value(Monomial.of(variable), Rational.ZERO);
  }

  /** Returns a form's value at the witness, in the limit where strictness vanishes. */
  public Rational value(Polynomial form) {
    Rational sum = form.constant();
    for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
      sum = sum.add(form.coefficient(t).multiply(value(form.monomial(t), Rational.ZERO)));
    }
    return sum;
  }

  /** Returns the values of some variables as whole numbers, and last their common denominator. */
  public BigInteger[] wholePoint(int[] chosen) {
    BigInteger[] point = new BigInteger[chosen.length + 1];
    for (int k = 0; k < chosen.length; k++) {
      IntRow row = variables[columnOf(chosen[k])];
      point[k] = row == null ? BigInteger.ZERO : current(row).get(CONSTANT);
    }
    point[chosen.length] = determinant;
    return point;
  }

  public Rational value(Monomial monomial, Rational epsilon) {
    IntRow row = variables[columnOf.getOrDefault(monomial, DENOMINATOR)];
    if (row == null) {
      return Rational.ZERO;
    }
    Rational limit = entry(row, CONSTANT);
    return epsilon.isZero() ? limit : limit.add(entry(row, EPSILON).multiply(epsilon));
  }

  /** Returns a positive value of the infinitesimal at which the witness satisfies everything. */
  public Rational epsilon() {
    Rational epsilon = Rational.ONE;
    for (IntRow row : slacks) {
      if (row.sign(EPSILON) < 0) {
        epsilon = epsilon.min(Rational.of(row.get(CONSTANT), row.get(EPSILON).negate()));
      }
    }
    return epsilon;
  }

  /** Returns a variable's own column. */
  int columnOf(int variable) {
    return columnOf(Monomial.of(variable));
  }

  private int columnOf(Monomial monomial) {
    Integer column = monomial.degree() == 0 ? Integer.valueOf(CONSTANT) : columnOf.get(monomial);
    if (column == null) {
      throw new IllegalArgumentException("a monomial lies outside the dictionary's space");
    }
    return column;
  }

  BigInteger determinant() {
    return determinant;
  }

  /** Returns how the variable that owns one column depends on another column. */
  Rational coefficient(int ownColumn, int column) {
    IntRow row = variables[ownColumn];
    return row != null ? entry(row, column) : ownColumn == column ? Rational.ONE : Rational.ZERO;
  }

  private static Rational entry(IntRow row, int column) {
    return row.sign(column) == 0 ? Rational.ZERO : Rational.of(row.get(column), row.get(0));
  }

  /** Expresses a form with integer coefficients in the nonbasic variables. */
  private IntRow rowOf(Polynomial form, boolean strict) {
    BigInteger[] entries = new BigInteger[nonbasic.length];
    Arrays.fill(entries, BigInteger.ZERO);
    entries[EPSILON] = strict ? determinant.negate() : BigInteger.ZERO;
    int[] columns = new int[form.size()];
    for (int t = 0; t < columns.length; t++) {
      columns[t] = columnOf(form.monomial(t));
      if (variables[columns[t]] == null) {
        entries[columns[t]] = form.coefficient(t).numerator().multiply(determinant);
      }
    }
    IntRow sum = IntRow.of(entries);
    for (int t = 0; t < columns.length; t++) {
      IntRow row = variables[columns[t]];
      if (row != null) {
        BigInteger scale = row.get(DENOMINATOR);
        BigInteger factor = form.coefficient(t).numerator();
        sum =
            scale.equals(determinant)
                ? sum.combine(BigInteger.ONE, row, factor, BigInteger.ONE)
                : sum.combine(scale, row, factor.multiply(determinant), scale);
        meter.spend(30L + sum.cost());
      }
    }
    meter.spend(20L * entries.length);
    return sum.withHead(determinant, false);
  }

  private boolean add(Constraint constraint) {
    IntRow row = rowOf(constraint.form(), constraint.isStrict());
    int label = constraint.isEquation() ? FIXED : inequalities++;
    int free = freeColumn(row);
    if (free >= 0) {
      variables[free] = exchange(row, free, label);
      return true;
    }
    if (constraint.isEquation()) {
      return fix(row) && repair();
    }
    append(row, label);
    if (valueSign(row) >= 0) {
      return true;
    }
    meter.countLpSolve();
    return repair();
  }

  private int freeColumn(IntRow row) {
    for (int j = FIRST; j < nonbasic.length; j++) {
      if (nonbasic[j] == FREE && row.sign(j) != 0) {
        return j;
      }
    }
    return -1;
  }

  /** Pivots an equation's slack out of the basis for good, if it can be zero. */
  private boolean fix(IntRow equation) {
    IntRow negated = equation.withHead(determinant, true);
    int sign = valueSign(equation);
    IntRow row = sign > 0 || (sign == 0 && entering(equation) < 0) ? negated : equation;
    int column = entering(row);
    if (column < 0) {
      return sign == 0;
    }
    int label = nonbasic[column];
    append(exchange(row, column, FIXED), label);
    return true;
  }

  private void append(IntRow row, int label) {
    slacks = Arrays.copyOf(slacks, slacks.length + 1);
    basic = Arrays.copyOf(basic, slacks.length);
    slacks[slacks.length - 1] = row;
    basic[slacks.length - 1] = label;
  }

  /** The dual simplex method with Bland's rule. Returns whether there is a feasible point. */
  private boolean repair() {
    while (true) {
      int leaving = -1;
      for (int i = 0; i < slacks.length; i++) {
        if (valueSign(slacks[i]) < 0 && (leaving < 0 || basic[i] < basic[leaving])) {
          leaving = i;
        }
      }
      if (leaving < 0) {
        return true;
      }
      int column = entering(slacks[leaving]);
      if (column < 0) {
        return false;
      }
      pivot(leaving, column);
    }
  }

  /** Returns the column that raises a row at the least cost, or -1. */
  private int entering(IntRow row) {
    int best = -1;
    for (int j = FIRST; j < nonbasic.length; j++) {
      if (nonbasic[j] >= 0 && row.sign(j) > 0) {
        int order =
            best < 0 ? -1 : objective == null ? 0 : IntRow.minorSign(objective, row, j, best);
        if (order < 0 || (order == 0 && nonbasic[j] < nonbasic[best])) {
          best = j;
        }
      }
    }
    return best;
  }

  /** The primal simplex method, by Dantzig's rule and by Bland's while it stalls. */
  private boolean descend() {
    boolean stalled = false;
    while (objective != null && freeColumn(objective) < 0) {
      int column = -1;
      for (int j = FIRST; j < nonbasic.length; j++) {
        if (nonbasic[j] >= 0
            && objective.sign(j) < 0
            && (column < 0
                || (stalled ? nonbasic[j] < nonbasic[column] : objective.compare(j, column) < 0))) {
          column = j;
        }
      }
      int row = column < 0 ? -1 : leaving(column);
      if (row < 0) {
        assert Arrays.stream(slacks).allMatch(slack -> valueSign(slack) >= 0) : "still feasible";
        return column < 0;
      }
      stalled = valueSign(slacks[row]) == 0;
      pivot(row, column);
    }
    return false;
  }

  private int leaving(int column) {
    int best = -1;
    for (int i = 0; i < slacks.length; i++) {
      if (slacks[i].sign(column) < 0) {
        int order = best < 0 ? -1 : IntRow.minorSign(slacks[best], slacks[i], CONSTANT, column);
        order = order != 0 ? order : IntRow.minorSign(slacks[best], slacks[i], EPSILON, column);
        if (order < 0 || (order == 0 && basic[i] < basic[best])) {
          best = i;
        }
      }
    }
    return best;
  }

  void pivot(int row, int column) {
    int label = nonbasic[column];
    slacks[row] = exchange(slacks[row], column, basic[row]);
    basic[row] = label;
  }

  /** Puts a row's variable in a column, and returns the row of the variable that was there. */
  private IntRow exchange(IntRow row, int column, int label) {
    IntRow solved = current(row).solveFor(column);
    for (int i = 0; i < slacks.length; i++) {
      slacks[i] = substitute(slacks[i], solved, column);
    }
    for (int j = FIRST; j < variables.length; j++) {
      IntRow variable = variables[j];
      variables[j] = variable == null ? null : substitute(variable, solved, column);
    }
    objective = objective == null ? null : substitute(objective, solved, column);
    nonbasic[column] = label;
    determinant = solved.get(DENOMINATOR);
    assert determinant.signum() > 0 : "a row's signs are read without its denominator";
    return solved;
  }

  /** Returns a row over the present determinant. */
  private IntRow current(IntRow row) {
    BigInteger scale = row.get(DENOMINATOR);
    return scale.equals(determinant) ? row : row.combine(determinant, row, BigInteger.ZERO, scale);
  }

  private IntRow substitute(IntRow row, IntRow solved, int column) {
    if (row.sign(column) == 0) {
      return row;
    }
    IntRow result = row.substitute(solved, column);
    meter.spend(result.cost());
    return result;
  }

  private static int valueSign(IntRow row) {
    return row.sign(CONSTANT) != 0 ? row.sign(CONSTANT) : row.sign(EPSILON);
  }
}
