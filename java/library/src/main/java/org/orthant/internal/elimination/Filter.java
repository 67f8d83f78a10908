package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.exact.DenseSimplex;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.run.Run;

/** A floating-point LP over the facets found so far, which guesses whether they imply a row. */
final class Filter {
  /** The side of every row in {@link Polar}'s form, less what rounding may take from a minimum. */
  private static final double FLOOR = -1 - 1e-9;

  private final List<DerivedRow> rows;
  private final Polar polar;

  /** The columns that the rows mention, ascending. */
  private final int[] columns;

  private final DenseSimplex simplex;

  Filter(List<DerivedRow> rows, Polar polar, Run run) {
    this.rows = rows;
    this.polar = polar;
    columns =
        rows.stream()
            .flatMapToInt(row -> Arrays.stream(row.form.columns))
            .distinct()
            .sorted()
            .toArray();
    double[] lower = new double[columns.length];
    double[] upper = new double[columns.length];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    simplex = new DenseSimplex(lower, upper, run);
  }

  boolean hasRoomFor(int facets) {
    return (long) facets * columns.length <= EliminationTuning.MOST_FILTER_ENTRIES;
  }

  /** Returns whether a list of facets, which only ever grows, seems to imply a row. */
  boolean seemsImplied(int row, List<Integer> facets) {
    for (int facet : facets.subList(simplex.rowCount(), facets.size())) {
      simplex.addRow(places(facet), polar.points[facet], -1, Double.POSITIVE_INFINITY);
    }
    double[] costs = new double[columns.length];
    int[] places = places(row);
    for (int k = 0; k < places.length; k++) {
      costs[places[k]] = polar.points[row][k];
    }
    return simplex.minimize(costs, FLOOR);
  }

  /** Returns the places in the list of the facets that seemed to imply the row. */
  int[] support() {
    return simplex.tightRows();
  }

  /** Returns a ray that seemed to cross the row before any facet. */
  BigInteger[] ray(int width) {
    double largest = 0;
    for (int k = 0; k < columns.length; k++) {
      largest = Math.max(largest, Math.abs(simplex.value(k)));
    }
    BigInteger[] ray = Fractions.zeros(width);
    for (int k = 0; k < columns.length; k++) {
      ray[columns[k]] = BigInteger.valueOf(Math.round(simplex.value(k) / largest * 0x1p52));
    }
    return ray;
  }

  private int[] places(int row) {
    int[] own = rows.get(row).form.columns;
    int[] places = new int[own.length];
    Arrays.setAll(places, k -> Arrays.binarySearch(columns, own[k]));
    return places;
  }
}
