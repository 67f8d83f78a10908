package org.orthant.internal.qlp.robust;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.qlp.robust.form.GameColumn;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.state.SaveTimer;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Saves the scenarios that prove the bound, and the integers of the best plan. It holds no value to
 * be trusted: a resumed run checks that they are legal, and derives both bounds from them again.
 */
final class RobustCheckpoint {
  private static final StoredDocument DOCUMENT = new StoredDocument("orthant-robust-checkpoint", 1);

  private final RobustBounds bounds;
  private final RobustGame game;
  private final SaveTimer timer;
  private final @Nullable Path file;
  private final int[] integers;

  RobustCheckpoint(RobustBounds bounds, @Nullable Path file, Run run) {
    this.bounds = bounds;
    this.file = file;
    timer = new SaveTimer(run);
    if (file != null) {
      AtomicFile.requireWritable(file);
    }
    game = bounds.game;
    integers = Arrays.stream(game.move(0)).filter(j -> game.column(j).integer()).toArray();
  }

  /**
   * Seeds the search from the file, if there is one, and returns the move whose integers it has.
   */
  Rational @Nullable [] read() {
    if (file == null || !Files.exists(file)) {
      return null;
    }
    JsonValue document = DOCUMENT.read(file, game.model());
    for (JsonValue scenario : document.get("scenarios").asList()) {
      Rational[] moves = scenario.asRationals();
      if (moves.length != game.set().size() || !game.set().contains(moves)) {
        throw scenario.error(
            "this is not a legal play of the adversary, so the checkpoint is damaged");
      }
      bounds.seeds.add(Scenario.of(moves));
    }
    List<JsonValue> values = document.get("integers").asList();
    if (values.isEmpty()) {
      return null;
    }
    Rational[] move = new Rational[game.columnCount()];
    Arrays.fill(move, Rational.ZERO);
    for (int m = 0; m < integers.length; m++) {
      JsonValue value = document.get("integers").get(m);
      move[integers[m]] = value.asRational();
      GameColumn column = game.column(integers[m]);
      if (!column.allows(move[integers[m]])) {
        throw value.error("this is not a legal first move, so the checkpoint is damaged");
      }
    }
    return move;
  }

  void saveIfDue() {
    if (timer.isDue()) {
      save();
    }
  }

  void save() {
    Path target = file;
    if (target != null) {
      timer.save(() -> DOCUMENT.write(target, game.model(), members()));
    }
  }

  private Map<String, Object> members() {
    Rational[] move = bounds.strategy == null ? null : bounds.strategy.firstMove();
    return Json.object(
        "scenarios",
        bounds.seeds.stream().map(Scenario::moves).toList(),
        "integers",
        move == null ? List.of() : Arrays.stream(integers).mapToObj(j -> move[j]).toList());
  }
}
