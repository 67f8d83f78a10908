package org.orthant.internal.qip.form;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.orthant.internal.number.Euclid;
import org.orthant.internal.quantified.Inequality;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Turns a model into an {@link IntegerGame}. It finds finite bounds, gives each column a range of
 * whole numbers, and scales each row and the cost to whole coefficients. Continuous columns of the
 * last block that fit no {@link Grid} are left to an LP, the game's tail. A variable that no method
 * can treat exactly is refused by name.
 */
public final class Translation {
  /** The units of cost in one unit of an objective that an LP evaluates, where they fit. */
  private static final double TAIL_RESOLUTION = 1e10;

  private final Model model;
  private final Columns columns;
  private final List<Inequality> rows;
  private final List<Inequality> universalRows;
  private final Bounds bounds;
  private final Domains domains;
  private final boolean keepsLongRows;
  private final List<Inequality> tailRows = new ArrayList<>();
  private boolean emptyDomain;

  private Translation(Model model, boolean keepsLongRows) {
    this.keepsLongRows = keepsLongRows;
    this.model = model;
    columns = model.columns();
    rows = Inequality.of(model.rows());
    universalRows = Inequality.of(model.universalRows());
    bounds = new Bounds(model, rows, universalRows);
    domains = new Domains(columns.count());
  }

  /**
   * Returns the game, or nothing if the model has a continuous existential variable before its last
   * block, an existential variable that cannot be bounded, or numbers too long for 64 bits.
   */
  public static Optional<IntegerGame> of(Model model) {
    return translate(model, false);
  }

  /**
   * Returns the game as {@link #of} does, but accepts existential rows and costs with too many
   * digits for 64 bits. They are left to the tail, with the rows of the continuous columns.
   */
  public static Optional<IntegerGame> withLongRows(Model model) {
    return translate(model, true);
  }

  private static Optional<IntegerGame> translate(Model model, boolean keepsLongRows) {
    Translation translation = new Translation(model, keepsLongRows);
    translation.refuseInexactColumns();
    try {
      return translation.placeColumns() ? Optional.of(translation.build()) : Optional.empty();
    } catch (ArithmeticException tooLarge) {
      return Optional.empty();
    }
  }

  private void refuseInexactColumns() {
    int laterInteger = -1;
    int nearestInteger = -1;
    for (int j = columns.count() - 1; j >= 0; j--) {
      if (j + 1 < columns.count() && columns.isUniversal(j) != columns.isUniversal(j + 1)) {
        laterInteger = nearestInteger;
      }
      if (columns.isInteger(j)) {
        nearestInteger = j;
      } else if (bounds.isInUniversalRows(j) && !isFixed(j)) {
        throw refusal(
            j,
            "is continuous and stands in a universal row, which is solved only if such rows name none of your variables and your integers all come first in ORDER");
      } else if (columns.isUniversal(j) && laterInteger >= 0 && !isFixed(j)) {
        throw refusal(
            j,
            "is a continuous universal variable before the integer "
                + columns.name(laterInteger)
                + ", so its worst value need not be a bound; if that integer is decided first, put it earlier in ORDER");
      }
      if (columns.isUniversal(j) && (bounds.lower(j) == null || bounds.upper(j) == null)) {
        throw refusal(j, "is universal and unbounded; give it finite bounds");
      }
    }
  }

  private InputException refusal(int column, String reason) {
    return new InputException(
        model.name() + " cannot be solved exactly: " + columns.name(column) + " " + reason);
  }

  private boolean isFixed(int column) {
    Rational lower = bounds.lower(column);
    Rational upper = bounds.upper(column);
    return lower != null && upper != null && lower.compareTo(upper) >= 0;
  }

  private boolean placeColumns() {
    BitSet continuous = new BitSet();
    for (int j = 0; j < columns.count(); j++) {
      Rational lower = bounds.lower(j);
      Rational upper = bounds.upper(j);
      if (columns.isUniversal(j) && !continuous.isEmpty()) {
        return false;
      } else if (!columns.isInteger(j) && !columns.isUniversal(j) && !isFixed(j)) {
        continuous.set(j);
      } else if (lower == null || upper == null) {
        return false;
      } else {
        place(j, lower, upper);
      }
    }
    return continuous.isEmpty() || placeContinuous(continuous);
  }

