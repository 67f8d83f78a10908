package org.orthant.internal.qip.form;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.milp.Conditioning;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * The LP that sets a game's tail once all other columns have values, solved in rationals. It takes
 * the place of CLP in a badly scaled game, where a miss of 1e-7 may save a penalty of 100, and
 * wherever CLP fails.
 */
public final class ExactTail {
  private final IntegerGame game;
  private final Model model;
  private final boolean required;
  private @Nullable ExactLp lp;

  /**
   * The LP's verdict on a position x, and what that says about another position x + d.
   *
   * @param values the columns in the model's units, if the tail has a solution
   * @param cost the game's cost of the whole play, if the tail has a solution
   * @param slopes with a solution, the cost at x + d is at least {@code cost - slopes d}
   * @param margin with none, there is none at x + d either while {@code slopes d < margin}
   */
  public record Outcome(
      boolean feasible, double[] values, long cost, double[] slopes, double margin) {}

  public ExactTail(IntegerGame game) {
    this.game = game;
    model = game.model();
    required = game.hasTail() && Conditioning.doubt(model).isPresent();
  }

  /** Returns whether the game's numbers are such that CLP's verdict on a tail cannot be trusted. */
  public boolean isRequired() {
    return required;
  }

  /** Solves, or throws {@link org.orthant.run.LimitException} if the run stops first. */
  public Outcome complete(long[] position, Run run) {
    if (lp == null) {
      lp = ExactLp.of(model, run);
    }
    for (int j = 0; j < game.size(); j++) {
      if (!game.isTail(j)) {
        lp.setColumnBounds(j, game.toModel(j, position[j]), game.toModel(j, position[j]));
      }
    }
    ExactSolution solution = lp.solve(run);
    assert solution.status() != Status.UNBOUNDED
        : "a column of the tail that has a cost is bounded";
    if (solution.status() == Status.INFEASIBLE) {
      return refutation(solution.duals(), position);
    }
    double[] values = new double[game.size()];
    double[] slopes = new double[game.size()];
    Arrays.setAll(values, j -> solution.point().get(j).doubleValue());
    Arrays.setAll(slopes, j -> -perStep(solution.reducedCosts().get(j), j) * game.costScale());
    long cost = Math.round(game.costOf(solution.objective().doubleValue()));
    cost = Math.max(game.forfeit() + 1, Math.min(game.loss() - 1, cost));
    return new Outcome(true, values, cost, slopes, 0);
  }

  /** The rows, weighted by Farkas multipliers, demand more than the columns can give. */
  private Outcome refutation(Fractions farkas, long[] position) {
    Rows rows = model.rows();
    Columns columns = model.columns();
    Rational[] weights = new Rational[game.size()];
    Arrays.fill(weights, Rational.ZERO);
    Rational margin = Rational.ZERO;
    for (int i = 0; i < rows.count(); i++) {
      Rational y = farkas.get(i);
      if (!y.isZero()) {
        margin = margin.add(y.multiply((y.signum() > 0 ? rows.lower() : rows.upper()).exact(i)));
        for (int k = rows.start(i); k < rows.end(i); k++) {
          int j = rows.column(k);
          weights[j] = weights[j].add(y.multiply(rows.coefficients().exact(k)));
        }
      }
    }
    double[] slopes = new double[game.size()];
    for (int j = 0; j < slopes.length; j++) {
      if (!weights[j].isZero()) {
        Rational most =
            game.isTail(j)
                ? (weights[j].signum() > 0 ? columns.upper() : columns.lower()).exact(j)
                : game.toModel(j, position[j]);
        margin = margin.subtract(weights[j].multiply(most));
        slopes[j] = perStep(weights[j], j);
      }
    }
    return new Outcome(false, new double[0], game.loss(), slopes, margin.doubleValue());
  }

  /** Turns a rate for each unit of a model's column into one for each step of the game's. */
  private double perStep(Rational rate, int column) {
    Rational step = game.toModel(column, 1).subtract(game.toModel(column, 0));
    return game.isTail(column) ? 0 : rate.multiply(step).doubleValue();
  }
}
