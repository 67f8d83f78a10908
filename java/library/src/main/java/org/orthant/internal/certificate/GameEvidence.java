package org.orthant.internal.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.check.Adversary;
import org.orthant.internal.check.Checker;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.qlp.dynamic.StateEvidence;
import org.orthant.internal.qlp.dynamic.value.StateCut;
import org.orthant.internal.qlp.parts.PartAnswers;
import org.orthant.internal.qlp.robust.Admission;
import org.orthant.internal.qlp.robust.RobustSolver;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.run.Answer;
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
 * better. A long game has both on states, and one that was split has both for each part.
 */
final class GameEvidence {
  /**
   * Up to this many universal columns, all corners stand in for scenarios that a solver did not
   * name.
   */
  private static final int ALL_CORNERS = 12;

  private static final int FEW_PLAYS = 1 << 10;

  private final CertificateDraft draft;
  private final Model model;
  private final Columns columns;
  private final Result result;
  private final int[] universal;
  private final Answer.@Nullable Evidence evidence;

  GameEvidence(CertificateDraft draft, Result result) {
    this.draft = draft;
    this.result = result;
    evidence = Answer.evidenceOf(result).orElse(null);
    model = draft.model;
    columns = model.columns();
    universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
  }

  /** The strategy comes last, because it is what a time limit is likely to cut short. */
  void gather() {
    Status status = result.status();
    if (status == Status.UNBOUNDED && isPlain()) {
      draft.attempt("a ray", this::addRay);
      draft.attempt(
          "a strategy", () -> addPlays(Variants.solve(Variants.decision(model), draft.run)));
      return;
    }
    boolean achieved;
    if (evidence instanceof PartAnswers parts
        && parts.model() == model
        && Checker.isLinearGame(model)) {
      achieved = new PartEvidence(draft, parts).gather(status);
    } else {
      addBound();
      addStrategy();
      achieved = draft.hasAny("affine", "strategy", "anchors", "plan");
    }
    double[] play = Vectors.toArray(result.play().values());
    if (result.objective().isPresent() && !achieved && play.length == columns.count()) {
      draft.members.put("point", Vectors.slice(columns, play, 0, play.length));
    }
  }

  /** Adds what shows that no strategy does better, or that none wins. */
  void addBound() {
    boolean byScenarios = model.kind() == Kind.QLP && isPlain();
    StateEvidence states = states(byScenarios);
    StateCut root = states == null ? null : states.bound();
    if (states != null && root != null) {
      draft.attempt(
          "the bound",
          () -> draft.addIfProving(CutEvidence.of(states.below().grid(), root, draft)));
    }
    if (draft.hasAny("cuts")) {
      return;
    }
    if (isRobust()) {
      draft.attempt("the adversary's scenarios", new RobustEvidence(draft, result)::addBound);
    } else if (byScenarios) {
      draft.attempt("the adversary's scenarios", this::addScenarios);
    } else if (result.status() == Status.INFEASIBLE && isPlain()) {
      draft.attempt("a ray", () -> addDuals(List.of(knownScenario())));
    }
  }

  /** Adds what shows that the objective can be achieved, or a forfeit forced. */
  void addStrategy() {
    if (result.objective().isEmpty() && result.status() != Status.FORFEIT) {
      return;
    }
    if (result.strategy().orElse(null) instanceof RobustStrategy robust && Admission.needs(model)) {
      draft.attempt("the strategy", () -> new RobustEvidence(draft, result).addPlan(robust));
      return;
    }
    StateEvidence states = states(new Adversary(model, draft.run).listsEnough(model.blocks()));
    double[] move = states == null ? null : states.firstMove();
    draft.attempt(
        "the strategy",
        states == null || move == null
            ? () -> addPlays(result)
            : () -> draft.addIfProving(AnchorEvidence.of(states.above(), move, draft)));
  }

  /**
   * Returns the method's proof on states, unless it left none or the game is so small that plays
   * can stand in for it, which the format's first version holds.
   */
  private @Nullable StateEvidence states(boolean playsSuffice) {
    double plays =
        Arrays.stream(universal)
            .mapToDouble(j -> StrategyEvidence.choices(columns, j))
            .reduce(1, (a, b) -> a * b);
    return evidence instanceof StateEvidence states
            && states.above().grid().form().model() == model
            && !(playsSuffice && plays <= FEW_PLAYS)
        ? states
        : null;
  }

  /** Returns whether the bound rests on scenarios that need not be corners of a box. */
  private boolean isRobust() {
    boolean bounded = result.bound().isPresent() || result.status() == Status.INFEASIBLE;
    return bounded
        && (Admission.needs(model)
            || (RobustSolver.hasProof(result) && result.status() == Status.INFEASIBLE));
  }

  private boolean isPlain() {
    return Checker.hasOnlyPlainRows(model) && Arrays.stream(universal).allMatch(this::isBounded);
  }

  private boolean isBounded(int column) {
    return columns.lower().isFinite(column) && columns.upper().isFinite(column);
  }

  private void addPlays(Result winning) {
    if (model.hasUncertainCoefficients()) {
      throw new LimitException("the game was solved in parts; --method ccg solves it whole");
    }
    Strategy strategy =
        winning.strategy().orElseThrow(() -> new LimitException("this method gives none"));
    StrategyEvidence plays = new StrategyEvidence(model, strategy, draft.run);
    if (model.kind() != Kind.QLP || !draft.offer(Json.object("affine", plays.affine()))) {
      draft.members.put("strategy", plays.tree());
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
