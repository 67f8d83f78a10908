package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Verifies a plan against one move of the adversary in a fixed polytope. Given the first move,
 * every row and the objective are linear in all that follows.
 *
 * <p>With recourse, the plan answers each of the {@link PolytopePlays}, and mixing those answers
 * answers any move. Without, each side of a row comes with prices for the universal rows, and weak
 * duality bounds its worst case.
 */
public final class RobustPlanCheck {
  /** The key under which a form holds its constant. */
  public static final int CONSTANT = -1;

  private final Model model;
  private final Columns columns;
  private final Ledger ledger;
  private final Run run;
  private final JsonValue plan;
  private final Block reply;
  private final Rational[] first;

  RobustPlanCheck(Model model, JsonValue plan, Ledger ledger, Run run) {
    this.model = model;
    this.plan = plan;
    this.ledger = ledger;
    this.run = run;
    columns = model.columns();
    List<Block> turns = model.blocks().stream().filter(Block::universal).toList();
    if (turns.size() != 1 || !PolytopePlays.isFixed(model)) {
      throw new Rejection("such a plan covers only one move of the adversary, in a fixed set");
    }
    reply = turns.get(0);
    boolean linear =
        IntStream.range(reply.end(), columns.count()).noneMatch(columns::isInteger)
            && model.uncertainCoefficients().stream()
                .allMatch(term -> term.existential() < reply.start())
            && model.products().stream().allMatch(term -> term.columns().get(0) < reply.start());
    if (!linear) {
      throw new Rejection("answers cannot be mixed in this game");
    }
    first = Scaled.numbers(plan.get("first"), reply.start());
  }

  /** Returns the worst minimised objective. */
  Rational verify(Points points) {
    return plan.find("plays").isPresent() ? verifyPlays(points) : verifyPrices();
  }

  String method() {
    return plan.find("plays")
        .map(plays -> plays.asList().size() + " vertices checked")
        .orElse("by duality");
  }

  private Rational verifyPlays(Points points) {
    Set<List<Rational>> answered = new HashSet<>();
    List<Rational> costs = new ArrayList<>();
    for (JsonValue json : plan.get("plays").asList()) {
      Rational[] rest = Scaled.numbers(json, columns.count() - reply.start());
      Rational[] play = Arrays.copyOf(first, columns.count());
      System.arraycopy(rest, 0, play, reply.start(), rest.length);
      costs.add(points.value(Scaled.of(play)));
      answered.add(List.of(Arrays.copyOf(rest, reply.size())));
    }
    Set<List<Rational>> required;
    try {
      required = PolytopePlays.list(model, answered.size(), run);
    } catch (LimitException tooMany) {
      run.throwIfStopped();
      throw new Rejection("the plan does not answer every vertex: " + tooMany.getMessage());
    }
    if (required.isEmpty() || !answered.equals(required)) {
      throw new Rejection("the plan's plays are not the vertices of the uncertainty set");
    }
    return costs.stream().reduce(Rational::max).orElseThrow();
  }

  private Rational verifyPrices() {
    if (reply.end() < columns.count()) {
      throw new Rejection("prices cover only a game without recourse");
    }
    for (int j = 0; j < first.length; j++) {
      if (columns.isInteger(j) && !first[j].isInteger()) {
        throw new Rejection(columns.name(j) + " is not a whole number");
      }
      hold(first[j], columns.lower(), columns.upper(), j, columns.name(j));
    }
    List<Map<Integer, Rational>> forms = forms(model, first);
    Rows rows = model.rows();
    JsonValue prices = plan.get("prices");
    for (int i = 0; i < rows.count(); i++) {
      run.throwIfStopped();
      for (int side = 0; side < 2; side++) {
        if ((side == 0 ? rows.lower() : rows.upper()).isFinite(i)) {
          Rational sign = Rational.of(2 * side - 1);
          Rational end = greatest(forms.get(i), sign, prices.get(2 * i + side)).multiply(sign);
          Rational other = (side == 0 ? rows.lower() : rows.upper()).exact(i);
          hold(
              side == 0 ? end.min(other) : end.max(other),
              rows.lower(),
              rows.upper(),
              i,
              "row " + rows.name(i));
        }
      }
    }
    return greatest(forms.get(rows.count()), Rational.ONE, prices.get(2 * rows.count()));
  }

  /**
   * Returns each row, and last the minimised objective without its constant, as a linear form in
   * the columns after a first move.
   */
  public static List<Map<Integer, Rational>> forms(Model model, Rational[] first) {
    Rows rows = model.rows();
    List<Map<Integer, Rational>> forms = new ArrayList<>();
    for (int i = 0; i <= rows.count(); i++) {
      forms.add(new TreeMap<>());
    }
    for (int i = 0; i < rows.count(); i++) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        add(forms.get(i), rows.column(k), rows.coefficients().exact(k), first);
      }
    }
    for (UncertainCoefficient term : model.uncertainCoefficients()) {
      add(
          forms.get(term.row()),
          term.universal(),
          term.factor().multiply(first[term.existential()]),
          first);
    }
    Map<Integer, Rational> cost = forms.get(rows.count());
    Rational sign = Rational.of(model.sense().sign());
    for (int j = 0; j < model.columns().count(); j++) {
      add(cost, j, model.columns().cost().exact(j).multiply(sign), first);
    }
    for (Product term : model.products()) {
      Rational slope = term.coefficient().multiply(sign).multiply(first[term.columns().get(0)]);
      add(cost, term.columns().get(1), slope, first);
    }
    return forms;
  }

  private static void add(
      Map<Integer, Rational> form, int column, Rational factor, Rational[] first) {
    if (column < first.length) {
      form.merge(CONSTANT, factor.multiply(first[column]), Rational::add);
    } else if (!factor.isZero()) {
      form.merge(column, factor, Rational::add);
    }
  }

  private void hold(Rational value, Numbers lower, Numbers upper, int index, String name) {
    ledger.allowWithin(value.numerator(), value.denominator(), lower, upper, index, name);
  }

  /** Returns a number that a multiple of a form does not exceed on the uncertainty set. */
  private Rational greatest(Map<Integer, Rational> form, Rational sign, JsonValue prices) {
    Map<Integer, Rational> slopes = new TreeMap<>();
    form.forEach((column, slope) -> slopes.put(column, slope.multiply(sign)));
    Rational total = slopes.getOrDefault(CONSTANT, Rational.ZERO);
    slopes.remove(CONSTANT);
    Rows rows = model.universalRows();
    for (JsonValue entry : prices.asList()) {
      int i = entry.get(0).asInt(0, rows.count() - 1);
      Rational price = entry.get(1).asRational();
      total = total.add(atEnd(price, rows.lower(), rows.upper(), i));
      for (int k = rows.start(i); k < rows.end(i); k++) {
        slopes.merge(
            rows.column(k), price.multiply(rows.coefficients().exact(k)).negate(), Rational::add);
      }
    }
    for (Map.Entry<Integer, Rational> slope : slopes.entrySet()) {
      total = total.add(atEnd(slope.getValue(), columns.lower(), columns.upper(), slope.getKey()));
    }
    return total;
  }

  private static Rational atEnd(Rational slope, Numbers lower, Numbers upper, int index) {
    Numbers ends = slope.signum() > 0 ? upper : lower;
    if (!slope.isZero() && !ends.isFinite(index)) {
      throw new Rejection("the prices leave a worst case unbounded");
    }
    return slope.isZero() ? slope : slope.multiply(ends.exact(index));
  }
}
