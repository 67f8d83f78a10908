package org.orthant.label;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.orthant.run.InputException;

/**
 * Immutable settings of labelling. Start from {@link #defaults} and change one at a time. The
 * method, time limit, threads, seed and device are in {@link org.orthant.run.Options}.
 */
public final class LabelOptions {
  /** The simplex method whose paths are labelled. */
  public enum Variant {
    /** Every basis is feasible, and a path ends at the first that is also dual feasible. */
    PRIMAL,
    /** Every basis is dual feasible, and a path ends at the first that is also feasible. */
    DUAL
  }

  /** Which of the variables that attain the minimum ratio may leave, or in the dual may enter. */
  public enum Ties {
    /** Any of them. */
    ANY,
    /** Only the lowest-numbered. */
    INDEX
  }

  /** The variables that {@code mcts} may enter. */
  public enum Actions {
    /** Those that improve the objective. */
    A1,
    /** Those with a nonzero reduced cost, so that a path may also worsen the objective. */
    A2
  }

  /** What a rollout of {@code mcts} earns. */
  public enum Reward {
    /** Minus its number of pivots. */
    R1,
    /** The objective's gain per pivot, with early pivots weighted most. */
    R2
  }

  private static final List<String> RULES =
      List.of("dantzig", "bland", "steepest", "greatest", "devex");

  private final Values values;

  private LabelOptions(Values values) {
    this.values = values;
  }

  /** Returns the settings for one shortest path. */
  public static LabelOptions defaults() {
    return new LabelOptions(new Values());
  }

  /** Sets the simplex method. Default: the primal. */
  public LabelOptions withSimplex(Variant simplex) {
    return with(copy -> copy.simplex = simplex);
  }

  /**
   * Starts from a basis that is feasible, or for the dual simplex method dual feasible, as the
   * optimal basis of a parent is after branching. Default: the slack basis if it is so, else the
   * end of phase 1.
   */
  public LabelOptions withStart(Basis start) {
    return with(copy -> copy.start = start);
  }

  /** Sets which of the variables that tie in the ratio test may be taken. Default: any. */
  public LabelOptions withTies(Ties ties) {
    return with(copy -> copy.ties = ties);
  }

  /**
   * Asks for up to this many distinct paths. Above the default of 1, {@code auto} also counts them
   * all.
   */
  public LabelOptions withPaths(int paths) {
    require(paths >= 1, "the number of paths must be 1 or more");
    return with(copy -> copy.paths = paths);
  }

  /** Asks for {@link Label#rules}, which may take up to half of the time limit. */
  public LabelOptions withRules(boolean rules) {
    return withRules(rules ? RULES : List.of());
  }

  /** Asks for these classical rules only: dantzig, bland, steepest, greatest or devex. */
  public LabelOptions withRules(Collection<String> names) {
    for (String name : names) {
      require(
          RULES.contains(name), "there is no rule '" + name + "'; use " + String.join(", ", RULES));
    }
    return with(copy -> copy.rules = RULES.stream().filter(names::contains).toList());
  }

  /**
   * Asks {@code auto} to search for every {@linkplain Label.Step#optimal optimal pivot} of each
   * state. Without it, a shortest label knows only those of its own path. With a rule of your own,
   * it searches from each state that the rule reaches.
   */
  public LabelOptions withOptimalPivots(boolean optimalPivots) {
    return with(copy -> copy.optimalPivots = optimalPivots);
  }

  /**
   * Sets whether the search for {@linkplain #withOptimalPivots optimal pivots} also makes a rollout
   * from every candidate, for {@link Label.Step#candidateUpper}. Default: it does.
   */
  public LabelOptions withCandidateBounds(boolean candidateBounds) {
    return with(copy -> copy.candidateBounds = candidateBounds);
  }

  /**
   * Ends the search once it has made about this many pivots, which gives the same label on every
   * machine. It replaces the default time limit of ten seconds. The first solve always finishes.
   */
  public LabelOptions withPivotLimit(long pivotLimit) {
    require(pivotLimit >= 0, "the pivot limit cannot be negative");
    return with(copy -> copy.pivotLimit = pivotLimit);
  }

  /**
   * Sets how many rollouts run at once. The default suits a few cores, and a GPU that many models
   * share. Like the seed it changes the course of the search, alike on every device.
   */
  public LabelOptions withBatch(int batch) {
    require(batch >= 1, "the batch must hold 1 rollout or more");
    return with(copy -> copy.batch = batch);
  }

  /** Follows this rule in place of a method. See {@link Label#ruleStoppedAfter} for limits. */
  public LabelOptions withRule(PivotRule rule) {
    return with(copy -> copy.rule = rule);
  }

  /** Sets the action set of {@code mcts}. Default: A1. */
  public LabelOptions withActions(Actions actions) {
    return with(copy -> copy.actions = actions);
  }

  /** Sets the reward of {@code mcts}. Default: R2. */
  public LabelOptions withReward(Reward reward) {
    return with(copy -> copy.reward = reward);
  }

