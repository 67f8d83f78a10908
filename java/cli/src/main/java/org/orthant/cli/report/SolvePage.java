package org.orthant.cli.report;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.orthant.cli.report.Svg.Point;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.run.Progress;
import org.orthant.xadd.Diagram;

/** The page of a solve: the verdict, the bounds over time, a game's strategy, and the values. */
public final class SolvePage {
  private static final int DIGITS = 10;
  private static final int MOST_SCENARIOS = 5;

  private final Result result;
  private final Model model;
  private final Page page;

  private SolvePage(String file, Result result) {
    this.result = result;
    this.model = result.model();
    this.page = new Page(file);
    page.facts(
        "Model",
        model.kind()
            + ", "
            + model.rows().count()
            + " rows, "
            + model.columns().count()
            + " columns",
        "Status",
        Markup.word(result.status()),
        "Objective (" + Markup.word(model.sense()) + ")",
        Markup.number(result.objective().orElse(Double.NaN), DIGITS),
        "Bound",
        Markup.number(result.bound().orElse(Double.NaN), DIGITS),
        "Work",
        "%s s, %s LP solves, %s nodes"
            .formatted(Markup.number(result.seconds(), 3), result.lpSolves(), result.nodes()));
  }

  /** Returns how long a picture may take to work out. A run that was stopped must end soon. */
  public static Duration patience(Result result) {
    return Duration.ofSeconds(result.status() == Status.LIMIT ? 1 : 5);
  }

  /** Returns the page of any result. */
  public static Page of(String file, Result result) {
    SolvePage solve = new SolvePage(file, result);
    result.strategy().ifPresent(solve::addStrategy);
    return solve.finish();
  }

  /** Returns the page of a bilinear program, with the diagram left after one side is gone. */
  public static Page of(String file, Result result, Diagram remaining) {
    SolvePage solve = new SolvePage(file, result);
    DiagramPage.addPictures(solve.page, remaining, "The best objective, given one side");
    return solve.finish();
  }

  private Page finish() {
    addBounds();
    if (!result.play().isEmpty()) {
      addValues("Worst-case play", "Both players' best moves, in order.", result.play());
    } else if (!result.values().isEmpty()) {
      addValues("Solution", "The variables in the model's order.", result.values());
    }
    if (result.objective().isEmpty()) {
      result.scenarios().stream()
          .limit(MOST_SCENARIOS)
          .forEach(moves -> addValues("Scenario", "No plan survives all of these plays.", moves));
    }
    return page;
  }

  private void addStrategy(Strategy strategy) {
    long turns = model.blocks().stream().filter(Block::universal).count();
    if (turns > StrategyPicture.DEPTH && result.play().size() == model.columns().count()) {
      PlayBands.of(result, strategy, patience(result)).addTo(page);
      return;
    }
    new StrategyPicture(result, strategy)
        .draw(patience(result))
        .ifPresent(
            tree ->
                page.section(
                        "Strategy",
                        "Boxes are our moves, without their zeros. Branches are a few extreme moves"
                            + " of the adversary, and the heavy line is the worst case.")
                    .picture(tree));
  }

  private void addBounds() {
    List<Point> objective = staircase(Progress::objective, result.objective());
    List<Point> bound = staircase(Progress::bound, result.bound());
    if (result.history().isEmpty() || objective.size() + bound.size() == 0) {
      return;
    }
    Chart chart =
        new Chart(
            Axis.covering("seconds", DoubleStream.of(0, result.seconds())),
            Axis.covering(
                "objective",
                Stream.concat(objective.stream(), bound.stream()).mapToDouble(Point::y)),
            240);
    chart.line("c0 bold", objective);
    chart.legend("c0", "in hand", 1);
    chart.line("c1", bound);
    chart.dots("c1", bound.subList(Math.max(0, bound.size() - 1), bound.size()));
    chart.legend("c1", "proved bound", 1);
    page.section("Bounds over time", "The optimum lies between the two lines.")
        .picture(chart.svg());
  }

  private List<Point> staircase(Function<Progress, OptionalDouble> side, OptionalDouble last) {
    List<Point> steps = new ArrayList<>();
    for (Progress progress : result.history()) {
      side.apply(progress).ifPresent(value -> step(steps, progress.seconds(), value));
    }
    last.ifPresent(value -> step(steps, result.seconds(), value));
    return steps;
  }

  private static void step(List<Point> steps, double seconds, double value) {
    if (!steps.isEmpty()) {
      steps.add(new Point(seconds, steps.get(steps.size() - 1).y()));
    }
    steps.add(new Point(seconds, value));
  }

  private void addValues(String heading, String caption, Map<String, Double> values) {
    Columns columns = model.columns();
    List<List<String>> rows = new ArrayList<>();
    values.forEach(
        (name, value) -> {
          int j = columns.indexOf(name);
          rows.add(
              List.of(
                  name + (columns.isUniversal(j) ? " (adversary)" : ""),
                  Markup.number(value, DIGITS),
                  Markup.number(columns.lower().get(j), DIGITS),
                  Markup.number(columns.upper().get(j), DIGITS)));
        });
    page.section(heading, caption).table(List.of("Variable", "Value", "Lower", "Upper"), rows);
  }
}
