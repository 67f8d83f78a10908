package org.orthant.internal.milp;

import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/** The LP of an {@link ExactMilp} within a domain, in rationals, with the rows in force there. */
final class NodeRelaxation {
  private final ExactMilp milp;
  private final ExactLp lp = new ExactLp();

  NodeRelaxation(ExactMilp milp) {
    this.milp = milp;
    for (int j = 0; j < milp.columnCount(); j++) {
      lp.addColumn(null, null, milp.cost(j));
    }
    for (MilpRow row : milp.rows) {
      for (int k = 0; k < row.size(); k++) {
        lp.addEntry(row.columns[k], row.coefficients[k]);
      }
      lp.endRow(row.lower, row.upper);
    }
  }

  /** Solves from a basis of CLP's if that has the right size, and else from the last one. */
  ExactSolution solve(Domain domain, boolean costed, byte[] basis, Run run) {
    for (int j = 0; j < milp.columnCount(); j++) {
      lp.setColumnBounds(j, domain.lower(j), domain.upper(j));
      lp.setCost(j, costed ? milp.cost(j) : Rational.ZERO);
    }
    for (int i = 0; i < milp.rows.size(); i++) {
      MilpRow row = milp.rows.get(i);
      if (row.condition != null) {
        boolean inForce = row.isInForce(domain);
        lp.setRowBounds(i, inForce ? row.lower : null, inForce ? row.upper : null);
      }
    }
    return basis.length == lp.columnCount() + lp.rowCount()
        ? lp.solveFrom(basis, run)
        : lp.solve(run);
  }
}
