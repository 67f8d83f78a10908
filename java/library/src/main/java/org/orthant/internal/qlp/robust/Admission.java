package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.orthant.internal.milp.Conditioning;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/** Says which games are robust ones, and refuses those for which the methods would not be exact. */
public final class Admission {
  /** Floating point is tried if the costs are within this factor of each other. */
  private static final double COST_SPREAD = 1e5;

  /** It also needs the factors of products, and the bounds of the adversary, within this of 1. */
  private static final double LARGEST_FACTOR = 1e6;

  /** A smaller gap than this is beyond floating point. */
  private static final double FINEST_FLOATING_GAP = 5e-10;

  private Admission() {}

  /** Returns whether only this solver can take a game, or say why nothing can. */
  public static boolean needs(Model model) {
    Columns columns = model.columns();
    Rows rows = model.universalRows();
    return model.hasUncertainCoefficients()
        || (dependence(model).isEmpty()
            && lateInteger(model) < 0
            && IntStream.range(0, rows.coefficients().size())
                .map(rows::column)
                .anyMatch(j -> isRange(columns, j)));
  }

  /** Returns whether a QIP is a robust game whose recourse is more than one column for the cost. */
  public static boolean suits(Model model) {
    Columns columns = model.columns();
    return dependence(model).isEmpty()
        && lateInteger(model) < 0
        && hasStatedBox(model)
        && recourse(columns).filter(j -> isRange(columns, j)).count() > 1;
  }

  /** Returns whether each universal column has finite bounds of its own that do not cross. */
  private static boolean hasStatedBox(Model model) {
    Columns columns = model.columns();
    return IntStream.range(0, columns.count())
        .filter(columns::isUniversal)
        .mapToDouble(j -> columns.upper().get(j) - columns.lower().get(j))
        .allMatch(width -> width >= 0 && Double.isFinite(width));
  }

  /** Returns whether all our columns come before the adversary's. */
  static boolean isStatic(Model model) {
    return recourse(model.columns()).findAny().isEmpty();
  }

  /** Returns our columns that follow a move of the adversary. */
  private static IntStream recourse(Columns columns) {
    return IntStream.range(0, columns.count())
        .dropWhile(j -> !columns.isUniversal(j))
        .filter(j -> !columns.isUniversal(j));
  }

  private static boolean isRange(Columns columns, int j) {
    return !columns.isInteger(j) && columns.lower().get(j) < columns.upper().get(j);
  }

  /** Returns the first integer of ours that follows a move of the adversary, or -1. */
  private static int lateInteger(Model model) {
    return recourse(model.columns()).filter(model.columns()::isInteger).findFirst().orElse(-1);
  }

  /** Returns in words the first universal row that names one of our columns, if there is one. */
  private static Optional<String> dependence(Model model) {
    Rows rows = model.universalRows();
    for (int i = 0; i < rows.count(); i++) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        if (!model.columns().isUniversal(rows.column(k))) {
          return Optional.of(
              "the universal row %s names your variable %s"
                  .formatted(rows.name(i), model.columns().name(rows.column(k))));
        }
      }
    }
    return Optional.empty();
  }

  private static List<Product> products(Model model) {
    List<Product> products = new ArrayList<>(model.products());
    model
        .uncertainCoefficients()
        .forEach(
            term ->
                products.add(
                    new Product(term.factor(), List.of(term.universal(), term.existential()))));
    return products;
  }

  /** Refuses a game whose cost might not be convex in the adversary's moves. */
  static void require(Model model) {
    Columns columns = model.columns();
    for (Product product : products(model)) {
      if (columns.isUniversal(product.columns().get(0))) {
        String universal = columns.name(product.columns().get(0));
        String existential = columns.name(product.columns().get(1));
        throw refusal(
            model,
            "%s multiplies %s, which is set later, so the worst %s can lie anywhere in its range. If %s is decided first, put it earlier in ORDER. If %s has few values, give each a binary universal variable and a copy of %s that is zero unless that value is chosen"
                .formatted(universal, existential, universal, existential, universal, existential));
      }
    }
    int late = lateInteger(model);
    if (late >= 0) {
      throw refusal(
          model,
          "%s is an integer that follows the adversary, and uncertain coefficients need continuous recourse. If %s is decided first, put it earlier in ORDER. If the adversary is binary, write each product as a new variable with four linear rows"
              .formatted(columns.name(late), columns.name(late)));
    }
    Optional<String> dependence = dependence(model);
    if (dependence.isPresent()) {
      throw refusal(
          model,
          dependence.get()
              + ", and uncertain coefficients need a fixed uncertainty set. Where your variable switches a deviation off, drop it from that row and multiply the deviation by it in your own rows");
    }
  }

  private static InputException refusal(Model model, String reason) {
    return new InputException(model.name() + " cannot be solved exactly: " + reason);
  }

  static boolean mayUseFloatingPoint(Options options) {
    return !options.exact() && options.gap() >= FINEST_FLOATING_GAP;
  }

  /** Returns the greatest cost that is well scaled beside the least one. */
  static Rational dearestPrice(Rational least) {
    return least
        .multiply(Rational.ofDecimal(COST_SPREAD / 2))
        .min(Rational.ofDecimal(LARGEST_FACTOR));
  }

  /** Returns whether a game is free of the numbers that let tolerances change an answer. */
  static boolean isWellScaled(Model model) {
    Numbers costs = model.columns().cost();
    List<Rational> prices = new ArrayList<>();
    IntStream.range(0, costs.size()).forEach(j -> prices.add(costs.exact(j)));
    model.products().forEach(product -> prices.add(product.coefficient()));
    return isWellScaled(model, prices);
  }

  /** Returns whether it would be with other coefficients in its objective. */
  static boolean isWellScaled(Model model, List<Rational> prices) {
    var sizes =
        prices.stream()
            .mapToDouble(price -> Math.abs(price.doubleValue()))
            .filter(price -> price > 0)
            .summaryStatistics();
    return Conditioning.doubtOfConstraints(model).isEmpty()
        && sizes.getMax() <= COST_SPREAD * sizes.getMin()
        && sizes.getMax() <= LARGEST_FACTOR
        && sizes.getMin() * COST_SPREAD >= 1
        && products(model).stream()
            .allMatch(product -> isModerate(product.coefficient().doubleValue()))
        && IntStream.range(0, model.columns().count())
            .filter(model.columns()::isUniversal)
            .allMatch(
                j ->
                    isModerate(model.columns().lower().get(j))
                        && isModerate(model.columns().upper().get(j)));
  }

  private static boolean isModerate(double number) {
    double size = Math.abs(number);
    return size == 0
        || Double.isInfinite(size)
        || (size <= LARGEST_FACTOR && size * LARGEST_FACTOR >= 1);
  }
}
