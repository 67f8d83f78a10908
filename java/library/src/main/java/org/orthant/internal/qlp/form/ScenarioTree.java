package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some scenarios from one stage on, merged as long as the existential player cannot tell them
 * apart. Each node owns LP columns for its stage's move, so the equivalent is in compact form.
 */
public final class ScenarioTree {
  private final StagedProgram game;
  private final List<Node> nodes = new ArrayList<>();
  private final List<BitSet> scenarios = new ArrayList<>();
  private final Map<History, Node> children = new HashMap<>();
  private int columnEnd;

  /**
   * A moment at which the existential player moves.
   *
   * @param scenario one of those that pass through it
   */
  public record Node(int stage, @Nullable Node parent, BitSet scenario, int firstColumn) {}

  /** Starts with a root alone, whose columns begin at {@code firstColumn}. */
  public ScenarioTree(StagedProgram game, int stage, int firstColumn) {
    this.game = game;
    nodes.add(new Node(stage, null, new BitSet(), firstColumn));
    columnEnd = firstColumn + game.moveSize(stage);
  }

  public ScenarioTree copy() {
    ScenarioTree copy = new ScenarioTree(game, root().stage(), root().firstColumn());
    copy.nodes.addAll(nodes.subList(1, nodes.size()));
    copy.scenarios.addAll(scenarios);
    copy.children.putAll(children);
    copy.columnEnd = columnEnd;
    return copy;
  }

  public Node root() {
    return nodes.get(0);
  }

  /** Returns one more than the last column of any node. */
  public int columnEnd() {
    return columnEnd;
  }

  /** Returns all nodes in the order of their columns. */
  public List<Node> nodes() {
    return nodes;
  }

  /** Returns one scenario for each leaf. */
  public List<BitSet> scenarios() {
    return scenarios;
  }

  /** Adds the path of a scenario. Its variables up to the root's move are ignored. */
  public void add(BitSet scenario) {
    BitSet own = (BitSet) scenario.clone();
    own.clear(0, game.moveEnd(root().stage()));
    int before = nodes.size();
    Node node = root();
    for (int t = node.stage() + 1; t < game.stages(); t++) {
      History history = History.of(game, t, own);
      Node child = children.get(history);
      if (child == null) {
        child = new Node(t, node, own, columnEnd);
        columnEnd += game.moveSize(t);
        children.put(history, child);
        nodes.add(child);
      }
      node = child;
    }
    if (nodes.size() > before || scenarios.isEmpty()) {
      scenarios.add(own);
    }
  }

  /** Returns whether the tree has the history of a node, other than the root, of another tree. */
  public boolean hasNodeLike(Node other) {
    return nodeAt(other.stage(), other.scenario()).stage() == other.stage();
  }

  /** Returns the node of a stage that a scenario of this tree passes through. */
  public Node nodeAt(int stage, BitSet scenario) {
    return children.getOrDefault(History.of(game, stage, scenario), root());
  }
}
