package org.orthant.internal.milp;

import java.util.Arrays;
import org.orthant.internal.linear.DualBound;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Rows;

/**
 * Solves the LP of a node of the {@link ExactSearch} by CLP, which is many times quicker than doing
 * it exactly. Only the {@link DualBound} is believed; the point merely suggests a branch.
 */
final class NodeEstimator implements AutoCloseable {
  private final Model model;
  private final Scaling scaling;
  private final Clp clp;
  private final double[] largestEntry;

  /**
   * What CLP made of a node.
   *
   * @param bound a proved bound on the minimum, which is infinite if the node is proved empty
   * @param objective CLP's minimum, or infinity if it has none
   * @param point CLP's solution, or an empty array
   */
  record Estimate(double bound, double objective, double[] point) {}

  /** Takes the model's ordinary rows, and relaxes all else. */
  NodeEstimator(Model model) {
    this.model = model;
    scaling = new Scaling(model, true);
    clp = new Clp(Subproblem.of(model, scaling).ordinaryRelaxation(true));
    largestEntry = new double[model.columns().count()];
    Rows rows = model.rows();
    for (int k = 0; k < rows.coefficients().size(); k++) {
      int j = rows.column(k);
      largestEntry[j] = Math.max(largestEntry[j], Math.abs(rows.coefficients().get(k)));
    }
  }

  Estimate estimate(Domain domain, Run run) {
    double[] lower = new double[largestEntry.length];
    double[] upper = new double[lower.length];
    Arrays.setAll(lower, j -> domain.approximate(j, -1));
    Arrays.setAll(upper, j -> domain.approximate(j, 1));
    clp.setColumnBounds(0, scaled(lower), scaled(upper));
    LpStatus status = clp.solve(Clp.Algorithm.DUAL, run);
    if (status == LpStatus.OPTIMAL) {
      return new Estimate(
          DualBound.ofDuals(model, unscaled(clp.duals())).provedLeast(lower, upper),
          clp.objective() / scaling.costFactor(),
          scaling.unscaled(clp.values()));
    }
    boolean empty =
        status == LpStatus.INFEASIBLE
            && DualBound.ofFarkas(model, unscaled(clp.farkas())).provedLeast(lower, upper) > 0;
    return new Estimate(
        empty ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        new double[0]);
  }

  /** Returns the most that a step of 1 in a column changes the column itself or any row. */
  double leverage(int column) {
    return Math.max(1, largestEntry[column]);
  }

  /** Returns the basis of the last estimate. */
  byte[] basis() {
    return clp.basis();
  }

  private double[] scaled(double[] bounds) {
    double[] scaled = new double[bounds.length];
    Arrays.setAll(scaled, j -> Subproblem.inRange(bounds[j] / scaling.unit(j)));
    return scaled;
  }

  private double[] unscaled(double[] multipliers) {
    Arrays.setAll(multipliers, i -> multipliers[i] * scaling.rowFactor(i) / scaling.costFactor());
    return multipliers;
  }

  @Override
  public void close() {
    clp.close();
  }
}
