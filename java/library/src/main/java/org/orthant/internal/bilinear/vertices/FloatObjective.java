package org.orthant.internal.bilinear.vertices;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.polyhedra.Generator;

/**
 * Shows in doubles that a point of the outer blocks cannot beat the best solution. With that point
 * fixed, the objective is a constant plus a linear cost on each inner block. This class computes
 * those costs with bounds on their rounding errors, and adds up the blocks' lower bounds for them.
 */
final class FloatObjective {
  private final List<FeasibleSet> inner;

  /** The outer point, block after block, and last a 1; and where each block starts. */
  private final double[] point;

  private final int[] pointStarts;

  /** Term t is its coefficient times the point's entries {@code factors[..][t]}. */
  private final double[] coefficients;

  private final int[][] factors;
  private final double[] terms;

  /** Where the terms of each inner variable start. Those that have none come first. */
  private final int[] starts;

  private final double[][] costs;
  private final double[][] errors;

  FloatObjective(List<FeasibleSet> outer, List<FeasibleSet> inner, Polynomial objective) {
    this.inner = inner;
    Map<Integer, Integer> outerSlots = slots(outer);
    Map<Integer, Integer> innerSlots = slots(inner);
    point = new double[outerSlots.size() + 1];
    point[outerSlots.size()] = 1;
    pointStarts = new int[outer.size() + 1];
    for (int k = 0; k < outer.size(); k++) {
      pointStarts[k + 1] = pointStarts[k] + outer.get(k).variables().length;
    }
    int[] groups = new int[objective.size()];
    starts = new int[innerSlots.size() + 2];
    int most = 0;
    for (int t = 0; t < groups.length; t++) {
      groups[t] = 1 + slotsIn(objective.monomial(t), innerSlots).findFirst().orElse(-1);
      starts[groups[t] + 1]++;
      most = Math.max(most, objective.monomial(t).degreeIn(outerSlots::containsKey));
    }
    for (int group = 1; group < starts.length; group++) {
      starts[group] += starts[group - 1];
    }
    coefficients = new double[groups.length];
    terms = new double[groups.length];
    factors = new int[most][groups.length];
    int[] next = starts.clone();
    for (int t = 0; t < groups.length; t++) {
      int place = next[groups[t]]++;
      coefficients[place] = objective.coefficient(t).doubleValue();
      int[] own = slotsIn(objective.monomial(t), outerSlots).toArray();
      for (int k = 0; k < most; k++) {
        factors[k][place] = k < own.length ? own[k] : outerSlots.size();
      }
    }
    costs = inner.stream().map(r -> new double[r.variables().length]).toArray(double[][]::new);
    errors = Arrays.stream(costs).map(double[]::clone).toArray(double[][]::new);
  }

  private static IntStream slotsIn(Monomial term, Map<Integer, Integer> slots) {
    return IntStream.range(0, term.degree())
        .map(k -> slots.getOrDefault(term.factor(k), -1))
        .filter(slot -> slot >= 0);
  }

  private static Map<Integer, Integer> slots(List<FeasibleSet> feasibleSets) {
    Map<Integer, Integer> slots = new HashMap<>();
    feasibleSets.forEach(
        r -> Arrays.stream(r.variables()).forEach(v -> slots.put(v, slots.size())));
    return slots;
  }

  void set(int outerBlock, Generator generator) {
    for (int slot = pointStarts[outerBlock]; slot < pointStarts[outerBlock + 1]; slot++) {
      point[slot] = generator.approximate(slot - pointStarts[outerBlock]);
    }
  }

  /** Returns whether the minimum at the point that was set is sure to be above a value. */
  boolean exceeds(double value) {
    System.arraycopy(coefficients, 0, terms, 0, terms.length);
    for (int[] slots : factors) {
      for (int t = 0; t < terms.length; t++) {
        terms[t] *= point[slots[t]];
      }
    }
    double floor = 0;
    for (int t = 0; t < starts[1]; t++) {
      floor += terms[t] - FeasibleSet.ROUNDING * Math.abs(terms[t]);
    }
    for (int block = 0, group = 1; block < costs.length; block++) {
      for (int k = 0; k < costs[block].length; k++, group++) {
        double sum = 0;
        double size = 0;
        for (int t = starts[group]; t < starts[group + 1]; t++) {
          sum += terms[t];
          size += Math.abs(terms[t]);
        }
        costs[block][k] = sum;
        errors[block][k] = FeasibleSet.ROUNDING * size;
      }
      double enough = block == costs.length - 1 ? value - floor : Double.POSITIVE_INFINITY;
      floor += inner.get(block).floor(costs[block], errors[block], enough);
    }
    return Double.isFinite(floor) && floor > value;
  }
}
