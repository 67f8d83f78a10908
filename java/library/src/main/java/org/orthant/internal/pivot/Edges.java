package org.orthant.internal.pivot;

import java.util.Arrays;
import org.orthant.model.Rows;

/** A matrix's nonzeros as the edges of a graph, row by row. Each call makes a new array. */
public final class Edges {
  private Edges() {}

  public static int[] rows(Rows matrix) {
    int[] rows = new int[matrix.coefficients().size()];
    for (int i = 0; i < matrix.count(); i++) {
      Arrays.fill(rows, matrix.start(i), matrix.end(i), i);
    }
    return rows;
  }

  public static int[] columns(Rows matrix) {
    int[] columns = new int[matrix.coefficients().size()];
    Arrays.setAll(columns, matrix::column);
    return columns;
  }

  public static float[] values(Rows matrix) {
    float[] values = new float[matrix.coefficients().size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = (float) matrix.coefficients().get(k);
    }
    return values;
  }
}
