package org.orthant.internal.qlp.dynamic.form;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.orthant.number.Rational;

/**
 * A growing basis of sparse vectors, which writes any vector of its span in terms of its members.
 * It eliminates in exact arithmetic, so no tolerance decides what depends on what.
 */
final class RowSpan {
  /** A vector in echelon form, and the combination of members that equals it. */
  private record Reduced(
      NavigableMap<Integer, Rational> vector, NavigableMap<Integer, Rational> members) {}

  private final Map<Integer, Reduced> byLastVariable = new HashMap<>();

  int size() {
    return byLastVariable.size();
  }

  /**
   * Returns the vector as a combination of the members, which are numbered in order of arrival. A
   * vector outside the span becomes the next member, and then the result is null.
   */
  @Nullable NavigableMap<Integer, Rational> expressOrAdd(NavigableMap<Integer, Rational> vector) {
    NavigableMap<Integer, Rational> rest = new TreeMap<>(vector);
    NavigableMap<Integer, Rational> combination = new TreeMap<>();
    while (!rest.isEmpty()) {
      Map.Entry<Integer, Rational> last = rest.lastEntry();
      Reduced reduced = byLastVariable.get(last.getKey());
      if (reduced == null) {
        combination.replaceAll((member, factor) -> factor.negate());
        combination.put(size(), Rational.ONE);
        byLastVariable.put(last.getKey(), new Reduced(rest, combination));
        return null;
      }
      Rational factor = last.getValue().divide(reduced.vector().lastEntry().getValue());
      addMultiple(rest, factor.negate(), reduced.vector());
      addMultiple(combination, factor, reduced.members());
    }
    return combination;
  }

  private static void addMultiple(
      NavigableMap<Integer, Rational> sum,
      Rational factor,
      NavigableMap<Integer, Rational> vector) {
    for (Map.Entry<Integer, Rational> entry : vector.entrySet()) {
      Rational term = factor.multiply(entry.getValue());
      Rational total = term.add(sum.getOrDefault(entry.getKey(), Rational.ZERO));
      if (total.isZero()) {
        sum.remove(entry.getKey());
      } else {
        sum.put(entry.getKey(), total);
      }
    }
  }
}
