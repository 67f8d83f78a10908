package org.orthant.internal.pivot;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Sense;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/** LPs for the tests of this package, and a short way to label them. */
public final class TestLps {
  public static final Options ONE_THREAD = Options.defaults().withThreads(1);

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private TestLps() {}

  public static Label label(Model model, LabelOptions labelOptions) {
    return label(model, labelOptions, ONE_THREAD);
  }

  public static Label label(Model model, LabelOptions labelOptions, Options options) {
    try (Run run = Run.start(options)) {
      return Labeller.label(model, labelOptions, run);
    }
  }

  public static Model parse(String text) {
    return ModelFiles.read(TextSource.of("test.lp", text), Listener.SILENT);
  }

  /**
   * Returns a feasible LP with every kind of column and row. Its numbers are small integers, so
   * ties and several optima are common. It may be unbounded.
   */
  public static Model degenerate(int m, int n, long seed) {
    return degenerate(m, n, seed, 0);
  }

  /** Returns the same LP with rows, columns and costs in units of up to {@code 10^spread}. */
  static Model degenerate(int m, int n, long seed, int spread) {
    SplittableRandom random = new SplittableRandom(seed);
    SplittableRandom units = new SplittableRandom(~seed);
    IndexedBuilder lp = new IndexedBuilder("degenerate" + seed);
    lp.setSense(random.nextBoolean() ? Sense.MAXIMIZE : Sense.MINIMIZE);
    int[] point = new int[n];
    int[] columnUnit = units.ints(n, -spread, spread + 1).toArray();
    int costUnit = units.nextInt(-spread, spread + 1);
    for (int j = 0; j < n; j++) {
      int kind = random.nextInt(12);
      point[j] = random.nextInt(4) == 0 ? 1 : 0;
      double lower = kind < 2 ? -INFINITY : kind == 2 ? point[j] : kind == 3 ? -1 : 0;
      double upper =
          kind == 0 || kind > 7 ? INFINITY : kind == 2 ? point[j] : 1 + random.nextInt(2);
      lp.addColumn("x" + j, times(lower, -columnUnit[j]), times(upper, -columnUnit[j]));
      lp.setCost(j, times(random.nextInt(-3, 4), columnUnit[j] + costUnit));
    }
    for (int i = 0; i < m; i++) {
      int unit = units.nextInt(-spread, spread + 1);
      int row = lp.rows().add("r" + i, -INFINITY, INFINITY);
      int activity = 0;
      for (int j = 0; j < n; j++) {
        int coefficient = random.nextInt(5) < 2 ? 0 : random.nextInt(-1, 3);
        lp.rows().addEntry(row, j, times(coefficient, unit + columnUnit[j]));
        activity += coefficient * point[j];
      }
      int kind = random.nextInt(8);
      if (kind < 4) {
        lp.rows().setLower(row, times(activity - (kind == 0 ? 0 : random.nextInt(3)), unit));
      }
      if (kind < 2 || kind > 3) {
        lp.rows().setUpper(row, times(activity + (kind == 0 ? 0 : random.nextInt(3)), unit));
      }
    }
    return lp.build();
  }

  private static Number times(double whole, int exponent) {
    return Double.isFinite(whole) ? BigDecimal.valueOf((long) whole, -exponent) : (Number) whole;
  }
}
