package org.orthant.internal.qip.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.quantified.Inequality;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * A model as a game over bounded whole numbers in which the existential player minimises a cost. It
 * has the model's columns, and its levels are the model's blocks, with an empty existential one
 * added if the adversary moves last. No sum of a row's terms reaches {@link #LARGEST}.
 *
 * <p>The outcomes lie on one scale: {@link #forfeit} is one less than the least cost, and {@link
 * #loss} one more than the greatest. So the one question whether the outcome can be held to a
 * threshold also decides whether the game is won, and whether it is won by forfeit.
 */
public final class IntegerGame {
  /** Leaves room for the engines to add a few such sums without overflow. */
  static final long LARGEST = 1L << 58;

  private final Model model;
  private final Domains domains;
  private final long[] upper;
  private final List<IntegerRow> rows;
  private final List<IntegerRow> universalRows;
  private final Objective objective;
  private final List<Inequality> tailRows;
  private final BitSet entangled;
  private final Formula formula;
  private final int[] starts;
  private final int[] levelOf;
  private final boolean universalFirst;
  private final boolean mayForfeit;

  /**
   * The model's cost terms add up to {@code offset + cost / scale}, negated if it maximises.
   *
   * @param least a bound on the cost, which includes that of the tail, as does {@code most}
   * @param hasTail whether some cost terms are left out of {@code cost}, for an LP to evaluate
   */
  record Objective(
      IntegerRow cost, Rational scale, Rational offset, long least, long most, boolean hasTail) {}

  IntegerGame(
      Model model,
      Domains domains,
      List<IntegerRow> rows,
      List<IntegerRow> universalRows,
      Objective objective,
      List<Inequality> tailRows,
      boolean eliminatesClauses) {
    this.model = model;
    this.domains = domains;
    upper = domains.uppers();

    this.universalRows = universalRows;
    this.objective = objective;
    this.tailRows = tailRows;
    entangled = new BitSet();
    for (Inequality row : tailRows) {
      row.terms().forEach(term -> entangled.set(term.column()));
    }
    List<Block> blocks = model.blocks();
    universalFirst = !blocks.isEmpty() && blocks.get(0).universal();
    boolean padded = blocks.isEmpty() || blocks.get(blocks.size() - 1).universal();
    starts = new int[blocks.size() + (padded ? 2 : 1)];
    levelOf = new int[size()];
    Arrays.fill(starts, size());
    for (int level = 0; level < blocks.size(); level++) {
      starts[level] = blocks.get(level).start();
      Arrays.fill(levelOf, starts[level], blocks.get(level).end(), level);
    }
    formula = new Formula(this);
    // An LP is made of the model's own rows, so a game that may call for one keeps them all.
    this.rows =
        suitsLp() || !eliminatesClauses ? rows : ClauseElimination.simplify(this, rows, formula);
    mayForfeit = !universalRows.isEmpty() && !adversaryIsSafe();
  }

  /**
   * Copies a game for {@link BinarisedIntegers}, with other upper bounds and some columns in no
   * row.
   */
  IntegerGame(IntegerGame game, long[] upper, BitSet dropped) {
    this.upper = upper;
    rows = game.rows.stream().map(row -> row.without(dropped)).toList();
    universalRows = game.universalRows.stream().map(row -> row.without(dropped)).toList();
    Objective old = game.objective;
    objective =
        new Objective(
            old.cost.without(dropped), old.scale, old.offset, old.least, old.most, old.hasTail);
    model = game.model;
    domains = game.domains;
    tailRows = game.tailRows;
    entangled = game.entangled;
    formula = game.formula;
    starts = game.starts;
    levelOf = game.levelOf;
    universalFirst = game.universalFirst;
    mayForfeit = game.mayForfeit;
  }

  /**
   * The adversary always has a move if its rows name no existential column after the first level,
   * and can be satisfied even when each term of that level is at its worst.
   */
  private boolean adversaryIsSafe() {
    BitSet opening = new BitSet();
    opening.set(0, isUniversal(0) ? 0 : start(1));
    List<IntegerRow> worst = new ArrayList<>();
    for (IntegerRow row : universalRows) {
      long limit = row.limit();
      for (int k = 0; k < row.size(); k++) {
        int column = row.columns()[k];
        if (opening.get(column)) {
          limit -= most(column, row.coefficients()[k]);
        } else if (!isUniversal(levelOf[column])) {
          return false;
        }
      }
      IntegerRow rest = row.without(opening);
      worst.add(new IntegerRow(rest.columns(), rest.coefficients(), limit));
    }
    Completion completion = new Completion(this, worst);
    completion.pose(0, new long[0]);
    return completion.advance(QipTuning.SAFETY_WORK) && completion.exists();
  }

  public Model model() {
    return model;
  }

  /** Returns the number of columns. */
  public int size() {
    return model.columns().count();
  }

  public long lower(int column) {
    return domains.lower(column);
  }

  public long upper(int column) {
    return upper[column];
  }

  /** Returns whether a value is whole and within a column's bounds. */
  public boolean canTake(int column, Rational value) {
    return value.isInteger()
        && value.compareTo(Rational.of(lower(column))) >= 0
        && value.compareTo(Rational.of(upper(column))) <= 0;
  }

  /** Returns the least value of a term. */
  public long least(int column, long coefficient) {
    return coefficient * (coefficient > 0 ? lower(column) : upper(column));
  }

  /** Returns the greatest value of a term. */
  public long most(int column, long coefficient) {
    return -least(column, -coefficient);
  }

  public int levels() {
    return starts.length - 1;
  }

  /** Returns a level's first column, or after the last level the number of columns. */
  public int start(int level) {
    return starts[level];
  }

  public int levelOf(int column) {
    return levelOf[column];
  }

  public boolean isUniversal(int level) {
    return (level % 2 == 0) == universalFirst;
  }

  /** Turns a level's move in this game into one that is as good in the model. */
  public void repair(int level, long[] position) {
    formula.repair(level, position);
  }

  /** Returns whether rows that push a column up, or down, were set aside for {@link #repair}. */
  public boolean isReleased(int column, boolean upwards) {
    return formula.blocking.get(2 * column + (upwards ? 0 : 1));
  }

  /**
   * Returns the existential rows after {@link ClauseElimination}, but for those that reach into the
   * tail.
   */
  public List<IntegerRow> rows() {
    return rows;
  }

  /** Returns the existential rows that are left to the tail, in terms of the game's values. */
  public List<Inequality> tailRows() {
    return tailRows;
  }

  public List<IntegerRow> universalRows() {
    return universalRows;
  }

  /** Returns the cost, but for that of the tail, as a row with limit 0. */
  public IntegerRow cost() {
    return objective.cost;
  }

  /** Returns a new array with each column's coefficient in the {@link #cost}. */
  public long[] costsByColumn() {
    long[] costs = new long[size()];
    for (int k = 0; k < cost().size(); k++) {
      costs[cost().columns()[k]] = cost().coefficients()[k];
    }
    return costs;
  }

  /**
   * Returns whether the last existential move can break a universal row, and so win by forfeit. Any
   * other row was checked for good with the adversary's last move, if there is one.
   */
  public boolean isBreakable(IntegerRow universalRow) {
    return levels() == 1 || universalRow.entryFrom(start(levels() - 1)) < universalRow.size();
  }

  /** Returns false if it is certain that no play ends in a forfeit. */
  public boolean mayForfeit() {
    return mayForfeit;
  }

  /**
   * Returns whether each play ends with an LP, which is called the tail. It sets the continuous
   * columns of the last level, and evaluates the rows and costs that have no form in whole numbers.
   */
  public boolean hasTail() {
    return domains.hasTail() || !tailRows.isEmpty() || objective.hasTail;
  }

  /** Returns whether the tail adds to {@link #cost}. */
  public boolean hasTailCost() {
    return objective.hasTail;
  }

  /** Returns whether there is a cost to bound or a tail to set. Only then may an LP be used. */
  public boolean suitsLp() {
    return hasTail() || cost().size() > 0;
  }

  /** Returns whether a column belongs to the tail. The game holds such a column at zero. */
  public boolean isTail(int column) {
    return domains.isTail(column);
  }

  /** Returns whether a column shares a row with the tail. */
  public boolean isEntangled(int column) {
    return entangled.get(column);
  }

  /** Returns the value of a forfeit: the adversary has no legal move, or its rows end broken. */
  public long forfeit() {
    return objective.least - 1;
  }

  /** Returns the value of a lost game. */
  public long loss() {
    return objective.most + 1;
  }

  /** Returns the model's objective for a cost. */
  public Rational objectiveOf(long cost) {
    Rational minimised = Rational.of(cost).divide(objective.scale).add(objective.offset);
    return model.constant().add(model.sense().sign() > 0 ? minimised : minimised.negate());
  }

  /** Returns the greatest outcome, from a forfeit to a loss, that is as good as an objective. */
  public long greatestCostWithin(Rational modelObjective) {
    Rational terms = modelObjective.subtract(model.constant());
    Rational minimised = model.sense().sign() > 0 ? terms : terms.negate();
    Rational cost = minimised.subtract(objective.offset).multiply(objective.scale).floor();
    return cost.max(Rational.of(forfeit())).min(Rational.of(loss())).longValue();
  }

  /** Returns the units of cost in one unit of the model's objective. */
  public double costScale() {
    return objective.scale.doubleValue();
  }

  /** Returns the cost, not rounded, of a sum of the model's cost terms that is to be minimised. */
  public double costOf(double terms) {
    return (terms - objective.offset.doubleValue()) * objective.scale.doubleValue();
  }

  /** Returns what a column's value stands for in the model. */
  public Rational toModel(int column, long value) {
    return domains.offset(column).add(domains.step(column).multiply(Rational.of(value)));
  }

  /** Returns the value of a column that stands for one in the model; it may not be whole. */
  public Rational fromModel(int column, Rational value) {
    return value.subtract(domains.offset(column)).divide(domains.step(column));
  }
}
