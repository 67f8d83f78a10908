package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Finds the facets among the rows of a full-dimensional polyhedron (Clarkson, "More
 * output-sensitive geometric algorithms"). Each row is minimised over the facets found so far.
 * Either these imply it, or a ray from the centre towards the minimiser hits a new facet.
 *
 * <p>A floating-point {@link Filter} suggests the implying facets or the ray. Both are confirmed
 * exactly, and an exact LP decides where that fails.
 */
final class Redundancy {
  private final List<DerivedRow> rows;
  private final Centre centre;
  private final Polar polar;
  private final Run run;
  private final List<Integer> facets = new ArrayList<>();
  private final FormLp exact = new FormLp();

  private Redundancy(List<DerivedRow> rows, Centre centre, Run run) {
    this.rows = rows;
    this.centre = centre;
    this.polar = new Polar(rows, centre, run);
    this.run = run;
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).facet) {
        facets.add(i);
      }
    }
  }

  /** Marks the facets among rows of which no two are equal. */
  static void markFacets(List<DerivedRow> rows, Centre centre, Run run) {
    Redundancy search = new Redundancy(rows, centre, run);
    Filter filter = new Filter(rows, search.polar, run);
    for (int i = 0; i < rows.size(); i++) {
      search.decide(i, filter);
    }
  }

  private void decide(int row, Filter filter) {
    for (boolean helps = true;
        helps && !rows.get(row).facet && filter.hasRoomFor(facets.size()); ) {
      run.throwIfStopped();
      boolean implied = filter.seemsImplied(row, facets);
      if (implied && confirms(filter.support(), row)) {
        return;
      }
      helps = !implied && shoot(filter.ray(centre.numerators().length));
    }
    decideExactly(row);
  }

  private boolean confirms(int[] support, int row) {
    FormLp program = new FormLp();
    List<Integer> chosen = Arrays.stream(support).mapToObj(facets::get).toList();
    chosen.forEach(facet -> program.addRow(rows.get(facet).form, false));
    program.minimise(rows.get(row).form);
    byte[] statuses = new byte[program.lp.columnCount() + chosen.size()];
    Arrays.fill(statuses, Clp.AT_LOWER);
    Arrays.fill(statuses, 0, program.lp.columnCount(), Clp.BASIC);
    return isImplied(row, program.lp.solveFrom(statuses, run), chosen);
  }

  private void decideExactly(int row) {
    while (!rows.get(row).facet) {
      for (int facet : facets.subList(exact.lp.rowCount(), facets.size())) {
        exact.addRow(rows.get(facet).form, false);
      }
      exact.minimise(rows.get(row).form);
      ExactSolution least = exact.lp.solve(run);
      if (isImplied(row, least, facets)) {
        return;
      }
      if (!shoot(rayTowards(least))) {
        throw new IllegalStateException("a ray crossed a row and found no new facet");
      }
    }
  }

  private boolean isImplied(int row, ExactSolution least, List<Integer> implying) {
    if (least.status() != Status.OPTIMAL) {
      return false;
    }
    int room = least.objective().add(Rational.of(rows.get(row).form.constant)).signum();
    for (int k = 0; room == 0 && k < implying.size(); k++) {
      if (least.duals().signum(k) != 0) {
        rows.get(implying.get(k)).standIn(rows.get(row));
      }
    }
    return room >= 0;
  }

  private BigInteger[] rayTowards(ExactSolution least) {
    BigInteger[] from = centre.numerators();
    if (least.status() == Status.UNBOUNDED) {
      return exact.spread(least.ray(), from.length);
    }
    Fractions point = least.point();
    BigInteger[] ray = exact.spread(point, from.length);
    Arrays.setAll(
        ray,
        j -> ray[j].multiply(centre.denominator()).subtract(from[j].multiply(point.denominator())));
    return ray;
  }

  /** Returns whether the ray leaves through a facet that is new. */
  private boolean shoot(BigInteger[] ray) {
    int hit = polar.firstHit(ray);
    if (hit < 0 || rows.get(hit).facet) {
      return false;
    }
    rows.get(hit).facet = true;
    return facets.add(hit);
  }
}
