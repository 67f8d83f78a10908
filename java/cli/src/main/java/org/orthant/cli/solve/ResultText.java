package org.orthant.cli.solve;

import java.util.Map;
import java.util.StringJoiner;
import org.orthant.cli.common.Text;
import org.orthant.internal.format.json.Json;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;

/** A solve's result for people: the verdict first, then as many values as fit a screen. */
final class ResultText {
  private static final int SHOWN_VALUES = 20;
  private static final int LABEL_WIDTH = 11;

  private final StringJoiner lines = new StringJoiner(System.lineSeparator());

  private ResultText() {}

  static String of(String file, Result result) {
    ResultText text = new ResultText();
    text.summary(file, result);
    Model model = result.model();
    text.values(model.isQuantified() ? "first move" : "solution", model, result.values());
    text.values("worst-case play", model, result.play());
    if (result.status() == Status.INFEASIBLE) {
      result.scenarios().forEach(scenario -> text.values("refuting scenario", model, scenario));
    }
    return text.lines.toString();
  }

  static String size(Model model) {
    String size =
        Text.count(model.rows().count(), "row")
            + ", "
            + Text.count(model.columns().count(), "column");
    return model.isQuantified()
        ? size
            + " ("
            + model.columns().universalCount()
            + " universal) in "
            + model.blocks().size()
            + " blocks"
        : size;
  }

  private void summary(String file, Result result) {
    Model model = result.model();
    line("model", file + ": " + model.kind() + ", " + size(model));
    line("status", Json.word(result.status()) + meaning(result));
    if (result.objective().isPresent()) {
      line("objective", Text.number(result.objective()) + " (" + Json.word(model.sense()) + ")");
    }
    if (result.bound().isPresent()) {
      line("bound", Text.number(result.bound()));
    }
    result.exact().ifPresent(exact -> line("exact", exact.toString()));
    line(
        "work",
        Text.number(Math.rint(result.seconds() * 1000) / 1000)
            + " s, "
            + result.lpSolves()
            + " LP solves, "
            + result.nodes()
            + " nodes, method "
            + result.method());
  }

  private static String meaning(Result result) {
    return switch (result.status()) {
      case INFEASIBLE -> result.model().isQuantified() ? " (the adversary wins)" : "";
      case FORFEIT ->
          " (the adversary can be left without a legal move, or our last move breaks its rows)";
      case LIMIT -> " (stopped early; this is the best found so far)";
      case OPTIMAL, UNBOUNDED -> "";
    };
  }

  /** Lists all of a few values; of many, the first that are not zero. */
  private void values(String title, Model model, Map<String, Double> values) {
    if (values.isEmpty()) {
      return;
    }
    lines.add("").add(title);
    int shown = 0;
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      if (shown < SHOWN_VALUES && (values.size() <= SHOWN_VALUES || entry.getValue() != 0)) {
        boolean universal = model.columns().isUniversal(model.columns().indexOf(entry.getKey()));
        lines.add(
            "  "
                + entry.getKey()
                + " = "
                + Text.number(entry.getValue())
                + (universal ? "  (adversary)" : ""));
        shown++;
      }
    }
    if (shown < values.size()) {
      lines.add("  and " + (values.size() - shown) + " more; --solution FILE writes them all");
    }
  }

  private void line(String label, String text) {
    lines.add(label + " ".repeat(LABEL_WIDTH - label.length()) + text);
  }
}
