package org.orthant.internal.bilinear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.xadd.Generator;

/**
 * The objective in flat arrays of doubles, to bound the inner minimum at an outer point quickly.
 */
final class FloatObjective {
  private final List<Region> inner;

  /** The outer point, block after block, and where each block starts. */
  private final double[] point;

  private final int[] pointStarts;

  /** Term t is its coefficient times the point's entries {@code factors[starts[t]..]}. */
  private final double[] coefficients;

  private final int[] starts;
  private final int[] factors;

  /** The entry of {@link #sums} that a term adds to: its inner variable's, or else the last. */
  private final int[] targets;

  private final double[] sums;
  private final double[] sizes;
  private final double[][] costs;
  private final double[][] errors;

  FloatObjective(List<Region> outer, List<Region> inner, Polynomial objective) {
    this.inner = inner;
    Map<Integer, Integer> outerSlots = slots(outer);
    Map<Integer, Integer> innerSlots = slots(inner);
    point = new double[outerSlots.size()];
    pointStarts = new int[outer.size() + 1];
    for (int k = 0; k < outer.size(); k++) {
      pointStarts[k + 1] = pointStarts[k] + outer.get(k).variables().length;
    }
    coefficients = new double[objective.size()];
    starts = new int[objective.size() + 1];
    factors = new int[objective.size() * objective.degree()];
    targets = new int[objective.size()];
    Arrays.fill(targets, innerSlots.size());
    for (int t = 0; t < objective.size(); t++) {
      Monomial term = objective.monomial(t);
      coefficients[t] = objective.coefficient(t).doubleValue();
      starts[t + 1] = starts[t];
      for (int k = 0; k < term.degree(); k++) {
        Integer slot = innerSlots.get(term.factor(k));
        if (slot != null) {
          targets[t] = slot;
        } else {
          factors[starts[t + 1]++] = Objects.requireNonNull(outerSlots.get(term.factor(k)));
        }
      }
    }
    sums = new double[innerSlots.size() + 1];
    sizes = new double[sums.length];
    costs = inner.stream().map(r -> new double[r.variables().length]).toArray(double[][]::new);
    errors = Arrays.stream(costs).map(double[]::clone).toArray(double[][]::new);
  }

  private static Map<Integer, Integer> slots(List<Region> regions) {
    Map<Integer, Integer> slots = new HashMap<>();
    regions.forEach(r -> Arrays.stream(r.variables()).forEach(v -> slots.put(v, slots.size())));
    return slots;
  }

  void set(int outerBlock, Generator generator) {
    for (int slot = pointStarts[outerBlock]; slot < pointStarts[outerBlock + 1]; slot++) {
      point[slot] = generator.approximate(slot - pointStarts[outerBlock]);
    }
  }

  /** Returns whether the minimum at the point that was set is sure to be above a value. */
  boolean exceeds(double value) {
    Arrays.fill(sums, 0);
    Arrays.fill(sizes, 0);
    for (int t = 0; t < coefficients.length; t++) {
      double term = coefficients[t];
      for (int k = starts[t]; k < starts[t + 1]; k++) {
        term *= point[factors[k]];
      }
      sums[targets[t]] += term;
      sizes[targets[t]] += Math.abs(term);
    }
    double floor = sums[sums.length - 1] - Region.ROUNDING * sizes[sums.length - 1];
    int slot = 0;
    for (int block = 0; block < costs.length; block++) {
      for (int k = 0; k < costs[block].length; k++, slot++) {
        costs[block][k] = sums[slot];
        errors[block][k] = Region.ROUNDING * sizes[slot];
      }
      double enough = block == costs.length - 1 ? value - floor : Double.POSITIVE_INFINITY;
      floor += inner.get(block).floor(costs[block], errors[block], enough);
    }
    return Double.isFinite(floor) && floor > value;
  }
}
