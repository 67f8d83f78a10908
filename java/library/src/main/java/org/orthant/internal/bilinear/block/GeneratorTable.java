package org.orthant.internal.bilinear.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.Vector;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.internal.polyhedra.Polyhedra;
import org.orthant.number.Rational;

/**
 * A block replaced by a finite list of its points and rays. A linear cost is unbounded if it falls
 * along one of the rays, and is otherwise least at one of the points.
 *
 * <p>The list comes from enumerating a small block, or from symbolic elimination. There each point
 * stands for a leaf of the block's diagram. The diagram equals its least leaf everywhere, so a
 * search needs none of its tests.
 */
public final class GeneratorTable implements FeasibleSet {

  private final VariableBlock block;
  private final int[] variables;

  /** The positions of the variables that the objective has. */
  private final int[] costed;

  /** Points first. */
  private final List<Vector> vectors = new ArrayList<>();

  private final SolveContext context;
  private @Nullable VariableBlock hull;

  /** Keeps those of a block's generators that matter to its terms of the objective. */
  GeneratorTable(
      VariableBlock block, Polynomial terms, List<Vector> generators, SolveContext context) {
    this.block = block;
    this.context = context;
    this.variables = block.variables().stream().toArray();
    BitSet used = terms.variables();
    this.costed =
        IntStream.range(0, variables.length).filter(k -> used.get(variables[k])).toArray();
    Map<List<Rational>, Vector> points = new LinkedHashMap<>();
    Map<List<Rational>, Vector> rays = new LinkedHashMap<>();
    generators.forEach(
        vector -> (vector.isRay() ? rays : points).putIfAbsent(vector.at(costed), vector));
    // Seen from enough directions, every vertex of a polyhedron is the least somewhere.
    boolean allMatter =
        block.integers().isEmpty()
            && costed.length == variables.length
            && used.cardinality() >= 2 * variables.length;
    if (!allMatter && points.size() > 2 && points.size() <= BilinearTuning.MOST_FILTERED) {
      Map<Polynomial, Vector> leaves = new LinkedHashMap<>();
      points.values().forEach(point -> leaves.putIfAbsent(terms.given(named(point)), point));
      leaves
          .keySet()
          .retainAll(Polyhedra.lowerEnvelope(leaves.keySet(), List.of(), context.meter()));
      vectors.addAll(leaves.values());
    } else {
      vectors.addAll(points.values());
    }
    rays.values().stream()
        .filter(ray -> !ray.at(costed).stream().allMatch(Rational::isZero))
        .forEach(vectors::add);
  }

  /** Returns what two tables share if the objective cannot tell them apart. */
  public Set<Object> signature() {
    List<Integer> used = Arrays.stream(costed).mapToObj(k -> variables[k]).toList();
    return vectors.stream()
        .map(vector -> List.of(used, vector.isRay(), vector.at(costed)))
        .collect(Collectors.toSet());
  }

  /** Sets this block's variables in a solution that was found for a table of the same signature. */
  public void complete(Map<Integer, Rational> solution) {
    List<Rational> wanted =
        Arrays.stream(costed)
            .mapToObj(k -> solution.getOrDefault(variables[k], Rational.ZERO))
            .toList();
    Vector match =
        vectors.stream()
            .filter(vector -> vector.at(costed).equals(wanted))
            .findFirst()
            .orElseThrow();
    solution.putAll(named(match));
  }

  @Override
  public Rational[] somePoint() {
    return vectors.get(0).coordinates();
  }

  private Map<Integer, Rational> named(Vector point) {
    Map<Integer, Rational> values = new HashMap<>();
    for (int k = 0; k < variables.length; k++) {
      values.put(variables[k], point.exact(k));
    }
    return values;
  }

  @Override
  public int[] variables() {
    return variables;
  }

  @Override
  public Rational @Nullable [] minimize(Rational[] cost) {
    context.meter().spend(100L * vectors.size() * costed.length);
    Vector best = vectors.get(0);
    Rational least = Vector.dot(cost, best.coordinates());
    for (Vector vector : vectors) {
      Rational value = Vector.dot(cost, vector.coordinates());
      if (vector.isRay() && value.signum() < 0) {
        return null;
      }
      if (!vector.isRay() && value.compareTo(least) < 0) {
        best = vector;
        least = value;
      }
    }
    return best.coordinates();
  }

  @Override
  public double floor(double[] cost, double[] errors, double enough) {
    context.meter().spend((long) vectors.size() * costed.length);
    double least = Double.POSITIVE_INFINITY;
    for (Vector vector : vectors) {
      double value = 0;
      for (int k : costed) {
        value += cost[k] * vector.rounded()[k] - errors[k] * Math.abs(vector.rounded()[k]);
      }
      if (!vector.isRay()) {
        least = Math.min(least, value);
      } else if (!(value >= 0)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return least;
  }

  @Override
  public Supplier<@Nullable Generator> generators() {
    Iterator<Vector> rest = vectors.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }

  @Override
  public double generatorCount() {
    return vectors.size();
  }

  /** Integers and logic give way to the convex hull of the leaves, which is tighter and smaller. */
  @Override
  public VariableBlock description() {
    if (hull == null) {
      boolean segment = costed.length == 1 && vectors.stream().noneMatch(Vector::isRay);
      hull = segment ? interval(costed[0]) : block.integers().isEmpty() ? block : convexHull();
    }
    return hull;
  }

  private VariableBlock interval(int position) {
    List<Rational> values = vectors.stream().map(vector -> vector.exact(position)).toList();
    Polynomial variable = Polynomial.variable(variables[position]);
    List<Constraint> bounds =
        List.of(
            Constraint.atLeastZero(variable.plus(Collections.min(values).negate())),
            Constraint.atLeastZero(variable.negate().plus(Collections.max(values))));
    return new VariableBlock(variable.variables(), new BitSet(), bounds, List.of());
  }

  private VariableBlock convexHull() {
    VariableBlock result =
        new VariableBlock(new BitSet(), new BitSet(), new ArrayList<>(), List.of());
    int[] weights = IntStream.generate(context::freshVariable).limit(vectors.size()).toArray();
    Polynomial.Sum total = new Polynomial.Sum().add(Polynomial.ONE.negate());
    for (int g = 0; g < weights.length; g++) {
      result.variables().set(weights[g]);
      result.constraints().add(Constraint.atLeastZero(Polynomial.variable(weights[g])));
      total.add(vectors.get(g).isRay() ? Rational.ZERO : Rational.ONE, Monomial.of(weights[g]));
    }
    result.constraints().add(Constraint.zero(total.build()));
    for (int k : costed) {
      Rational[] column = vectors.stream().map(vector -> vector.exact(k)).toArray(Rational[]::new);
      Polynomial mixture = Polynomial.linear(weights, column);
      result.variables().set(variables[k]);
      result.constraints().add(Constraint.zero(mixture.minus(Polynomial.variable(variables[k]))));
    }
    return result;
  }
}
