package org.orthant.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.orthant.cli.report.Svg.Point;
import org.orthant.label.Label;

/** The page of many labels: their distributions. It keeps counts, not the labels. */
public final class LabelSummary {
  private static final int MOST_BARS = 50;
  private static final String OURS = "label";

  private final Map<String, Long> statuses = new TreeMap<>();
  private final Map<String, NavigableMap<Integer, Long>> lengths = new LinkedHashMap<>();
  private final NavigableMap<Integer, Long> gaps = new TreeMap<>();

  /** Counts a label. */
  public void add(Label label) {
    statuses.merge(Markup.word(label.status()), 1L, Long::sum);
    if (!label.paths().isEmpty()) {
      count(OURS, label.length());
      gaps.merge(label.length() - label.lowerBound(), 1L, Long::sum);
      label.rules().forEach((rule, trace) -> trace.length().ifPresent(n -> count(rule, n)));
    }
  }

  /** Counts a model that got no label. */
  public void addError() {
    statuses.merge("error", 1L, Long::sum);
  }

  /** Returns the number of models of each status. */
  public Map<String, Long> statuses() {
    return Collections.unmodifiableMap(statuses);
  }

  /** Returns the page for what was counted so far. */
  public Page page() {
    Page page = new Page("Labels");
    List<List<String>> rows = new ArrayList<>();
    statuses.forEach((status, count) -> rows.add(List.of(status, count.toString())));
    page.table(List.of("Status", "Models"), rows);
    NavigableMap<Integer, Long> ours = lengths.get(OURS);
    if (ours != null) {
      page.section("Lengths", "The pivots in each label's path.").picture(bars("pivots", ours));
      page.section("Beside the classical rules", "Further left is better.").picture(shares());
      page.section("Distance from the lower bound", "At zero a path is proved shortest.")
          .picture(bars("pivots above the bound", gaps));
    }
    return page;
  }

  private void count(String rule, int length) {
    lengths.computeIfAbsent(rule, name -> new TreeMap<>()).merge(length, 1L, Long::sum);
  }

  private static Svg bars(String title, NavigableMap<Integer, Long> counts) {
    int width = 1 + (counts.lastKey() - counts.firstKey()) / MOST_BARS;
    NavigableMap<Integer, Long> bins = new TreeMap<>();
    counts.forEach((value, count) -> bins.merge(value / width * width, count, Long::sum));
    Chart chart =
        new Chart(
            Axis.counting(title, DoubleStream.of(bins.firstKey() - 0.5, bins.lastKey() + width)),
            Axis.counting(
                "models",
                DoubleStream.concat(
                    DoubleStream.of(0), bins.values().stream().mapToDouble(n -> n))),
            200);
    bins.forEach(
        (from, count) ->
            chart.cell(
                "c0",
                new Point(from - 0.45, 0),
                new Point(from + width - 0.55, (double) count),
                1));
    return chart.svg();
  }

  private Svg shares() {
    double models = gaps.values().stream().mapToLong(count -> count).sum();
    Axis pivots =
        Axis.counting(
            "pivots",
            lengths.values().stream()
                .flatMapToDouble(counts -> DoubleStream.of(0, counts.lastKey())));
    Chart chart = new Chart(pivots, Axis.exactly("% of models at their optimum", 0, 100), 260);
    int colour = 0;
    for (Map.Entry<String, NavigableMap<Integer, Long>> rule : lengths.entrySet()) {
      List<Point> steps = new ArrayList<>();
      long done = 0;
      double total = 0;
      for (Map.Entry<Integer, Long> bin : rule.getValue().entrySet()) {
        steps.add(new Point(bin.getKey(), 100 * done / models));
        done += bin.getValue();
        total += (double) bin.getKey() * bin.getValue();
        steps.add(new Point(bin.getKey(), 100 * done / models));
      }
      String style = "c" + colour++ % 6;
      chart.line(rule.getKey().equals(OURS) ? style + " bold" : style, steps);
      chart.legend(style, rule.getKey() + ": mean " + Markup.number(total / done, 3), 1);
    }
    return chart.svg();
  }
}
