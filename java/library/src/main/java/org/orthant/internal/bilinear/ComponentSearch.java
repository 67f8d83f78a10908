package org.orthant.internal.bilinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.bilinear.block.GeneratorTable;
import org.orthant.internal.bilinear.block.MixedRegion;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.WholePoint;
import org.orthant.internal.bilinear.search.Incumbent;
import org.orthant.internal.bilinear.search.Route;
import org.orthant.internal.bilinear.search.SlicedSearch;
import org.orthant.internal.bilinear.spatial.McCormick;
import org.orthant.internal.bilinear.spatial.SpatialSearch;
import org.orthant.internal.bilinear.vertices.VertexRoute;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Finds the minimum of one component by several methods, called {@link Route}s. No route is best on
 * all models, and the best cannot be told in advance. So they take turns, share their solutions,
 * and stop when one has a proof. Turns are measured in counted work, which makes the answer the
 * same on every machine.
 */
final class ComponentSearch implements SlicedSearch {

  private final Component component;
  private final SolveContext context;
  private final List<FeasibleSet> feasibleSets = new ArrayList<>();
  private final List<Route> routes = new ArrayList<>();
  private final List<Object> signature = new ArrayList<>();
  private SearchBounds start;
  private @Nullable Incumbent incumbent;
  private long spent;
  private boolean branching;

  ComponentSearch(Component component, SolveContext context) {
    this.component = component;
    this.context = context;
    this.start = SearchBounds.UNKNOWN.boundedBy(component.intervalBound());
  }

  @Override
  public SearchBounds bounds() {
    return incumbent == null ? start : incumbent.bounds();
  }

  @Override
  public void advance(long work) {
    if (incumbent == null) {
      begin();
    }
    if (incumbent == null || !incumbent.isOpen()) {
      return;
    }
    boolean boxesAreDue = spent >= BilinearTuning.WORK_BEFORE_LPS && !context.walksOnly();
    if (!branching && (boxesAreDue || routes.isEmpty())) {
      branching = true;
      List<VariableBlock> blocks = feasibleSets.stream().map(FeasibleSet::description).toList();
      Component relaxable = new Component(blocks, component.objective());
      routes.add(0, new SpatialSearch(relaxable, false, incumbent, context));
      if (!McCormick.pairs(relaxable).isEmpty()) {
        routes.add(1, new SpatialSearch(relaxable, true, incumbent, context));
      }
    }
    double[] shares = routes.stream().mapToDouble(route -> route.share(spent)).toArray();
    double total = Arrays.stream(shares).sum();
    for (int k = 0; k < shares.length && incumbent.isOpen(); k++) {
      routes.get(k).advance(Math.max((long) (work * shares[k] / total), 1));
    }
    spent += work;
    routes.removeIf(Route::hasGivenUp);
    if (!incumbent.isOpen()) {
      context.solved.put(signature, incumbent.bounds());
    } else if (routes.isEmpty()) {
      addRoutes(incumbent, true);
    }
  }

  private void begin() {
    List<MixedRegion> given = new ArrayList<>();
    Map<Integer, Rational> point = new HashMap<>();
    for (VariableBlock block : component.blocks()) {
      MixedRegion region = context.region(block);
      if (region == null) {
        start = SearchBounds.INFEASIBLE;
        return;
      }
      given.add(region);
      region.moveIn(point);
    }
    start =
        start.offer(
            new WholePoint(point, context.meter()).valueOf(component.objective()),
            Map.copyOf(point));
    reduce(given);
    SearchBounds known = context.solved.get(signature);
    if (known != null) {
      start = recalled(known, point);
      return;
    }
    search(point);
  }

  private void search(Map<Integer, Rational> point) {
    Incumbent fresh = new Incumbent(component, feasibleSets, context.meter());
    // Only points of the tables may stand, so that another table of the same signature has them
    // too.
    feasibleSets.forEach(feasible -> feasible.moveIn(point));
    fresh.update(SearchBounds.UNKNOWN.boundedBy(start.bound()));
    fresh.offer(point);
    incumbent = fresh;
    if (feasibleSets.size() > 1) {
      fresh.climb(point, true);
      addRoutes(fresh, false);
    } else if (fresh.reply(feasibleSets, point)) {
      fresh.offer(point);
      fresh.markOptimal(Double.POSITIVE_INFINITY);
    } else {
      fresh.markUnbounded();
    }
  }

  /** Replaces blocks by tables: all but one side if the method is symbolic, else the small ones. */
  private void reduce(List<MixedRegion> given) {
    BitSet kept = context.isSymbolic() ? keptSide(given.get(0)) : null;
    signature.add(component.objective());
    for (int k = 0; k < given.size(); k++) {
      FeasibleSet feasible = given.get(k);
      if (kept == null && given.size() > 1) {
        feasible = context.listedIfSmall(given.get(k), component.objective());
      } else if (kept != null && !kept.get(k)) {
        feasible = context.eliminated(given.get(k), component.objective());
      }
      feasibleSets.add(feasible);
      signature.add(feasible instanceof GeneratorTable table ? table.signature() : feasible);
    }
  }

  /** A block with no products has no other side, and is eliminated whole if that is cheap. */
  private BitSet keptSide(MixedRegion first) {
    boolean whole =
        component.blocks().size() == 1
            && first.description().vertexEstimate() <= BilinearTuning.FEW_VERTICES
            && first.unboundedInteger() < 0;
    return whole ? new BitSet() : component.keptSide();
  }

  private SearchBounds recalled(SearchBounds known, Map<Integer, Rational> own) {
    Map<Integer, Rational> point = new HashMap<>(known.point());
    for (FeasibleSet feasible : feasibleSets) {
      if (feasible instanceof GeneratorTable table) {
        table.complete(point);
      }
    }
    point.keySet().retainAll(own.keySet());
    return new SearchBounds(known.status(), known.value(), point, known.bound());
  }

  /** Adds a route for each choice of the inner side that stands a chance, or for any at all. */
  private void addRoutes(Incumbent shared, boolean lastResort) {
    for (BitSet side : component.sides()) {
      List<FeasibleSet> inner = side.stream().mapToObj(feasibleSets::get).toList();
      List<FeasibleSet> outer =
          IntStream.range(0, feasibleSets.size())
              .filter(k -> !side.get(k))
              .mapToObj(feasibleSets::get)
              .toList();
      double combinations = 1;
      double atLeast = 1;
      boolean possible = true;
      for (FeasibleSet feasible : outer) {
        double count = feasible.generatorCount();
        possible &= count != Double.POSITIVE_INFINITY;
        combinations *= count;
        atLeast *=
            feasible instanceof MixedRegion mixed
                ? (mixed.isTooLargeToWalk() ? BilinearTuning.HOPELESS_COMBINATIONS : 1)
                : count;
      }
      if (combinations <= BilinearTuning.FEW_COMBINATIONS) {
        routes.clear();
      }
      if (possible && (lastResort || atLeast < BilinearTuning.HOPELESS_COMBINATIONS)) {
        routes.add(new VertexRoute(outer, inner, component.objective(), shared, context.meter()));
      }
      if (combinations <= BilinearTuning.FEW_COMBINATIONS) {
        return;
      }
    }
    if (lastResort && routes.isEmpty()) {
      throw new LimitException(
          "the search cannot be finished, since each side has an integer with no finite range");
    }
  }
}