  /**
   * Sets the rollouts before each pivot of {@code mcts}, as a multiple of the columns. Default: 6.
   */
  public LabelOptions withExplorations(double explorations) {
    require(explorations > 0 && Double.isFinite(explorations), "the explorations must be positive");
    return with(copy -> copy.explorations = explorations);
  }

  /** Sets the weight C of exploration in the upper confidence bound. Default: the root of 1/2. */
  public LabelOptions withUcbConstant(double ucbConstant) {
    require(
        ucbConstant >= 0 && Double.isFinite(ucbConstant), "the UCB constant must be zero or more");
    return with(copy -> copy.ucbConstant = ucbConstant);
  }

  /**
   * Sets the soft threshold of {@code mcts}: 0 explores every child alike, and 1 only the best.
   * Default: 1, or 0.3 if the explorations are at most 0.1.
   */
  public LabelOptions withAlpha(double alpha) {
    require(0 <= alpha && alpha <= 1, "alpha must be from 0 to 1");
    return with(copy -> copy.alpha = alpha);
  }

  /** Sets what a rollout of {@code mcts} loses if it repeats a basis. Default: 1e9. */
  public LabelOptions withPenalty(double penalty) {
    require(penalty >= 0 && Double.isFinite(penalty), "the penalty must be zero or more");
    return with(copy -> copy.penalty = penalty);
  }

  /** Lets {@code mcts} judge a child by the significance operator, not by its mean reward alone. */
  public LabelOptions withSignificance(boolean significance) {
    return with(copy -> copy.significance = significance);
  }

  /**
   * Sets how often {@code mcts} runs from the start. Default: once for one path, else five times
   * for each.
   */
  public LabelOptions withExecutions(int executions) {
    require(executions >= 1, "the executions must be 1 or more");
    return with(copy -> copy.executions = executions);
  }

  /** Returns what {@link #withSimplex} set. */
  public Variant simplex() {
    return values.simplex;
  }

  /** Returns what {@link #withStart} set. */
  public Optional<Basis> start() {
    return Optional.ofNullable(values.start);
  }

  /** Returns what {@link #withTies} set. */
  public Ties ties() {
    return values.ties;
  }

  /** Returns what {@link #withPaths} set. */
  public int paths() {
    return values.paths;
  }

  /** Returns whether any classical rule was asked for. */
  public boolean rules() {
    return !values.rules.isEmpty();
  }

  /** Returns the classical rules that were asked for. */
  public List<String> ruleNames() {
    return values.rules;
  }

  /** Returns what {@link #withOptimalPivots} set. */
  public boolean optimalPivots() {
    return values.optimalPivots;
  }

  /** Returns what {@link #withCandidateBounds} set. */
  public boolean candidateBounds() {
    return values.candidateBounds;
  }

  /** Returns what {@link #withPivotLimit} set. */
  public OptionalLong pivotLimit() {
    return values.pivotLimit == null ? OptionalLong.empty() : OptionalLong.of(values.pivotLimit);
  }

  /** Returns what {@link #withBatch} set. */
  public OptionalInt batch() {
    return values.batch == null ? OptionalInt.empty() : OptionalInt.of(values.batch);
  }

  /** Returns what {@link #withRule} set. */
  public Optional<PivotRule> rule() {
    return Optional.ofNullable(values.rule);
  }

  /** Returns what {@link #withActions} set. */
  public Actions actions() {
    return values.actions;
  }

  /** Returns what {@link #withReward} set. */
  public Reward reward() {
    return values.reward;
  }

  /** Returns what {@link #withExplorations} set. */
  public double explorations() {
    return values.explorations;
  }

  /** Returns what {@link #withUcbConstant} set. */
  public double ucbConstant() {
    return values.ucbConstant;
  }

  /** Returns what {@link #withAlpha} set. */
  public OptionalDouble alpha() {
    return values.alpha == null ? OptionalDouble.empty() : OptionalDouble.of(values.alpha);
  }

  /** Returns what {@link #withPenalty} set. */
  public double penalty() {
    return values.penalty;
  }

  /** Returns what {@link #withSignificance} set. */
  public boolean significance() {
    return values.significance;
  }

  /** Returns what {@link #withExecutions} set. */
  public OptionalInt executions() {
    return values.executions == null ? OptionalInt.empty() : OptionalInt.of(values.executions);
  }

  private LabelOptions with(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new LabelOptions(copy);
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }

  /** Every setting with its default. Never changed once a {@link LabelOptions} holds it. */
  private static final class Values implements Cloneable {
    Variant simplex = Variant.PRIMAL;
    @Nullable Basis start;
    Ties ties = Ties.ANY;
    int paths = 1;
    List<String> rules = List.of();
    boolean optimalPivots;
    boolean candidateBounds = true;
    @Nullable Long pivotLimit;
    @Nullable Integer batch;
    @Nullable PivotRule rule;
    Actions actions = Actions.A1;
    Reward reward = Reward.R2;
    double explorations = 6;
    double ucbConstant = Math.sqrt(0.5);
    @Nullable Double alpha;
    double penalty = 1e9;
    boolean significance;
    @Nullable Integer executions;

    Values copy() {
      try {
        return (Values) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
