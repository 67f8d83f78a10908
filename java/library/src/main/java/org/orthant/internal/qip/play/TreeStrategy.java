package org.orthant.internal.qip.play;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Strategy;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * A strategy as a tree of universal moves and existential answers. One that was read from a file is
 * whole. One that comes from a solve grows as it is asked, and never changes an answer once given.
 */
public final class TreeStrategy implements Strategy {
  private final Model model;
  private final List<Block> universalBlocks = new ArrayList<>();
  private final Guarantee guarantee;
  private final Node root;
  private final @Nullable Player player;
  private @Nullable PlayCheck check;

  /**
   * What a strategy achieves.
   *
   * @param objective null if it forces a forfeit
   * @param exact false if an LP chose some values in floating point
   */
  record Guarantee(@Nullable Rational objective, boolean exact) {}

  /** A universal move, which is empty at the root, and the answer to it. */
  static final class Node {
    final @Nullable Node parent;
    final List<Rational> move;
    final List<Rational> answer;
    final Map<List<Rational>, Node> children = new LinkedHashMap<>();

    /** The number of columns that are set after the answer. */
    final int end;

    Node(@Nullable Node parent, List<Rational> move, List<Rational> answer) {
      this.parent = parent;
      this.move = List.copyOf(move);
      this.answer = List.copyOf(answer);
      end = (parent == null ? 0 : parent.end) + move.size() + answer.size();
    }

    Node add(List<Rational> universal, List<Rational> existential) {
      Node child = new Node(this, universal, existential);
      children.put(child.move, child);
      return child;
    }

    /** Returns the values of all columns so far, followed by a further move. */
    List<Rational> playWith(List<Rational> further) {
      Deque<Node> path = new ArrayDeque<>();
      for (Node node = this; node != null; node = node.parent) {
        path.push(node);
      }
      List<Rational> play = new ArrayList<>();
      for (Node node : path) {
        play.addAll(node.move);
        play.addAll(node.answer);
      }
      play.addAll(further);
      return play;
    }
  }

  TreeStrategy(Model model, Guarantee guarantee, Node root, @Nullable Player player) {
    this.model = model;
    this.guarantee = guarantee;
    this.root = root;
    this.player = player;
    for (Block block : model.blocks()) {
      if (block.universal()) {
        universalBlocks.add(block);
      }
    }
  }

  /**
   * Returns the strategy that consists of some plays, found in floating point. There must be one
   * for each legal line of the adversary, and they must agree for as long as those lines do. A play
   * may end where he is to move.
   *
   * @param objective NaN for a forfeit
   */
  public static TreeStrategy ofPlays(Model model, List<double[]> plays, double objective) {

    List<Block> blocks = new ArrayList<>(model.blocks());
    boolean opens = !blocks.isEmpty() && !blocks.get(0).universal();
    Node root =
        new Node(null, List.of(), opens ? exact(model, plays.get(0), blocks.remove(0)) : List.of());
    for (double[] play : plays) {
      Node node = root;
      for (int k = 0; k < blocks.size() && blocks.get(k).start() < play.length; k += 2) {
        List<Rational> move = exact(model, play, blocks.get(k));
        Node child = node.children.get(move);
        boolean last = k + 1 == blocks.size();
        node =
            child != null
                ? child
                : node.add(move, last ? List.of() : exact(model, play, blocks.get(k + 1)));
      }
    }
    Rational promised = Double.isNaN(objective) ? null : Rational.ofDecimal(objective);
    return new TreeStrategy(model, new Guarantee(promised, false), root, null);
  }

  /** Has every play held to the model, because the strategy was read from a file. */
  TreeStrategy readFrom(JsonValue source) {
    check = new PlayCheck(model, guarantee, source);
    return this;
  }

  private static List<Rational> exact(Model model, double[] play, Block block) {
    Columns columns = model.columns();
    List<Rational> values = new ArrayList<>();
    for (int j = block.start(); j < block.end(); j++) {
      Numbers side = play[j] == columns.lower().get(j) ? columns.lower() : columns.upper();
      values.add(play[j] == side.get(j) ? side.exact(j) : Rational.ofDecimal(play[j]));
    }
    return values;
  }

  @Override
  public Model model() {
    return model;
  }

