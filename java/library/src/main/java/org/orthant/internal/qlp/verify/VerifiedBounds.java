package org.orthant.internal.qlp.verify;

import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.original.ScenarioDuals;
import org.orthant.internal.qlp.original.ScenarioLp;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.run.LimitException;

/**
 * What is known about a QLP's cost on the evidence of the model as it was read. A method hands in a
 * strategy and some scenarios, and this class works out what they are worth: the strategy's worst
 * cost by {@link StrategyCheck}, and the scenarios' bound by {@link ScenarioDuals} or {@link
 * ScenarioLp}. It keeps the best of each, so several attempts may add up to one verdict, which
 * {@link #status} gives.
 *
 * <p>A method's own figure is used only where the evidence is too large to check in full. That
 * limit is low for a well-scaled model, on which the methods' tolerances mean what they say. For
 * any other model it is high, and passing it leaves a warning.
 */
public final class VerifiedBounds implements AutoCloseable {
  /** No gap is taken to be smaller than this, which is about what LPs in doubles can tell apart. */
  public static final double LEAST_GAP = 1e-9;

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The cost of a strategy that wins, but whose worst case nobody has worked out. */
  private static final double UNKNOWN_COST = Double.MAX_VALUE;

  /** How many LPs of last moves are solved for a well-scaled model, and for any other. */
  private static final int FEW_LPS = 16;

  private static final int MANY_LPS = 1 << 14;

  /** How many rows the scenarios of a well-scaled model may have in all, and those of any other. */
  private static final int FEW_ROWS = 20_000;

  private static final int MANY_ROWS = 500_000;

  /** How long checks may go on after the run has stopped. */
  private static final double GRACE_SECONDS = 0.7;

  private final StagedModel staged;
  private final Run run;
  private final Run overtime;
  private boolean thorough;

  private double upper = INFINITY;
  private @Nullable QlpStrategy strategy;
  private boolean upperChecked = true;
  private double lower = -INFINITY;
  private List<BitSet> scenarios = List.of();
  private boolean lowerChecked = true;
  private double @Nullable [] ray;

  public VerifiedBounds(StagedModel staged, Run run) {
    this.staged = staged;
    this.run = run;
    thorough = staged.isSmall() || !staged.isWellScaled();
    overtime = Overtime.after(run, GRACE_SECONDS);
  }

  /** Forgets what rests on the method's word, and applies the high limits from now on. */
  public void distrust() {
    thorough = true;
    dropUnchecked();
  }

  /** Returns whether a strategy keeps its claim as far as it can be checked. Nothing is kept. */
  public boolean confirms(QlpStrategy candidate, double claimed, List<BitSet> likelyWorst) {
    try {
      double cost = check(candidate, likelyWorst).cost();
      return cost < INFINITY && !(cost > claimed + gap(claimed));
    } catch (LimitException outOfTime) {
      return false;
    }
  }

  /**
   * Takes a strategy at the worst cost that it is found to have.
   *
   * @param claimed the cost that the method gives it, or NaN if it only says that it wins
   * @param likelyWorst the scenarios to play if not all can be
   */
  public void offerStrategy(QlpStrategy candidate, double claimed, List<BitSet> likelyWorst) {
    try {
      StrategyCheck check = check(candidate, likelyWorst);
      double cost = check.cost();
      if (Math.abs(cost - claimed) <= StagedModel.ROUNDING * Math.abs(claimed)) {
        cost = claimed;
      } else if (!check.isComplete() && cost < INFINITY) {
        cost = Double.isNaN(claimed) ? UNKNOWN_COST : Math.max(cost, claimed);
      }
      takeStrategy(candidate, cost, check.isComplete());
    } catch (LimitException outOfTime) {
      if (!thorough) {
        takeStrategy(candidate, claimed, false);
      }
    }
  }

  /**
   * Puts a strategy in the place of the best one if its worst case is no worse, and returns whether
   * it is.
   */
  public boolean offerEqualStrategy(QlpStrategy candidate) {
    StrategyCheck check = check(candidate, scenarios);
    boolean equal = check.cost() <= upper() + LEAST_GAP * Math.max(1, Math.abs(upper()));
    if (equal) {
      strategy = candidate;
      upperChecked = check.isComplete();
    }
    return equal;
  }

  private StrategyCheck check(QlpStrategy candidate, List<BitSet> likelyWorst) {
    List<BitSet> samples =
        likelyWorst.isEmpty()
            ? List.of(new BitSet())
            : likelyWorst.subList(0, Math.min(likelyWorst.size(), FEW_LPS));
    return new StrategyCheck(candidate, thorough ? MANY_LPS : FEW_LPS, samples, overtime);
  }

  /** A strategy that costs less than a proved bound owes that to rows that it misses narrowly. */
  void takeStrategy(QlpStrategy candidate, double cost, boolean checked) {
    if (cost < upper && cost >= lower - gap(cost)) {
      strategy = candidate;
      upper = cost;
      upperChecked = checked;
    }
  }

