package org.orthant.internal.qlp.robust.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.qlp.uncertainty.Counterpart;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Rational;

/**
 * A game with the model's own numbers, sorted into stages, in which the <em>cost</em> is minimised.
 * Stage 0 is our first move. Each later stage is a universal block and our answer to it. The first
 * columns are the model's, and {@link #dualised} appends more.
 */
public final class RobustGame {
  private final Model model;
  private final UncertaintySet set;
  private final List<GameColumn> columns = new ArrayList<>();
  private final List<GameRow> rows = new ArrayList<>();
  private final int[] universal;
  private Polynomial cost = Polynomial.ZERO;

  private RobustGame(Model model, UncertaintySet set) {
    this.model = model;
    this.set = set;
    universal =
        IntStream.range(0, model.columns().count()).filter(model.columns()::isUniversal).toArray();
  }

  public static RobustGame of(Model model, UncertaintySet set) {
    RobustGame game = new RobustGame(model, set);
    Columns columns = model.columns();
    Polynomial.Sum objective = new Polynomial.Sum().add(Polynomial.of(model.constant()));
    for (int j = 0, stage = 0, coordinate = 0; j < columns.count(); j++) {
      boolean universal = columns.isUniversal(j);
      stage += universal && (j == 0 || !columns.isUniversal(j - 1)) ? 1 : 0;
      game.columns.add(
          new GameColumn(
              stage,
              universal ? coordinate++ : -1,
              ExactLp.bound(columns.lower(), j),
              ExactLp.bound(columns.upper(), j),
              columns.isInteger(j)));
      objective.add(columns.cost().exact(j), Monomial.of(j));
    }
    for (Product product : model.products()) {
      objective.add(
          product.coefficient(), Monomial.of(product.columns().get(0), product.columns().get(1)));
    }
    game.cost = objective.build().times(Rational.of(model.sense().sign()));
    Rows rows = model.rows();
    List<UncertainCoefficient> products = model.uncertainCoefficients();
    for (int i = 0, p = 0; i < rows.count(); i++) {
      Polynomial.Sum terms = new Polynomial.Sum();
      for (int k = rows.start(i); k < rows.end(i); k++) {
        terms.add(rows.coefficients().exact(k), Monomial.of(rows.column(k)));
      }
      for (; p < products.size() && products.get(p).row() == i; p++) {
        UncertainCoefficient term = products.get(p);
        terms.add(term.factor(), Monomial.of(term.universal(), term.existential()));
      }
      game.addRow(
          rows.name(i),
          terms.build(),
          ExactLp.bound(rows.lower(), i),
          ExactLp.bound(rows.upper(), i));
    }
    return game;
  }

  private void addRow(
      String name, Polynomial form, @Nullable Rational lower, @Nullable Rational upper) {
    Rational shift = form.constant();
    rows.add(
        new GameRow(
            name,
            form.plus(shift.negate()),
            lower == null ? null : lower.subtract(shift),
            upper == null ? null : upper.subtract(shift),
            lastStage(form, j -> !column(j).isUniversal()),
            lastStage(form, j -> true)));
  }

  private int lastStage(Polynomial form, IntPredicate among) {
    int last = 0;
    for (int t = 0; t < form.size(); t++) {
      for (int f = 0; f < form.monomial(t).degree(); f++) {
        int j = form.monomial(t).factor(f);
        last = among.test(j) ? Math.max(last, column(j).stage()) : last;
      }
    }
    return last;
  }

  /**
   * Returns a game of the same value, in which the moves that no column of a row can answer are
   * replaced in that row by the {@link Counterpart} of their worst case, and likewise in the cost.
   * Moves that rows tie to earlier ones stay. A game without recourse becomes an LP or MILP.
   */
  public RobustGame dualised() {
    RobustGame game = new RobustGame(model, set);
    game.columns.addAll(columns);
    for (GameRow row : rows) {
      if (row.known() == row.moved() || slopes(row.terms(), row.moved()).isEmpty()) {
        game.rows.add(row);
        continue;
      }
      for (int direction = -1; direction <= 1; direction += 2) {
        Rational side = row.side(direction);
        if (side != null) {
          Polynomial excess = row.excess(row.terms(), side, direction);
          game.addRow(
              row.name(), game.atWorst(row.name(), excess, row.moved()), null, Rational.ZERO);
        }
      }
    }
    game.cost = game.atWorst("the objective", cost, lastMove());
    return game;
  }

