package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.form.Postsolve.Definition;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;

/**
 * The LP reductions that stay valid in a game: they never let a move depend on a later one.
 *
 * <p>Substituting equalities matters most. It gives rows room to be slack in, and often moves them
 * to an earlier stage, where the later universal variables can be replaced by their worst values.
 * Columns are numbered from 1 here, which leaves 0 to {@link StagedProgram#VALUE}.
 */
final class Presolve {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A pivot is at least this share of the largest existential coefficient of its row. */
  private static final double PIVOT_THRESHOLD = 0.01;

  /** The fill from a column in more rows than this is estimated before its rows are counted. */
  private static final int LONG_COLUMN = 1000;

  private static final int ROUNDS = 12;

  private final Model model;
  private final double[] lower;
  private final double[] upper;
  private final BitSet universal = new BitSet();
  private final BitSet penalties;
  private final BitSet removed = new BitSet();
  private final BitSet defining = new BitSet();
  private final List<Range> ranges = new ArrayList<>();
  private final Range objective;
  private final List<Definition> definitions = new ArrayList<>();
  private final DualPostsolve duals = new DualPostsolve();

  /** For each column the ranges that hold it, and perhaps some that no longer do. */
  private final List<List<Range>> holders = new ArrayList<>();

  /** How many more entries substitutions may create. */
  private long fillLeft = 2000;

  private final Care care;

  Presolve(Model model, Care care) {
    this.model = model;
    this.care = care;
    penalties = Penalties.of(model);
    Columns columns = model.columns();
    lower = new double[columns.count() + 1];
    upper = new double[lower.length];
    double[] costs = new double[lower.length];
    holders.add(new ArrayList<>());
    for (int v = 1; v < lower.length; v++) {
      holders.add(new ArrayList<>());
      universal.set(v, columns.isUniversal(v - 1));
      lower[v] = universal.get(v) ? 0 : columns.lower().get(v - 1);
      upper[v] = universal.get(v) ? 1 : columns.upper().get(v - 1);
      costs[v] = model.sense().sign() * columns.cost().get(v - 1);
      if (lower[v] > upper[v]) {
        add(new Row(new int[] {v}, new double[] {1}, 0), -INFINITY, upper[v]);
        upper[v] = INFINITY;
      } else if (care == Care.WITHOUT_PENALTIES && penalties.get(v - 1)) {
        double cheapest = costs[v] > 0 ? lower[v] : upper[v];
        lower[v] = Double.isFinite(cheapest) ? cheapest : lower[v];
        upper[v] = Double.isFinite(cheapest) ? cheapest : upper[v];
      }
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      add(terms(rows, i), rows.lower().get(i), rows.upper().get(i));
    }
    double constant = model.sense().sign() * model.constant().doubleValue();
    objective = add(Row.of(costs, 0), -INFINITY, -constant);
  }

  private static Row terms(Rows rows, int i) {
    int[] variables = new int[rows.end(i) - rows.start(i)];
    double[] coefficients = new double[variables.length];
    for (int k = 0; k < variables.length; k++) {
      variables[k] = rows.column(rows.start(i) + k) + 1;
      coefficients[k] = rows.coefficients().get(rows.start(i) + k);
    }
    return new Row(variables, coefficients, 0);
  }

  /** Takes over fresh terms, and restates each universal column as a share of its range. */
  private Range add(Row terms, double lowerSide, double upperSide) {
    Range range = new Range(ranges.size(), terms, lowerSide, upperSide);
    for (int k = 0; k < terms.size(); k++) {
      int v = terms.variables()[k];
      holders.get(v).add(range);
      if (universal.get(v)) {
        double least = model.columns().lower().get(v - 1);
        range.subtract(terms.coefficients()[k] * least);
        terms.coefficients()[k] *= model.columns().upper().get(v - 1) - least;
      }
    }
    range.setTerms(terms.plus(0, Row.EMPTY, -1));
    ranges.add(range);
    fillLeft += 2L * terms.size();
    return range;
  }

  /** Each round allows a substitution more fill, so that the sparsest come first. */
  void reduce(Run run) {
    for (int round = 0; round < ROUNDS && care != Care.TIGHT; round++) {
      for (Range range : ranges) {
        if (range != objective && !range.isVoid() && !run.stopped()) {
          dropImpliedSides(range);
          turnIntoBound(range);
          substitute(range, (1L << (2 * round)) - 1);
        }
      }
      for (int v = removed.nextClearBit(1);
          v < lower.length && !run.stopped();
          v = removed.nextClearBit(v + 1)) {
        fixIfDominated(v);
      }
    }
  }

