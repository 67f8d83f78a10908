package org.orthant.internal.qlp.robust.reply;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.robust.form.GameColumn;
import org.orthant.internal.qlp.robust.form.GameRow;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Bounds the cost on a cell by one LP of the recourse's size. It prepares for one point t, and
 * makes up for each coordinate's distance from t along a direction that never meets a bound (Chen,
 * Sim, Sun and Zhang, "A linear decision-based approximation approach to stochastic programming").
 *
 * <p>If a unit rise of coordinate k can always be made up at the price {@code P}, and a unit fall
 * at {@code Q}, the cost at u is at most that at t plus {@code P (u - t)+ + Q (t - u)+} for each k.
 * That term is convex in u, so its chord lies above it, and the chord is linear in t. The LP
 * chooses t so that the worst case of all this is least. The prices come from LPs over the
 * recourse's recession cone, so none is guessed. Where one is infinite, t stays on the safe side of
 * the cell.
 *
 * <p>This is the dual of McCormick's relaxation of the bilinear program for the worst reply.
 */
final class DeflectionLp implements AutoCloseable {
  private final RobustGame game;
  private final Cell box;
  private final EditableLp lp;

  /** By coordinate, whether a rise and a fall can be made up. */
  private final boolean[] canRise;

  private final boolean[] canFall;

  /** By coordinate, the chord's slope as a form in the LP's columns. */
  private final Polynomial[] slopes;

  /** By coordinate, the multipliers of the cell's upper and lower bound, and the row of both. */
  private final int[] atUpper;

  private final int[] atLower;
  private final int[] slopeRows;

  DeflectionLp(RobustGame game, Rational[] move, boolean exact, Run run) {
    this.game = game;
    box = game.set().box();
    int n = box.size();
    canRise = new boolean[n];
    canFall = new boolean[n];
    slopes = new Polynomial[n];
    atUpper = new int[n];
    atLower = new int[n];
    slopeRows = new int[n];
    lp = EditableLp.lenient(exact);
    try (EditableLp cone = EditableLp.strict(exact)) {
      addRecourse(cone, move, true);
      addRecourse(lp, move, false);
      Polynomial.Sum[] charges = addPrices();
      for (int k = 0; k < n; k++) {
        addChord(k, price(cone, k, 1, run), price(cone, k, -1, run), charges[k].build());
      }
    } catch (RuntimeException failure) {
      lp.close();
      throw failure;
    }
  }

  /** Adds the game's columns under their own numbers, the rows and the cost. */
  private void addRecourse(EditableLp target, Rational[] move, boolean directions) {
    Polynomial[] terms = new Polynomial[game.columnCount()];
    for (int j = 0; j < terms.length; j++) {
      GameColumn column = game.column(j);
      if (column.stage() == 0 || column.isUniversal()) {
        target.addColumn(Rational.ZERO, Rational.ZERO);
      } else {
        target.addColumn(side(column.lower(), directions), side(column.upper(), directions));
      }
      terms[j] = column.stage() == 0 ? Polynomial.of(move[j]) : Polynomial.variable(j);
    }
    for (GameRow row : game.rows()) {
      if (row.moved() > 0) {
        target.addRow(
            given(row.terms(), terms, directions),
            side(row.lower(), directions),
            side(row.upper(), directions));
      }
    }
    target.addCost(given(game.cost(), terms, directions));
  }

  private static @Nullable Rational side(@Nullable Rational side, boolean directions) {
    return directions ? RobustGame.zeroIfFinite(side) : side;
  }

  private static Polynomial given(Polynomial form, Polynomial[] terms, boolean directions) {
    Polynomial linear = form.substitute(j -> terms[j]);
    return directions ? linear.plus(linear.constant().negate()) : linear;
  }

  /** Returns the price of making up a unit step of a coordinate, or null if it cannot be. */
  private @Nullable Rational price(EditableLp cone, int k, int direction, Run run) {
    cone.fix(game.columnOfCoordinate(k), Rational.of(direction));
    Rational price = cone.solve(run) == Status.OPTIMAL ? cone.exactObjective() : null;
    cone.fix(game.columnOfCoordinate(k), Rational.ZERO);
    return price;
  }

  /** Adds the multipliers of the set's rows, and returns what they charge each coordinate. */
  private Polynomial.Sum[] addPrices() {
    Polynomial.Sum[] charges = new Polynomial.Sum[box.size()];
    Arrays.setAll(charges, k -> new Polynomial.Sum());
    for (Polynomial slack : game.set().slacks(Polynomial::variable)) {
      int price = lp.addColumn(Rational.ZERO, null);
      lp.setCost(price, slack.constant());
      for (int t = 0; t < slack.size() && slack.monomial(t).degree() > 0; t++) {
        charges[slack.monomial(t).factor(0)].add(slack.coefficient(t).negate(), Monomial.of(price));
      }
    }
    return charges;
  }

  /** Where only one price is finite, the term is linear on the side that t leaves for u. */
  private void addChord(
      int k, @Nullable Rational rise, @Nullable Rational fall, Polynomial charge) {
    canRise[k] = rise != null;
    canFall[k] = fall != null;
    Rational up = rise != null ? rise : fall != null ? fall.negate() : Rational.ZERO;
    Rational down = fall != null ? fall : up.negate();
    Polynomial target = Polynomial.variable(game.columnOfCoordinate(k));
    Polynomial lowEnd = target.plus(box.lower(k).negate()).times(down);
    Polynomial highEnd = target.negate().plus(box.upper(k)).times(up);
    slopes[k] =
        box.isFixed(k) ? Polynomial.ZERO : highEnd.minus(lowEnd).times(box.width(k).reciprocal());
    lp.addCost(lowEnd.minus(slopes[k].times(box.lower(k))));
    atUpper[k] = lp.addColumn(Rational.ZERO, null);
    atLower[k] = lp.addColumn(Rational.ZERO, null);
    Polynomial multipliers = Polynomial.variable(atUpper[k]).minus(Polynomial.variable(atLower[k]));
    slopeRows[k] =
        lp.addRow(multipliers.plus(charge).minus(slopes[k]), Rational.ZERO, Rational.ZERO);
  }

  /**
   * Returns a number that the cost does not exceed in a cell. It is infinite if this method has
   * none, and minus infinity if the cell has no legal play.
   */
  double bound(Cell cell, Run run) {
    for (int k = 0; k < box.size(); k++) {
      if (!canRise[k] && !canFall[k] && !cell.isFixed(k)) {
        return Double.POSITIVE_INFINITY;
      }
      lp.setBounds(
          game.columnOfCoordinate(k),
          canRise[k] ? box.lower(k) : cell.upper(k),
          canFall[k] ? box.upper(k) : cell.lower(k));
      lp.setCost(atUpper[k], cell.upper(k));
      lp.setCost(atLower[k], cell.lower(k).negate());
    }
    return switch (lp.solve(run)) {
      case OPTIMAL -> lp.objective();
      case UNBOUNDED ->
          game.set().anyIn(cell, run) == null ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /** Returns the point of the set at which the last finite bound is attained. */
  double[] criticalPoint() {
    double[] duals = lp.duals();
    return Arrays.stream(slopeRows).mapToDouble(row -> duals[row]).toArray();
  }

  @Override
  public void close() {
    lp.close();
  }
}
