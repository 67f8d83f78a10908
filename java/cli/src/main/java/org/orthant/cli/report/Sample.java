package org.orthant.cli.report;

import java.util.Arrays;

/** One or more values in ascending order. */
public final class Sample {
  private final double[] sorted;

  public Sample(double[] values) {
    sorted = values.clone();
    Arrays.sort(sorted);
  }

  /** Returns a quantile as spreadsheets do, by a straight line between neighbouring values. */
  public double quantile(double share) {
    double place = share * (sorted.length - 1);
    int below = (int) place;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
  }
}
