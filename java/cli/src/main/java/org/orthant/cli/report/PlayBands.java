package org.orthant.cli.report;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.orthant.cli.report.Svg.Point;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;

/**
 * Shows the strategy of a long game by what it does: each main variable over time, as a band over
 * sampled plays, with the worst play drawn in.
 */
final class PlayBands {
  private static final int MOST_PLAYS = 100;
  private static final int MOST_CHARTS = 8;
  private static final int HEIGHT = 130;
  private static final int DIGITS = 7;

  private final Model model;
  private final Columns columns;
  private final double[] worst;
  private final List<double[]> plays;

  /** For each column, how many turns the adversary has begun. */
  private final int[] stageOf;

  private PlayBands(Model model, double[] worst, List<double[]> plays) {
    this.model = model;
    this.worst = worst;
    this.plays = plays;
    columns = model.columns();
    stageOf = new int[columns.count()];
    for (int j = 0, stage = 0; j < stageOf.length; j++) {
      stage += columns.isUniversal(j) && (j == 0 || !columns.isUniversal(j - 1)) ? 1 : 0;
      stageOf[j] = stage;
    }
  }

  /** Samples plays for as long as patience lasts. The result must have a whole worst play. */
  static PlayBands of(Result result, Strategy strategy, Duration patience) {
    Model model = result.model();
    double[] worst = result.play().values().stream().mapToDouble(value -> value).toArray();
    List<double[]> plays = new CopyOnWriteArrayList<>();
    MoveSampler sampler = new MoveSampler(model, worst);
    Patience.finishes(
        patience,
        () -> {
          for (int k = 0; k < MOST_PLAYS && !Thread.currentThread().isInterrupted(); k++) {
            try {
              plays.add(strategy.play(sampler.next()));
            } catch (InputException illegal) {
              // A universal row can read our own moves, which the sampler does not foresee.
            }
          }
        });
    return new PlayBands(
        model, worst, plays.stream().filter(play -> play.length == worst.length).toList());
  }

  void addTo(Page page) {
    page.section(
        "Strategy over time",
        plays.isEmpty()
            ? "The worst play. The strategy answers too slowly to sample others."
            : ("Its answers to %d plays, drawn at random from all that the adversary may do."
                    + " A stage begins with a move of the adversary.")
                .formatted(plays.size()));
    if (!plays.isEmpty()) {
      Sample objectives = sample(model::objectiveAt);
      page.facts(
          "Objective of the sampled plays",
          "%s to %s, median %s"
              .formatted(
                  Markup.number(objectives.quantile(0), DIGITS),
                  Markup.number(objectives.quantile(1), DIGITS),
                  Markup.number(objectives.quantile(0.5), DIGITS)),
          "Objective of the worst play",
          Markup.number(model.objectiveAt(worst), DIGITS));
    }
    mainSeries().forEach(series -> page.picture(chart(series)));
  }

  /** Families take turns, so that all kinds of variable show. Each offers its costliest first. */
  private List<TimeSeries> mainSeries() {
    record Ranked(TimeSeries series, double cost) {}
    List<TimeSeries> byCost =
        TimeSeries.of(model).stream()
            .filter(this::varies)
            .map(series -> new Ranked(series, cost(series)))
            .sorted(Comparator.comparingDouble(Ranked::cost).reversed())
            .map(Ranked::series)
            .toList();
    Map<String, Integer> offered = new HashMap<>();
    Map<TimeSeries, Integer> turn = new HashMap<>();
    byCost.forEach(series -> turn.put(series, offered.merge(series.family(), 1, Integer::sum)));
    return byCost.stream()
        .sorted(
            Comparator.<TimeSeries>comparingInt(series -> turn.getOrDefault(series, 0))
                .thenComparing(series -> !isUniversal(series)))
        .limit(MOST_CHARTS)
        .toList();
  }

  private boolean isUniversal(TimeSeries series) {
    return columns.isUniversal(series.columns().get(0));
  }

  private boolean varies(TimeSeries series) {
    double first = worst[series.columns().get(0)];
    return Stream.concat(Stream.of(worst), plays.stream())
        .anyMatch(
            play -> series.columns().stream().anyMatch(j -> Math.abs(play[j] - first) > 1e-9));
  }

  private double cost(TimeSeries series) {
    return series.columns().stream()
        .mapToDouble(j -> Math.abs(columns.cost().get(j) * worst[j]))
        .sum();
  }

  private Sample sample(ToDoubleFunction<double[]> value) {
    return new Sample(plays.stream().mapToDouble(value).toArray());
  }

  private Svg chart(TimeSeries series) {
    List<Integer> own = series.columns();
    List<Point> worstLine = own.stream().map(j -> new Point(stageOf[j], worst[j])).toList();
    List<Sample> samples = own.stream().map(j -> sample(play -> play[j])).toList();
    Function<Double, List<Point>> quantiles =
        share ->
            IntStream.range(0, own.size())
                .mapToObj(k -> new Point(stageOf[own.get(k)], samples.get(k).quantile(share)))
                .toList();
    Chart chart =
        new Chart(
            Axis.counting("stage", worstLine.stream().mapToDouble(Point::x)),
            Axis.covering(
                series.title() + (isUniversal(series) ? " (adversary)" : ""),
                Stream.concat(Stream.of(worst), plays.stream())
                    .flatMapToDouble(play -> own.stream().mapToDouble(j -> play[j]))
                    .map(value -> Math.abs(value) < 1e-9 ? 0 : value)),
            HEIGHT);
    if (!plays.isEmpty()) {
      chart.band("c0", quantiles.apply(0.0), quantiles.apply(1.0));
      chart.legend("c0", "all sampled plays", 0.2);
      chart.band("c0", quantiles.apply(0.25), quantiles.apply(0.75));
      chart.legend("c0", "their middle half", 0.36);
      chart.line("c0", quantiles.apply(0.5));
      chart.legend("c0", "their median", 1);
    }
    chart.line("c1", worstLine);
    chart.legend("c1", "the worst play", 1);
    return chart.svg();
  }
}
