package org.orthant.internal.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseMatrixTest {
  @Test
  void itAgreesWithADenseMatrix() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int width = random.nextInt(12);
      double[][] dense = new double[random.nextInt(12)][];
      SparseMatrix rows = new SparseMatrix(0, 0);
      for (int i = 0; i < dense.length; i++) {
        dense[i] = random.ints(width, -1, 3).asDoubleStream().toArray();
        rows.addLine(dense[i]);
      }
      SparseMatrix columns = rows.transpose(width);
      double[] x = random.ints(width, -9, 9).asDoubleStream().toArray();
      double[] expected = new double[dense.length];
      double[] byColumns = new double[dense.length];
      for (int j = 0; j < width; j++) {
        columns.addTo(byColumns, j, x[j]);
        for (int i = 0; i < dense.length; i++) {
          expected[i] += dense[i][j] * x[j];
        }
      }
      assertEquals(rows.size(), columns.size());
      assertArrayEquals(expected, byColumns);
      assertArrayEquals(
          expected, IntStream.range(0, rows.count()).mapToDouble(i -> rows.dot(i, x)).toArray());
    }
  }

  @Test
  void arraysThatDisagreeAreRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () -> new SparseMatrix(new int[] {0, 2}, new int[1], new double[1]));
  }
}
