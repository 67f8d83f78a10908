package org.orthant.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Measures two sides in turn on the same models, and prints one Markdown row with their ratio. */
final class Table {
  /** Two optima differ if they do by more than this, relatively. */
  static final double AGREEMENT = 1e-4;

  private final int repeats;

  /** A way to run a model, unless it needs a peer that is absent. */
  record Side(String name, Optional<Function<Path, Outcome>> runner) {
    static Side of(String name, Function<Path, Outcome> runner) {
      return new Side(name, Optional.of(runner));
    }
  }

  /** What is compared. */
  @SuppressWarnings("ImmutableEnumChecker")
  enum Measure {
    PROCESS("s", Outcome::seconds),
    SOLVE("s solving", Outcome::solveSeconds),
    MEMORY("MiB", Outcome::mebibytes);

    private final String unit;
    private final ToDoubleFunction<Outcome> reading;

    Measure(String unit, ToDoubleFunction<Outcome> reading) {
      this.unit = unit;
      this.reading = reading;
    }
  }

  Table(int repeats) {
    this.repeats = repeats;
    System.out.println("| Models | A | B | B / A (least to most) | Remarks |");
    System.out.println("|---|---|---|---|---|");
  }

  int repeats() {
    return repeats;
  }

  /** Each figure is a geometric mean over the models, and then the median of the repeats. */
  void compare(String title, List<Path> models, Side a, Side b, Measure... measures) {
    if (models.isEmpty()) {
      return;
    }
    if (a.runner.isEmpty() || b.runner.isEmpty()) {
      System.out.printf("| %s | %s | %s | | skipped: peer absent |%n", title, a.name, b.name);
      return;
    }
    List<Outcome> first = new ArrayList<>();
    List<Outcome> second = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (Path model : models) {
      List<Outcome> runs = new ArrayList<>();
      for (int k = 0; k < 2 * repeats; k++) {
        runs.add((k % 2 == 0 ? a : b).runner.orElseThrow().apply(model));
      }
      int failed = runs.stream().map(Outcome::failed).toList().indexOf(true);
      if (failed >= 0) {
        failures.add((failed % 2 == 0 ? a : b).name + " failed on " + model.getFileName());
        continue;
      }
      for (int k = 0; k < runs.size(); k++) {
        (k % 2 == 0 ? first : second).add(runs.get(k));
      }
    }
    if (first.isEmpty()) {
      System.out.printf(
          "| %s | %s | %s | | skipped: %s |%n", title, a.name, b.name, failures.get(0));
      return;
    }
    String remarks = remarks(first, second, failures);
    String counted = models.size() == 1 ? title : title + " (" + first.size() / repeats + ")";
    for (Measure measure : measures) {
      print(
          counted,
          a.name,
          means(first, measure),
          b.name,
          means(second, measure),
          measure.unit,
          remarks);
    }
  }

  /** Prints a row from readings that were taken in pairs. */
  static void print(
      String title,
      String a,
      double[] first,
      String b,
      double[] second,
      String unit,
      String remarks) {
    double[] ratios = new double[first.length];
    Arrays.setAll(ratios, k -> second[k] / first[k]);
    Arrays.sort(ratios);
    System.out.printf(
        "| %s | %s: %s %s | %s: %s %s | **%s** (%s to %s) | %s |%n",
        title,
        a,
        figure(median(first)),
        unit,
        b,
        figure(median(second)),
        unit,
        figure(median(ratios)),
        figure(ratios[0]),
        figure(ratios[ratios.length - 1]),
        remarks);
  }

  private double[] means(List<Outcome> outcomes, Measure measure) {
    int count = outcomes.size() / repeats;
    double[] logs = new double[repeats];
    for (int k = 0; k < outcomes.size(); k++) {
      logs[k % repeats] += Math.log(measure.reading.applyAsDouble(outcomes.get(k))) / count;
    }
    return Arrays.stream(logs).map(Math::exp).toArray();
  }

  private String remarks(List<Outcome> first, List<Outcome> second, List<String> failures) {
    int[] tally = new int[3];
    for (int k = 0; k < first.size(); k += repeats) {
      Outcome a = first.get(k);
      Outcome b = second.get(k);
      double slack = AGREEMENT * Math.max(1, Math.abs(a.optimum()));
      tally[0] += a.finished() ? 0 : 1;
      tally[1] += b.finished() ? 0 : 1;
      tally[2] +=
          a.finished() && b.finished() && Math.abs(a.optimum() - b.optimum()) > slack ? 1 : 0;
    }
    List<String> words = List.of("A unfinished on ", "B unfinished on ", "optima differ on ");
    List<String> remarks = new ArrayList<>();
    for (int k = 0; k < tally.length; k++) {
      if (tally[k] > 0) {
        remarks.add(words.get(k) + tally[k]);
      }
    }
    failures.forEach(failure -> remarks.add("left out, as " + failure));
    return String.join("; ", remarks);
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  static String figure(double value) {
    return String.format(Locale.ROOT, value >= 100 ? "%.0f" : "%.3g", value);
  }
}
