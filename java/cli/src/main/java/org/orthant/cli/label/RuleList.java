package org.orthant.cli.label;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import org.orthant.label.LabelOptions;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Decides whether the word after {@code --rules} is its list or a model. It is the list if it names
 * a rule and no file; otherwise the option stands alone, and means all rules.
 */
final class RuleList implements IParameterPreprocessor {
  private static final List<String> ALL = LabelOptions.defaults().withRules(true).ruleNames();

  @Override
  @SuppressWarnings("JdkObsolete") // picocli hands over a Stack.
  public boolean preprocess(
      Stack<String> rest, CommandSpec command, ArgSpec option, Map<String, Object> info) {
    boolean attached = "=".equals(info.get("separator"));
    if (!attached && (rest.isEmpty() || !isList(rest.peek()))) {
      rest.push("true");
    }
    return false;
  }

  /** Returns the default options with the rules that the option's value asks for. */
  static LabelOptions apply(String value) {
    return value.matches("(?i)true|false")
        ? LabelOptions.defaults().withRules(Boolean.parseBoolean(value))
        : LabelOptions.defaults().withRules(List.of(value.split(",", -1)));
  }

  private static boolean isList(String word) {
    return Arrays.stream(word.split(",", -1)).anyMatch(ALL::contains) && !new File(word).exists();
  }
}