  private Polynomial atWorst(String name, Polynomial form, int stage) {
    Counterpart.Sink sink =
        new Counterpart.Sink() {
          @Override
          public Polynomial addMultiplier() {
            columns.add(new GameColumn(stage, -1, Rational.ZERO, null, false));
            return Polynomial.variable(columns.size() - 1);
          }

          @Override
          public void requireAtLeastZero(Polynomial dualRow) {
            addRow(name, dualRow, Rational.ZERO, null);
          }
        };
    return form.filter(term -> term.degreeIn(j -> isOutOfReach(j, stage)) == 0)
        .plus(Counterpart.of(set, set.box(), slopes(form, stage), sink));
  }

  private boolean isOutOfReach(int j, int stage) {
    int k = column(j).coordinate();
    return k >= 0 && stageOfCoordinate(set.firstTiedTo(k)) > stage && set.relaxesExactly(k);
  }

  private SortedMap<Integer, Polynomial> slopes(Polynomial form, int stage) {
    SortedMap<Integer, Polynomial> slopes = new TreeMap<>();
    for (int t = 0; t < form.size(); t++) {
      for (int f = 0; f < form.monomial(t).degree(); f++) {
        int j = form.monomial(t).factor(f);
        if (isOutOfReach(j, stage)) {
          Polynomial slope = Polynomial.of(form.coefficient(t), form.monomial(t).over(j));
          slopes.merge(column(j).coordinate(), slope, Polynomial::plus);
        }
      }
    }
    return slopes;
  }

  /** Returns the same game with another cost. */
  public RobustGame withCost(Polynomial other) {
    RobustGame game = withoutCost();
    game.cost = other;
    return game;
  }

  /** Returns the game in which we only have to keep the rows. */
  public RobustGame withoutCost() {
    RobustGame game = new RobustGame(model, set);
    game.columns.addAll(columns);
    game.rows.addAll(rows);
    return game;
  }

  /**
   * Returns the game over the directions in which a strategy can be moved for ever, cut off at
   * length 1. Its value is negative exactly if this game is unbounded or lost with such a
   * direction.
   */
  public RobustGame recession() {
    RobustGame game = new RobustGame(model, set);
    for (GameColumn column : columns) {
      Rational lower = column.lower() == null ? Rational.ONE.negate() : Rational.ZERO;
      Rational upper = column.upper() == null ? Rational.ONE : Rational.ZERO;
      game.columns.add(
          column.isUniversal() ? column : new GameColumn(column.stage(), -1, lower, upper, false));
    }
    UnaryOperator<Polynomial> ours =
        form -> form.filter(term -> term.degreeIn(j -> !column(j).isUniversal()) > 0);
    for (GameRow row : rows) {
      game.addRow(
          row.name(),
          ours.apply(row.terms()),
          zeroIfFinite(row.lower()),
          zeroIfFinite(row.upper()));
    }
    game.cost = ours.apply(cost);
    return game;
  }

  public static @Nullable Rational zeroIfFinite(@Nullable Rational bound) {
    return bound == null ? null : Rational.ZERO;
  }

  public Model model() {
    return model;
  }

  public UncertaintySet set() {
    return set;
  }

  public int columnCount() {
    return columns.size();
  }

  public GameColumn column(int j) {
    return columns.get(j);
  }

  public List<GameRow> rows() {
    return rows;
  }

  /** Returns the objective with its constant, negated if the model maximises. */
  public Polynomial cost() {
    return cost;
  }

  /** Returns the existential columns of a stage. */
  public int[] move(int stage) {
    return IntStream.range(0, columns.size())
        .filter(j -> column(j).stage() == stage && !column(j).isUniversal())
        .toArray();
  }

  public int columnOfCoordinate(int coordinate) {
    return universal[coordinate];
  }

  public int stageOfCoordinate(int coordinate) {
    return column(universal[coordinate]).stage();
  }

  /** Returns how many coordinates are known when we move in a stage. */
  public int seenBy(int stage) {
    return (int) Arrays.stream(universal).filter(j -> column(j).stage() <= stage).count();
  }

  /** Returns the last stage in which we move, or 0 if there is none. */
  public int lastMove() {
    return columns.stream()
        .filter(c -> !c.isUniversal())
        .mapToInt(GameColumn::stage)
        .max()
        .orElse(0);
  }

  /** Returns the last stage that matters: 0 for an LP or MILP, and 1 for a game of two stages. */
  public int horizon() {
    int known = rows.stream().mapToInt(GameRow::known).max().orElse(0);
    return Math.max(Math.max(known, lastMove()), lastStage(cost, j -> true));
  }

  /** Returns a row's terms or the cost in the coordinates, given the existential columns in it. */
  public Polynomial inCoordinates(Polynomial form, Rational[] values) {
    return form.substitute(
        j ->
            column(j).isUniversal()
                ? Polynomial.variable(column(j).coordinate())
                : Polynomial.of(values[j]));
  }
}
