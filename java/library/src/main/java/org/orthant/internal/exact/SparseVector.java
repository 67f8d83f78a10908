package org.orthant.internal.exact;

import java.math.BigInteger;

/** The nonzero entries of an integer vector, each index at most once. Never changed once made. */
public record SparseVector(int[] indices, BigInteger[] values) {

  int size() {
    return indices.length;
  }

  public BigInteger dot(BigInteger[] dense) {
    BigInteger sum = BigInteger.ZERO;
    for (int k = 0; k < indices.length; k++) {
      if (dense[indices[k]].signum() != 0) {
        sum = sum.add(values[k].multiply(dense[indices[k]]));
      }
    }
    return sum;
  }

  /** Subtracts {@code factor} times this from a dense vector. */
  void subtractFrom(BigInteger[] dense, BigInteger factor) {
    if (factor.signum() != 0) {
      for (int k = 0; k < indices.length; k++) {
        dense[indices[k]] = dense[indices[k]].subtract(values[k].multiply(factor));
      }
    }
  }

  /** Returns the entries whose index has a place, which is not negative, moved to that place. */
  SparseVector select(int[] places) {
    int count = 0;
    for (int index : indices) {
      count += places[index] < 0 ? 0 : 1;
    }
    SparseVector chosen = new SparseVector(new int[count], new BigInteger[count]);
    for (int k = indices.length - 1; k >= 0; k--) {
      if (places[indices[k]] >= 0) {
        chosen.indices[--count] = places[indices[k]];
        chosen.values[count] = values[k];
      }
    }
    return chosen;
  }

  /** Returns the columns of a matrix that is given by its rows. */
  static SparseVector[] transpose(SparseVector[] rows, int width) {
    int[] counts = new int[width];
    for (SparseVector row : rows) {
      for (int j : row.indices) {
        counts[j]++;
      }
    }
    SparseVector[] columns = new SparseVector[width];
    for (int j = 0; j < width; j++) {
      columns[j] = new SparseVector(new int[counts[j]], new BigInteger[counts[j]]);
    }
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k < rows[i].size(); k++) {
        int j = rows[i].indices[k];
        columns[j].indices[--counts[j]] = i;
        columns[j].values[counts[j]] = rows[i].values[k];
      }
    }
    return columns;
  }
}
