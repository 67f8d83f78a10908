package org.orthant.internal.qlp.dynamic.play;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.form.StateForm;
import org.orthant.internal.qlp.dynamic.value.Anchor;
import org.orthant.internal.qlp.dynamic.value.Pool;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.Options;

/** A {@link StateStrategy} as JSON. docs/long-horizons.md describes the format. */
public final class StateStrategyFile {
  private static final int VERSION = 2;

  /** No anchor has a number of this size, and the LPs are spared the overflow of one that does. */
  private static final double TOO_LARGE = 1e100;

  private StateStrategyFile() {}

  static Map<String, Object> write(StateStrategy strategy) {
    List<StageForm> stages = strategy.grid().form().stages();
    List<Object> levels = new ArrayList<>();
    for (int t = 0; t < stages.size(); t++) {
      List<Object> positions = new ArrayList<>();
      strategy
          .pictures()
          .levels()
          .get(t)
          .forEach(
              (spent, anchors) ->
                  positions.add(
                      Json.object(
                          "spent",
                          spent,
                          "points",
                          list(anchors, true),
                          "rays",
                          list(anchors, false))));
      levels.add(Json.object("state", state(stages.get(t)), "positions", positions));
    }
    return StrategyEnvelope.STATES.document(
        strategy.model(),
        VERSION,
        Json.object(
            "worst_cost", strategy.worstCase(),
            "nominal", strategy.nominal(),
            "fineness", strategy.grid().fineness(),
            "first_move", strategy.firstMove(),
            "stages", levels));
  }

  /** Returns the row and the scale of each coordinate of the state that a stage passes on. */
  public static List<List<Number>> state(StageForm stage) {
    return stage.next().stream().map(c -> List.<Number>of(c.row(), c.scale())).toList();
  }

  /** Lists the points or the rays, each as its coordinates followed by its height. */
  public static List<double[]> list(Pool<Anchor> anchors, boolean points) {
    List<double[]> listed = new ArrayList<>();
    for (Anchor anchor : anchors.members()) {
      if (anchor.isPoint() == points) {
        double[] numbers = Arrays.copyOf(anchor.coordinates(), anchor.coordinates().length + 1);
        numbers[numbers.length - 1] = anchor.height();
        listed.add(numbers);
      }
    }
    return listed;
  }

  /** Reads what was written for this model. */
  public static StateStrategy read(Model model, JsonValue document) {
    StateForm form;
    try (Run run = Run.start(Options.defaults())) {
      form =
          StateForm.of(model, Integer.MAX_VALUE, run)
              .orElseThrow(
                  () ->
                      document.error(
                          "the uncertainty set is empty, so there is no move to answer"));
    }
    JsonValue fineness = document.get("fineness");
    MoveGrid grid =
        MoveGrid.of(form, fineness.asInt(0, Integer.MAX_VALUE), true)
            .orElseThrow(() -> fineness.error("the adversary of this model has no such grid"));
    boolean nominal = document.get("nominal").asBoolean();
    List<Map<List<Long>, Pool<Anchor>>> levels = new ArrayList<>();
    for (JsonValue level : requireLength(document.get("stages"), form.stages().size())) {
      StageForm stage = form.stages().get(levels.size());
      requireState(level.get("state"), stage);
      Map<List<Long>, Pool<Anchor>> positions = new LinkedHashMap<>();
      for (JsonValue position : level.get("positions").asList()) {
        positions.put(
            position.get("spent").asList().stream().map(JsonValue::asLong).toList(),
            anchors(position, stage.nextSize() + (nominal ? 1 : 0)));
      }
      levels.add(positions);
    }
    return new StateStrategy(
        grid,
        new UpperPictures(levels),
        numbers(document.get("first_move"), form.stages().get(0).variables()),
        document.get("worst_cost").asDouble(),
        nominal);
  }

  private static void requireState(JsonValue state, StageForm stage) {
    List<JsonValue> coordinates = requireLength(state, stage.nextSize());
    for (int k = 0; k < coordinates.size(); k++) {
      double[] expected = {stage.next().get(k).row(), stage.next().get(k).scale()};
      if (!Arrays.equals(coordinates.get(k).asDoubles(), expected)) {
        throw coordinates.get(k).error("this is not a coordinate of the model's state");
      }
    }
  }

  private static Pool<Anchor> anchors(JsonValue position, int dimension) {
    Pool<Anchor> pool = new Pool<>(dimension);
    for (String kind : List.of("rays", "points")) {
      for (JsonValue anchor : position.get(kind).asList()) {
        double[] numbers = numbers(anchor, dimension + 1);
        double weight = kind.equals("points") ? 1 : 0;
        pool.add(new Anchor(Arrays.copyOf(numbers, dimension), weight, numbers[dimension]));
      }
    }
    return pool;
  }

  /** Reads an array of so many numbers of a size that an LP can take. */
  public static double[] numbers(JsonValue array, int length) {
    double[] numbers = array.asDoubles();
    if (numbers.length != length) {
      throw array.error("expected %d numbers but found %d".formatted(length, numbers.length));
    }
    if (!Arrays.stream(numbers).allMatch(number -> Math.abs(number) < TOO_LARGE)) {
      throw array.error("a number here is too large");
    }
    return numbers;
  }

  /** Returns the items of an array that must have so many. */
  public static List<JsonValue> requireLength(JsonValue array, int length) {
    List<JsonValue> items = array.asList();
    if (items.size() != length) {
      throw array.error("expected %d items but found %d".formatted(length, items.size()));
    }
    return items;
  }
}
