package org.orthant.internal.qlp.state;

import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.PlanReader;
import org.orthant.internal.qlp.policy.PlanWriter;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.Witness;
import org.orthant.internal.qlp.state.Attempt.Piece;

/**
 * The format of a checkpoint. Scenarios name the model's columns, so every release can use them.
 * All else is in terms of the presolved game, and is read only if presolve gave the same game
 * again.
 */
final class CheckpointFile {
  private static final StoredDocument DOCUMENT = new StoredDocument("orthant-checkpoint", 2);

  /** A cut that rests on more patterns is saved without them. */
  private static final int MOST_PATTERNS = 1024;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final Path path;
  private final Postsolve postsolve;
  private final StagedProgram game;

  CheckpointFile(Path path, Postsolve postsolve, StagedProgram game) {
    this.path = path;
    this.postsolve = postsolve;
    this.game = game;
  }

  /** What the checksum says. Version 1 has none. */
  enum Seal {
    NONE,
    INTACT,
    BROKEN
  }

  /** A snapshot, and the best plan with the value that the file gives it. */
  record Content(SearchSnapshot snapshot, double value, @Nullable Plan best, Seal seal) {}

  boolean exists() {
    return Files.exists(path);
  }

  void write(SearchSnapshot snapshot, double value, @Nullable Plan best) {
    Map<String, Object> body = body(snapshot, value, best);
    body.put("checksum", checksum(body));
    DOCUMENT.write(path, postsolve.model(), body);
  }

  private Map<String, Object> body(SearchSnapshot snapshot, double value, @Nullable Plan best) {
    PlanWriter plans = new PlanWriter();
    Map<String, Object> body =
        Json.object(
            "scenarios", snapshot.scenarios().stream().map(this::columns).toList(),
            "game", game.digest(),
            "cuts", snapshot.cuts().stream().map(this::json).toList());
    if (best != null) {
      body.put("best", Json.object("value", value, "nodes", plans.nodes(best)));
    }
    Attempt attempt = snapshot.attempt();
    if (attempt != null) {
      body.put("attempt", json(attempt, plans));
    }
    body.put("slopes", plans.slopes());
    return body;
  }

  /** Hashes the numbers and texts of a JSON value in order, so that layout does not matter. */
  private static long hash(long before, Object value) {
    long hash = before;
    if (value instanceof Map<?, ?> members) {
      hash = hash(hash, members.values());
    } else if (value instanceof Collection<?> items) {
      for (Object item : items) {
        hash = hash(hash, item);
      }
    } else if (value.getClass().isArray()) {
      for (int k = 0; k < Array.getLength(value); k++) {
        hash = hash(hash, Array.get(value, k));
      }
    } else if (value instanceof Number number) {
      hash += Double.doubleToLongBits(number.doubleValue() + 0.0);
    } else {
      hash += value.toString().hashCode();
    }
    return MIXER * Long.rotateLeft(hash + 1, 29);
  }

  private static String checksum(Map<String, Object> body) {
    return Long.toHexString(hash(0, body));
  }

  Content read() {
    JsonValue document = DOCUMENT.read(path, postsolve.model());
    List<BitSet> scenarios =
        document.get("scenarios").asList().stream().map(this::scenario).toList();
    if (!document.get("game").asString().equals(game.digest())) {
      return new Content(new SearchSnapshot(scenarios, List.of(), null), 0, null, Seal.INTACT);
    }
    PlanReader plans = new PlanReader(Layout.of(game), document.get("slopes"));
    Optional<JsonValue> found = document.find("best");
    double value = found.isPresent() ? found.get().get("value").asDouble() : 0;
    Plan best = found.isPresent() ? plans.read(found.get().get("nodes"), 0) : null;
    SearchSnapshot snapshot =
        new SearchSnapshot(
            scenarios,
            document.get("cuts").asList().stream().map(this::cut).toList(),
            document.find("attempt").map(attempt -> attempt(attempt, plans)).orElse(null));
    if (document.get("version").asInt() == 1) {
      return new Content(snapshot, value, best, Seal.NONE);
    }
    boolean intact =
        document.get("checksum").asString().equals(checksum(body(snapshot, value, best)));
    return new Content(snapshot, value, best, intact ? Seal.INTACT : Seal.BROKEN);
  }

  private Map<String, Object> json(Cut cut) {
    double[] coefficients = new double[game.moveEnd(0)];
    Arrays.setAll(coefficients, cut.row()::coefficientOf);
    return Json.object(
        "coefficients",
        coefficients,
        "upper",
        cut.row().upper(),
        "reply",
        columns(cut.corner()),
        "slopes",
        cut.replySlopes(),
        "patterns",
        json(cut.witness().unfold(game, MOST_PATTERNS)));
  }

  private Cut cut(JsonValue json) {
    double[] coefficients = PlanReader.numbers(json.get("coefficients"), game.moveEnd(0));
    return new Cut(
        Row.of(coefficients, json.get("upper").asDouble()),
        scenario(json.get("reply")),
        PlanReader.numbers(json.get("slopes"), game.blockSize(1)),
        Witness.of(patterns(json.get("patterns"))));
  }

  private Map<String, Object> json(Attempt attempt, PlanWriter plans) {
    List<Object> won = new ArrayList<>();
    for (Piece piece : attempt.won()) {
      won.add(Json.object("box", json(piece.box()), "nodes", plans.nodes(piece.plan())));
    }
    return Json.object(
        "value", attempt.value(), "move", attempt.move(), "open", json(attempt.open()), "won", won);
  }

  private Attempt attempt(JsonValue json, PlanReader plans) {
    List<Piece> won = new ArrayList<>();
    for (JsonValue piece : json.get("won").asList()) {
      won.add(new Piece(pattern(piece.get("box")), plans.read(piece.get("nodes"), 1)));
    }
    double[] move = PlanReader.numbers(json.get("move"), game.moveSize(0));
    return new Attempt(json.get("value").asDouble(), move, patterns(json.get("open")), won);
  }

  private List<List<int[]>> json(Collection<Pattern> patterns) {
    return patterns.stream().map(this::json).toList();
  }

  private List<int[]> json(Pattern pattern) {
    return List.of(columns(pattern.low()), columns(pattern.high()));
  }

  private List<Pattern> patterns(JsonValue list) {
    return list.asList().stream().map(this::pattern).toList();
  }

  private Pattern pattern(JsonValue json) {
    return new Pattern(scenario(json.get(0)), scenario(json.get(1)));
  }

  private int[] columns(BitSet variables) {
    return variables.stream().map(postsolve::column).toArray();
  }

  /** Columns that presolve has removed do not matter, and are left out. */
  private BitSet scenario(JsonValue columns) {
    BitSet variables = new BitSet();
    for (JsonValue column : columns.asList()) {
      int v = postsolve.variable(column.asInt(0, postsolve.model().columns().count() - 1));
      if (v >= 0 && game.isUniversal(v)) {
        variables.set(v);
      }
    }
    return variables;
  }
}
