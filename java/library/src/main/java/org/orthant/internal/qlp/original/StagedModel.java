package org.orthant.internal.qlp.original;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * A QLP with its own numbers, and its rows sorted into stages. A row belongs to the stage of its
 * last existential column, where it must hold for the worst values of the later universal ones.
 *
 * <p>The <em>cost</em> is the objective, negated if the model maximises. It is one more row of the
 * last stage, {@code terms <= -constant}, so that the amount by which a play exceeds that row is
 * the play's cost. A <em>scenario</em> is the set of universal columns that are at their upper
 * bound.
 */
public final class StagedModel {
  /** The share of the sizes of its terms by which rounding alone may make a sum miss. */
  public static final double ROUNDING = 1e-13;

  /** In a game that is not small a row may also miss by this share, up to {@link #LARGEST_MISS}. */
  static final double MISS = 1e-8;

  private static final double LARGEST_MISS = 1e-4;

  /** If it is also well scaled, a row may miss by up to this much however small its terms are. */
  private static final double MISS_AT_ZERO = 1e-7;

  /** A game is small if its scenarios, times its rows and columns, are at most this many. */
  private static final int SMALL = 4000;

  /** A well-scaled model has no larger number, and no coefficient or cost below its reciprocal. */
  private static final double LARGEST_NUMBER = 1e6;

  /** The costs of a well-scaled model are within this factor of each other. */
  private static final double COST_SPREAD = 1e5;

  private final Model model;
  private final Layout layout;
  private final Row[] terms;
  private final SparseMatrix byColumn;
  private final List<List<Integer>> byStage = new ArrayList<>();
  private final double leastValue;
  private final double leastCost;
  private final boolean small;
  private final boolean wellScaled;

  public StagedModel(Model model) {
    this.model = model;
    layout = Layout.of(model);
    Columns columns = model.columns();
    Rows rows = model.rows();
    int[] stageOf = new int[columns.count()];
    for (int t = 0; t <= layout.lastStage(); t++) {
      Arrays.fill(stageOf, layout.start(t), layout.end(t), t);
      byStage.add(new ArrayList<>());
    }
    terms = new Row[rows.count() + 1];
    for (int i = 0; i < rows.count(); i++) {
      int[] variables = new int[rows.end(i) - rows.start(i)];
      double[] coefficients = new double[variables.length];
      int stage = 0;
      for (int k = 0; k < variables.length; k++) {
        variables[k] = rows.column(rows.start(i) + k);
        coefficients[k] = rows.coefficients().get(rows.start(i) + k);
        stage = Math.max(stage, stageOf[variables[k]]);
      }
      terms[i] = new Row(variables, coefficients, 0);
      byStage.get(stage).add(i);
    }
    double[] costs = new double[columns.count()];
    for (int j = 0; j < costs.length; j++) {
      costs[j] = model.sense().sign() * columns.cost().get(j);
    }
    terms[costRow()] = Row.of(costs, 0);
    byColumn = SparseSum.columnsOf(Arrays.asList(terms), costs.length);
    byStage.get(layout.lastStage()).add(costRow());

    Sizes values = Sizes.of(columns.lower(), columns.upper(), rows.lower(), rows.upper());
    Sizes prices = Sizes.of(columns.cost());
    Sizes factors = Sizes.of(columns.cost(), rows.coefficients());
    leastValue = Math.min(1, values.least);
    leastCost = Math.min(1, prices.least);
    wellScaled =
        Math.max(values.most, factors.most) <= LARGEST_NUMBER
            && factors.least * LARGEST_NUMBER >= 1
            && prices.most <= COST_SPREAD * prices.least;
    int branching = universalsBefore(layout.lastStage()).cardinality();
    small = Math.scalb((double) terms.length + costs.length, branching) <= SMALL;
  }

  /** The least and the greatest size among the numbers that are finite and not zero. */
  private record Sizes(double least, double most) {
    static Sizes of(Numbers... lists) {
      double least = Double.POSITIVE_INFINITY;
      double most = 0;
      for (Numbers list : lists) {
        for (int k = 0; k < list.size(); k++) {
          if (list.get(k) != 0 && list.isFinite(k)) {
            least = Math.min(least, Math.abs(list.get(k)));
            most = Math.max(most, Math.abs(list.get(k)));
          }
        }
      }
      return new Sizes(least, most);
    }
  }