  private void dropImpliedSides(Range range) {
    double least = 0;
    double most = 0;
    for (int k = 0; k < range.terms().size(); k++) {
      int v = range.terms().variables()[k];
      double coefficient = range.terms().coefficients()[k];
      least += coefficient * (coefficient > 0 ? lower[v] : upper[v]);
      most += coefficient * (coefficient > 0 ? upper[v] : lower[v]);
    }
    if (least >= range.lower) {
      range.lower = -INFINITY;
    }
    if (most <= range.upper) {
      range.upper = INFINITY;
    }
  }

  /** A row that would make bounds cross stays a row, where a tolerance applies to it. */
  private void turnIntoBound(Range range) {
    if (range.terms().size() != 1 || universal.get(range.terms().variables()[0])) {
      return;
    }
    int v = range.terms().variables()[0];
    double coefficient = range.terms().coefficients()[0];
    double least = Math.max(lower[v], (coefficient > 0 ? range.lower : range.upper) / coefficient);
    double most = Math.min(upper[v], (coefficient > 0 ? range.upper : range.lower) / coefficient);
    if (least <= most) {
      duals.noteBound(range.number, v, coefficient, least > lower[v], most < upper[v]);
      lower[v] = least;
      upper[v] = most;
      range.lower = -INFINITY;
      range.upper = INFINITY;
    }
  }

  /** Solves an equality for a column of its last move. That column's bounds take its place. */
  private void substitute(Range equality, long allowedFill) {
    int pivot = equality.lower == equality.upper ? pivot(equality.terms()) : 0;
    if (pivot == 0) {
      return;
    }
    int listed = holders.get(pivot).size();
    if (listed > LONG_COLUMN && (equality.terms().size() - 2L) * listed / 2 > allowedFill) {
      return;
    }
    long fill = (equality.terms().size() - 2L) * (holders(pivot).size() - 1);
    if (fill > Math.min(allowedFill, fillLeft)) {
      return;
    }
    double coefficient = equality.terms().coefficientOf(pivot);
    Row terms = Row.EMPTY.plus(-1 / coefficient, equality.terms(), pivot);
    double constant = equality.upper / coefficient;
    equality.setTerms(terms);
    equality.lower = lower[pivot];
    equality.upper = upper[pivot];
    equality.subtract(constant);
    duals.noteSubstitution(equality.number, pivot, coefficient, eliminate(pivot, terms, constant));
  }

  /**
   * Returns the sparsest sound pivot that no universal column of the row follows, or 0. A penalty
   * column is never one, since its cost would drown those of the other columns of the row.
   */
  private int pivot(Row terms) {
    double largest = 0;
    for (int k = 0; k < terms.size(); k++) {
      if (!universal.get(terms.variables()[k])) {
        largest = Math.max(largest, Math.abs(terms.coefficients()[k]));
      }
    }
    int best = 0;
    int blockEnd =
        terms.size() == 0 ? 0 : universal.previousSetBit(terms.variables()[terms.size() - 1]);
    for (int k = terms.size() - 1; k >= 0 && terms.variables()[k] > blockEnd; k--) {
      int v = terms.variables()[k];
      if (!penalties.get(v - 1)
          && Math.abs(terms.coefficients()[k]) >= PIVOT_THRESHOLD * largest
          && (best == 0 || holders.get(v).size() < holders.get(best).size())) {
        best = v;
      }
    }
    return best;
  }

  /** Fixes a column that can go to a bound without harm to any row or to the objective. */
  private void fixIfDominated(int v) {
    boolean mayFall = true;
    boolean mayRise = true;
    for (Range range : holders(v)) {
      boolean positive = range.coefficientOf(v) > 0;
      mayFall &= positive ? range.lower == -INFINITY : range.upper == INFINITY;
      mayRise &= positive ? range.upper == INFINITY : range.lower == -INFINITY;
    }
    if (mayFall && mayRise && !(universal.get(v) && defining.get(v))) {
      fix(v, Math.max(lower[v], Math.min(0, upper[v])));
    } else if (universal.get(v)) {
      return;
    } else if (lower[v] == upper[v] || (mayFall && lower[v] > -INFINITY)) {
      fix(v, lower[v]);
    } else if (mayRise && upper[v] < INFINITY) {
      fix(v, upper[v]);
    }
  }

