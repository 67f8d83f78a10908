package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.check.StateSpace.Stage;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * Verifies a strategy that is given on states, in one pass over the stages and without a tree.
 *
 * <p>Before each stage there are <em>anchors</em>: points, which are states, and rays, which are
 * directions. Each answers every reply of the {@link ReplyGraph} with a move, and writes the state
 * that follows as a mean of the next points plus multiples of the next rays. So the state of any
 * play is such a mixture, and the same mixture of the answers is a move that keeps the rows.
 *
 * <p>The numbers are rounded, so an answer may miss a row, and its next state may miss the mixture.
 * The pass adds up the most that these misses can amount to in each of the model's own rows, over
 * all stages and with the largest multiple of each ray. Only that total gets the tolerance.
 */
final class StateStrategyCheck {
  /** The stage's cost under one answer, and the mixture that follows. */
  private record Outcome(Rational cost, List<Node> next, Rational[] weights) {}

  /** An anchor, with what the pass has found out about it. */
  private static final class Node {
    final Rational[] state;
    final boolean ray;
    final List<JsonValue> answers;
    final List<Outcome> outcomes = new ArrayList<>();

    /** What the adversary has spent before it, or null if no play comes here. */
    @Nullable Map<Integer, Rational> spent;

    /** For a ray, the largest multiple of it in any play. */
    Rational multiple = Rational.ZERO;

    /** The worst cost from here on. */
    Rational height = Rational.ZERO;

    Node(Rational[] state, boolean ray, List<JsonValue> answers) {
      this.state = state;
      this.ray = ray;
      this.answers = answers;
    }
  }

  /**
   * Bounds on what a stage can add up to: the miss of each closing row, then that of each
   * coordinate, and then the multiple of each next anchor that is a ray. A zero is left out.
   */
  private record Amounts(Map<Integer, Rational> byPlace) {
    Amounts() {
      this(new HashMap<>());
    }

    void raise(int place, Rational amount) {
      if (!amount.isZero()) {
        byPlace.merge(place, amount, Rational::max);
      }
    }

    void raise(Amounts other) {
      other.byPlace.forEach(this::raise);
    }

    Rational get(int place) {
      return Ends.above(byPlace.getOrDefault(place, Rational.ZERO));
    }
  }

  private final Model model;
  private final Columns columns;
  private final StateSpace space;
  private final ReplyGraph graph;
  private final Ledger ledger;
  private final Run run;
  private final List<JsonValue> stored;
  private final List<List<Node>> levels = new ArrayList<>();

  /** For each open row, how far its true partial sum can be from the one in the mixture. */
  private final Map<Integer, Rational> drift = new HashMap<>();

  StateStrategyCheck(Model model, StateSpace space, JsonValue anchors, Ledger ledger, Run run)
      throws ReplyGraph.Unlistable {
    this.model = model;
    this.space = space;
    this.ledger = ledger;
    this.run = run;
    columns = model.columns();
    for (int j = space.stages.get(0).end(); j < columns.count(); j++) {
      if (columns.isInteger(j) && !columns.isUniversal(j)) {
        throw new Rejection("answers cannot be mixed, as " + columns.name(j) + " must be whole");
      }
    }
    stored = space.requireOneEach(anchors.get("stages"));
    graph = new ReplyGraph(model, space.stages, anchors.get("steps"), run);
  }

  /** Returns how many answers have been verified. */
  long answers() {
    return levels.stream().flatMap(List::stream).mapToLong(node -> node.outcomes.size()).sum();
  }

  /** Returns the strategy's worst minimised objective. */
  Rational verify() {
    for (int t = 0; t < stored.size(); t++) {
      int size = space.stages.get(t).stateSize();
      levels.add(stored.get(t).get("anchors").asList().stream().map(a -> node(a, size)).toList());
    }
    levels.add(List.of(new Node(new Rational[0], false, List.of())));
    if (levels.get(0).size() != 1 || levels.get(0).get(0).ray) {
      throw stored.get(0).error("the game starts from exactly one point");
    }
    levels.get(0).get(0).spent = Map.of();
    for (int t = 0; t < stored.size(); t++) {
      new Pass(t).verify();
    }
    for (int t = stored.size() - 1; t >= 0; t--) {
      levels.get(t).forEach(this::findHeight);
    }
    return levels.get(0).get(0).height;
  }