  public Model model() {
    return model;
  }

  public Layout layout() {
    return layout;
  }

  /** Returns whether the whole deterministic equivalent is quickly solved in rationals. */
  public boolean isSmall() {
    return small;
  }

  /** Returns whether the model is free of penalties, loose sides and tiny coefficients. */
  public boolean isWellScaled() {
    return wellScaled;
  }

  /** Returns the number of the row that holds the cost, which is the last. */
  public int costRow() {
    return terms.length - 1;
  }

  public List<Integer> rows(int stage) {
    return byStage.get(stage);
  }

  /** Returns a row's terms by column. Its sides are those of {@link #side}. */
  public Row terms(int row) {
    return terms[row];
  }

  /** Returns the same terms with one line for each column. */
  public SparseMatrix columns() {
    return byColumn;
  }

  /** Returns a row's upper side if the direction is 1, and its lower side if it is -1. */
  public double side(int row, int direction) {
    if (row == costRow()) {
      double constant = model.sense().sign() * model.constant().doubleValue();
      return direction > 0 ? -constant : Double.NEGATIVE_INFINITY;
    }
    return (direction > 0 ? model.rows().upper() : model.rows().lower()).get(row);
  }

  Rational exactSide(int row, int direction) {
    return row == costRow()
        ? model.constant().multiply(Rational.of(-model.sense().sign()))
        : (direction > 0 ? model.rows().upper() : model.rows().lower()).exact(row);
  }

  Rational exactCoefficient(int row, int entry) {
    return row == costRow()
        ? ExactLp.cost(model, terms[row].variables()[entry])
        : model.rows().coefficients().exact(model.rows().start(row) + entry);
  }

  /** Returns the smallest size of a cost that is not zero, or 1 if that is less. */
  double leastCost() {
    return leastCost;
  }

  /**
   * Returns the size of a term. A value counts as no less than the model's smallest bound or side,
   * or 1 if that is less, because a zero may be what rounding left of larger numbers.
   */
  public double size(double coefficient, double value) {
    return Math.abs(coefficient) * Math.max(Math.abs(value), leastValue);
  }

  /** Returns by how much a row may miss, given the sum of the {@link #size}s of its terms. */
  public double tolerance(double size) {
    double floor = wellScaled ? Math.min(MISS_AT_ZERO, LARGEST_MISS * leastValue) : 0;
    return ROUNDING * size + (small ? 0 : Math.min(LARGEST_MISS, MISS * size + floor));
  }

  /** Returns a fresh set of the universal columns that are played before a stage's move. */
  public BitSet universalsBefore(int stage) {
    return layout.universal().get(0, layout.start(stage));
  }

  /** Returns a universal column's upper or lower bound. */
  public double bound(int column, boolean upper) {
    return (upper ? model.columns().upper() : model.columns().lower()).get(column);
  }

  /** Returns the value of each universal column, in order, in a scenario. */
  public double[] moves(BitSet scenario) {
    BitSet universal = layout.universal();
    double[] moves = new double[universal.cardinality()];
    for (int k = 0, j = -1; k < moves.length; k++) {
      j = universal.nextSetBit(j + 1);
      moves[k] = bound(j, scenario.get(j));
    }
    return moves;
  }

  /** Returns a play's cost, if the universal columns after the last move are at their worst. */
  public double cost(double[] play) {
    return excess(costRow(), 1, play, layout.end(layout.lastStage()));
  }

  /**
   * Returns by how much a row passes one of its sides, if the columns from {@code known} on, which
   * must be universal, are at their worst.
   */
  public double excess(int row, int direction, double[] play, int known) {
    Row sum = terms[row];
    double activity = 0;
    for (int k = 0; k < sum.size(); k++) {
      int j = sum.variables()[k];
      double coefficient = sum.coefficients()[k];
      activity += coefficient * (j < known ? play[j] : bound(j, direction * coefficient > 0));
    }
    return direction * (activity - side(row, direction));
  }

  /** Returns the sum of the {@link #size}s of a row's terms in a play. */
  public double size(int row, double[] play) {
    Row sum = terms[row];
    double size = 0;
    for (int k = 0; k < sum.size(); k++) {
      int j = sum.variables()[k];
      double value =
          layout.universal().get(j) ? Math.max(-bound(j, false), bound(j, true)) : play[j];
      size += size(sum.coefficients()[k], value);
    }
    return size;
  }
}
