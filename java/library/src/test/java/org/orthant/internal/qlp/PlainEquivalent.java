package org.orthant.internal.qlp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.run.Options;

/** The slow twin: every row in every scenario, with no presolve, scaling, stages or cuts. */
final class PlainEquivalent {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private PlainEquivalent() {}

  static List<double[]> corners(Model model) {
    Columns columns = model.columns();
    List<double[]> corners = new ArrayList<>();
    for (int bits = 0; bits < 1 << columns.universalCount(); bits++) {
      double[] corner = new double[columns.universalCount()];
      for (int j = 0, k = 0; j < columns.count(); j++) {
        if (columns.isUniversal(j)) {
          corner[k] = ((bits >> k++) & 1) == 0 ? columns.lower().get(j) : columns.upper().get(j);
        }
      }
      corners.add(corner);
    }
    return corners;
  }

  /** Returns the least worst cost against some scenarios: infinite if lost or unbounded. */
  static double cost(Model model, List<double[]> scenarios) {
    LinearProgram program = new LinearProgram();
    int worst = program.addColumn(-INFINITY, INFINITY, 1);
    Map<String, Integer> copies = new HashMap<>();
    Rows rows = model.rows();
    int sign = model.sense().sign();
    for (double[] scenario : scenarios) {
      int[] copy = copies(model.columns(), scenario, program, copies);
      for (int i = 0; i < rows.count(); i++) {
        for (int k = rows.start(i); k < rows.end(i); k++) {
          program.addEntry(copy[rows.column(k)], rows.coefficients().get(k));
        }
        program.endRow(rows.lower().get(i), rows.upper().get(i));
      }
      for (int j = 0; j < copy.length; j++) {
        program.addEntry(copy[j], sign * model.columns().cost().get(j));
      }
      program.addEntry(worst, -1);
      program.endRow(-INFINITY, -sign * model.constant().doubleValue());
    }
    try (Run run = Run.start(Options.defaults());
        Clp lp = new Clp(program)) {
      LpStatus status = lp.solve(Clp.Algorithm.PRIMAL, run);
      return switch (status) {
        case OPTIMAL -> lp.objective();
        case INFEASIBLE -> INFINITY;
        case UNBOUNDED -> -INFINITY;
        case STOPPED, FAILED -> throw new AssertionError(status);
      };
    }
  }

  /** Scenarios share a column's copy as long as they agree on all universal moves so far. */
  private static int[] copies(
      Columns columns, double[] scenario, LinearProgram program, Map<String, Integer> known) {
    int[] copy = new int[columns.count()];
    StringBuilder history = new StringBuilder();
    for (int j = 0, k = 0; j < copy.length; j++) {
      double lower = columns.isUniversal(j) ? scenario[k++] : columns.lower().get(j);
      double upper = columns.isUniversal(j) ? lower : columns.upper().get(j);
      history.append(lower).append(',');
      copy[j] =
          known.computeIfAbsent(history.toString(), key -> program.addColumn(lower, upper, 0));
    }
    return copy;
  }
}