  private static Node node(JsonValue json, int size) {
    boolean ray = json.find("ray").isPresent();
    Rational[] state = Scaled.numbers(json.get(ray ? "ray" : "point"), size);
    return new Node(state, ray, json.get("answers").asList());
  }

  private void findHeight(Node node) {
    run.throwIfStopped();
    node.height =
        node.outcomes.stream()
            .map(StateStrategyCheck::worstCost)
            .reduce(Rational::max)
            .map(Ends::above)
            .orElse(Rational.ZERO);
  }

  private static Rational worstCost(Outcome outcome) {
    Rational sum = outcome.cost();
    for (int k = 0; k < outcome.weights().length; k++) {
      sum = sum.add(outcome.weights()[k].multiply(outcome.next().get(k).height));
    }
    return sum;
  }

  /** The work on one stage. */
  private final class Pass {
    private final int number;
    private final Stage stage;
    private final List<Node> following;
    private final List<List<Rational>> replies = new ArrayList<>();
    private final List<Linear> closing;
    private final List<Ends> sides;
    private final List<Ends> bounds;
    private final List<Linear> coordinates;
    private final Linear costs;
    private final int firstRay;

    Pass(int number) {
      this.number = number;
      stage = space.stages.get(number);
      following = levels.get(number + 1);
      for (JsonValue reply : stored.get(number).get("replies").asList()) {
        replies.add(List.of(Scaled.numbers(reply, stage.moveStart() - stage.start())));
      }
      closing = stage.closing().values().stream().map(Linear::of).toList();
      sides = stage.closing().keySet().stream().map(row -> Ends.of(model.rows(), row)).toList();
      bounds =
          IntStream.range(stage.moveStart(), stage.end())
              .mapToObj(j -> Ends.of(columns, j))
              .toList();
      coordinates = stage.next().stream().map(Linear::of).toList();
      costs = Linear.of(stage.costs());
      firstRay = closing.size() + coordinates.size();
    }

    /** A play is at one position, where it takes a mean of the points and adds up the rays. */
    void verify() {
      Map<Map<Integer, Rational>, Amounts> ofPoints = new HashMap<>();
      Map<Map<Integer, Rational>, Amounts> totals = new HashMap<>();
      for (Node node : levels.get(number)) {
        Map<Integer, Rational> spent = node.spent;
        if (spent != null) {
          Amounts own = verifyAnswers(node, graph.replies(number, spent));
          Amounts total = totals.computeIfAbsent(spent, key -> new Amounts());
          if (node.ray) {
            StateSpace.addMultiple(total.byPlace(), node.multiple, own.byPlace());
          } else {
            ofPoints.computeIfAbsent(spent, key -> new Amounts()).raise(own);
          }
        }
      }
      Amounts most = new Amounts();
      totals.forEach(
          (spent, total) -> {
            Amounts points = ofPoints.getOrDefault(spent, new Amounts());
            StateSpace.addMultiple(total.byPlace(), Rational.ONE, points.byPlace());
            most.raise(total);
          });
      settle(most);
    }

    private void settle(Amounts most) {
      int place = 0;
      for (int row : stage.closing().keySet()) {
        Rational side =
            Stream.of(sides.get(place).low(), sides.get(place).high())
                .filter(Objects::nonNull)
                .map(Rational::abs)
                .reduce(Rational::min)
                .orElse(null);
        Rational miss = most.get(place++).add(drift.getOrDefault(row, Rational.ZERO));
        if (side != null) {
          ledger.allow(miss, side, () -> "the strategy can miss row " + model.rows().name(row));
        }
      }
      Rational[] misses = new Rational[coordinates.size()];
      Arrays.setAll(misses, k -> most.get(closing.size() + k));
      stage
          .open()
          .forEach(
              (row, sum) -> {
                Rational total = drift.getOrDefault(row, Rational.ZERO);
                for (Map.Entry<Integer, Rational> term : sum.entrySet()) {
                  total = total.add(term.getValue().abs().multiply(misses[term.getKey()]));
                }
                drift.put(row, Ends.above(total));
              });
      for (int k = 0; k < following.size(); k++) {
        following.get(k).multiple = most.get(firstRay + k);
      }
    }

