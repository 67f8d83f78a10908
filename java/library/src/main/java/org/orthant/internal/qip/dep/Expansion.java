package org.orthant.internal.qip.dep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.quantified.PlayTree;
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

  private final Model model;
  private final Columns columns;
  private final double[] prefix;
  private final Run run;
  private final IndexedBuilder builder;

  /** The column that holds the objective of the worst play. */
  private final int worst;

  private final PlayTree tree;

  /** By copy, its column. Columns come play by play, as the rows do. */
  private final int[] places;

  private long size;
  private long entries;

  Expansion(Model model, Box box, double[] prefix, Run run) {
    this.model = model;
    this.columns = model.columns();
    this.prefix = prefix;
    this.run = run;
    builder = new IndexedBuilder(model.name());
    builder.setSense(model.sense());
    long most = run.options().sizeLimit() / Math.max(1, columns.count());
    tree = PlayTree.ofLegalPlays(model, box, prefix, most, run).orElseThrow(this::tooLarge);
    size = (long) leaves() * columns.count();
    MilpSolver.requireMemory(tree.firstCopy(columns.count()), 0, run);
    places = new int[Math.toIntExact(tree.firstCopy(columns.count()))];
    worst = builder.addColumn("worst", -INFINITY, INFINITY);
    builder.setCost(worst, 1);
    int[] previous = {};
    for (int leaf = 0; leaf < leaves(); leaf++) {
      int[] path = tree.path(tree.depth(), leaf);
      int firstNewLevel = Arrays.mismatch(previous, path);
      addCopies(path, firstNewLevel);
      addRows(path, firstNewLevel);
      addCost(path);
      previous = path;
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
    return leaves() > 0;
  }

  /** Returns every play of the strategy that a solution stands for. */
  List<double[]> plays(double[] solution) {
    List<double[]> plays = new ArrayList<>();
    for (int leaf = 0; leaf < leaves(); leaf++) {
      int[] path = tree.path(tree.depth(), leaf);
      double[] play = new double[columns.count()];
      Arrays.setAll(
          play,
          j ->
              isFixed(j)
                  ? fixedValue(j, path).doubleValue()
                  : solution[places[tree.copy(j, path)]]);
      plays.add(play);
    }
    return plays;
  }

  private int leaves() {
    return tree.size(tree.depth());
  }

  private boolean isFixed(int column) {
    return column < prefix.length || columns.isUniversal(column);
  }

  private Rational fixedValue(int column, int[] path) {
    return column < prefix.length ? Rational.ofDecimal(prefix[column]) : tree.move(column, path);
  }

  private void addCopies(int[] path, int firstNewLevel) {
    for (int j = 0; j < columns.count(); j++) {
      if (!isFixed(j) && tree.level(j) >= firstNewLevel) {
        int copy = tree.copy(j, path);
        places[copy] =
            builder.addColumn(
                columns.name(j) + " " + path[tree.level(j)],
                columns.lower().number(j),
                columns.upper().number(j));
        if (columns.isInteger(j)) {
          builder.setInteger(places[copy]);
        }
      }
    }
  }

  /** Adds the rows of a path's nodes from the first level at which it leaves the path before. */
  private void addRows(int[] path, int firstNewLevel) {
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      int lastColumn = rows.start(i) == rows.end(i) ? -1 : rows.column(rows.end(i) - 1);
      boolean settled = prefix.length > 0 && lastColumn < prefix.length;
      if (tree.rowLevel(i) >= firstNewLevel && !settled) {
        int row = builder.rows().add(rows.name(i), -INFINITY, INFINITY);
        Rational fixed = Rational.ZERO;
        for (int k = rows.start(i); k < rows.end(i); k++) {
          fixed = fixed.add(addTerm(row, path, rows.column(k), rows.coefficients(), k));
        }
        setSides(row, ExactLp.bound(rows.lower(), i), ExactLp.bound(rows.upper(), i), fixed);
      }
    }
  }

  /** Adds the row which says that this play is no worse than the {@link #worst}. */
  private void addCost(int[] path) {
    int row = builder.rows().add("objective", -INFINITY, INFINITY);
    Rational fixed = model.constant();
    for (int j = 0; j < columns.count(); j++) {
      fixed = fixed.add(addTerm(row, path, j, columns.cost(), j));
    }
    builder.rows().addEntry(row, worst, -1);
    boolean minimises = model.sense().sign() > 0;
    setSides(row, minimises ? null : Rational.ZERO, minimises ? Rational.ZERO : null, fixed);
  }

  /** Adds a term to a row, or returns its value if its column is fixed. */
  private Rational addTerm(int row, int[] path, int column, Numbers coefficients, int index) {
    if (coefficients.get(index) == 0) {
      return Rational.ZERO;
    }
    grow(1);
    if (isFixed(column)) {
      return coefficients.exact(index).multiply(fixedValue(column, path));
    }
    entries++;
    builder.rows().addEntry(row, places[tree.copy(column, path)], coefficients.number(index));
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
      throw tooLarge();
    }
  }

  private LimitException tooLarge() {
    return new LimitException(
        "the deterministic equivalent has over %d columns and terms; use another method or raise the size limit"
            .formatted(run.options().sizeLimit()));
  }
}
