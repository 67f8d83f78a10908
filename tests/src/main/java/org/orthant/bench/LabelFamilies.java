package org.orthant.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.JsonValue;

/**
 * Labels each family of LPs by both simplex methods, on one thread, and prints the lengths and the
 * speed. The pivot limit makes the lengths the same on every machine.
 */
final class LabelFamilies {
  private static final List<Family> FAMILIES =
      List.of(
          new Family("set-cover", 200, 400, 2),
          new Family("auction", 100, 500, 2),
          new Family("facility-location", 20, 15, 2),
          new Family("independent-set", 150, 150, 2),
          new Family("transport", 20, 20, 4),
          new Family("assignment", 20, 20, 4),
          new Family("uniform", 300, 300, 50));

  private final Sides sides;
  private final int repeats;

  private record Family(String kind, int rows, int columns, int count) {}

  LabelFamilies(Sides sides, int repeats) {
    this.sides = sides;
    this.repeats = repeats;
  }

  void print() {
    System.out.println();
    System.out.println(
        "| LPs | Simplex | Length | Lower bound | Steepest edge | CPU seconds an LP | With `--out` | States a second |");
    System.out.println("|---|---|---|---|---|---|---|---|");
    for (Family family : FAMILIES) {
      print(family, "primal");
      print(family, "dual");
    }
  }

  private void print(Family family, String simplex) {
    Outcome plain = label(family, simplex);
    Outcome stored = label(family, simplex, "--out=labels.parquet", "--overwrite");
    System.out.printf(
        "| %s %s, %s x %s | %s | ",
        family.count, family.kind, family.rows, family.columns, simplex);
    if (!plain.finished() || !stored.finished()) {
      System.out.println("| | | | | did not finish |");
      return;
    }
    ToDoubleFunction<JsonValue> length = label -> label.get("length").asInt();
    System.out.printf(
        Locale.ROOT,
        "%.1f | %.1f | %.1f | %.2f | %.2f | %.0f |%n",
        mean(plain, length),
        mean(plain, label -> label.get("lower_bound").asInt()),
        mean(plain, LabelFamilies::steepest),
        plain.cpuSeconds() / family.count,
        stored.cpuSeconds() / family.count,
        mean(stored, length) * family.count / stored.cpuSeconds());
  }

  /** Returns the run of median time. */
  private Outcome label(Family family, String simplex, String... more) {
    String command =
        "label --generate=%s --rows=%s --columns=%s --count=%s --simplex=%s"
                .formatted(family.kind, family.rows, family.columns, family.count, simplex)
            + " --pivot-limit=100000 --rules=steepest --threads=1 --json --quiet";
    List<String> arguments = new ArrayList<>(List.of(command.split(" ", -1)));
    arguments.addAll(List.of(more));
    return IntStream.range(0, repeats)
        .mapToObj(k -> sides.orthant(arguments))
        .sorted(Comparator.comparingDouble(Outcome::cpuSeconds))
        .toList()
        .get(repeats / 2);
  }

  private static double steepest(JsonValue label) {
    JsonValue length = label.get("rules").get("steepest");
    return length.isNull() ? Double.NaN : length.asInt();
  }

  private static double mean(Outcome run, ToDoubleFunction<JsonValue> figure) {
    return run.output()
        .lines()
        .filter(line -> line.startsWith("{"))
        .map(JsonValue::parse)
        .mapToDouble(figure)
        .average()
        .orElse(Double.NaN);
  }
}
