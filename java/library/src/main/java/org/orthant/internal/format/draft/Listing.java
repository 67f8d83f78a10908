package org.orthant.internal.format.draft;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.model.Product;
import org.orthant.model.Sense;
import org.orthant.number.Rational;

/**
 * The view of a model that a writer walks through. The model need not be in memory, so a writer can
 * stream one far larger than the heap. Its names are distinct and already legal in the format.
 */
public interface Listing {
  /** What is not a row or a column. */
  record Head(
      String name,
      String objectiveName,
      Sense sense,
      Rational constant,
      List<Product> products,
      long columnCount,
      long rowCount) {}

  /** A column without its entries. */
  record Column(
      String name,
      Number lower,
      Number upper,
      Number cost,
      boolean integer,
      boolean semicontinuous,
      boolean universal) {}

  /** A row without its entries. An indicator row holds where its switch has the given value. */
  record Row(
      String name,
      Number lower,
      Number upper,
      boolean universal,
      @Nullable String switchName,
      boolean switchValue) {}

  /** Receives entries, each under the name of its column or of its row. */
  @FunctionalInterface
  interface Terms {
    void add(String name, Number value) throws IOException;
  }

  Head head();

  Column column(long column);

  Row row(long row);

  void listRow(long row, Terms terms) throws IOException;

  /** Returns a row's products, which only a game has. */
  default List<Product> products(long row) {
    return List.of();
  }

  void listColumn(long column, Terms terms) throws IOException;
}
