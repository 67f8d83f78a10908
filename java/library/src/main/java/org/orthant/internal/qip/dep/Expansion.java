package org.orthant.internal.qip.dep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.run.LimitException;

/**
 * The MILP of a game with a polyhedral uncertainty set, after some first moves. It has a copy of
 * each existential column for every history of universal moves before it, and minimises the cost of
 * the worst play. A row is written once for each history up to its last column.
 */
final class Expansion {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /**
   * How far a row may be broken, relative to its largest continuous term, once the integers are
   * rounded.
   */
  private static final double FEASIBILITY = 1e-6;

  private static final int FIXED = -1;

  private final Model model;
  private final Columns columns;
  private final double[] prefix;
  private final Run run;
  private final LinearProgram program = new LinearProgram();
  private final int worst;
  private final List<Leaf> leaves = new ArrayList<>();
  private long size;

  /** One play. A column has a copy in the MILP, or is {@link #FIXED} to a value. */
  private record Leaf(int[] copy, double[] value) {}

  Expansion(Model model, Box box, double[] prefix, Run run) {
    this.model = model;
    this.columns = model.columns();
    this.prefix = prefix;
    this.run = run;
    worst = program.addColumn(-INFINITY, INFINITY, 1);
    UniversalPlays plays = new UniversalPlays(model, box, prefix, run);
    Leaf leaf = new Leaf(new int[columns.count()], new double[columns.count()]);
    for (int changed = plays.next(); changed >= 0; changed = plays.next()) {
      leaf = branch(leaf, changed, plays);
      addRows(leaf, leaves.isEmpty() ? -1 : changed);
      addCost(leaf);
      leaves.add(leaf);
    }
  }

  LinearProgram program() {
    return program;
  }

  boolean hasPlays() {
    return !leaves.isEmpty();
  }

  /** Leaves only the question whether the existential player can satisfy her rows. */
  void dropObjective() {
    program.setCost(worst, 0);
  }

  /** Returns every play of the strategy that a solution stands for, and checks each. */
  List<double[]> plays(double[] solution) {
    List<double[]> plays = new ArrayList<>();
    for (Leaf leaf : leaves) {
      double[] play = leaf.value.clone();
      for (int j = 0; j < play.length; j++) {
        if (leaf.copy[j] != FIXED) {
          double value = solution[leaf.copy[j]];
          play[j] = columns.isInteger(j) ? Math.rint(value) : value;
        }
      }
      requireFeasible(play);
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
        leaf.copy[j] = program.addColumn(columns.lower().get(j), columns.upper().get(j), 0);
        if (columns.isInteger(j)) {
          program.setInteger(leaf.copy[j]);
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
        double fixed = 0;
        for (int k = rows.start(i); k < rows.end(i); k++) {
          fixed += addTerm(leaf, rows.column(k), rows.coefficients().get(k));
        }
        program.endRow(rows.lower().get(i) - fixed, rows.upper().get(i) - fixed);
        grow(rows.end(i) - rows.start(i));
      }
    }
  }

  private void addCost(Leaf leaf) {
    int sign = model.sense().sign();
    double fixed = sign * model.constant().doubleValue();
    for (int j = 0; j < columns.count(); j++) {
      fixed += addTerm(leaf, j, sign * columns.cost().get(j));
    }
    program.addEntry(worst, -1);
    program.endRow(-INFINITY, -fixed);
  }

  /** Adds a term to the row being written, or returns its value if its column is fixed. */
  private double addTerm(Leaf leaf, int column, double coefficient) {
    if (leaf.copy[column] == FIXED) {
      return coefficient * leaf.value[column];
    }
    program.addEntry(leaf.copy[column], coefficient);
    return 0;
  }

  private void requireFeasible(double[] play) {
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      double scale = 1;
      for (int k = rows.start(i); k < rows.end(i); k++) {
        if (!columns.isInteger(rows.column(k))) {
          scale = Math.max(scale, Math.abs(rows.coefficients().get(k) * play[rows.column(k)]));
        }
      }
      double activity = rows.activity(i, play);
      if (Math.max(rows.lower().get(i) - activity, activity - rows.upper().get(i))
          > FEASIBILITY * scale) {
        throw new LimitException(
            "Cbc's solution breaks row %s once it is rounded; use --method search"
                .formatted(rows.name(i)));
      }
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
