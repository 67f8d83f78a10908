package org.orthant.internal.certificate;

import java.util.Map;
import org.orthant.internal.check.Checker;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.lp.Clp;
import org.orthant.model.Columns;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Gathers the evidence for a model with no adversary. That is a feasible point and, where the exact
 * simplex method can supply them, duals or a ray.
 */
final class PointEvidence {
  /** Up to this many rows an LP is solved again exactly, even if its doubles would pass. */
  private static final int EXACT_ROWS = 1000;

  /** A value this near to a bound is taken to rest there. A wrong guess costs only pivots. */
  private static final double AT_BOUND = 1e-9;

  private final CertificateDraft draft;
  private final Model model;
  private final Result result;
  private final double[] point;

  PointEvidence(CertificateDraft draft, Result result) {
    this.draft = draft;
    this.result = result;
    model = draft.model;
    point = Vectors.toArray(result.values().values());
  }

  void gather() {
    boolean optimum = model.kind() == Kind.LP && result.status() == Status.OPTIMAL;
    if (point.length == model.columns().count() && result.status() != Status.INFEASIBLE) {
      draft.members.put("point", Vectors.slice(model.columns(), point, 0, point.length));
    }
    if (optimum) {
      draft.attempt("exact values", this::addOptimum);
      if (!draft.hasAny("duals") && result.duals().size() == model.rows().count()) {
        draft.members.putAll(roundedDuals());
      }
    } else if (result.status() == Status.INFEASIBLE || result.status() == Status.UNBOUNDED) {
      draft.attempt("a ray", () -> addExact(draft, result.status()));
    }
  }

  private void addOptimum() {
    if (result.exact().isEmpty()
        && model.rows().count() > EXACT_ROWS
        && draft.offer(roundedDuals())) {
      return;
    }
    ExactSolution solution = ExactLp.of(model, draft.run).solveFrom(statuses(), draft.run);
    Rational claimed =
        result.exact().orElseGet(() -> Rational.ofDecimal(result.objective().orElseThrow()));
    Rational found = ExactLp.objective(model, solution.objective());
    Rational slack = Checker.DEFAULT_TOLERANCE.multiply(claimed.abs().max(Rational.ONE));
    if (solution.status() == Status.OPTIMAL
        && found.subtract(claimed).abs().compareTo(slack) <= 0) {
      addSolution(draft, solution);
    } else {
      draft.run.warn("the answer holds only within the tolerances; --exact gives another");
    }
  }

  private Map<String, Object> roundedDuals() {
    int sign = model.sense().sign();
    return Json.object("duals", result.duals().values().stream().map(y -> sign * y).toList());
  }

  /**
   * Starts the exact simplex at the answer's own vertex, so that this is the one that is proved.
   */
  private byte[] statuses() {
    Columns columns = model.columns();
    Rows rows = model.rows();
    byte[] statuses = new byte[columns.count() + rows.count()];
    for (int j = 0; j < columns.count(); j++) {
      statuses[j] = status(point[j], columns.lower().get(j), columns.upper().get(j));
    }
    for (int i = 0; i < rows.count(); i++) {
      statuses[columns.count() + i] =
          status(rows.activity(i, point), rows.lower().get(i), rows.upper().get(i));
    }
    return statuses;
  }

  private static byte status(double value, double lower, double upper) {
    double near = AT_BOUND * Math.max(1, Math.abs(value));
    return value - lower <= near ? Clp.AT_LOWER : upper - value <= near ? Clp.AT_UPPER : Clp.BASIC;
  }

  /** Adds the proof that the LP relaxation gives, if it ends as the model did. */
  static void addExact(CertificateDraft draft, Status status) {
    Model model = draft.model;
    if (!Checker.hasOnlyPlainRows(model)
        || (status != Status.INFEASIBLE && !model.products().isEmpty())) {
      return;
    }
    ExactSolution solution = ExactLp.of(model, draft.run).solve(draft.run);
    if (solution.status() == status && (model.kind() == Kind.LP || status == Status.INFEASIBLE)) {
      addSolution(draft, solution);
    } else if (solution.status() == status) {
      draft.members.put("ray", Vectors.exact(solution.ray()));
    }
  }

  private static void addSolution(CertificateDraft draft, ExactSolution solution) {
    draft.members.put("exact", true);
    if (solution.status() == Status.OPTIMAL) {
      draft.members.put("objective", ExactLp.objective(draft.model, solution.objective()));
    }
    if (solution.status() != Status.INFEASIBLE) {
      draft.members.put("point", Vectors.exact(solution.point()));
    }
    if (solution.status() == Status.UNBOUNDED) {
      draft.members.put("ray", Vectors.exact(solution.ray()));
    } else {
      draft.members.put("duals", Vectors.exact(solution.duals()));
    }
  }
}
