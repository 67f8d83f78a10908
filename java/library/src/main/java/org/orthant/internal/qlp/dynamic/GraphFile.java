package org.orthant.internal.qlp.dynamic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qlp.dynamic.play.StateStrategyFile;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.Reply;
import org.orthant.internal.qlp.dynamic.value.StateCut;

/**
 * Both pictures of a {@link GameGraph} as JSON, for a checkpoint. No stored value is believed. A
 * cut is stored as its proof and derived again, and a point is priced again at its state. So a
 * damaged file can cost progress, but cannot give a wrong bound.
 */
final class GraphFile {
  private GraphFile() {}

  /** Lists the positions from the last to the first, so that a proof names only earlier cuts. */
  static List<Object> write(GameGraph graph) {
    Map<Position, List<StateCut>> needed = new HashMap<>();
    Map<StateCut, Integer> numbers = new HashMap<>();
    List<Position> forwards = graph.backwards();
    Collections.reverse(forwards);
    for (List<Position> level : graph.levels()) {
      for (Position position : level) {
        List<StateCut> own = new ArrayList<>();
        needed.put(position, own);
        position.cuts().members().forEach(cut -> number(cut, own, numbers));
      }
    }
    List<Object> positions = new ArrayList<>();
    for (Position position : forwards) {
      List<Object> cuts = new ArrayList<>();
      for (StateCut cut : needed.getOrDefault(position, List.of())) {
        StateCut.Proof proof = Objects.requireNonNull(cut.proof());
        List<StateCut> next = Objects.requireNonNull(needed.get(proof.reply().target()));
        List<Integer> parents = proof.cuts().stream().map(c -> number(c, next, numbers)).toList();
        int reply = position.replies().indexOf(proof.reply());
        cuts.add(List.of(reply, proof.multipliers(), parents, proof.weights()));
      }
      positions.add(
          Json.object(
              "cuts", cuts,
              "active", position.cuts().size(),
              "points", StateStrategyFile.list(position.anchors(), true)));
    }
    Collections.reverse(positions);
    return positions;
  }

  private static int number(StateCut cut, List<StateCut> list, Map<StateCut, Integer> numbers) {
    return numbers.computeIfAbsent(
        cut,
        unnumbered -> {
          list.add(cut);
          return list.size() - 1;
        });
  }

  /** Adds what a file holds to the pictures of a graph of the same shape. */
  static void read(GameGraph graph, JsonValue json, Meter meter) {
    List<Position> positions = graph.backwards();
    List<JsonValue> stored = StateStrategyFile.requireLength(json, positions.size());
    Map<Position, List<StateCut>> derived = new HashMap<>();
    for (int p = 0; p < positions.size() && !meter.run().stopped(); p++) {
      Position position = positions.get(p);
      List<StateCut> cuts = new ArrayList<>();
      for (JsonValue proof : stored.get(p).get("cuts").asList()) {
        Reply reply = position.replies().get(proof.get(0).asInt(0, position.replies().size() - 1));
        List<StateCut> next = derived.getOrDefault(reply.target(), reply.target().cuts().members());
        List<StateCut> parents =
            proof.get(2).asList().stream().map(k -> next.get(k.asInt(0, next.size() - 1))).toList();
        StateCut cut =
            StateCut.of(
                new StateCut.Proof(
                    reply,
                    StateStrategyFile.numbers(proof.get(1), reply.target().stage().rows().size()),
                    parents,
                    StateStrategyFile.numbers(proof.get(3), parents.size())));
        cuts.add(cut == null ? position.cuts().members().get(0) : cut);
      }
      derived.put(position, cuts);
      cuts.subList(0, stored.get(p).get("active").asInt(0, cuts.size()))
          .forEach(position.cuts()::add);
      int dimension = position.stage().nextSize();
      for (JsonValue point : stored.get(p).get("points").asList()) {
        position.addPoint(
            Arrays.copyOf(StateStrategyFile.numbers(point, dimension + 1), dimension), meter);
      }
    }
  }
}
