package org.orthant.internal.run;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.Progress;

/**
 * What a solver returns: a {@link Result} by column and row numbers, before names and statistics
 * are added. All values are in the model's own sense, constant included. An empty array means none.
 */
public final class Answer {
  private static final double[] NONE = {};

  private Status status;
  private double objective = Double.NaN;
  private double bound = Double.NaN;
  private @Nullable Rational exact;
  private List<Rational> exactValues = List.of();
  private double[] values = NONE;
  private double[] play = NONE;
  private double[] duals = NONE;
  private double[] reducedCosts = NONE;
  private double[] ray = NONE;
  private @Nullable Strategy strategy;
  private List<double[]> scenarios = List.of();

  private @Nullable Evidence evidence;

  /** What a method knows of its own proof beyond the strategy, from which a certificate is made. */
  public interface Evidence {}

  public Answer(Status status) {
    this.status = status;
  }

  /** Sets the value in hand and the proved bound; not finite means none. */
  public Answer bounds(double objectiveInHand, double provedBound) {
    objective = objectiveInHand;
    bound = provedBound;
    return this;
  }

  /** Sets the exact optimum, and both bounds with it. */
  public Answer exact(Rational optimum) {
    exact = optimum;
    return bounds(optimum.doubleValue(), optimum.doubleValue());
  }

  /** Sets the values of the first columns exactly, and {@link #values(double[])} with them. */
  public Answer exactValues(List<Rational> point) {
    exactValues = List.copyOf(point);
    return values(point.stream().mapToDouble(Rational::doubleValue).toArray());
  }

  /** Sets the values of the first columns: all of them, or in a game the first block's. */
  public Answer values(double[] point) {
    values = point;
    return this;
  }

  /** Sets the principal variation, which may end early in a lost or forfeited game. */
  public Answer play(double[] point) {
    play = point;
    return this;
  }

  public Answer duals(double[] byRow) {
    duals = byRow;
    return this;
  }

  public Answer reducedCosts(double[] byColumn) {
    reducedCosts = byColumn;
    return this;
  }

  public Answer ray(double[] byColumn) {
    ray = byColumn;
    return this;
  }

  public Answer strategy(Strategy achieving) {
    strategy = achieving;
    return this;
  }

  /** Sets the proving scenarios, each with one value per universal column, in order. */
  public Answer scenarios(List<double[]> proving) {
    scenarios = List.copyOf(proving);
    return this;
  }

  public Answer evidence(Evidence ofTheMethod) {
    evidence = ofTheMethod;
    return this;
  }

  /** Changes the status, for a caller that judges the gap itself. */
  public Answer withStatus(Status judged) {
    status = judged;
    return this;
  }

  /** Returns the evidence behind a result, if its method left any. */
  public static Optional<Evidence> evidenceOf(Result result) {
    return result instanceof NamedResult named ? named.evidence() : Optional.empty();
  }

  public Status status() {
    return status;
  }

  public double objective() {
    return objective;
  }

  public double bound() {
    return bound;
  }

  public double[] values() {
    return values;
  }

  public double[] play() {
    return play;
  }

  public double[] ray() {
    return ray;
  }

  public List<double[]> scenarios() {
    return scenarios;
  }

  public Optional<Strategy> strategy() {
    return Optional.ofNullable(strategy);
  }

  /** Adds the model's names and the run's statistics. */
  public Result toResult(Model model, Run run) {
    Columns columns = model.columns();
    int[] universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    return new NamedResult(
        model,
        status,
        finite(objective),
        finite(bound),
        Optional.ofNullable(exact),
        named(values, columns::name),
        named(exactValues.size(), columns::name, exactValues::get),
        named(play, columns::name),
        named(duals, model.rows()::name),
        named(reducedCosts, columns::name),
        named(ray, columns::name),
        strategy(),
        scenarios.stream().map(moves -> named(moves, k -> columns.name(universal[k]))).toList(),
        run.options().method(),
        run.seconds(),
        run.lpSolves(),
        run.nodes(),
        run.history(),
        Optional.ofNullable(evidence));
  }

  static OptionalDouble finite(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(value + 0.0) : OptionalDouble.empty();
  }

  private static Map<String, Double> named(double[] numbers, IntFunction<String> names) {
    return named(numbers.length, names, k -> numbers[k] + 0.0);
  }

  private static <T> Map<String, T> named(
      int count, IntFunction<String> names, IntFunction<T> numbers) {
    Map<String, T> map = new LinkedHashMap<>();
    for (int k = 0; k < count; k++) {
      map.put(names.apply(k), numbers.apply(k));
    }
    return Collections.unmodifiableMap(map);
  }

  private record NamedResult(
      Model model,
      Status status,
      OptionalDouble objective,
      OptionalDouble bound,
      Optional<Rational> exact,
      Map<String, Double> values,
      Map<String, Rational> exactValues,
      Map<String, Double> play,
      Map<String, Double> duals,
      Map<String, Double> reducedCosts,
      Map<String, Double> ray,
      Optional<Strategy> strategy,
      List<Map<String, Double>> scenarios,
      String method,
      double seconds,
      long lpSolves,
      long nodes,
      List<Progress> history,
      Optional<Evidence> evidence)
      implements Result {
    @Override
    public String toString() {
      return model.name()
          + ": "
          + status
          + (objective.isEmpty() ? "" : " " + objective.getAsDouble());
    }
  }
}
