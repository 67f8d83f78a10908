package org.orthant.internal.bilinear.search;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Minimises a sum of independent parts plus a constant. Each slice of work is divided among the
 * unfinished parts, so that the sum has a solution and a bound early.
 */
public record SumSearch(Rational constant, List<SlicedSearch> parts) implements SlicedSearch {
  @Override
  public void advance(long work) {
    List<SlicedSearch> open = parts.stream().filter(part -> part.bounds().isOpen()).toList();
    for (SlicedSearch part : open) {
      part.advance(Math.max(work / open.size(), 1));
      if (part.bounds().status() == Status.INFEASIBLE) {
        return;
      }
    }
  }

  @Override
  public SearchBounds bounds() {
    Rational value = constant;
    double gap = 0;
    double bound = constant.doubleValue();
    Map<Integer, Rational> point = new HashMap<>();
    boolean open = false;
    boolean unbounded = false;
    for (SlicedSearch part : parts) {
      SearchBounds one = part.bounds();
      if (one.status() == Status.INFEASIBLE) {
        return one;
      }
      value = value == null || one.value() == null ? null : value.add(one.value());
      gap += one.upper() - one.bound();
      bound += one.bound();
      point.putAll(one.point());
      open |= one.isOpen();
      unbounded |= one.status() == Status.UNBOUNDED;
    }
    if (value == null) {
      return SearchBounds.UNKNOWN.boundedBy(bound);
    }
    SearchBounds sum = new SearchBounds(Status.LIMIT, value, point, bound);
    return unbounded ? sum.unbounded() : open ? sum : sum.optimal(sum.upper() - gap);
  }
}