  private List<Range> holders(int v) {
    List<Range> holding = new ArrayList<>();
    for (Range range : holders.get(v)) {
      if (!range.isVoid() && range.coefficientOf(v) != 0) {
        holding.add(range);
      }
    }
    holders.set(v, holding);
    return holding;
  }

  private void fix(int v, double value) {
    duals.noteFixing(v, eliminate(v, Row.EMPTY, value));
  }

  /** Returns the coefficients that the column had, by range and in no order. */
  private Row eliminate(int v, Row terms, double constant) {
    assert !removed.get(v) && terms.coefficientOf(v) == 0;
    assert terms.size() == 0
            || universal.nextSetBit(v) < 0
            || universal.nextSetBit(v) > terms.variables()[terms.size() - 1]
        : "a move may not depend on a later universal column";
    List<Range> holding = holders(v);
    int[] numbers = new int[holding.size()];
    double[] entries = new double[numbers.length];
    for (int h = 0; h < numbers.length; h++) {
      Range range = holding.get(h);
      double coefficient = range.coefficientOf(v);
      numbers[h] = range.number;
      entries[h] = coefficient;
      if (coefficient == 0) {
        continue; // A range is listed twice if it lost the column and gained it again.
      }
      range.setCoefficient(v, 0);
      range.subtract(coefficient * constant);
      fillLeft++;
      for (int k = 0; k < terms.size(); k++) {
        int other = terms.variables()[k];
        double before = range.coefficientOf(other);
        double after = Row.sum(before, coefficient * terms.coefficients()[k]);
        range.setCoefficient(other, after);
        fillLeft -= (after == 0 ? 0 : 1) - (before == 0 ? 0 : 1);
        if (before == 0) {
          holders.get(other).add(range);
        }
      }
    }
    definitions.add(new Definition(v, terms, constant));
    removed.set(v);
    for (int other : terms.variables()) {
      defining.set(other);
    }
    return new Row(numbers, entries, 0);
  }

  /** Numbers and scales what is left. The game has a stage for each existential block. */
  Postsolve finish() {
    double constant = -objective.upper;
    objective.upper = 0;
    List<Range> left = new ArrayList<>();
    for (Range range : ranges) {
      if (!range.isVoid()) {
        left.add(range);
      }
    }
    Scaling scaling = new Scaling(left, universal, lower.length, care);
    int size = lower.length - removed.cardinality();
    int[] variableOf = new int[lower.length + 1];
    int[] columns = new int[size];
    double[] units = new double[size];
    double[] least = new double[size];
    double[] most = new double[size];
    for (int v = 0, next = 0; v < lower.length; v++) {
      if (!removed.get(v)) {
        columns[next] = v - 1;
        units[next] =
            v == StagedProgram.VALUE ? 1 / scaling.factor(left.size() - 1) : scaling.unit(v);
        least[next] = v == StagedProgram.VALUE ? -INFINITY : lower[v] / units[next];
        most[next] = v == StagedProgram.VALUE ? INFINITY : upper[v] / units[next];
        next++;
      }
      variableOf[v + 1] = next;
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      scaling.addInequalities(i, variableOf, rows, duals);
    }
    Row value = new Row(new int[] {StagedProgram.VALUE}, new double[] {1}, 0);
    rows.add(rows.remove(rows.size() - 1).plus(-1, value, -1));
    duals.noteOrigin(rows.get(rows.size() - 1), objective.number, scaling.factor(left.size() - 1));
    StagedProgram game = stage(variableOf, least, most, rows);
    return new Postsolve(model, game, columns, units, constant, definitions, duals, ranges.size());
  }

  private StagedProgram stage(int[] variableOf, double[] least, double[] most, List<Row> rows) {
    int[] blockStarts = new int[lower.length + 1];
    int[] moveStarts = new int[lower.length + 1];
    blockStarts[0] = 1;
    int stages = 0;
    for (int move = 1; stages == 0 || move < lower.length; ) {
      int end = universal.nextSetBit(move) < 0 ? lower.length : universal.nextSetBit(move);
      moveStarts[stages++] = variableOf[move];
      blockStarts[stages] = variableOf[end];
      move = universal.nextClearBit(end);
    }
    return new StagedProgram(
        Arrays.copyOf(blockStarts, stages + 1),
        Arrays.copyOf(moveStarts, stages),
        least,
        most,
        rows);
  }
}
