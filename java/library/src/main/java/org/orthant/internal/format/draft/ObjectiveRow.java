package org.orthant.internal.format.draft;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.model.Product;
import org.orthant.number.Rational;

/**
 * Moves a bilinear objective out of the row that defines it. Model libraries write {@code min t}
 * with one row {@code a t + f(x) = b}, where t is free and stands nowhere else. That is the
 * objective {@code (b - f(x)) / a}, and neither the row nor t is needed.
 */
final class ObjectiveRow {
  private ObjectiveRow() {}

  /** Rewrites the draft if its only row with products is of this kind. */
  static void absorb(ModelDraft draft) {
    int[] quadratic =
        IntStream.range(0, draft.rows.size())
            .filter(i -> draft.rows.get(i).products != null)
            .toArray();
    if (quadratic.length != 1 || draft.rows.get(quadratic[0]).condition != null) {
      return;
    }
    int index = quadratic[0];
    ModelDraft.Row row = draft.rows.get(index);
    Map<Integer, Rational> terms = draft.entries.termsOf(index);
    for (Map.Entry<Integer, Rational> term : terms.entrySet()) {
      ModelDraft.Column defined = draft.columns.get(term.getKey());
      if (term.getValue().isZero() || !isOnlyDefined(draft, term.getKey(), index)) {
        continue;
      }
      // The objective pushes the row's activity against one side, which must be there to stop it.
      Rational price = NumberScanner.exact(defined.cost).divide(term.getValue());
      Number side = price.signum() == draft.sense.sign() ? row.lower : row.upper;
      if (!ModelDraft.isInfinite(side) && row.lower.doubleValue() <= row.upper.doubleValue()) {
        substitute(draft, index, terms, price, NumberScanner.exact(side));
        defined.line = 0;
        return;
      }
    }
  }

  private static boolean isOnlyDefined(ModelDraft draft, int j, int row) {
    ModelDraft.Column column = draft.columns.get(j);
    boolean free =
        column.lower != null
            && column.lower.doubleValue() < 0
            && ModelDraft.isInfinite(column.lower)
            && (column.upper == null
                || (column.upper.doubleValue() > 0 && ModelDraft.isInfinite(column.upper)));
    return free
        && column.cost.doubleValue() != 0
        && !column.integer
        && !column.semicontinuous
        && !draft.entries.mentionsOutside(j, row)
        && !isFactor(j, draft.products)
        && !isFactor(j, productsOf(draft.rows.get(row)));
  }

  private static boolean isFactor(int column, List<Product> products) {
    return products.stream().anyMatch(product -> product.columns().contains(column));
  }

  private static List<Product> productsOf(ModelDraft.Row row) {
    return row.products == null ? List.of() : row.products;
  }

  /** Adds {@code price (side - activity)}, which is zero at the optimum, to the objective. */
  private static void substitute(
      ModelDraft draft, int index, Map<Integer, Rational> terms, Rational price, Rational side) {
    draft.constant = draft.constant.add(price.multiply(side));
    terms.forEach((j, value) -> draft.columns.get(j).addCost(price.multiply(value).negate()));
    for (Product product : productsOf(draft.rows.remove(index))) {
      draft.products.add(
          new Product(price.multiply(product.coefficient()).negate(), product.columns()));
    }
    draft.entries.removeRow(index);
  }
}
