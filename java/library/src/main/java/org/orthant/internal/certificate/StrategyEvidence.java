package org.orthant.internal.certificate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.check.Adversary;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Turns any {@link Strategy} into a form that the checker reads, by playing moves against it and
 * recording its answers. The form is either a tree of all legal plays, or the few plays that
 * determine an affine strategy.
 */
final class StrategyEvidence {
  private static final int MOST_NODES = 100_000;

  /** A universal move that is yet to be answered, and the node that it follows. */
  private record Open(int depth, List<Rational> history, List<Rational> move) {}

  private final Model model;
  private final Columns columns;
  private final Strategy strategy;
  private final Run run;
  private final List<Block> turns;
  private final Deque<Open> open = new ArrayDeque<>();
  private long nodes = 1;
  private long numbers;

  StrategyEvidence(Model model, Strategy strategy, Run run) {
    this.model = model;
    this.strategy = strategy;
    this.run = run;
    columns = model.columns();
    turns = model.blocks().stream().filter(Block::universal).toList();
  }

  /** Returns the plays that fix an affine strategy. Only a check can tell whether it wins. */
  List<List<Object>> affine() {
    int[] universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    requireRoom(0, (universal.length + 1L) * columns.count());
    List<List<Object>> plays = new ArrayList<>();
    for (int raised = -1; raised < universal.length; raised++) {
      run.throwIfStopped();
      double[] moves = Arrays.stream(universal).mapToDouble(columns.lower()::get).toArray();
      if (raised >= 0) {
        moves[raised] = columns.upper().get(universal[raised]);
      }
      double[] play =
          strategy instanceof QlpStrategy plan ? plan.playAsPlanned(moves) : strategy.play(moves);
      plays.add(Vectors.slice(columns, play, 0, columns.count()));
    }
    return plays;
  }

  /** Returns the nodes of the whole tree, depth first, or throws if they are too many. */
  List<Map<String, Object>> tree() {
    Adversary adversary = new Adversary(model, run);
    if (!adversary.listsEnough(model.blocks())) {
      throw new LimitException("no finite tree covers the adversary's moves");
    }
    if (model.universalRows().count() == 0) {
      requireRoom(
          IntStream.range(0, columns.count())
              .mapToDouble(j -> choices(columns, j))
              .reduce(1, (a, b) -> a * b),
          0);
    }
    List<Map<String, Object>> tree = new ArrayList<>();
    open.push(new Open(0, List.of(), List.of()));
    while (!open.isEmpty()) {
      run.throwIfStopped();
      tree.add(answer(open.pop(), adversary));
    }
    return tree;
  }

  /** Returns how many values of a column a tree must try. */
  static double choices(Columns columns, int column) {
    double width = columns.upper().get(column) - columns.lower().get(column);
    return !columns.isUniversal(column) || width == 0
        ? 1
        : columns.isInteger(column) ? Math.floor(width) + 1 : 2;
  }

  private Map<String, Object> answer(Open next, Adversary adversary) {
    List<Rational> history = new ArrayList<>(next.history);
    history.addAll(next.move);
    double[] play = strategy.play(history.stream().mapToDouble(Rational::doubleValue).toArray());
    int start = next.depth == 0 ? 0 : turns.get(next.depth - 1).end();
    numbers += next.move.size() + play.length - start;
    requireRoom((double) nodes, numbers);
    Map<String, Object> node =
        Json.object(
            "depth", next.depth,
            "universal", next.move.stream().map(Vectors::plain).toList(),
            "existential", Vectors.slice(columns, play, start, play.length));
    if (next.depth < turns.size()
        && !branch(next.depth, history, play, adversary)
        && play.length > 0) {
      node.put("completion", completion(play));
    }
    return node;
  }

  /** Opens the moves that follow a node, and returns whether there is one. */
  private boolean branch(int depth, List<Rational> history, double[] play, Adversary adversary) {
    Rational[] exact = new Rational[play.length];
    Arrays.setAll(exact, j -> Vectors.value(columns, j, play[j]));
    List<Open> children = new ArrayList<>();
    adversary.forEachMove(
        turns.get(depth),
        exact,
        move -> {
          requireRoom((double) ++nodes, numbers + (long) children.size() * move.size());
          children.add(new Open(depth + 1, history, move));
        });
    Collections.reverse(children);
    children.forEach(open::push);
    return !children.isEmpty();
  }

  /** Returns values of the later columns that satisfy the existential rows. */
  private List<Object> completion(double[] play) {
    Result found = Variants.solve(Variants.continuing(model, play), run);
    if (found.status() != Status.OPTIMAL) {
      throw new LimitException("no play was found that shows a move to be legal");
    }
    return Vectors.slice(
        columns, Vectors.toArray(found.values().values()), play.length, columns.count());
  }

  private static void requireRoom(double nodes, long numbers) {
    if (nodes > MOST_NODES || numbers > CertificateDraft.MOST_NUMBERS) {
      throw new LimitException("it has over 100,000 nodes or 5,000,000 numbers");
    }
  }
}