  /**
   * The tree has continuous universal columns at their bounds only. Moves in between are a mixture
   * of such corners, and as all that follows is continuous, the same mixture of the answers holds.
   */
  @Override
  public synchronized double[] play(double... universalMoves) {
    double[] shares = sharesOfUpperBound(universalMoves);
    TreeSet<Double> cuts = new TreeSet<>(List.of(1.0));
    Arrays.stream(shares).filter(share -> share > 0).forEach(cuts::add);
    try (Run run = Run.start(Options.defaults())) {
      double[] mixture = {};
      double done = 0;
      for (double cut : cuts) {
        List<Rational> corner = playCorner(universalMoves, shares, cut, run);
        if (check != null) {
          check.require(corner);
        }
        mixture = Arrays.copyOf(mixture, corner.size());
        for (int j = 0; j < mixture.length; j++) {
          mixture[j] += (cut - done) / cut * (corner.get(j).doubleValue() - mixture[j]);
        }
        done = cut;
      }
      for (int j = 0, given = 0; j < mixture.length; j++) {
        mixture[j] = model.columns().isUniversal(j) ? universalMoves[given++] : mixture[j];
      }
      return mixture;
    } finally {
      release();
    }
  }

  /** Checks the moves against their columns, and returns how far up each continuous one lies. */
  private double[] sharesOfUpperBound(double[] moves) {
    Columns columns = model.columns();
    if (moves.length > columns.universalCount()) {
      throw new InputException(
          "%d universal moves were given, but %s has only %d"
              .formatted(moves.length, model.name(), columns.universalCount()));
    }
    double[] shares = new double[moves.length];
    for (int j = 0, k = 0; k < moves.length; j++) {
      if (columns.isUniversal(j)) {
        double lower = columns.lower().get(j);
        double upper = columns.upper().get(j);
        if (!(moves[k] >= lower && moves[k] <= upper && Double.isFinite(moves[k]))) {
          throw new InputException(
              "%s = %s is outside its bounds, %s to %s"
                  .formatted(columns.name(j), moves[k], lower, upper));
        }
        if (columns.isInteger(j) && moves[k] != Math.rint(moves[k])) {
          throw new InputException(columns.name(j) + " = " + moves[k] + " is not a whole number");
        }
        shares[k] =
            columns.isInteger(j) || lower == upper ? 0 : (moves[k] - lower) / (upper - lower);
        k++;
      }
    }
    return shares;
  }

  private List<Rational> playCorner(double[] moves, double[] shares, double cut, Run run) {
    Columns columns = model.columns();
    Node node = root;
    for (int turn = 0, k = 0; k < moves.length; turn++) {
      Block block = universalBlocks.get(turn);
      if (k + block.size() > moves.length) {
        throw new InputException(
            columns.name(block.start() + moves.length - k) + " has no value yet");
      }
      List<Rational> move = new ArrayList<>();
      for (int j = block.start(); j < block.end(); j++, k++) {
        move.add(
            columns.isInteger(j)
                ? Rational.ofBinary(moves[k])
                : (shares[k] >= cut ? columns.upper() : columns.lower()).exact(j));
      }
      node = follow(node, move, run);
    }
    return node.playWith(List.of());
  }

  private Node follow(Node node, List<Rational> move, Run run) {
    Node child = node.children.get(move);
    if (child != null) {
      return child;
    }
    List<Rational> play = node.playWith(move);
    if (player == null || !player.isLegal(play, run)) {
      throw new InputException(
          "the move %s of the block that starts with %s is not legal: it leaves the uncertainty set"
              .formatted(move, model.columns().name(node.end)));
    }
    return node.add(move, player.answer(play, run));
  }

  @Override
  public synchronized void save(Path file) {
    List<Node> nodes = new ArrayList<>(List.of(root));
    try (Run run = Run.start(Options.defaults())) {
      Deque<Node> open = new ArrayDeque<>(nodes);
      for (long size = 1; !open.isEmpty(); ) {
        Node node = open.pop();
        List<List<Rational>> moves = new ArrayList<>(node.children.keySet());
        if (player != null && node.end < model.columns().count()) {
          int room = StrategyFile.mostNodes(model) - (int) size;
          moves = player.legalMoves(node.playWith(List.of()), room, run);
        }
        size += moves.size();
        for (List<Rational> move : moves) {
          Node child = follow(node, move, run);
          nodes.add(child);
          open.push(child);
        }
      }
    } finally {
      release();
    }
    StrategyFile.write(file, model, guarantee, nodes);
  }

  private void release() {
    if (player != null) {
      player.close();
    }
  }
}
