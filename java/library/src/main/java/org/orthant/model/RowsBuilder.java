package org.orthant.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;

/**
 * One row system of an {@link IndexedBuilder}. Entries may come in any order, and those at one
 * place are added up exactly.
 */
public final class RowsBuilder {
  private final IntSupplier columnCount;
  private final List<String> names = new ArrayList<>();
  private final PackedNumbers lower = new PackedNumbers(0);
  private final PackedNumbers upper = new PackedNumbers(0);
  private final Triplets entries = new Triplets();

  RowsBuilder(IntSupplier columnCount) {
    this.columnCount = columnCount;
  }

  /** Returns the number of rows so far. */
  public int count() {
    return names.size();
  }

  /** Adds a row with no entries and returns its number. Either bound may be infinite. */
  public int add(String name, Number lowerBound, Number upperBound) {
    Ranges.requireBounds(lowerBound, upperBound);
    names.add(name);
    lower.addZero();
    upper.addZero();
    setLower(count() - 1, lowerBound);
    setUpper(count() - 1, upperBound);
    return count() - 1;
  }

  /**
   * Adds a copy of a row of another model, with the same column numbers, and returns its number.
   */
  public int add(Rows rows, int row) {
    int copy = add(rows.name(row), rows.lower().number(row), rows.upper().number(row));
    for (int k = rows.start(row); k < rows.end(row); k++) {
      addEntry(copy, rows.column(k), rows.coefficients().number(k));
    }
    return copy;
  }

  /** Sets a row's lower bound. */
  public void setLower(int row, Number bound) {
    Ranges.setBound(lower, row, bound, -1);
  }

  /** Sets a row's upper bound. */
  public void setUpper(int row, Number bound) {
    Ranges.setBound(upper, row, bound, 1);
  }

  /** Adds {@code value} times a column to a row. */
  public void addEntry(int row, int column, double value) {
    Ranges.requireCoefficient(value);
    requirePlace(row, column);
    entries.add(row, column, value);
  }

  /** Adds {@code value} times a column to a row, keeping a rational or a big decimal exactly. */
  public void addEntry(int row, int column, Number value) {
    Ranges.requireCoefficient(value);
    requirePlace(row, column);
    entries.add(row, column, value);
  }

  private void requirePlace(int row, int column) {
    Objects.checkIndex(row, count());
    Objects.checkIndex(column, columnCount.getAsInt());
  }

  Rows build() {
    Triplets.ByRows matrix = entries.byRows(count());
    return new Rows(
        names, lower.copy(), upper.copy(), matrix.starts(), matrix.columns(), matrix.values());
  }
}
