package org.orthant.internal.certificate;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.uncertainty.StepLattice;
import org.orthant.model.Columns;
import org.orthant.number.Rational;

/** Turns what the two sides of a proof on states have in common into a certificate's values. */
final class StageEvidence {
  /** Weights are cut to this many decimals, so that a tiny one cannot make the others long. */
  private static final int WEIGHT_DECIMALS = 24;

  private StageEvidence() {}

  /** Returns the row and the scale of each coordinate of the state after each stage. */
  static List<List<List<Object>>> states(MoveGrid grid) {
    return grid.form().stages().stream()
        .map(stage -> stage.next().stream().map(StageEvidence::coordinate).toList())
        .toList();
  }

  private static List<Object> coordinate(StageForm.Coordinate coordinate) {
    return List.of(coordinate.row(), Vectors.plain(Rational.ofBinary(coordinate.scale())));
  }

  /** Returns the exact values for which a reply's doubles stand. */
  static List<Object> reply(MoveGrid grid, int stage, double[] move) {
    Columns columns = grid.form().model().columns();
    int start = grid.form().stages().get(stage).start();
    Rational[] values = new Rational[move.length];
    Arrays.setAll(values, k -> Vectors.vertexValue(columns, start + k, move[k]));
    for (StepLattice.Axis axis : grid.axes(stage)) {
      Rational count = Rational.of(Math.round(axis.count(move[axis.column() - start])));
      values[axis.column() - start] = axis.origin().add(axis.step().multiply(count));
    }
    return Arrays.stream(values).map(Vectors::plain).toList();
  }

  /** Returns weights of which those in a mean add up to exactly 1. The largest takes the rest. */
  static List<BigDecimal> weights(double[] raw, IntPredicate inMean) {
    List<BigDecimal> weights = new ArrayList<>();
    BigDecimal rest = BigDecimal.ONE;
    for (int k = 0; k < raw.length; k++) {
      BigDecimal weight = BigDecimal.valueOf(raw[k]);
      if (inMean.test(k)) {
        weight = weight.setScale(WEIGHT_DECIMALS, RoundingMode.DOWN).stripTrailingZeros();
        rest = rest.subtract(weight);
      }
      weights.add(weight);
    }
    BigDecimal missing = rest;
    IntStream.range(0, raw.length)
        .filter(inMean)
        .boxed()
        .max(Comparator.comparingDouble(k -> raw[k]))
        .ifPresent(k -> weights.set(k, weights.get(k).add(missing).stripTrailingZeros()));
    return weights;
  }

  /** Returns the number of a key, which is the next free one if the key is new. */
  static <K> int number(Map<K, Integer> numbers, K key) {
    return numbers.computeIfAbsent(key, absent -> numbers.size());
  }
}
