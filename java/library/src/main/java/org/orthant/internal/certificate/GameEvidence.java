package org.orthant.internal.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.check.Checker;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.format.json.Json;
import org.orthant.model.Columns;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Gathers the evidence for a game's value. A strategy shows that the existential player can achieve
 * it. A set of the adversary's scenarios, with the duals of their LP, shows that no strategy does
 * better.
 */
final class GameEvidence {
  /**
   * Up to this many universal columns, all corners stand in for scenarios that a solver did not
   * name.
   */
  private static final int ALL_CORNERS = 12;

  private final CertificateDraft draft;
  private final Model model;
  private final Columns columns;
  private final Result result;
  private final int[] universal;

  GameEvidence(CertificateDraft draft, Result result) {
    this.draft = draft;
    this.result = result;
    model = draft.model;
    columns = model.columns();
    universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
  }

  /** The strategy comes last, because it is what a time limit is likely to cut short. */
  void gather() {
    Status status = result.status();
    boolean plain =
        Checker.hasOnlyPlainRows(model) && Arrays.stream(universal).allMatch(this::isBounded);
    if (status == Status.UNBOUNDED && plain) {
      draft.attempt("a ray", this::addRay);
      draft.attempt(
          "a strategy", () -> addStrategy(Variants.solve(Variants.decision(model), draft.run)));
      return;
    }
    if (model.kind() == Kind.QLP && plain) {
      draft.attempt("the adversary's scenarios", this::addScenarios);
    } else if (status == Status.INFEASIBLE && plain) {
      draft.attempt("a ray", () -> addDuals(List.of(knownScenario())));
    }
    if (result.objective().isPresent() || status == Status.FORFEIT) {
      draft.attempt("the strategy", () -> addStrategy(result));
    }
    double[] play = Vectors.toArray(result.play().values());
    if (result.objective().isPresent()
        && !draft.hasAny("affine", "strategy")
        && play.length == columns.count()) {
      draft.members.put("point", Vectors.slice(columns, play, 0, play.length));
    }
  }

  private boolean isBounded(int column) {
    return columns.lower().isFinite(column) && columns.upper().isFinite(column);
  }

  private void addStrategy(Result winning) {
    Strategy strategy =
        winning.strategy().orElseThrow(() -> new LimitException("this method gives none"));
    StrategyEvidence evidence = new StrategyEvidence(model, strategy, draft.run);
    if (model.kind() != Kind.QLP || !draft.offer(Json.object("affine", evidence.affine()))) {
      draft.members.put("strategy", evidence.tree());
    }
  }

  private void addScenarios() {
    List<List<Rational>> scenarios = new ArrayList<>();
    for (Map<String, Double> scenario : result.scenarios()) {
      scenarios.add(scenario(scenario));
    }
    if (!scenarios.isEmpty()) {
      addDuals(scenarios);
    } else if (result.status() != Status.LIMIT) {
      addDuals(allCorners());
    }
  }

  private List<List<Rational>> allCorners() {
    if (universal.length > ALL_CORNERS) {
      throw new LimitException("the method names none, and there are too many to take all");
    }
    List<List<Rational>> corners = new ArrayList<>();
    for (int bits = 0; bits < 1 << universal.length; bits++) {
      List<Rational> corner = new ArrayList<>();
      for (int k = 0; k < universal.length; k++) {
        corner.add(((bits >> k & 1) == 0 ? columns.lower() : columns.upper()).exact(universal[k]));
      }
      corners.add(corner);
    }
    return corners;
  }

  private void addDuals(List<List<Rational>> scenarios) {
    ScenarioProgram program = new ScenarioProgram(model, scenarios, draft.run);
    if (program.status()
        == (result.status() == Status.INFEASIBLE ? Status.INFEASIBLE : Status.OPTIMAL)) {
      draft.members.putAll(program.evidence());
    } else if (model.kind() == Kind.QLP && result.status() != Status.LIMIT) {
      draft.run.warn("the answer holds only within the tolerances; --exact gives another");
    }
  }

  /** A direction that improves one scenario improves them all. */
  private void addRay() {
    ExactLp lp = ExactLp.of(model, draft.run);
    List<Rational> moves = knownScenario();
    for (int k = 0; k < universal.length; k++) {
      lp.setColumnBounds(universal[k], moves.get(k), moves.get(k));
    }
    ExactSolution solution = lp.solve(draft.run);
    if (solution.status() == Status.UNBOUNDED) {
      draft.members.put("ray", Vectors.exact(solution.ray()));
    }
  }

  private List<Rational> knownScenario() {
    return scenario(result.play());
  }

  /** A move that is not given is the column's least value. */
  private List<Rational> scenario(Map<String, Double> moves) {
    List<Rational> scenario = new ArrayList<>();
    for (int j : universal) {
      double least =
          columns.isInteger(j) ? Math.ceil(columns.lower().get(j)) : columns.lower().get(j);
      scenario.add(Vectors.value(columns, j, moves.getOrDefault(columns.name(j), least)));
    }
    return scenario;
  }
}
