package org.orthant.internal.qlp.dynamic.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.internal.polyhedra.VertexWalk;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/** Continuous columns of one universal block, and the universal rows that tie them together. */
record BlockPolytope(int[] columns, List<Integer> rows) {
  /** A degenerate vertex comes once for each of its bases. This many for each vertex are borne. */
  private static final int REPEATS = 32;

  /** Returns the vertices, or null if there are more than {@code most} or the set has no end. */
  @Nullable List<double[]> vertices(Model model, int most, Run run) {
    Numbers lower = model.columns().lower();
    Numbers upper = model.columns().upper();
    int first = columns[0];
    if (rows.isEmpty() && lower.isFinite(first) && upper.isFinite(first)) {
      List<double[]> ends =
          List.of(new double[] {lower.get(first)}, new double[] {upper.get(first)});
      return ends.subList(0, 1 + upper.exact(first).subtract(lower.exact(first)).signum());
    }
    List<Constraint> constraints = new ArrayList<>();
    for (int k = 0; k < columns.length; k++) {
      addSides(constraints, Polynomial.variable(k), lower, upper, columns[k]);
    }
    Rows all = model.universalRows();
    for (int row : rows) {
      int[] entries = IntStream.range(all.start(row), all.end(row)).toArray();
      Polynomial sum =
          Polynomial.linear(
              Arrays.stream(entries)
                  .map(e -> Arrays.binarySearch(columns, all.column(e)))
                  .toArray(),
              Arrays.stream(entries).mapToObj(all.coefficients()::exact).toArray(Rational[]::new));
      addSides(constraints, sum, all.lower(), all.upper(), row);
    }
    List<Polynomial> variables =
        IntStream.range(0, columns.length).mapToObj(Polynomial::variable).toList();
    ExactDictionary polytope = new ExactDictionary(variables, WorkMeter.of(run)).and(constraints);
    return polytope == null ? List.of() : walk(polytope, most);
  }

  private static void addSides(
      List<Constraint> constraints, Polynomial sum, Numbers lower, Numbers upper, int index) {
    if (lower.isFinite(index)) {
      constraints.add(Constraint.atLeastZero(sum.minus(Polynomial.of(lower.exact(index)))));
    }
    if (upper.isFinite(index)) {
      constraints.add(Constraint.atLeastZero(Polynomial.of(upper.exact(index)).minus(sum)));
    }
  }

  private @Nullable List<double[]> walk(ExactDictionary polytope, int most) {
    VertexWalk walk = new VertexWalk(polytope, IntStream.range(0, columns.length).toArray());
    Set<List<Rational>> vertices = new LinkedHashSet<>();
    long steps = 0;
    for (Generator vertex = walk.next(); vertex != null; vertex = walk.next()) {
      vertices.add(IntStream.range(0, columns.length).mapToObj(vertex::exact).toList());
      if (vertex.isRay() || vertices.size() > most || ++steps > (long) REPEATS * most) {
        return null;
      }
    }
    return vertices.stream()
        .map(vertex -> vertex.stream().mapToDouble(Rational::doubleValue).toArray())
        .toList();
  }
}
