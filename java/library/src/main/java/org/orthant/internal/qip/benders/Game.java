package org.orthant.internal.qip.benders;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.quantified.Inequality;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * A model as a family of yes-or-no games: can the existential player keep the cost at or below a
 * threshold? The threshold is variable 0, fixed before the first move, and column j is variable j +
 * 1. At the lowest threshold only a forfeit wins, and at the highest any play within her rows does.
 */
final class Game {
  static final int THRESHOLD = 0;

  /** Sums of whole numbers below 2 to this power are exact in doubles. */
  private static final int EXACT_BITS = 52;

  private static final Rational EXACT = Rational.of(1L << EXACT_BITS);

  final Model model;
  private final Box box;

  /** By view: the lower bound of a variable at 2v, and its negated upper bound at 2v + 1. */
  final long[] bounds;

  /** Rows in whole numbers, which the masters hold. */
  final List<Row> existential = new ArrayList<>();

  final List<Row> universal = new ArrayList<>();

  /** Existential rows with continuous columns or too many digits, which {@link Recourse} holds. */
  final List<Row> fractional = new ArrayList<>();

  /** The cost is at most the threshold. */
  final Row cost;

  final boolean wholeCost;

  /** The cost that one step of the threshold stands for. */
  final Rational unit;

  Game(Model model) {
    this.model = model;
    box = new Box(model.columns(), "method ab-nbd");
    bounds = new long[2 * variable(model.columns().count())];
    List<Block> blocks = model.blocks();
    blocks.forEach(block -> addBounds(block, block.end() == model.columns().count()));
    for (Inequality row : Inequality.of(model.rows())) {
      boolean whole = isWhole(row);
      (whole ? existential : fractional).add(Row.of(whole ? row.whole() : row));
    }
    Inequality.of(model.universalRows()).forEach(this::addUniversal);
    Inequality objective = objective();
    Rational least = objective.least(box);
    Rational most = objective.most(box);
    wholeCost = isWhole(objective);
    Rational margin = wholeCost ? objective.step() : Rational.ONE;
    int exponent = Math.getExponent(least.abs().max(most.abs()).doubleValue() + 1);
    unit = wholeCost ? margin : Rational.ofBinary(Math.scalb(1.0, exponent + 1 - EXACT_BITS));
    bounds[0] = least.subtract(margin).divide(unit).floor().longValue();
    bounds[1] = -most.add(margin).divide(unit).ceiling().longValue();
    List<Term> terms = new ArrayList<>(objective.terms());
    terms.add(0, new Term(-1, unit.negate()));
    Inequality capped = new Inequality(objective.name(), terms, Rational.ZERO);
    cost = Row.of(wholeCost ? capped.whole() : capped);
  }

  static int variable(int column) {
    return column + 1;
  }

  int variableCount() {
    return bounds.length / 2;
  }

  long lower(int variable) {
    return bounds[2 * variable];
  }

  long upper(int variable) {
    return -bounds[2 * variable + 1];
  }

  boolean isUniversal(int variable) {
    return variable != THRESHOLD && model.columns().isUniversal(variable - 1);
  }

  boolean isContinuous(int variable) {
    return variable != THRESHOLD && !model.columns().isInteger(variable - 1);
  }

  boolean isDecisionDependent() {
    return universal.stream()
        .flatMapToInt(row -> IntStream.of(row.variables()))
        .anyMatch(variable -> !isUniversal(variable));
  }

  /** Returns the objective, to be minimised, that a threshold allows. */
  double costAt(long threshold) {
    Rational constant = model.constant().multiply(Rational.of(model.sense().sign()));
    return unit.multiply(Rational.of(threshold)).add(constant).doubleValue();
  }

  private void addBounds(Block block, boolean last) {
    Columns columns = model.columns();
    for (int j = block.start(); j < block.end(); j++) {
      if (columns.isInteger(j)) {
        if (size(j).compareTo(EXACT) > 0) {
          throw refusal("the bounds of " + columns.name(j) + " are too wide");
        }
        bounds[2 * variable(j)] = box.lowest(j).longValue();
        bounds[2 * variable(j) + 1] = -box.highest(j).longValue();
      } else if (block.universal() || !last) {
        throw refusal(columns.name(j) + " is continuous but not in a last, existential block");
      }
    }
  }

  private void addUniversal(Inequality row) {
    row.terms().forEach(term -> box.requireInteger(term.column()));
    if (!isWhole(row)) {
      throw refusal("the universal row " + row.name() + " has too many digits");
    }
    universal.add(Row.of(row.whole()));
  }

  private Inequality objective() {
    Rational sign = Rational.of(model.sense().sign());
    List<Term> terms =
        IntStream.range(0, model.columns().count())
            .mapToObj(j -> new Term(j, model.columns().cost().exact(j).multiply(sign)))
            .filter(term -> !term.coefficient().isZero())
            .toList();
    return new Inequality("cost", terms, Rational.ZERO);
  }

  private boolean isWhole(Inequality row) {
    if (!row.terms().stream().allMatch(term -> model.columns().isInteger(term.column()))) {
      return false;
    }
    Rational total = row.limit().abs();
    for (Term term : row.terms()) {
      total = total.add(term.coefficient().abs().multiply(size(term.column())));
    }
    return total.add(total).divide(row.step()).compareTo(EXACT) < 0;
  }

  private Rational size(int column) {
    return box.lowest(column).abs().max(box.highest(column).abs()).max(Rational.ONE);
  }

  private static InputException refusal(String cause) {
    return new InputException("method ab-nbd cannot solve this: " + cause + "; try --method dep");
  }
}
