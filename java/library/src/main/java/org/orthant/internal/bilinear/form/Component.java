package org.orthant.internal.bilinear.form;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.VariableBlock.Range;
import org.orthant.internal.polyhedra.Partition;

/**
 * An independent part of a bilinear program: blocks that products connect, with the terms of the
 * objective that contain their variables. The program's minimum is its constant plus the minima of
 * its components.
 */
public record Component(List<VariableBlock> blocks, Polynomial objective) {

  /** Returns the independent problems among some blocks. The objective's constant is left out. */
  public static List<Component> split(List<VariableBlock> blocks, Polynomial objective) {
    if (blocks.stream().anyMatch(block -> block.variables().isEmpty())) {
      return blocks.stream()
          .filter(block -> block.variables().isEmpty())
          .map(contradiction -> new Component(List.of(contradiction), Polynomial.ZERO))
          .toList();
    }
    List<BitSet> scopes = blocksOfTerms(blocks, objective);
    BitSet all = new BitSet();
    all.set(0, blocks.size());
    Partition partition = new Partition(all);
    scopes.forEach(partition::join);
    List<BitSet> parts = partition.parts();
    Polynomial.Sum[] sumOf = new Polynomial.Sum[blocks.size()];
    for (BitSet part : parts) {
      Polynomial.Sum sum = new Polynomial.Sum();
      part.stream().forEach(block -> sumOf[block] = sum);
    }
    for (int t = 0; t < scopes.size(); t++) {
      sumOf[scopes.get(t).nextSetBit(0)].add(objective.coefficient(t), objective.monomial(t));
    }
    return parts.stream()
        .map(
            part ->
                new Component(
                    part.stream().mapToObj(blocks::get).toList(),
                    sumOf[part.nextSetBit(0)].build()))
        .toList();
  }

  private static List<BitSet> blocksOfTerms(List<VariableBlock> blocks, Polynomial objective) {
    Map<Integer, Integer> blockOf = new HashMap<>();
    for (int k = 0; k < blocks.size(); k++) {
      for (int variable : blocks.get(k).variables().stream().toArray()) {
        blockOf.put(variable, k);
      }
    }
    List<BitSet> scopes = new ArrayList<>();
    for (int t = 0; t < objective.size() && objective.monomial(t).degree() > 0; t++) {
      Monomial term = objective.monomial(t);
      BitSet scope = new BitSet();
      for (int k = 0; k < term.degree(); k++) {
        scope.set(Objects.requireNonNull(blockOf.get(term.factor(k))));
      }
      scopes.add(scope);
    }
    return scopes;
  }

  /**
   * Divides the blocks, by index, into sides within which the objective is linear. Colouring in
   * breadth-first order finds two sides whenever two suffice.
   */
  public List<BitSet> sides() {
    BitSet[] neighbours = new BitSet[blocks.size()];
    Arrays.setAll(neighbours, block -> new BitSet());
    for (BitSet scope : blocksOfTerms(blocks, objective)) {
      scope.stream().forEach(block -> neighbours[block].or(scope));
    }
    List<BitSet> sides = new ArrayList<>();
    BitSet reached = new BitSet();
    reached.set(0);
    Deque<Integer> queue = new ArrayDeque<>(List.of(0));
    while (!queue.isEmpty()) {
      int block = queue.remove();
      BitSet side =
          sides.stream().filter(s -> !s.intersects(neighbours[block])).findFirst().orElse(null);
      if (side == null) {
        side = new BitSet();
        sides.add(side);
      }
      side.set(block);
      neighbours[block].stream().filter(next -> !reached.get(next)).forEach(queue::add);
      reached.or(neighbours[block]);
    }
    return sides;
  }

  /** Returns the weak bound that the variables' own bounds give at once, or minus infinity. */
  public double intervalBound() {
    Map<Integer, Range> bounds = new HashMap<>();
    blocks.forEach(block -> bounds.putAll(block.bounds()));
    double sum = 0;
    for (int t = 0; t < objective.size(); t++) {
      double low = objective.coefficient(t).doubleValue();
      double high = low;
      for (int k = 0; k < objective.monomial(t).degree(); k++) {
        Range range = bounds.getOrDefault(objective.monomial(t).factor(k), Range.ALL);
        double a = low * range.low();
        double b = low * range.high();
        double c = high * range.low();
        double d = high * range.high();
        low = Math.min(Math.min(a, b), Math.min(c, d));
        high = Math.max(Math.max(a, b), Math.max(c, d));
      }
      sum += low - FeasibleSet.ROUNDING * Math.abs(low);
    }
    return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
  }

  /** Returns each pair of blocks that a product of two factors joins. */
  public List<List<VariableBlock>> neighbouringPairs() {
    return blocksOfTerms(blocks, objective).stream()
        .filter(scope -> scope.cardinality() == 2)
        .distinct()
        .map(scope -> scope.stream().mapToObj(blocks::get).toList())
        .toList();
  }

  /**
   * Returns the side that elimination leaves: the first, unless that makes the work much harder.
   */
  public BitSet keptSide() {
    List<BitSet> sides = sides();
    double[] costs =
        sides.stream()
            .mapToDouble(
                side ->
                    side.stream()
                        .mapToDouble(k -> LinkingBinaries.eliminationCost(blocks.get(k)))
                        .sum())
            .toArray();
    int dearest = IntStream.range(0, costs.length).reduce(0, (a, b) -> costs[b] > costs[a] ? b : a);
    return sides.get(costs[dearest] <= BilinearTuning.FEW_VERTICES ? 0 : dearest);
  }
}
