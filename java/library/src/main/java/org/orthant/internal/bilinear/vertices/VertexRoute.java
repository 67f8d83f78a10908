package org.orthant.internal.bilinear.vertices;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.Vector;
import org.orthant.internal.bilinear.search.Incumbent;
import org.orthant.internal.bilinear.search.Route;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.number.Rational;

/**
 * Proves a minimum by enumerating the vertices and rays of all sides but one. The blocks that are
 * enumerated are called outer, and the others inner.
 *
 * <p>For fixed outer values x, the objective f is linear in the inner variables y. The function
 * {@code g(x) = min over y of f(x, y)} is concave in each outer block, so it is least at a
 * combination of their vertices, or falls without end along rays. {@link FloatObjective} dismisses
 * most combinations, and g is computed exactly at the rest.
 */
public final class VertexRoute implements Route {
  private static final int MOST_REMEMBERED = 20_000;

  private final List<FeasibleSet> outer;
  private final List<FeasibleSet> inner;
  private final Polynomial objective;
  private final Incumbent incumbent;
  private final WorkMeter meter;
  private final FloatObjective filter;
  private final List<Supplier<@Nullable Generator>> lists = new ArrayList<>();
  private final Generator[] current;
  private final Set<Polynomial> followed = new HashSet<>();
  private long combinations;
  private long spent;

  /** The work so far on guessing the number of combinations. */
  private long spentGuessing;

  public VertexRoute(
      List<FeasibleSet> outer,
      List<FeasibleSet> inner,
      Polynomial objective,
      Incumbent incumbent,
      WorkMeter meter) {
    this.outer = outer;
    this.inner = inner;
    this.objective = objective;
    this.incumbent = incumbent;
    this.meter = meter;
    this.filter = new FloatObjective(outer, inner, objective);
    this.current = new Generator[outer.size()];
  }

  /** The nearer its end, the more the route gets. A guess that has proved too low is ignored. */
  @Override
  public double share(long searchWork) {
    if (searchWork < BilinearTuning.WORK_BEFORE_LPS || combinations == 0) {
      return BilinearTuning.USUAL_SHARE;
    }
    long allowance = (spent / BilinearTuning.GUESSING_RATIO - spentGuessing) / outer.size();
    spentGuessing = spent / BilinearTuning.GUESSING_RATIO;
    double expected = 1;
    for (FeasibleSet feasible : outer) {
      expected *= feasible.generatorEstimate(allowance);
    }
    if (!(combinations < 2 * expected)) {
      return BilinearTuning.USUAL_SHARE;
    }
    double workLeft = Math.max(expected / combinations - 1, 0) * spent;
    double bias = BilinearTuning.USUAL_PROSPECT * searchWork / workLeft;
    return BilinearTuning.USUAL_SHARE
        * (bias < BilinearTuning.MOST_BIAS
            ? Math.max(bias, 1 / BilinearTuning.MOST_BIAS)
            : BilinearTuning.MOST_BIAS);
  }

  @Override
  public void advance(long work) {
    long start = meter.work();
    while (incumbent.isOpen() && meter.work() - start < work) {
      if (!nextCombination()) {
        incumbent.markOptimal(Double.POSITIVE_INFINITY);
      } else if (hasRay()) {
        if (outer.size() > 1 || isNewRay()) {
          followRays();
        }
      } else {
        meter.spend(2L * objective.size() + 20);
        if (!filter.exceeds(incumbent.upper())) {
          reply();
        }
      }
    }
    spent += meter.work() - start;
  }

  /** Counts on like an odometer, whose wheels start again as they run out. */
  private boolean nextCombination() {
    int wheel = lists.size();
    if (combinations++ > 0) {
      Generator next = null;
      while (next == null) {
        if (--wheel < 0) {
          return false;
        }
        next = lists.get(wheel).get();
      }
      set(wheel++, next);
      lists.subList(wheel, lists.size()).clear();
    }

    for (; wheel < outer.size(); wheel++) {
      lists.add(outer.get(wheel).generators());
      set(wheel, Objects.requireNonNull(lists.get(wheel).get()));
    }
    return true;
  }

  private void set(int wheel, Generator generator) {
    current[wheel] = generator;
    filter.set(wheel, generator);
  }

  private boolean hasRay() {
    for (Generator generator : current) {
      if (generator.isRay()) {
        return true;
      }
    }
    return false;
  }

  private Map<Integer, Rational> outerValues() {
    Map<Integer, Rational> values = new HashMap<>();
    for (int wheel = 0; wheel < current.length; wheel++) {
      int[] variables = outer.get(wheel).variables();
      for (int k = 0; k < variables.length; k++) {
        values.put(variables[k], current[wheel].exact(k));
      }
    }
    return values;
  }

  private void reply() {
    Map<Integer, Rational> point = outerValues();
    if (!incumbent.reply(inner, point)) {
      incumbent.markUnbounded();
      return;
    }
    double before = incumbent.upper();
    incumbent.offer(point);
    if (incumbent.upper() < before) {
      incumbent.climb(point, true);
    }
  }

  /** A walk meets a ray at each vertex from which it leaves, but its slope is always the same. */
  private boolean isNewRay() {
    int[] variables = outer.get(0).variables();
    Rational[] direction = new Rational[variables.length];
    Arrays.setAll(direction, current[0]::exact);
    meter.spend(100L * variables.length);
    if (followed.size() == MOST_REMEMBERED) {
      followed.clear();
    }
    return followed.add(Polynomial.linear(variables, direction).primitive());
  }

  /** Far along all the rays at once, the terms that have a factor from each of them prevail. */
  private void followRays() {
    Polynomial leading = objective;
    for (int wheel = 0; wheel < current.length; wheel++) {
      if (current[wheel].isRay()) {
        BitSet moving = new BitSet();
        Arrays.stream(outer.get(wheel).variables()).forEach(moving::set);
        leading = leading.filter(term -> term.degreeIn(moving::get) > 0);
      }
    }
    meter.spend(300L * objective.size() + 100);
    Polynomial slope = leading.given(outerValues());
    Rational least = slope.constant();
    for (FeasibleSet feasible : inner) {
      Rational[] cost = new Rational[feasible.variables().length];
      Arrays.setAll(cost, k -> slope.derivative(feasible.variables()[k]).constant());
      Rational[] best = feasible.minimize(cost);
      if (best == null) {
        incumbent.markUnbounded();
        return;
      }
      least = least.add(Vector.dot(cost, best));
    }
    if (least.signum() < 0) {
      incumbent.markUnbounded();
    }
  }
}
