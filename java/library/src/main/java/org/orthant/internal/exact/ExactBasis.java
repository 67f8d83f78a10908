package org.orthant.internal.exact;

import java.math.BigInteger;
import java.util.Arrays;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.run.Run;

/**
 * A basis of an {@link ExactLp}, factorised for exact solves.
 *
 * <p>A row whose activity is basic constrains nothing, since that activity can be computed last. So
 * only the <em>kernel</em> is factorised: the square matrix of the basic columns in the other rows.
 * Vectors have one entry for each column and then one for each row.
 */
final class ExactBasis {
  private final ExactLp lp;
  private final Run run;
  private final int[] basicColumns;
  private final int[] tightRows;
  private final SparseVector[] kernel;
  private final ModularLu lu;

  private ExactBasis(ExactLp lp, PrimeField field, Run run) {
    this.lp = lp;
    this.run = run;
    int[] places = new int[lp.columnCount()];
    int[] chosen = new int[Math.max(lp.columnCount(), lp.rowCount())];
    int count = 0;
    for (int j = 0; j < places.length; j++) {
      places[j] = lp.columns.get(j).status == Clp.BASIC ? count : -1;
      if (places[j] >= 0) {
        chosen[count++] = j;
      }
    }
    basicColumns = Arrays.copyOf(chosen, count);
    count = 0;
    for (int i = 0; i < lp.rowCount(); i++) {
      if (lp.activities.get(i).status != Clp.BASIC) {
        chosen[count++] = i;
      }
    }
    tightRows = Arrays.copyOf(chosen, count);
    kernel = new SparseVector[count];
    for (int k = 0; k < count; k++) {
      kernel[k] = lp.rows.get(tightRows[k]).select(places);
    }
    lu = new ModularLu(kernel, basicColumns.length, field, run);
  }

  /** Factorises statuses that are known to name a basis. */
  static ExactBasis of(ExactLp lp, Run run) {
    for (PrimeField field = PrimeField.FIRST; ; field = field.next()) {
      ExactBasis basis = new ExactBasis(lp, field, run);
      if (basis.isRegular()) {
        return basis;
      }
    }
  }

  /** Factorises any statuses, after swapping dependent columns for the activities of rows. */
  static ExactBasis repaired(ExactLp lp, Run run) {
    ExactBasis basis = new ExactBasis(lp, PrimeField.FIRST, run);
    if (basis.isRegular()) {
      return basis;
    }
    for (int k = 0; k < basis.basicColumns.length; k++) {
      if (!basis.lu.pivotColumns.get(k)) {
        lp.columns.get(basis.basicColumns[k]).status = Clp.AT_LOWER;
      }
    }
    for (int k = 0; k < basis.tightRows.length; k++) {
      if (!basis.lu.pivotRows.get(k)) {
        lp.activities.get(basis.tightRows[k]).status = Clp.BASIC;
      }
    }
    return of(lp, run);
  }

  private boolean isRegular() {
    return lu.rank() == basicColumns.length && lu.rank() == tightRows.length;
  }

  /** Extends values of the nonbasic variables, with zeros for the others, to satisfy every row. */
  Fractions complete(BigInteger[] nonbasic, BigInteger denominator) {
    int width = lp.columnCount();
    BigInteger[] rightSide = new BigInteger[kernel.length];
    for (int k = 0; k < kernel.length; k++) {
      int i = tightRows[k];
      rightSide[k] = nonbasic[width + i].subtract(lp.rows.get(i).dot(nonbasic));
    }
    Fractions basic = new Lifting(kernel, rightSide, lu.field, lu::solve, run).solve();
    BigInteger[] values = times(nonbasic, basic.denominator());
    for (int k = 0; k < kernel.length; k++) {
      values[basicColumns[k]] = basic.numerator(k);
    }
    for (int i = 0; i < lp.rowCount(); i++) {
      if (lp.activities.get(i).status == Clp.BASIC) {
        run.throwIfStopped();
        values[width + i] = lp.rows.get(i).dot(values);
      }
    }
    return new Fractions(values, denominator.multiply(basic.denominator()));
  }

  /** Adds the multiples of the rows to the costs that make those of the basic variables zero. */
  Fractions reduce(Fractions costs) {
    int width = lp.columnCount();
    BigInteger[] reduced = costs.numerators();
    for (int i = 0; i < lp.rowCount(); i++) {
      lp.rows.get(i).subtractFrom(reduced, reduced[width + i].negate());
      reduced[width + i] = BigInteger.ZERO;
    }
    BigInteger[] rightSide = new BigInteger[kernel.length];
    for (int k = 0; k < kernel.length; k++) {
      rightSide[k] = reduced[basicColumns[k]];
    }
    SparseVector[] transposed = SparseVector.transpose(kernel, kernel.length);
    Fractions duals =
        new Lifting(transposed, rightSide, lu.field, lu::solveTransposed, run).solve();
    reduced = times(reduced, duals.denominator());
    for (int k = 0; k < kernel.length; k++) {
      run.throwIfStopped();
      lp.rows.get(tightRows[k]).subtractFrom(reduced, duals.numerator(k));
      reduced[width + tightRows[k]] = duals.numerator(k);
    }
    return new Fractions(reduced, costs.denominator().multiply(duals.denominator()));
  }

  private static BigInteger[] times(BigInteger[] values, BigInteger factor) {
    BigInteger[] products = new BigInteger[values.length];
    for (int k = 0; k < values.length; k++) {
      products[k] = values[k].multiply(factor);
    }
    return products;
  }
}