    /** A ray's move does not depend on the reply, so one answer for each next position will do. */
    private Amounts verifyAnswers(Node node, Map<List<Rational>, Map<Integer, Rational>> listed) {
      Amounts amounts = new Amounts();
      Set<Object> unanswered = new HashSet<>(node.ray ? listed.values() : listed.keySet());
      for (JsonValue answer : node.answers) {
        run.throwIfStopped();
        List<Rational> reply = replies.get(answer.get(0).asInt(0, replies.size() - 1));
        Map<Integer, Rational> after = listed.get(reply);
        if (after != null && unanswered.remove(node.ray ? after : reply)) {
          Scaled values = values(node, reply, answer.get(1));
          for (int i = 0; i < closing.size(); i++) {
            Ends allowed = node.ray ? sides.get(i).cone() : sides.get(i);
            amounts.raise(i, allowed.excess(closing.get(i).at(values)));
          }
          node.outcomes.add(follow(node, answer, values, after, amounts));
        }
      }
      if (!unanswered.isEmpty()) {
        throw new Rejection("in stage " + number + " the strategy leaves a reply unanswered");
      }
      return amounts;
    }

    /** Returns the stage's variables. A continuous move beyond a bound stands for that bound. */
    private Scaled values(Node node, List<Rational> reply, JsonValue json) {
      Rational[] move = Scaled.numbers(json, bounds.size());
      Rational[] values = Arrays.copyOf(node.state, stage.variables());
      for (int k = 0; k < reply.size(); k++) {
        values[stage.stateSize() + k] = node.ray ? Rational.ZERO : reply.get(k);
      }
      for (int k = 0; k < move.length; k++) {
        int j = stage.moveStart() + k;
        Rational value = (node.ray ? bounds.get(k).cone() : bounds.get(k)).nearest(move[k]);
        if (!node.ray && !Adversary.allows(columns, j, value)) {
          throw json.error(columns.name(j) + " cannot take this value");
        }
        values[stage.variable(j)] = value;
      }
      return Scaled.of(values);
    }

    private Outcome follow(
        Node node, JsonValue answer, Scaled values, Map<Integer, Rational> after, Amounts amounts) {
      List<JsonValue> places = answer.get(2).asList();
      Rational[] weights = Scaled.numbers(answer.get(3), places.size());
      Rational[] misses = coordinates.stream().map(c -> c.at(values)).toArray(Rational[]::new);
      List<Node> mixed = new ArrayList<>();
      Rational onPoints = Rational.ZERO;
      for (int m = 0; m < weights.length; m++) {
        int place = places.get(m).asInt(0, following.size() - 1);
        Node next = following.get(place);
        if (weights[m].signum() < 0 || mixed.contains(next)) {
          throw answer.error("a mixture has each anchor once, with a weight of zero or more");
        }
        if (next.spent != null && !next.spent.equals(after)) {
          throw answer.error("this anchor belongs to plays in which the adversary spent otherwise");
        }
        next.spent = after;
        mixed.add(next);
        onPoints = next.ray ? onPoints : onPoints.add(weights[m]);
        amounts.raise(firstRay + place, next.ray ? weights[m] : Rational.ZERO);
        for (int k = 0; k < misses.length; k++) {
          misses[k] = misses[k].subtract(weights[m].multiply(next.state[k]));
        }
      }
      if (!onPoints.equals(node.ray ? Rational.ZERO : Rational.ONE)) {
        throw answer.error("the weights of the points must add up to 1, or after a ray to 0");
      }
      for (int k = 0; k < misses.length; k++) {
        amounts.raise(closing.size() + k, misses[k].abs());
      }
      return new Outcome(costs.at(values), mixed, weights);
    }
  }
}
