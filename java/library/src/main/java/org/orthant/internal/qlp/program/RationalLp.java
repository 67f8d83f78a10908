package org.orthant.internal.qlp.program;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/** An {@link EditableLp} that is solved exactly. */
final class RationalLp extends EditableLp {
  private final ExactLp lp = new ExactLp();
  private @Nullable ExactSolution solution;

  @Override
  public Status solve(Run run) {
    run.throwIfStopped();
    for (LpColumn column : columns.subList(lp.columnCount(), columns.size())) {
      lp.addColumn(column.lower, column.upper, column.cost);
    }
    for (LpRow row : rows.subList(lp.rowCount(), rows.size())) {
      for (int t = 0; t < row.terms().size(); t++) {
        lp.addEntry(row.terms().monomial(t).factor(0), row.terms().coefficient(t));
      }
      lp.endRow(row.lower(), row.upper());
    }
    solution = lp.solve(run);
    return solution.status();
  }

  @Override
  public Status solveAndVerify(Run run) {
    return solve(run);
  }

  private ExactSolution solution() {
    return Objects.requireNonNull(solution);
  }

  @Override
  public double objective() {
    return exactObjective().doubleValue();
  }

  @Override
  public Rational exactObjective() {
    return solution().objective().add(constant);
  }

  @Override
  public Rational value(int column) {
    return solution().point().get(column);
  }

  @Override
  public double[] reducedCosts() {
    return solution().reducedCosts().toDoubles();
  }

  @Override
  public double[] duals() {
    return solution().duals().toDoubles();
  }

  @Override
  void boundsChanged(int column) {
    if (column < lp.columnCount()) {
      lp.setColumnBounds(column, columns.get(column).lower, columns.get(column).upper);
    }
  }

  @Override
  void costChanged(int column) {
    if (column < lp.columnCount()) {
      lp.setCost(column, columns.get(column).cost);
    }
  }

  @Override
  public void close() {}
}
