package org.orthant.internal.milp;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.orthant.internal.milp.Lattice.Progression;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Draws the conclusions from whole numbers that branching would take for ever to reach. No n is
 * both 2h and 2k + 1; and 12a + 30b is a multiple of 6, so it is at least 6 if it is at least 1.
 * Every row, column and the objective is rounded to the values that the {@link Lattice} leaves it.
 */
final class Divisibility {
  /** The operations that may go into the lattice: a few milliseconds' worth. */
  private static final long WORK = 20_000;

  /** What may go into it where some integer is unbounded, and branching may never end. */
  private static final long WORK_IF_UNBOUNDED = 1_000_000;

  /** An integer with a wider range than this is too wide to be searched value by value. */
  static final double WIDE = 1000;

  private final ExactMilp milp;
  private final Lattice lattice;
  private final Run run;

  Divisibility(ExactMilp milp, Run run) {
    this.milp = milp;
    this.run = run;
    lattice = new Lattice(milp, hasUnboundedInteger(milp) ? WORK_IF_UNBOUNDED : WORK);
  }

  static boolean hasUnboundedInteger(ExactMilp milp) {
    return milp.integer.stream().anyMatch(j -> Double.isInfinite(milp.domain.width(j)));
  }

  /** Rounds the program's sides and bounds, and returns false if it proves to be infeasible. */
  boolean apply() {
    if (!roundRows()) {
      return false;
    }
    for (MilpRow row : milp.rows) {
      Rational side = row.lower;
      if (row.condition == null
          && side != null
          && side.equals(row.upper)
          && !lattice.add(row, side)) {
        return false;
      }
    }
    int[] all = IntStream.range(0, milp.columnCount()).toArray();
    milp.objectiveValues =
        lattice.valuesOf(all, IntStream.of(all).mapToObj(milp::cost).toArray(Rational[]::new));
    return lattice.forms().isEmpty() || (roundRows() && roundColumns());
  }

  private boolean roundRows() {
    for (MilpRow row : milp.rows) {
      run.throwIfStopped();
      Progression values = lattice.valuesOf(row.columns, row.coefficients);
      if (values != null && row.condition == null) {
        Rational lower = row.lower == null ? null : values.within(row.lower, -1);
        Rational upper = row.upper == null ? null : values.within(row.upper, 1);
        if (lower != null && upper != null && lower.compareTo(upper) > 0) {
          return false;
        }
        if (ExactMilp.fits(lower) && ExactMilp.fits(upper)) {
          row.lower = lower;
          row.upper = upper;
        }
      }
    }
    return true;
  }

  private boolean roundColumns() {
    for (int j : lattice.forms().keySet()) {
      Progression values = lattice.valuesOf(new int[] {j}, new Rational[] {Rational.ONE});
      for (int direction = -1; direction <= 1 && values != null; direction += 2) {
        Rational bound = milp.domain.bound(j, direction);
        if (bound != null && ExactMilp.fits(values.within(bound, direction))) {
          milp.domain.narrow(j, direction, values.within(bound, direction));
        }
      }
      if (milp.domain.isEmpty(j)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Gives the search better things to branch on than wide integers, as auxiliary columns: the
   * lattice's parameters, and the sum of the wide integers in each row. Branching on x and y never
   * leaves the strip {@code 0.2 <= x - y + s <= 0.4} with a small s, but one branch on x - y does.
   */
  void addBranchingColumns() {
    BitSet free = new BitSet();
    milp.integer.stream().filter(j -> Double.isInfinite(milp.domain.width(j))).forEach(free::set);
    for (MilpRow row : List.copyOf(milp.rows)) {

      NavigableMap<Integer, Rational> sum = new TreeMap<>();
      for (int k = 0; k < row.size(); k++) {
        if (isWide(row.columns[k]) && !row.coefficients[k].isZero()) {
          sum.put(row.columns[k], row.coefficients[k]);
        }
      }
      if (sum.size() > 1) {
        lattice.isolate(
            sum.keySet().stream().mapToInt(j -> j).toArray(),
            sum.values().toArray(new Rational[0]),
            free);
        sum.put(
            milp.addAuxiliary(),
            sum.values().stream().reduce(Rational.ZERO, Lattice::commonDivisor));
        addEquation(sum, Rational.ZERO);
      }
    }
    Map<Integer, Integer> columnOf = new HashMap<>();
    lattice
        .forms()
        .forEach(
            (column, form) -> {
              if (isWide(column)) {
                NavigableMap<Integer, Rational> terms = new TreeMap<>(Map.of(column, Rational.ONE));
                form.tailMap(0)
                    .forEach(
                        (p, a) ->
                            terms.put(columnOf.computeIfAbsent(p, this::columnFor), a.negate()));
                addEquation(terms, Lattice.constantOf(form));
              }
            });
  }

  private int columnFor(int parameter) {
    return lattice.forms().containsKey(parameter) ? milp.addAuxiliary() : parameter;
  }

  private boolean isWide(int column) {
    return milp.integer.get(column) && milp.domain.width(column) > WIDE;
  }

  private void addEquation(NavigableMap<Integer, Rational> terms, Rational side) {
    if (ExactMilp.fits(side) && terms.values().stream().allMatch(ExactMilp::fits)) {
      int[] columns = terms.keySet().stream().mapToInt(j -> j).toArray();
      Rational[] coefficients = terms.values().toArray(new Rational[0]);
      MilpRow row = new MilpRow(" " + milp.rows.size(), columns, coefficients, null);
      row.lower = side;
      row.upper = side;
      milp.rows.add(row);
    }
  }
}
