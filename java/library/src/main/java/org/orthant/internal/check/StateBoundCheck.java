package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.orthant.internal.check.StateSpace.Stage;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * Verifies a lower bound, or that a game is lost, from a graph of cuts on states.
 *
 * <p>Let V(s) be the cost from a stage on, at the state s. A cut says that {@code w V(s) >= height
 * + slopes . s}. Its weight w is 1, or else 0 for a condition that every state must meet from which
 * the game can be won. The certificate gives no cut, only its proof: a reply of the adversary,
 * multipliers of the stage's rows, and weights of cuts of the next stage. Adding these up and
 * taking each of our variables at its best bound gives the cut, by weak duality, whatever the
 * numbers are.
 *
 * <p>Exact slopes would grow longer with each stage. So each is kept as a short number with a
 * radius that holds the exact one, and the worse end counts. That needs no tolerance.
 */
final class StateBoundCheck {
  /**
   * A cut that has been derived.
   *
   * @param ignored the reduced costs that no bound stopped and that were left out, each relative to
   *     its variable's cost; it is the largest total on any one variable
   */
  private record Derived(
      boolean weighted, Rational height, Rational[] slopes, Rational[] radii, Rational ignored) {}

  private final Model model;
  private final Columns columns;
  private final List<Stage> stages;
  private final List<JsonValue> stored;
  private final Run run;
  private final Derived root;

  StateBoundCheck(Model model, StateSpace space, JsonValue cuts, Run run) {
    this.model = model;
    this.run = run;
    columns = model.columns();
    stages = space.stages;
    stored = space.requireOneEach(cuts);
    if (stored.get(0).asList().size() != 1) {
      throw stored.get(0).error("the first stage has exactly one cut");
    }
    Rational[] none = {};
    List<Derived> next = List.of(new Derived(true, Rational.ZERO, none, none, Rational.ZERO));
    for (int t = stages.size() - 1; t >= 0; t--) {
      List<Derived> own = new ArrayList<>();
      for (JsonValue proof : stored.get(t).asList()) {
        run.throwIfStopped();
        own.add(new Sum(stages.get(t)).derive(proof, next));
      }
      next = own;
    }
    root = next.get(0);
    requireLegalPlays();
  }

  long cuts() {
    return stored.stream().mapToLong(level -> level.asList().size()).sum();
  }

  /** Returns the bound on the minimised objective. */
  Rational bound(Ledger ledger) {
    if (!root.weighted()) {
      throw new Rejection("the cuts do not bound the objective");
    }
    ledger.allow(
        root.ignored(), Rational.ONE, () -> "a reduced cost in the cuts has the wrong sign");
    return root.height();
  }

  /** Requires that no first move meets the root's cut, with no tolerance. */
  void requireContradiction() {
    if (root.weighted() || root.height().signum() <= 0 || !root.ignored().isZero()) {
      throw new Rejection("the cuts do not add up to a contradiction");
    }
  }

  /** Each cut has a successor, so each path of the graph is a whole play. All must be legal. */
  private void requireLegalPlays() {
    Spending spending = new Spending();
    for (int i = 0; i < model.universalRows().count(); i++) {
      spending.follow(
          model.universalRows(), i, Ends.of(model.universalRows(), i), j -> Ends.of(columns, j));
    }
    Map<Integer, Set<Map<Integer, Rational>>> reached = Map.of(0, Set.of(Map.of()));
    for (int t = 0; t < stages.size(); t++) {
      Map<Integer, Set<Map<Integer, Rational>>> next = new HashMap<>();
      for (Map.Entry<Integer, Set<Map<Integer, Rational>>> cut : reached.entrySet()) {
        JsonValue proof = stored.get(t).get(cut.getKey());
        for (Map<Integer, Rational> spent : cut.getValue()) {
          run.throwIfStopped();
          Map<Integer, Rational> after = play(stages.get(t), proof.get(0), spent, spending);
          for (JsonValue place : proof.get(2).asList()) {
            next.computeIfAbsent(place.asInt(), key -> new HashSet<>()).add(after);
          }
        }
      }
      reached = next;
    }
  }

  private Map<Integer, Rational> play(
      Stage stage, JsonValue json, Map<Integer, Rational> before, Spending spending) {
    Rational[] reply = json.asRationals();
    Map<Integer, Rational> spent = before;
    for (int k = 0; k < reply.length; k++) {
      int j = stage.start() + k;
      spent = spending.after(spent, j, reply[k]);
      if (spent == null || !Adversary.allows(columns, j, reply[k])) {
        throw new Rejection("a cut gives " + columns.name(j) + " a value that it cannot take");
      }
    }
    return spent;
  }

