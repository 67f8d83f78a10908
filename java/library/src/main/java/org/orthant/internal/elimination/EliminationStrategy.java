package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Plays a QLP by back-substitution, in rationals.
 *
 * @param model the game
 * @param value the objective that every play reaches or beats
 * @param steps those of the existential columns, in the order in which they get their values
 */
record EliminationStrategy(Model model, Rational value, List<Step> steps) implements Strategy {
  @Override
  public double[] play(double... universalMoves) {
    Columns columns = model.columns();
    if (universalMoves.length > columns.universalCount()) {
      throw new InputException(
          "there are only " + columns.universalCount() + " universal variables");
    }
    Rational[] point = BackSubstitution.zeros(columns.count() + 1);
    point[columns.count()] = value;
    int end = 0;
    for (int given = 0; end < columns.count(); end++) {
      if (columns.isUniversal(end)) {
        if (given == universalMoves.length) {
          break;
        }
        point[end] = legal(end, universalMoves[given++]);
      }
    }
    if (end > 0 && end < columns.count() && columns.isUniversal(end - 1)) {
      throw new InputException(columns.name(end) + " has no value yet");
    }
    for (Step step : steps) {
      if (step.column() < end) {
        point[step.column()] = step.choose(point, true);
      }
    }
    return Arrays.stream(point, 0, end).mapToDouble(Rational::doubleValue).toArray();
  }

  /** The double nearest to a bound stands for that bound. */
  private Rational legal(int column, double move) {
    Columns columns = model.columns();
    double lower = columns.lower().get(column);
    double upper = columns.upper().get(column);
    if (!Double.isFinite(move) || move < lower || move > upper) {
      throw new InputException(
          "%s = %s is outside its bounds, %s to %s"
              .formatted(columns.name(column), move, lower, upper));
    }
    if (move == lower || move == upper) {
      return (move == lower ? columns.lower() : columns.upper()).exact(column);
    }
    return Rational.ofDecimal(move);
  }

  @Override
  public void save(Path file) {
    List<Map<String, Object>> written = new ArrayList<>();
    for (Step step : steps) {
      List<Map<String, Object>> rows = new ArrayList<>();
      for (Form row : step.rows()) {
        rows.add(
            Json.object(
                "constant", row.constant.toString(),
                "columns", row.columns,
                "values", Arrays.stream(row.values).map(BigInteger::toString).toList()));
      }
      written.add(Json.object("column", step.column(), "rows", rows));
    }
    StrategyEnvelope.ELIMINATION.write(
        file, model, 1, Json.object("objective", value, "steps", written));
  }

  static Strategy read(Model model, JsonValue document) {
    int count = model.columns().count();
    List<Step> steps = new ArrayList<>();
    for (JsonValue step : document.get("steps").asList()) {
      List<Form> rows = step.get("rows").asList().stream().map(row -> form(row, count)).toList();
      steps.add(new Step(step.get("column").asInt(0, count - 1), rows));
    }
    return new EliminationStrategy(model, document.get("objective").asRational(), steps);
  }

  private static Form form(JsonValue row, int lastColumn) {
    SortedMap<Integer, Rational> terms = new TreeMap<>();
    List<JsonValue> columns = row.get("columns").asList();
    for (int k = 0; k < columns.size(); k++) {
      terms.put(columns.get(k).asInt(0, lastColumn), row.get("values").get(k).asRational());
    }
    terms.values().removeIf(Rational::isZero);
    return Form.of(terms, row.get("constant").asRational());
  }
}
