package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.elimination.Hull.Facet;
import org.orthant.internal.run.Run;
import org.orthant.model.Generators;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Lists the vertices, rays and lines of a polyhedron, by polarity. Take each row {@code a . x + b
 * >= 0} as the vector {@code (a, b)}, and add the row {@code 1 >= 0}. A facet {@code (x, t)} of the
 * cone that these vectors span is the vertex {@code x / t}, or a ray if t is zero, and the cone's
 * equations are the lines. So the {@link Hull} that finds facets finds vertices too.
 */
public final class VertexEnumeration {
  private static final Comparator<List<Rational>> BY_COORDINATES =
      (a, b) -> Arrays.compare(a.toArray(new Rational[0]), b.toArray(new Rational[0]));

  private final int variables;
  private final Hull hull;
  private final Run run;

  private VertexEnumeration(int variables, Run run) {
    this.variables = variables;
    this.run = run;
    hull = new Hull(variables + 1, run);
  }

  /**
   * Returns the generators of an LP's solutions, in the canonical form that docs/exact.md gives.
   *
   * @throws LimitException at the limit on size, memory or time
   */
  public static Generators of(Model model, Run run) {
    if (model.isQuantified()) {
      throw new InputException("vertices need a model without quantifiers; project it first");
    }
    Projection.requireLinear(model);
    try {
      return new VertexEnumeration(model.columns().count(), run).of(Constraints.of(model, run));
    } catch (LimitException limit) {
      throw new LimitException(limit.getMessage() + ", while listing the vertices");
    }
  }

  private Generators of(Constraints system) {
    cut(new Form(new int[0], new BigInteger[0], BigInteger.ONE));
    for (Form equality : system.equalities()) {
      cut(equality);
      cut(equality.negate());
    }
    system.inequalities().forEach(this::cut);
    Constraints polar =
        new Constraints(
                hull.equations.stream().map(this::form).toList(),
                hull.facets().stream().map(facet -> form(facet.normal)).toList())
            .canonical(run);
    List<Form> points = polar.inequalities().stream().filter(this::isPoint).toList();
    if (points.isEmpty()) {
      return new Generators(List.of(), List.of(), List.of());
    }
    List<Form> rays = polar.inequalities().stream().filter(form -> !isPoint(form)).toList();
    return new Generators(vectors(points), vectors(rays), vectors(polar.equalities()));
  }

  /** Adds a row, unless those before it imply it. */
  private void cut(Form row) {
    run.throwIfStopped();
    BigInteger[] vector = new BigInteger[variables + 1];
    Arrays.setAll(vector, j -> j < variables ? row.coefficient(j) : row.constant);
    if (hull.equations.stream().anyMatch(line -> Hull.dot(line, vector).signum() != 0)) {
      hull.addOutside(vector);
      return;
    }
    for (Facet generator : hull.facets()) {
      if (Hull.dot(generator.normal, vector).signum() < 0) {
        hull.addBeyond(generator, vector);
        return;
      }
    }
  }

  private Form form(BigInteger[] vector) {
    return Form.of(IntStream.range(0, variables).toArray(), vector);
  }

  private boolean isPoint(Form generator) {
    return generator.constant.signum() > 0;
  }

  private List<List<Rational>> vectors(List<Form> generators) {
    List<List<Rational>> vectors = new ArrayList<>();
    for (Form generator : generators) {
      BigInteger divisor = generator.constant.max(BigInteger.ONE);
      vectors.add(
          IntStream.range(0, variables)
              .mapToObj(j -> Rational.of(generator.coefficient(j), divisor))
              .toList());
    }
    vectors.sort(BY_COORDINATES);
    return vectors;
  }
}
