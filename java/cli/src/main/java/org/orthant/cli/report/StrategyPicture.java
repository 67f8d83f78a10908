package org.orthant.cli.report;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;

/**
 * Draws the first levels of a strategy's tree: its answers to the adversary's worst move, and to a
 * few extreme moves.
 */
final class StrategyPicture {
  /** How many of the adversary's turns the tree shows. */
  static final int DEPTH = 3;

  private static final int BRANCHES = 3;
  private static final int LINES = 3;
  private static final int DIGITS = 5;

  private final Model model;
  private final Columns columns;
  private final Strategy strategy;
  private final double[] worstPlay;
  private final List<Block> turns;
  private final Graph graph = new Graph(true, 17, 118);
  private int leaves;

  StrategyPicture(Result result, Strategy strategy) {
    this.model = result.model();
    this.columns = model.columns();
    this.strategy = strategy;
    this.worstPlay = result.play().values().stream().mapToDouble(value -> value).toArray();
    this.turns = model.blocks().stream().filter(Block::universal).limit(DEPTH).toList();
  }

  /** Returns the picture, unless the strategy, which may search for its answers, is too slow. */
  Optional<Svg> draw(Duration patience) {
    return Patience.finishes(patience, () -> grow(0, new double[0], strategy.play(), true))
        ? Optional.of(graph.draw("The strategy as a tree"))
        : Optional.empty();
  }

  private Graph.Node grow(int depth, double[] moves, double[] played, boolean worst) {
    record Branch(Graph.Node node, String label, boolean worst) {}
    List<Branch> branches = new ArrayList<>();
    for (double[] move : depth < turns.size() ? movesOf(turns.get(depth)) : List.<double[]>of()) {
      Block turn = turns.get(depth);
      double[] longer = DoubleStream.concat(Arrays.stream(moves), Arrays.stream(move)).toArray();
      boolean stillWorst = worst && Arrays.equals(move, worstMove(turn));
      try {
        double[] answer = strategy.play(longer);
        String label = String.join(", ", named(answer, turn.start(), turn.end()));
        branches.add(new Branch(grow(depth + 1, longer, answer, stillWorst), label, stillWorst));
      } catch (InputException illegal) {
        // The uncertainty set forbids this move here, so the tree has no such branch.
      }
    }
    double row =
        branches.stream()
            .mapToDouble(branch -> branch.node.row())
            .average()
            .orElseGet(() -> leaves++);
    int start = depth == 0 ? 0 : turns.get(depth - 1).end();
    Graph.Node node = graph.node(depth, row, worst ? "c1" : "plain", lines(played, start));
    for (Branch branch : branches) {
      graph.edge(node, branch.node, branch.worst ? "c1 bold" : "plain", branch.label);
    }
    return node;
  }

  private List<double[]> movesOf(Block turn) {
    List<double[]> moves = new ArrayList<>();
    for (double[] move : List.of(corner(turn, false), worstMove(turn), corner(turn, true))) {
      if (move.length > 0 && moves.stream().noneMatch(known -> Arrays.equals(known, move))) {
        moves.add(move);
      }
    }
    for (int j = 0; j < Math.min(BRANCHES, turn.size()) && moves.size() < BRANCHES; j++) {
      double[] single = corner(turn, false);
      single[j] = columns.upper().get(turn.start() + j);
      if (moves.stream().noneMatch(known -> Arrays.equals(known, single))) {
        moves.add(single);
      }
    }
    return moves;
  }

  private double[] corner(Block turn, boolean high) {
    return IntStream.range(turn.start(), turn.end())
        .mapToDouble(j -> (high ? columns.upper() : columns.lower()).get(j) + 0.0)
        .toArray();
  }

  private double[] worstMove(Block turn) {
    return worstPlay.length < turn.end()
        ? new double[0]
        : Arrays.copyOfRange(worstPlay, turn.start(), turn.end());
  }

  private List<String> lines(double[] played, int start) {
    List<String> lines = new ArrayList<>(named(played, start, played.length));
    boolean over = played.length == columns.count();
    int room = over ? LINES - 1 : LINES;
    if (lines.size() > room) {
      List<String> rest = lines.subList(room - 1, lines.size());
      String joined = String.join(", ", rest);
      rest.clear();
      lines.add(joined);
    }
    if (over) {
      lines.add("objective " + Markup.number(model.objectiveAt(played), DIGITS));
    }
    return lines.isEmpty() ? List.of("start") : lines;
  }

  /** Names the values that are not zero, unless there is only one. */
  private List<String> named(double[] played, int start, int end) {
    List<String> names =
        IntStream.range(start, end)
            .filter(j -> end - start == 1 || Math.abs(played[j]) > 1e-9)
            .limit(20)
            .mapToObj(j -> columns.name(j) + " = " + Markup.number(played[j], DIGITS))
            .collect(Collectors.toList());
    return names.isEmpty() && end > start ? List.of("all zero") : names;
  }
}
