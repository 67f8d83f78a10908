package org.orthant.internal.qlp.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.number.Rational;

/**
 * Replaces a worst case over the uncertainty set by the dual of its LP (Ben-Tal and Nemirovski,
 * "Robust solutions of uncertain linear programs").
 *
 * <p>Let the set be {@code A u <= b} within {@code l <= u <= h}. For any prices {@code y >= 0} and
 * excesses {@code p >= 0} with {@code p >= s - A'y},
 *
 * <pre>{@code max s'u <= s'l + y'(b - A l) + p'(h - l),}</pre>
 *
 * and the best of them make the two sides equal. That is linear in the slopes s, which may
 * therefore depend on an LP's columns. A box has no prices. Integrality is ignored, which errs on
 * the safe side.
 */
public final class Counterpart {
  /** The program that receives the dual's columns and rows. */
  public interface Sink {
    /** Adds a column that is at least zero, and returns it. */
    Polynomial addMultiplier();

    void requireAtLeastZero(Polynomial form);
  }

  private Counterpart() {}

  /** Returns a form that is at least the worst case of some slopes in a cell, and can equal it. */
  public static Polynomial of(
      UncertaintySet set, Cell cell, SortedMap<Integer, Polynomial> slopes, Sink sink) {
    Polynomial.Sum bound = new Polynomial.Sum();
    Set<SetPart> parts = new LinkedHashSet<>();
    slopes.forEach(
        (k, slope) -> {
          bound.add(slope.times(cell.lower(k)));
          parts.add(set.partOf(k));
        });
    for (SetPart part : parts) {
      Map<Integer, Polynomial.Sum> charges = new HashMap<>();
      for (SetRow row : bindingRows(part, cell, slopes)) {
        Polynomial price = sink.addMultiplier();
        bound.add(price.times(row.slackAt(cell::lower)));
        for (int e = 0; e < row.coordinates.length; e++) {
          charges
              .computeIfAbsent(row.coordinates[e], k -> new Polynomial.Sum())
              .add(price.times(row.coefficients[e]));
        }
      }
      boolean packing = isPacking(part);
      for (int k : part.members) {
        if (!cell.isFixed(k) && (slopes.containsKey(k) || !packing)) {
          Polynomial gain = slopes.getOrDefault(k, Polynomial.ZERO);
          gain = charges.containsKey(k) ? gain.minus(charges.get(k).build()) : gain;
          bound.add(excess(gain, sink).times(cell.width(k)));
        }
      }
    }
    return bound.build();
  }

  private static Polynomial excess(Polynomial gain, Sink sink) {
    if (gain.isConstant()) {
      return Polynomial.of(gain.constant().max(Rational.ZERO));
    }
    Polynomial excess = sink.addMultiplier();
    sink.requireAtLeastZero(excess.minus(gain));
    return excess;
  }

  /** Under rows with no negative coefficient, a coordinate without a slope stays at its least. */
  private static boolean isPacking(SetPart part) {
    return part.rows.stream()
        .allMatch(row -> Arrays.stream(row.coefficients).allMatch(a -> a.signum() > 0));
  }

  private static List<SetRow> bindingRows(
      SetPart part, Cell cell, Map<Integer, Polynomial> slopes) {
    if (!isPacking(part)) {
      return part.rows;
    }
    List<SetRow> binding = new ArrayList<>();
    for (SetRow row : part.rows) {
      if (row.slackAt(k -> slopes.containsKey(k) ? cell.upper(k) : cell.lower(k)).signum() < 0) {
        binding.add(row);
      }
    }
    return binding;
  }
}
