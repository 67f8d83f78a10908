package org.orthant.internal.qip.play;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.internal.qip.play.TreeStrategy.Guarantee;
import org.orthant.internal.qip.play.TreeStrategy.Node;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/** A whole {@link TreeStrategy} as JSON: a flat list of nodes, each after its parent. */
public final class StrategyFile {
  private static final int MOST_NODES = 100_000;
  private static final int MOST_VALUES = 10_000_000;

  private StrategyFile() {}

  /** Returns how many nodes a saved strategy for a model may have. */
  static int mostNodes(Model model) {
    int widest = 1;
    for (Block block : model.blocks()) {
      widest = Math.max(widest, block.size());
    }
    return Math.min(MOST_NODES, MOST_VALUES / widest);
  }

  /** Returns the refusal of a strategy with too many nodes. */
  public static LimitException tooLarge() {
    return new LimitException(
        "the strategy is too large to save: the adversary has over 100,000 lines of play, or fewer"
            + " with wide blocks; it can still be queried move by move");
  }

  static void write(Path file, Model model, Guarantee guarantee, List<Node> nodes) {
    IdentityHashMap<Node, Integer> numbers = new IdentityHashMap<>();
    List<Object> written = new ArrayList<>();
    for (Node node : nodes) {
      written.add(
          Json.object(
              "parent", numbers.getOrDefault(node.parent, -1),
              "universal", plain(node.move),
              "existential", plain(node.answer)));
      numbers.put(node, numbers.size());
    }
    StrategyEnvelope.QIP.write(
        file,
        model,
        1,
        Json.object(
            "objective",
            Optional.ofNullable(guarantee.objective()),
            "exact",
            guarantee.exact(),
            "nodes",
            written));
  }

  private static List<Object> plain(List<Rational> values) {
    List<Object> plain = new ArrayList<>();
    for (Rational value : values) {
      plain.add(value.isInteger() ? value.numerator() : value);
    }
    return plain;
  }

  /** Reads a strategy that was saved for this model. */
  public static TreeStrategy read(Model model, JsonValue document) {
    Map<Integer, Block> blockAt = new HashMap<>();
    model.blocks().forEach(block -> blockAt.put(block.start(), block));
    List<Node> nodes = new ArrayList<>();
    for (JsonValue entry : document.get("nodes").asList()) {
      int number = entry.get("parent").asInt(nodes.isEmpty() ? -1 : 0, nodes.size() - 1);
      if (number < 0) {
        nodes.add(new Node(null, List.of(), values(entry, false, 0, blockAt)));
        continue;
      }
      Node parent = nodes.get(number);
      List<Rational> move = values(entry, true, parent.end, blockAt);
      if (move.isEmpty() || parent.children.containsKey(move)) {
        throw entry.error("this node repeats a move, or goes on after the end of the game");
      }
      nodes.add(parent.add(move, values(entry, false, parent.end + move.size(), blockAt)));
    }
    if (nodes.isEmpty()) {
      throw document.get("nodes").error("a strategy needs at least one node");
    }
    JsonValue objective = document.get("objective");
    Guarantee guarantee =
        new Guarantee(
            objective.isNull() ? null : objective.asRational(), document.get("exact").asBoolean());
    return new TreeStrategy(model, guarantee, nodes.get(0), null).readFrom(document.get("nodes"));
  }

  private static List<Rational> values(
      JsonValue entry, boolean universal, int start, Map<Integer, Block> blockAt) {
    JsonValue member = entry.get(universal ? "universal" : "existential");
    Rational[] values = member.asRationals();
    Block block = blockAt.get(start);
    int expected = block == null || block.universal() != universal ? 0 : block.size();
    if (values.length != expected) {
      throw member.error("expected " + expected + " values but found " + values.length);
    }
    return List.of(values);
  }
}
