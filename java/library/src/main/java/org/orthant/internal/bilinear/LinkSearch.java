package org.orthant.internal.bilinear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.LinkingBinaries;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.search.SlicedSearch;
import org.orthant.internal.bilinear.search.SumSearch;
import org.orthant.internal.bilinear.spatial.McCormick;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Minimises a component by trying each assignment of its {@link LinkingBinaries} in turn. An
 * assignment leaves smaller, independent components, whose minima are added. The least of these
 * sums is the answer.
 */
final class LinkSearch implements SlicedSearch {
  private final Component component;
  private final BitSet links;
  private final SolveContext context;
  private int assignment;
  private @Nullable SlicedSearch current;
  private SearchBounds best;
  private double finishedBound = Double.POSITIVE_INFINITY;
  private long spent;
  private boolean relaxed;

  private LinkSearch(Component component, BitSet links, SolveContext context) {
    this.component = component;
    this.links = links;
    this.context = context;
    this.best = SearchBounds.UNKNOWN.boundedBy(component.intervalBound());
  }

  /** Returns the search for a component, which conditions if the component has links. */
  static SlicedSearch of(Component component, SolveContext context) {
    BitSet links = new BitSet();
    for (VariableBlock block : component.blocks()) {
      BitSet more = LinkingBinaries.of(block);
      context.meter().spend(10_000L * block.integers().cardinality());
      if (links.cardinality() + more.cardinality() <= BilinearTuning.MOST_LINKS) {
        links.or(more);
      }
    }
    return links.isEmpty()
        ? new ComponentSearch(component, context)
        : new LinkSearch(component, links, context);
  }

  @Override
  public void advance(long work) {
    if (!relaxed && spent >= BilinearTuning.WORK_BEFORE_LPS) {
      relaxed = true;
      best = best.boundedBy(McCormick.rootBound(component, context));
    }
    spent += work;
    long end = context.meter().work() + work;
    while (best.isOpen() && context.meter().work() < end) {
      if (current == null) {
        current = subproblem();
      }
      current.advance(Math.max(end - context.meter().work(), 1));
      SearchBounds found = current.bounds();
      if (!found.isOpen()) {
        close(found);
      }
    }
  }

  private SlicedSearch subproblem() {
    Map<Integer, Rational> values = LinkingBinaries.assignment(links, assignment);
    List<VariableBlock> blocks = new ArrayList<>();
    for (VariableBlock block : component.blocks()) {
      context.meter().spend(2_000L * block.constraints().size());
      blocks.addAll(
          block.variables().intersects(links) ? block.given(values).split() : List.of(block));
    }
    Polynomial objective = component.objective().given(values);
    return new SumSearch(
        objective.constant(),
        Component.split(blocks, objective).stream()
            .<SlicedSearch>map(part -> new ComponentSearch(part, context))
            .toList());
  }

  private void close(SearchBounds found) {
    best = with(found);
    finishedBound = Math.min(finishedBound, found.bound());
    current = null;
    if (found.status() == Status.UNBOUNDED) {
      best = best.unbounded();
    } else if (++assignment == 1 << links.cardinality()) {
      best = best.value() == null ? SearchBounds.INFEASIBLE : best.optimal(finishedBound);
    }
  }

  private SearchBounds with(SearchBounds found) {
    Map<Integer, Rational> point = new HashMap<>(found.point());
    point.putAll(LinkingBinaries.assignment(links, assignment));
    return best.offer(found.value(), point);
  }

  @Override
  public SearchBounds bounds() {
    return current == null ? best : with(current.bounds());
  }
}
