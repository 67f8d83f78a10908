package org.orthant.cli.solve;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.orthant.cli.common.Text;
import org.orthant.cli.report.Sample;
import org.orthant.internal.format.json.Json;

/** The objective of each of many plays, and their spread, as text and as JSON. */
final class PlayCosts {
  private record Cost(String name, double objective) {}

  private final List<Cost> costs = new ArrayList<>();

  void add(String name, double objective) {
    costs.add(new Cost(name, objective + 0.0));
  }

  Map<String, Object> json() {
    List<Map<String, Object>> plays =
        costs.stream()
            .map(cost -> Json.object("name", cost.name(), "objective", cost.objective()))
            .toList();
    return Json.object("plays", plays, "spread", spread());
  }

  void print(PrintWriter out) {
    int width = costs.stream().mapToInt(cost -> cost.name().length()).max().orElse(0);
    String format = "%-" + Math.max(width + 2, 11) + "s%s%n";
    out.printf(format, "play", "objective");
    costs.forEach(cost -> out.printf(format, cost.name(), Text.number(cost.objective())));
    out.println();
    spread()
        .forEach(
            (name, value) -> out.printf(format, name, Text.number(((Number) value).doubleValue())));
  }

  private Map<String, Object> spread() {
    double[] values = costs.stream().mapToDouble(Cost::objective).toArray();
    double mean = Arrays.stream(values).average().orElseThrow();
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    Sample sample = new Sample(values);
    return Json.object(
        "count", values.length,
        "mean", mean,
        "deviation", Math.sqrt(squares / Math.max(1, values.length - 1)),
        "min", sample.quantile(0),
        "p5", sample.quantile(0.05),
        "median", sample.quantile(0.5),
        "p95", sample.quantile(0.95),
        "max", sample.quantile(1));
  }
}
