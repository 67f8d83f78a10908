package org.orthant.internal.qip.dep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * The MILP of a game with a polyhedral uncertainty set, after some first moves. It has a copy of
 * each existential column for every history of universal moves before it, and optimises the
 * objective of the worst play. A row is written once for each history up to its last column.
 */
final class Expansion {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static final int FIXED = -1;

  private final Model model;
  private final Columns columns;
  private final double[] prefix;
  private final Run run;
  private final IndexedBuilder builder;

  /** The column that holds the objective of the worst play. */
  private final int worst;

  private final List<Leaf> leaves = new ArrayList<>();
  private long size;
  private long entries;

  /** One play. A column has a copy in the MILP, or is {@link #FIXED} to a value. */
  private record Leaf(int[] copy, double[] value) {}

  Expansion(Model model, Box box, double[] prefix, Run run) {
    this.model = model;
    this.columns = model.columns();
    this.prefix = prefix;
    this.run = run;
    builder = new IndexedBuilder(model.name());
    builder.setSense(model.sense());
    worst = builder.addColumn("worst", -INFINITY, INFINITY);
    builder.setCost(worst, 1);
    UniversalPlays plays = new UniversalPlays(model, box, prefix, run);
    Leaf leaf = new Leaf(new int[columns.count()], new double[columns.count()]);
    for (int changed = plays.next(); changed >= 0; changed = plays.next()) {
      leaf = branch(leaf, changed, plays);
      addRows(leaf, leaves.isEmpty() ? -1 : changed);
      addCost(leaf);
      leaves.add(leaf);
      run.throwIfStopped();
      MilpSolver.requireMemory((long) builder.columnCount() + builder.rows().count(), entries, run);
    }
  }

  Answer solve(double gap) {
    try (Run part = run.child(run.options().withGap(gap), INFINITY)) {
      return MilpSolver.solvePart(builder.build(), part);
    }
  }

  boolean hasPlays() {
    return !leaves.isEmpty();
  }

  /** Returns every play of the strategy that a solution stands for. */
  List<double[]> plays(double[] solution) {
    List<double[]> plays = new ArrayList<>();
    for (Leaf leaf : leaves) {
      double[] play = leaf.value.clone();
      for (int j = 0; j < play.length; j++) {
        if (leaf.copy[j] != FIXED) {
          play[j] = solution[leaf.copy[j]];
        }
      }

      plays.add(play);
    }
    return plays;
  }

  private Leaf branch(Leaf previous, int changed, UniversalPlays plays) {
    Leaf leaf = new Leaf(previous.copy.clone(), previous.value.clone());
    Arrays.fill(leaf.copy, changed, columns.count(), FIXED);
    for (int j = changed; j < columns.count(); j++) {
      if (j < prefix.length || columns.isUniversal(j)) {
        leaf.value[j] = j < prefix.length ? prefix[j] : plays.value(j);
      } else {
        leaf.copy[j] =
            builder.addColumn(
                columns.name(j) + " " + leaves.size(),
                columns.lower().number(j),
                columns.upper().number(j));
        if (columns.isInteger(j)) {
          builder.setInteger(leaf.copy[j]);
        }
      }
    }
    grow(columns.count());
    return leaf;
  }

  private void addRows(Leaf leaf, int changed) {
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      int lastColumn = rows.start(i) == rows.end(i) ? -1 : rows.column(rows.end(i) - 1);
      boolean settled = prefix.length > 0 && lastColumn < prefix.length;
      if (lastColumn >= changed && !settled) {
        int row = builder.rows().add(rows.name(i), -INFINITY, INFINITY);
        Rational fixed = Rational.ZERO;
        for (int k = rows.start(i); k < rows.end(i); k++) {
          fixed = fixed.add(addTerm(row, leaf, rows.column(k), rows.coefficients(), k));
        }
        setSides(row, ExactLp.bound(rows.lower(), i), ExactLp.bound(rows.upper(), i), fixed);
      }
    }
  }

  /** Adds the row which says that this play is no worse than the {@link #worst}. */
  private void addCost(Leaf leaf) {
    int row = builder.rows().add("objective", -INFINITY, INFINITY);
    Rational fixed = model.constant();
    for (int j = 0; j < columns.count(); j++) {
      fixed = fixed.add(addTerm(row, leaf, j, columns.cost(), j));
    }
    builder.rows().addEntry(row, worst, -1);
    boolean minimises = model.sense().sign() > 0;
    setSides(row, minimises ? null : Rational.ZERO, minimises ? Rational.ZERO : null, fixed);
  }

  /** Adds a term to a row, or returns its value if its column is fixed. */
  private Rational addTerm(int row, Leaf leaf, int column, Numbers coefficients, int index) {
    if (coefficients.get(index) == 0) {
      return Rational.ZERO;
    }
    grow(1);
    if (leaf.copy[column] == FIXED) {
      return coefficients.exact(index).multiply(Rational.ofDecimal(leaf.value[column]));
    }
    entries++;
    builder.rows().addEntry(row, leaf.copy[column], coefficients.number(index));
    return Rational.ZERO;
  }

  private void setSides(
      int row, @Nullable Rational lower, @Nullable Rational upper, Rational fixed) {
    if (lower != null) {
      builder.rows().setLower(row, lower.subtract(fixed));
    }
    if (upper != null) {
      builder.rows().setUpper(row, upper.subtract(fixed));
    }
  }

  private void grow(int terms) {
    size += terms;
    if (size > run.options().sizeLimit()) {
      throw new LimitException(
          "the deterministic equivalent has over %d columns and terms; use another method or raise the size limit"
              .formatted(run.options().sizeLimit()));
    }
  }
}