  private void place(int column, Rational lower, Rational upper) {
    emptyDomain |= lower.compareTo(upper) > 0 && !isDerived(column);
    if (columns.isInteger(column)) {
      domains.setMultiples(column, lower, upper.max(lower), Rational.ONE);
    } else {
      domains.setEnds(column, lower, upper);
    }
  }

  private boolean isDerived(int column) {
    return !columns.lower().isFinite(column) || !columns.upper().isFinite(column);
  }

  private boolean placeContinuous(BitSet continuous) {
    List<Inequality> substituted = new ArrayList<>();
    for (Inequality row : rows) {
      substituted.add(domains.substitute(row));
    }
    Optional<Rational> step = Grid.step(continuous, bounds, substituted);
    for (int j = continuous.nextSetBit(0); j >= 0; j = continuous.nextSetBit(j + 1)) {
      Rational lower = bounds.lower(j);
      Rational upper = bounds.upper(j);
      if (lower != null && upper != null && step.isPresent()) {
        domains.setMultiples(j, lower, upper, step.get());
      } else if ((lower != null && upper != null) || columns.cost().get(j) == 0) {
        domains.setTail(j);
      } else {
        return false;
      }
    }
    return true;
  }

  private IntegerGame build() {
    List<IntegerRow> existential = convert(rows, keepsLongRows);
    existential.addAll(Parities.impliedBy(existential, domains));
    IntegerGame game =
        new IntegerGame(
            model,
            domains,
            existential,
            convert(universalRows, false),
            objective(),
            tailRows,
            true);
    for (int j = 0; j < columns.count() && game.mayForfeit() && !emptyDomain; j++) {
      if (columns.isUniversal(j) && (isDerived(j) || !(columns.isInteger(j) || isFixed(j)))) {
        throw refusal(j, "must be a bounded integer, as the uncertainty set can become empty");
      }
    }
    return game;
  }

  private List<IntegerRow> convert(List<Inequality> system, boolean mayBeLong) {
    List<IntegerRow> converted =
        new ArrayList<>(emptyDomain ? List.of(IntegerRow.CONTRADICTION) : List.of());
    for (Inequality row : system) {
      Inequality substituted = domains.substitute(row);
      if (domains.hasTail()
          && row.terms().stream().anyMatch(term -> domains.isTail(term.column()))) {
        tailRows.add(substituted);
        continue;
      }
      try {
        addWhole(substituted, converted);
      } catch (ArithmeticException tooLarge) {
        if (!mayBeLong) {
          throw tooLarge;
        }
        tailRows.add(substituted);
      }
    }
    return converted;
  }

  /** Adds a row in whole numbers, unless the bounds imply it. */
  private void addWhole(Inequality row, List<IntegerRow> converted) {
    Rational factor = commonDenominator(row);
    IntegerRow scaled = scale(row, factor);
    Rational limit = row.limit().multiply(factor).floor();
    if (limit.compareTo(Rational.of(extreme(scaled, -1))) < 0) {
      converted.add(IntegerRow.CONTRADICTION);
    } else if (limit.compareTo(Rational.of(extreme(scaled, 1))) < 0) {
      converted.add(reduce(scaled, limit.longValue()));
    }
  }

  private static Rational commonDenominator(Inequality row) {
    BigInteger denominator = BigInteger.ONE;
    for (Term term : row.terms()) {
      if (!term.coefficient().isInteger()) {
        denominator = Euclid.lcm(denominator, term.coefficient().denominator());
      }
    }
    return Rational.of(denominator);
  }

  private IntegerRow scale(Inequality row, Rational factor) {
    int[] named = new int[row.size()];
    long[] coefficients = new long[row.size()];
    for (int k = 0; k < coefficients.length; k++) {
      named[k] = row.column(k);
      coefficients[k] = Domains.toLong(row.coefficient(k).multiply(factor));
    }
    return new IntegerRow(named, coefficients, 0);
  }

