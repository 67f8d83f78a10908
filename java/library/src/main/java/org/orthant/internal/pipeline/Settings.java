package org.orthant.internal.pipeline;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.orthant.internal.pivot.FoundLabel;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Actions;
import org.orthant.label.LabelOptions.Reward;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Options as texts under their command-line names, which is how a label set's header records them
 * and how they travel to Spark's executors.
 */
public record Settings(LabelOptions label, Options run) {
  /** Returns the settings that can change a label. Threads and devices cannot. */
  public Map<String, String> ofLabels() {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("method", run.method());
    texts.put("seed", text(run.seed()));
    run.timeLimit().ifPresent(limit -> texts.put("time-limit", seconds(limit)));
    label.pivotLimit().ifPresent(limit -> texts.put("pivot-limit", text(limit)));
    if (label.simplex() != Variant.PRIMAL) {
      texts.put("simplex", text(label.simplex()));
    }
    if (!label.candidateBounds()) {
      texts.put("candidate-bounds", text(false));
    }
    texts.put("ties", text(label.ties()));
    texts.put("paths", text(label.paths()));
    texts.put("rules", rules(label));
    label.batch().ifPresent(batch -> texts.put("batch", text(batch)));
    if (run.method().equals("mcts")) {
      texts.put("actions", text(label.actions()));
      texts.put("reward", text(label.reward()));
      texts.put("explorations", text(label.explorations()));
      texts.put("ucb-constant", text(label.ucbConstant()));
      label.alpha().ifPresent(alpha -> texts.put("alpha", text(alpha)));
      texts.put("penalty", text(label.penalty()));
      texts.put("significance", text(label.significance()));
      label.executions().ifPresent(executions -> texts.put("executions", text(executions)));
    }
    return texts;
  }

  /** Returns the settings of a label, with those that only a program can make. */
  static Map<String, String> of(FoundLabel found) {
    LabelOptions label = found.labelOptions();
    Map<String, String> texts = new Settings(label, found.options()).ofLabels();
    label.rule().ifPresent(rule -> texts.put("method", "own-rule"));
    texts.put("optimal-pivots", text(label.optimalPivots()));
    return texts;
  }

  /** Returns all settings that have a meaning in another process. */
  public Map<String, String> all() {
    Map<String, String> texts = ofLabels();
    texts.put("device", text(run.device()));
    texts.put("gap", text(run.gap()));
    texts.put("exact", text(run.exact()));
    texts.put("size-limit", text(run.sizeLimit()));
    if (run.memoryLimit() != Options.defaults().memoryLimit()) {
      texts.put("memory-limit", text(Math.max(1, run.memoryLimit() >> 20)));
    }
    return texts;
  }

  /** Reads what {@link #all} returns. What is left out keeps its default. */
  public static Settings parse(Map<String, String> texts) {
    Settings settings = new Settings(LabelOptions.defaults(), Options.defaults());
    for (Map.Entry<String, String> entry : texts.entrySet()) {
      try {
        settings = settings.with(entry.getKey(), entry.getValue());
      } catch (IllegalArgumentException | ArithmeticException e) {
        throw new InputException(
            "--" + entry.getKey() + " cannot be '" + entry.getValue() + "'", e);
      }
    }
    return settings;
  }

  private Settings with(String name, String text) {
    String constant = text.toUpperCase(Locale.ROOT);
    return switch (name) {
      case "method" -> with(run.withMethod(text));
      case "seed" -> with(run.withSeed(Long.parseLong(text)));
      case "time-limit" -> with(run.withTimeLimit(duration(text)));
      case "device" -> with(run.withDevice(Device.valueOf(constant)));
      case "gap" -> with(run.withGap(Double.parseDouble(text)));
      case "exact" -> with(run.withExact(Boolean.parseBoolean(text)));
      case "size-limit" -> with(run.withSizeLimit(Long.parseLong(text)));
      case "memory-limit" -> with(run.withMemoryLimit(Long.parseLong(text) << 20));
      case "pivot-limit" -> with(label.withPivotLimit(Long.parseLong(text)));
      case "simplex" -> with(label.withSimplex(Variant.valueOf(constant)));
      case "candidate-bounds" -> with(label.withCandidateBounds(Boolean.parseBoolean(text)));
      case "ties" -> with(label.withTies(Ties.valueOf(constant)));
      case "paths" -> with(label.withPaths(Integer.parseInt(text)));
      case "rules" -> with(withRules(label, text));
      case "batch" -> with(label.withBatch(Integer.parseInt(text)));
      case "actions" -> with(label.withActions(Actions.valueOf(constant)));
      case "reward" -> with(label.withReward(Reward.valueOf(constant)));
      case "explorations" -> with(label.withExplorations(Double.parseDouble(text)));
      case "ucb-constant" -> with(label.withUcbConstant(Double.parseDouble(text)));
      case "alpha" -> with(label.withAlpha(Double.parseDouble(text)));
      case "penalty" -> with(label.withPenalty(Double.parseDouble(text)));
      case "significance" -> with(label.withSignificance(Boolean.parseBoolean(text)));
      case "executions" -> with(label.withExecutions(Integer.parseInt(text)));
      default -> throw new InputException("there is no option --" + name);
    };
  }

  private static LabelOptions withRules(LabelOptions label, String text) {
    return text.matches("(?i)true|false")
        ? label.withRules(Boolean.parseBoolean(text))
        : label.withRules(List.of(text.split(",", -1)));
  }

  private static String rules(LabelOptions label) {
    boolean allOrNone = label.ruleNames().equals(label.withRules(label.rules()).ruleNames());
    return allOrNone ? text(label.rules()) : String.join(",", label.ruleNames());
  }

  private Settings with(Options changed) {
    return new Settings(label, changed);
  }

  private Settings with(LabelOptions changed) {
    return new Settings(changed, run);
  }

  private static String text(Object value) {
    return value.toString().toLowerCase(Locale.ROOT);
  }

  private static String seconds(Duration limit) {
    BigDecimal fraction = BigDecimal.valueOf(limit.toNanosPart(), 9);
    return fraction.add(BigDecimal.valueOf(limit.toSeconds())).stripTrailingZeros().toPlainString();
  }

  private static Duration duration(String seconds) {
    return Duration.ofNanos(Math.round(Double.parseDouble(seconds) * 1e9));
  }
}
