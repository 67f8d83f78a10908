package org.orthant.internal.qlp.parts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StoredStrategy;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Strategy;

/** Plays each {@link Part} of a game by a strategy of its own. */
public record PartsStrategy(Model model, List<Part> parts, List<Strategy> strategies)
    implements StoredStrategy {
  private static final int VERSION = 2;

  /** Reads what was saved for this model, and each part's document by the given reader. */
  public static PartsStrategy read(
      Model model, JsonValue document, BiFunction<Model, JsonValue, Strategy> reader) {
    List<Part> parts = Part.of(model);
    List<JsonValue> stored = document.get("parts").asList();
    if (stored.size() != parts.size() || parts.size() == 1) {
      throw document.get("parts").error("these are not the parts of this model");
    }
    List<Strategy> strategies = new ArrayList<>();
    for (int p = 0; p < parts.size(); p++) {
      strategies.add(reader.apply(parts.get(p).model(), stored.get(p)));
    }
    return new PartsStrategy(model, parts, strategies);
  }

  @Override
  public Map<String, Object> document() {
    // Each part's document is made only when the writer comes to it.
    Iterable<Map<String, Object>> documents =
        () -> strategies.stream().map(part -> ((StoredStrategy) part).document()).iterator();
    return StrategyEnvelope.PARTS.document(model, VERSION, Json.object("parts", documents));
  }

  @Override
  public double[] play(double... universalMoves) {
    double[] point = UniversalMoves.place(model, universalMoves);
    for (int p = 0; p < parts.size(); p++) {
      Part part = parts.get(p);
      Columns columns = part.model().columns();
      int known = 0;
      while (known < columns.count() && part.columns()[known] < point.length) {
        known++;
      }
      // Blocks that only other parts' moves separate are one block here, which may be incomplete.
      while (known > 0
          && known < columns.count()
          && columns.isUniversal(known)
          && columns.isUniversal(known - 1)) {
        known--;
      }
      double[] moves =
          IntStream.range(0, known)
              .filter(columns::isUniversal)
              .mapToDouble(j -> point[part.columns()[j]])
              .toArray();
      part.scatter(strategies.get(p).play(moves), point);
    }
    return point;
  }
}