  /** Returns a row's greatest activity, or with sign -1 its least. */
  private long extreme(IntegerRow row, int sign) {
    long sum = 0;
    long size = 0;
    for (int k = 0; k < row.size(); k++) {
      long atLower = Math.multiplyExact(row.coefficients()[k], domains.lower(row.columns()[k]));
      long atUpper = Math.multiplyExact(row.coefficients()[k], domains.upper(row.columns()[k]));
      size = Math.addExact(size, Math.max(Math.absExact(atLower), Math.absExact(atUpper)));
      sum += sign > 0 ? Math.max(atLower, atUpper) : Math.min(atLower, atUpper);
    }
    return size < IntegerGame.LARGEST ? sum : Domains.toLong(Rational.of(size));
  }

  /** Divides a row by the greatest common divisor of its coefficients. */
  private static IntegerRow reduce(IntegerRow row, long limit) {
    long divisor = Math.max(1, IntegerRow.divisor(0, row.coefficients(), 0, row.size()));
    long[] coefficients = row.coefficients().clone();
    for (int k = 0; k < coefficients.length; k++) {
      coefficients[k] /= divisor;
    }
    return new IntegerRow(row.columns(), coefficients, Math.floorDiv(limit, divisor));
  }

  private IntegerGame.Objective objective() {
    try {
      return objective(false);
    } catch (ArithmeticException tooLarge) {
      if (!keepsLongRows) {
        throw tooLarge;
      }
      return objective(true);
    }
  }

  /** Scales the costs to whole numbers, but for those that are left to the tail. */
  private IntegerGame.Objective objective(boolean allInTail) {
    Rational sign = Rational.of(model.sense().sign());
    List<Term> costs = new ArrayList<>();
    double tailSize = 0;
    for (int j = 0; j < columns.count(); j++) {
      Rational lower = bounds.lower(j);
      Rational upper = bounds.upper(j);
      if (columns.cost().get(j) != 0 && !domains.isTail(j) && !allInTail) {
        costs.add(new Term(j, columns.cost().exact(j).multiply(sign)));
      } else if (lower != null && upper != null) {
        tailSize += Math.abs(columns.cost().get(j)) * lower.abs().max(upper.abs()).doubleValue();
      }
    }
    Inequality terms = domains.substitute(new Inequality("cost", costs, Rational.ZERO));
    Rational factor = commonDenominator(terms);
    long divisor = IntegerRow.divisor(0, scale(terms, factor).coefficients(), 0, costs.size());
    factor = factor.divide(Rational.of(Math.max(1, divisor)));
    long margin = 0;
    if (tailSize > 0) {
      factor = factor.multiply(Rational.of(Math.max(1, divisor)));
      factor = refine(factor, scale(terms, factor), tailSize);
      margin = Domains.toLong(Rational.ofBinary(Math.ceil(2 * tailSize * factor.doubleValue())));
    }
    IntegerRow cost = scale(terms, factor);

    return new IntegerGame.Objective(
        cost,
        factor,
        terms.limit().negate(),
        extreme(cost, -1) - margin,
        extreme(cost, 1) + margin,
        tailSize > 0);
  }

  /** Returns a multiple of the cost's scale that is fine enough to hold an LP's optimum. */
  private Rational refine(Rational factor, IntegerRow cost, double tailSize) {
    double refinement = Math.ceil(TAIL_RESOLUTION / factor.doubleValue());
    double size = Math.max(extreme(cost, 1), -extreme(cost, -1)) + tailSize * factor.doubleValue();
    double room = Math.floor((double) IntegerGame.LARGEST / 8 / size);
    if (room < refinement / 100 && size > 0) {
      throw new ArithmeticException("the objective's range is too wide for its resolution");
    }
    return factor.multiply(Rational.of((long) Math.max(1, Math.min(refinement, room))));
  }
}
