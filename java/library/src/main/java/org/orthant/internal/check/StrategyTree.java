package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * Walks a strategy that is written out as a tree, depth first. A node is a universal move and the
 * answer to it, so no answer can depend on a later move. Every legal move must have a node. A
 * finished play that keeps the existential rows and breaks a universal one is a forfeit, and has no
 * objective.
 */
final class StrategyTree {
  private final Model model;
  private final Points points;
  private final Adversary adversary;
  private final List<Block> turns;
  private final Rational[] play;

  /** For each node on the way to the current one, the moves of its children so far. */
  private final List<Set<List<Rational>>> answered = new ArrayList<>();

  private final List<JsonValue> path = new ArrayList<>();
  private @Nullable Rational worst;
  private long plays;

  StrategyTree(Model model, Points points, Run run) {
    this.model = model;
    this.points = points;
    adversary = new Adversary(model, run);
    turns = model.blocks().stream().filter(Block::universal).toList();
    play = new Rational[model.columns().count()];
  }

  /** Returns the worst minimised objective, or null if every play ends in a forfeit. */
  @Nullable Rational verify(JsonValue nodes) {
    if (model.hasUncertainCoefficients() || !adversary.listsEnough(model.blocks())) {
      throw new Rejection("no finite tree covers the adversary's moves in this game");
    }
    visit(nodes.get(0), nodes.get(0).get("depth").asInt(0, 0));
    for (JsonValue node : nodes.asList().subList(1, nodes.asList().size())) {
      int depth = node.get("depth").asInt(1, Math.min(path.size(), turns.size()));
      closeFrom(depth);
      visit(node, depth);
    }
    closeFrom(0);
    return worst;
  }

  long plays() {
    return plays;
  }

  private void visit(JsonValue node, int depth) {
    if (depth > 0) {
      Block turn = turns.get(depth - 1);
      Rational[] move = fill(node.get("universal"), turn.start(), turn.end());
      if (!answered.get(depth - 1).add(List.of(move))) {
        throw node.error("this move has been answered already");
      }
    }
    fill(node.get("existential"), depth == 0 ? 0 : turns.get(depth - 1).end(), end(depth));
    path.add(node);
    answered.add(new HashSet<>());
    if (depth == turns.size()) {
      Rational value = points.value(Scaled.of(play));
      if (!adversary.isBrokenBy(play)) {
        worst = worst == null ? value : worst.max(value);
      }
      plays++;
    }
  }

  private int end(int depth) {
    return depth < turns.size() ? turns.get(depth).start() : play.length;
  }

  private Rational[] fill(JsonValue json, int start, int end) {
    Rational[] values = Scaled.numbers(json, end - start);
    System.arraycopy(values, 0, play, start, values.length);
    return values;
  }

  /** Ends the open nodes of a depth and beyond, whose children have all been seen. */
  private void closeFrom(int shallowest) {
    for (int depth = path.size() - 1; depth >= shallowest; depth--) {
      JsonValue node = path.remove(depth);
      Set<List<Rational>> children = answered.remove(depth);
      if (depth < turns.size()) {
        requireAll(children, turns.get(depth));
        if (children.isEmpty()) {
          requireForfeit(node, end(depth));
        }
      }
    }
  }

  private void requireAll(Set<List<Rational>> children, Block turn) {
    adversary.forEachMove(
        turn,
        play,
        move -> {
          if (!children.contains(move)) {
            throw new Rejection(
                "the strategy has no answer to the move %s of the block that starts with %s"
                    .formatted(move, model.columns().name(turn.start())));
          }
        });
  }

  /** A forfeit counts only after a legal move, which some way of finishing the play must show. */
  private void requireForfeit(JsonValue node, int played) {
    if (played > 0) {
      fill(node.get("completion"), played, play.length);
      points.value(Scaled.of(play));
    }
    plays++;
  }
}
