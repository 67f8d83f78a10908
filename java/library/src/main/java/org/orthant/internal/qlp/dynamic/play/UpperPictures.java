package org.orthant.internal.qlp.dynamic.play;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.orthant.internal.qlp.dynamic.value.Anchor;
import org.orthant.internal.qlp.dynamic.value.Pool;
import org.orthant.internal.qlp.dynamic.value.Position;

/**
 * All that a strategy needs of a solved game: the anchors of each position, without the cuts.
 *
 * @param levels for each stage, the anchors after its move, by what the adversary has spent
 */
public record UpperPictures(List<Map<List<Long>, Pool<Anchor>>> levels) {
  public static UpperPictures of(
      List<List<Position>> positions, Function<Position, Pool<Anchor>> picture) {
    List<Map<List<Long>, Pool<Anchor>>> levels = new ArrayList<>();
    for (List<Position> level : positions) {
      Map<List<Long>, Pool<Anchor>> bySpent = new LinkedHashMap<>();
      level.forEach(position -> bySpent.put(position.spent(), picture.apply(position)));
      levels.add(bySpent);
    }
    return new UpperPictures(levels);
  }

  public Pool<Anchor> at(Position position) {
    return Objects.requireNonNull(levels.get(position.level()).get(position.spent()));
  }
}