  /**
   * Takes the bound that some scenarios are found to give, or the ray that they leave open.
   *
   * @param proof empty if the method could not list them
   * @param claimed the bound that the method gives them, or NaN if it gives none
   */
  public void offerScenarios(List<BitSet> proof, double claimed) {
    int most = Math.max(2, (thorough ? MANY_ROWS : FEW_ROWS) / (staged.costRow() + 1));
    boolean checkable = !proof.isEmpty() && proof.size() <= most;
    if (!checkable && !Double.isNaN(claimed) && !staged.isSmall()) {
      takeBound(claimed, proof, false);
      return;
    }
    List<BitSet> used = checkable ? proof : List.of(new BitSet());
    try {
      ScenarioLp lp = new ScenarioLp(staged, used, false, overtime);
      if (lp.bound() == -INFINITY) {
        ray = lp.ray(used.get(0));
      } else {
        boolean expected = lp.bound() == claimed || Math.abs(lp.bound() - claimed) <= gap(claimed);
        takeBound(lp.bound(), expected ? used : lp.provingScenarios(), true);
      }
    } catch (LimitException outOfTime) {
      if (!thorough) {
        takeBound(claimed, proof, false);
      }
    }
  }

  /**
   * Takes a bound if a method's own multipliers confirm it, which needs no LP, and returns whether
   * they do.
   *
   * @param weights as {@link ScenarioDuals#confirm} takes them
   */
  public boolean offerDuals(List<BitSet> proof, List<Row> weights, double claimed) {
    OptionalDouble bound = ScenarioDuals.confirm(staged, proof, weights, claimed);
    if (bound.isPresent()) {
      takeBound(bound.getAsDouble(), proof, true);
    }
    return bound.isPresent();
  }

  void takeBound(double bound, List<BitSet> proof, boolean checked) {
    if (bound > lower) {
      lower = bound;
      scenarios = proof;
      lowerChecked = checked;
    }
    if (upper < lower - gap(upper)) {
      if (lowerChecked || !upperChecked) {
        dropStrategy();
      }
      if (!lowerChecked) {
        dropBound();
      }
    }
  }

  /** Takes a result in rationals, which overrules all else. */
  void settle(QlpStrategy optimal, double cost, List<BitSet> proof) {
    dropBound();
    dropStrategy();
    takeBound(cost, proof, true);
    takeStrategy(optimal, cost, true);
  }

  /** Takes a direction, by column, if it keeps every row and bound and lowers the cost for ever. */
  public void offerRay(double[] direction) {
    double largest = 0;
    for (double step : direction) {
      largest = Math.max(largest, Math.abs(step));
    }
    double[] scaled = new double[direction.length];
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] = direction[j] / largest;
    }
    if (lower == -INFINITY && Recheck.strict(staged.model()).provesUnbounded(scaled)) {
      ray = scaled;
    }
  }

  void takeRay(double[] direction) {
    ray = direction;
  }

  private void dropUnchecked() {
    if (!upperChecked) {
      dropStrategy();
    }
    if (!lowerChecked) {
      dropBound();
    }
  }

  private void dropStrategy() {
    strategy = null;
    upper = INFINITY;
    upperChecked = true;
  }

  private void dropBound() {
    scenarios = List.of();
    lower = -INFINITY;
    lowerChecked = true;
  }

  /** Returns the verdict that the evidence supports, which is a limit as long as there is none. */
  public Status status() {
    assert (strategy == null) == (upper == INFINITY) && !(upper < lower - gap(upper));
    if (lower == INFINITY) {
      return Status.INFEASIBLE;
    }
    if (strategy == null) {
      return Status.LIMIT;
    }
    return ray != null
        ? Status.UNBOUNDED
        : upper - lower <= gap(upper) ? Status.OPTIMAL : Status.LIMIT;
  }

  /** Warns of a side that deserved a full check and was too large for one. */
  public void warnOfDoubts() {
    if (thorough && !upperChecked) {
      run.warn("the strategy has too many scenarios to verify; only the critical ones were played");
    }
    if (thorough && !lowerChecked) {
      run.warn("the bound rests on too many scenarios to verify");
    }
  }

  /** Returns how far from a cost another may be and count as equal. */
  public double gap(double cost) {
    double size = Double.isFinite(cost) ? Math.abs(cost) : 0;
    return Math.max(LEAST_GAP, run.options().gap()) * Math.max(1, size);
  }

  public StagedModel staged() {
    return staged;
  }

  /** Returns the strategy's worst cost, which is never below the bound. */
  public double upper() {
    return upper == UNKNOWN_COST ? INFINITY : Math.max(lower, upper);
  }

  public double lower() {
    return lower;
  }

  public @Nullable QlpStrategy strategy() {
    return upper == UNKNOWN_COST ? null : strategy;
  }

  /** Returns the scenarios that prove the bound, or none if they could not be listed. */
  public List<BitSet> scenarios() {
    return scenarios;
  }

  /** Returns a direction, by column, that keeps every row and lowers the cost for ever. */
  public double @Nullable [] ray() {
    return ray;
  }

  @Override
  public void close() {
    overtime.close();
  }
}