  /** The sum of one proof's inequalities, as a constant and a reduced cost for each variable. */
  private final class Sum {
    private final Stage stage;
    private final Rational[] reduced;
    private final Rational[] radii;
    private Rational height = Rational.ZERO;
    private Rational ignored = Rational.ZERO;

    Sum(Stage stage) {
      this.stage = stage;
      reduced = zeros(stage.variables());
      radii = zeros(stage.variables());
    }

    Derived derive(JsonValue proof, List<Derived> next) {
      boolean weighted = addCuts(proof, next);
      if (weighted) {
        add(stage.costs(), Rational.ONE, Rational.ZERO);
      }
      addRows(Scaled.numbers(proof.get(1), stage.closing().size()));
      Rational[] reply = Scaled.numbers(proof.get(0), stage.moveStart() - stage.start());
      for (int j = stage.start(); j < stage.end(); j++) {
        Rational value = j < stage.moveStart() ? reply[j - stage.start()] : null;
        addLeast(j, value == null ? Ends.of(columns, j) : new Ends(value, value));
      }
      Rational[] slopes = new Rational[stage.stateSize()];
      Rational[] widths = new Rational[slopes.length];
      for (int v = 0; v < slopes.length; v++) {
        slopes[v] = Ends.below(reduced[v]);
        widths[v] = Ends.above(radii[v].add(reduced[v].subtract(slopes[v])));
      }
      return new Derived(weighted, Ends.below(height), slopes, widths, Ends.above(ignored));
    }

    /** Adds the next stage's cuts, and returns whether they bound its cost. */
    private boolean addCuts(JsonValue proof, List<Derived> next) {
      List<JsonValue> places = proof.get(2).asList();
      Rational[] weights = Scaled.numbers(proof.get(3), places.size());
      Rational[] slopes = zeros(stage.next().size());
      Rational[] widths = zeros(slopes.length);
      Rational total = Rational.ZERO;
      for (int c = 0; c < weights.length; c++) {
        Derived cut = next.get(places.get(c).asInt(0, next.size() - 1));
        total = cut.weighted() ? total.add(weights[c]) : total;
        height = height.add(weights[c].multiply(cut.height()));
        ignored = ignored.add(weights[c].multiply(cut.ignored()));
        for (int k = 0; k < slopes.length; k++) {
          slopes[k] = slopes[k].add(weights[c].multiply(cut.slopes()[k]));
          widths[k] = widths[k].add(weights[c].multiply(cut.radii()[k]));
        }
      }
      if (weights.length == 0
          || Arrays.stream(weights).anyMatch(weight -> weight.signum() < 0)
          || !(total.isZero() || total.equals(Rational.ONE))) {
        throw proof.error(
            "a cut needs a successor, and weights of zero or more that add up to 0 or 1 on the cost");
      }
      for (int k = 0; k < slopes.length; k++) {
        add(stage.next().get(k), slopes[k], widths[k]);
      }
      return !total.isZero();
    }

    /** A multiplier with no side is left out. */
    private void addRows(Rational[] multipliers) {
      int place = 0;
      for (Map.Entry<Integer, ? extends Map<Integer, Rational>> row : stage.closing().entrySet()) {
        Rational y = multipliers[place++];
        Rational least = y.isZero() ? null : Ends.of(model.rows(), row.getKey()).times(y).low();
        if (least != null) {
          height = height.add(least);
          add(row.getValue(), y.negate(), Rational.ZERO);
        }
      }
    }

    private void add(Map<Integer, Rational> form, Rational factor, Rational radius) {
      form.forEach(
          (v, coefficient) -> {
            reduced[v] = reduced[v].add(factor.multiply(coefficient));
            radii[v] = radii[v].add(radius.multiply(coefficient.abs()));
          });
    }

    /** Adds the least that a column's term can be. A sign that no bound stops is left out. */
    private void addLeast(int column, Ends bounds) {
      int v = stage.variable(column);
      Rational least = null;
      for (Rational cost : List.of(reduced[v].subtract(radii[v]), reduced[v].add(radii[v]))) {
        Rational term = bounds.times(cost).low();
        if (term == null) {
          Rational size = columns.cost().exact(column).abs().max(Rational.ONE);
          ignored = ignored.max(cost.abs().divide(size));
          term = Rational.ZERO;
        }
        least = least == null ? term : least.min(term);
      }
      height = least == null ? height : height.add(least);
    }
  }

  private static Rational[] zeros(int size) {
    Rational[] zeros = new Rational[size];
    Arrays.fill(zeros, Rational.ZERO);
    return zeros;
  }
}
