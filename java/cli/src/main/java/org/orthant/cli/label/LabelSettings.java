package org.orthant.cli.label;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Actions;
import org.orthant.label.LabelOptions.Reward;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.run.InputException;
import picocli.CommandLine.Option;

/** The options of {@code label} that say which paths to find, and how. */
final class LabelSettings {
  @Option(
      names = "--simplex",
      paramLabel = "primal|dual",
      description = "The simplex method whose paths are found. Default: primal.")
  @Nullable Variant simplex;

  @Option(
      names = "--ties",
      paramLabel = "any|index",
      description = "Which ties in the ratio test count: any (default), or the lowest-numbered.")
  @Nullable Ties ties;

  @Option(
      names = "--paths",
      paramLabel = "N",
      description = "List up to N shortest paths. Above 1, also count them all.")
  @Nullable Integer paths;

  @Option(
      names = "--rules",
      paramLabel = "NAMES",
      arity = "0..1",
      preprocessor = RuleList.class,
      description = "Add the lengths of the five classical rules, or of some: steepest,devex.")
  String rules = "false";

  @Option(
      names = "--candidate-bounds",
      arity = "1",
      paramLabel = "true|false",
      description = "--out: bound each candidate by a rollout from it. Default: true.")
  @Nullable Boolean candidateBounds;

  @Option(
      names = "--pivot-limit",
      paramLabel = "N",
      description = "Search for about N pivots in place of 10 seconds: the same on every machine.")
  @Nullable Long pivotLimit;

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "Rollouts of one model in one launch. A GPU with one model wants 1000.")
  @Nullable Integer batch;

  @Option(names = "--actions", paramLabel = "A1|A2", description = "mcts: action set. Default: A1.")
  @Nullable Actions actions;

  @Option(names = "--reward", paramLabel = "R1|R2", description = "mcts: reward. Default: R2.")
  @Nullable Reward reward;

  @Option(
      names = "--explorations",
      paramLabel = "FACTOR",
      description = "mcts: rollouts before each pivot, per column. Default: 6.")
  @Nullable Double explorations;

  @Option(
      names = "--ucb-constant",
      paramLabel = "C",
      description = "mcts: weight of exploration. Default: 0.7071.")
  @Nullable Double ucbConstant;

  @Option(
      names = "--alpha",
      paramLabel = "ALPHA",
      description = "mcts: soft threshold. Default: 1, or 0.3 for explorations up to 0.1.")
  @Nullable Double alpha;

  @Option(
      names = "--penalty",
      paramLabel = "LOSS",
      description = "mcts: what a rollout loses if it repeats a basis. Default: 1e9.")
  @Nullable Double penalty;

  @Option(names = "--significance", description = "mcts: choose by the significance operator.")
  boolean significance;

  @Option(
      names = "--executions",
      paramLabel = "N",
      description = "mcts: runs from the start. Default: 1, or 5 for each of several --paths.")
  @Nullable Integer executions;

  LabelOptions toOptions(String method, boolean children) {
    if (children && simplex == Variant.PRIMAL) {
      throw new InputException("--children needs --simplex dual: a child's start is not feasible");
    }
    boolean tuned =
        significance
            || Stream.of(actions, reward, explorations, ucbConstant, alpha, penalty, executions)
                .anyMatch(Objects::nonNull);
    if (tuned && !method.equals("mcts")) {
      throw new InputException(
          "--actions, --reward, --explorations, --ucb-constant, --alpha, --penalty, --significance"
              + " and --executions need --method mcts");
    }
    LabelOptions options = RuleList.apply(rules).withSignificance(significance);
    options = set(options, LabelOptions::withSimplex, children ? Variant.DUAL : simplex);
    options = set(options, LabelOptions::withCandidateBounds, candidateBounds);
    options = set(options, LabelOptions::withTies, ties);
    options = set(options, LabelOptions::withPaths, paths);
    options = set(options, LabelOptions::withPivotLimit, pivotLimit);
    options = set(options, LabelOptions::withBatch, batch);
    options = set(options, LabelOptions::withActions, actions);
    options = set(options, LabelOptions::withReward, reward);
    options = set(options, LabelOptions::withExplorations, explorations);
    options = set(options, LabelOptions::withUcbConstant, ucbConstant);
    options = set(options, LabelOptions::withAlpha, alpha);
    options = set(options, LabelOptions::withPenalty, penalty);
    return set(options, LabelOptions::withExecutions, executions);
  }

  private static <T> LabelOptions set(
      LabelOptions options, BiFunction<LabelOptions, T, LabelOptions> with, @Nullable T value) {
    return value == null ? options : with.apply(options, value);
  }
}
