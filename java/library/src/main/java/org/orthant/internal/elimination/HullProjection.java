package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.elimination.Hull.Facet;
import org.orthant.internal.run.Run;

/**
 * Projects from the inside (Lassez and Lassez, "Quantifier elimination for conjunctions of linear
 * constraints via a convex hull algorithm"). Each facet of the hull of the points found so far is
 * minimised over the polyhedron, which confirms it or yields a point beyond it. So it takes about
 * one LP for each vertex and facet of the answer, however many columns go.
 *
 * <p>A point {@code x} is the generator {@code (x, 1)} and a ray is {@code (x, 0)}, which covers
 * unbounded and flat answers too.
 */
final class HullProjection {
  private final int[] kept;
  private final Run run;
  private final Hull hull;

  /** The numbers of the generators that are points. */
  private final BitSet points = new BitSet();

  HullProjection(int[] kept, Run run) {
    this.kept = kept;
    this.run = run;
    hull = new Hull(kept.length + 1, run);
  }

  /** Returns the equations and facets of a system's projection. */
  Constraints project(Constraints system) {
    Separation separation = new Separation(system, kept, run);
    BigInteger[] any = separation.anyPoint();
    if (any == null) {
      return Constraints.EMPTY;
    }
    note(hull.addOutside(any), any);
    for (int k = 0; k < hull.equations.size(); ) {
      BigInteger[] equation = hull.equations.get(k);
      BigInteger[] outside = separation.beyond(equation);
      outside = outside == null ? separation.beyond(Hull.negate(equation)) : outside;
      if (outside == null) {
        k++;
      } else {
        note(hull.addOutside(outside), outside);
      }
    }
    // The newest facet is the nearest to the last vertex, so its LP takes few pivots.
    for (Facet facet = hull.next(); facet != null; facet = hull.next()) {
      BigInteger[] beyond = separation.beyond(facet.normal);
      if (beyond != null) {
        note(hull.addBeyond(facet, beyond), beyond);
      }
    }
    List<Form> facets = new ArrayList<>();
    for (Facet facet : hull.facets()) {
      if (Arrays.stream(facet.touching).anyMatch(points::get)) {
        facets.add(form(facet.normal));
      }
    }
    return new Constraints(hull.equations.stream().map(this::form).toList(), facets);
  }

  /** Says how far the projection has come. */
  String size() {
    return hull.facets().size() + " rows around " + points.cardinality() + " points";
  }

  private void note(int number, BigInteger[] generator) {
    points.set(number, generator[kept.length].signum() > 0);
  }

  private Form form(BigInteger[] normal) {
    return Form.of(kept, normal);
  }
}
