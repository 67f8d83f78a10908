package org.orthant.internal.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.orthant.internal.check.PolytopePlays;
import org.orthant.internal.check.RobustPlanCheck;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.qlp.robust.RobustSolver;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Gathers the evidence for a game with a polyhedral adversary or uncertain coefficients: the plan
 * that {@link RobustPlanCheck} verifies, and legal scenarios with the duals of their LP.
 */
final class RobustEvidence {
  private static final int MOST_VERTICES = 100_000;

  private final CertificateDraft draft;
  private final Model model;
  private final Columns columns;
  private final Result result;

  RobustEvidence(CertificateDraft draft, Result result) {
    this.draft = draft;
    this.result = result;
    model = draft.model;
    columns = model.columns();
  }

  /**
   * Duals know nothing of integers, so with an integer first move they may fall short of the claim.
   */
  void addBound() {
    List<Scenario> proving = RobustSolver.provingScenarios(result, draft.run);
    if (proving.isEmpty()) {
      throw new LimitException("the method names none");
    }
    ScenarioProgram program =
        new ScenarioProgram(model, proving.stream().map(Scenario::moves).toList(), draft.run);
    boolean fits =
        program.status()
            == (result.status() == Status.INFEASIBLE ? Status.INFEASIBLE : Status.OPTIMAL);
    if (!fits || !draft.offer(program.evidence())) {
      throw new LimitException("their LP, in which integers are relaxed, does not prove the claim");
    }
  }

  void addPlan(RobustStrategy strategy) {
    List<Block> turns = model.blocks().stream().filter(Block::universal).toList();
    if (turns.size() != 1) {
      throw new LimitException("no evidence can state it for several moves of this adversary");
    }
    Rational[] first = Arrays.copyOf(strategy.firstMove(), turns.get(0).start());
    Map<String, Object> plan = Json.object("first", List.of(first));
    if (turns.get(0).end() == columns.count() && !hasIntegerAdversary()) {
      plan.put("prices", prices(first));
    } else {
      List<List<Rational>> plays = new ArrayList<>();
      int most = Math.min(MOST_VERTICES, CertificateDraft.MOST_NUMBERS / columns.count());
      strategy.answerEach(
          PolytopePlays.list(model, most, draft.run),
          draft.run,
          play -> plays.add(List.of(Arrays.copyOfRange(play, first.length, columns.count()))));
      plan.put("plays", plays);
    }
    draft.addIfProving(Json.object("plan", plan));
  }

  private boolean hasIntegerAdversary() {
    return model.universalRows().count() > 0
        && IntStream.range(0, columns.count())
            .anyMatch(j -> columns.isUniversal(j) && columns.isInteger(j));
  }

  /**
   * Returns the prices for the lower and the upper side of each row, and last for the objective.
   */
  private List<List<List<Object>>> prices(Rational[] first) {
    int[] parts = Partition.ofRows(columns.count(), List.of(model.universalRows())).labels();
    List<Map<Integer, Rational>> forms = RobustPlanCheck.forms(model, first);
    List<List<List<Object>>> prices = new ArrayList<>();
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      prices.add(rows.lower().isFinite(i) ? prices(forms.get(i), -1, parts) : List.of());
      prices.add(rows.upper().isFinite(i) ? prices(forms.get(i), 1, parts) : List.of());
    }
    prices.add(prices(forms.get(rows.count()), 1, parts));
    return prices;
  }

  /**
   * Maximises a multiple of a form over the parts of the set that it names, and returns the duals.
   */
  private List<List<Object>> prices(Map<Integer, Rational> form, int sign, int[] parts) {
    Set<Integer> named =
        form.keySet().stream().filter(j -> j >= 0).map(j -> parts[j]).collect(Collectors.toSet());
    Rows rows = model.universalRows();
    int[] used =
        IntStream.range(0, rows.count())
            .filter(
                i ->
                    rows.start(i) < rows.end(i)
                        && named.contains(parts[rows.column(rows.start(i))]))
            .toArray();
    if (used.length == 0) {
      return List.of();
    }
    ExactLp lp = new ExactLp();
    int[] members =
        IntStream.range(0, columns.count()).filter(j -> named.contains(parts[j])).toArray();
    for (int j : members) {
      Rational cost = form.getOrDefault(j, Rational.ZERO).multiply(Rational.of(-sign));
      lp.addColumn(ExactLp.bound(columns.lower(), j), ExactLp.bound(columns.upper(), j), cost);
    }
    for (int i : used) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        lp.addEntry(Arrays.binarySearch(members, rows.column(k)), rows.coefficients().exact(k));
      }
      lp.endRow(ExactLp.bound(rows.lower(), i), ExactLp.bound(rows.upper(), i));
    }
    ExactSolution solution = lp.solve(draft.run);
    List<List<Object>> prices = new ArrayList<>();
    for (int r = 0; r < used.length; r++) {
      if (solution.duals().signum(r) != 0) {
        prices.add(List.of(used[r], solution.duals().get(r).negate()));
      }
    }
    return prices;
  }
}
