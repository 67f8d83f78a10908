package org.orthant.internal.bilinear.form;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.bilinear.form.VariableBlock.Range;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.number.Rational;

/**
 * Finds a block's <em>links</em>: a few binaries without which it would fall into independent parts
 * (Pearl's cutset conditioning).
 *
 * <p>With k links, and parts that have n1, n2, ... other binaries, there are {@code 2^k (2^n1 +
 * 2^n2 + ...)} assignments to try in place of {@code 2^(k + n1 + n2 + ...)}. Links are added
 * greedily, and the set with the least count is kept.
 */
public final class LinkingBinaries {

  private LinkingBinaries() {}

  /** Returns the links, which are none unless they at least halve the assignments to try. */
  public static BitSet of(VariableBlock block) {
    BitSet best = new BitSet();
    if (block.integers().cardinality() < 2) {
      return best;
    }
    List<BitSet> scopes = block.scopes().stream().filter(s -> s.cardinality() > 1).toList();
    Map<Integer, Integer> degrees = new HashMap<>();
    scopes.forEach(scope -> scope.stream().forEach(v -> degrees.merge(v, 1, Integer::sum)));
    Map<Integer, Range> bounds = block.bounds();
    List<Integer> binaries =
        block.integers().stream()
            .boxed()
            .filter(v -> bounds.getOrDefault(v, Range.ALL).low() >= 0)
            .filter(v -> bounds.getOrDefault(v, Range.ALL).high() <= 1)
            .sorted(Comparator.comparingInt(v -> -degrees.getOrDefault(v, 0)))
            .toList();
    double least = bits(block, scopes, best) - 1;
    BitSet links = new BitSet();
    while (links.cardinality() < Math.min(BilinearTuning.MOST_LINKS, binaries.size())) {
      BitSet before = links;
      links =
          binaries.stream()
              .filter(v -> !before.get(v))
              .limit(BilinearTuning.LINK_CANDIDATES)
              .map(v -> with(before, v))
              .min(Comparator.comparingDouble(more -> bits(block, scopes, more)))
              .orElseThrow();
      double bits = bits(block, scopes, links);
      if (bits < least) {
        least = bits;
        best = links;
      }
    }
    return best;
  }

  /** Returns the assignment of some links that the bits of a number stand for. */
  public static Map<Integer, Rational> assignment(BitSet links, int number) {
    Map<Integer, Rational> values = new HashMap<>();
    links.stream().forEach(link -> values.put(link, Rational.of((number >> values.size()) & 1)));
    return values;
  }

  /** Returns a rough count of the cases that eliminating a block makes. */
  static double eliminationCost(VariableBlock block) {
    BitSet links = of(block);
    double parts =
        block.given(assignment(links, 0)).split().stream()
            .mapToDouble(VariableBlock::vertexEstimate)
            .sum();
    return Math.scalb(parts, links.cardinality());
  }

  private static BitSet with(BitSet set, int member) {
    BitSet more = (BitSet) set.clone();
    more.set(member);
    return more;
  }

  /** Returns the binary logarithm of the number of assignments to try in all parts. */
  private static double bits(VariableBlock block, List<BitSet> scopes, BitSet links) {
    BitSet rest = (BitSet) block.variables().clone();
    rest.andNot(links);
    Partition partition = new Partition(rest);
    scopes.forEach(partition::join);
    int[] counts =
        partition.parts().stream()
            .mapToInt(part -> (int) part.stream().filter(block.integers()::get).count())
            .toArray();
    int most = Arrays.stream(counts).max().orElse(0);
    double shares = counts.length == 0 ? 1 : 0;
    for (int count : counts) {
      shares += Math.scalb(1.0, count - most);
    }
    return links.cardinality() + most + Math.log(shares) / Math.log(2);
  }
}
