package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.exact.ExactLp;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * The LP behind a {@link HullProjection}. Given a row in the kept columns, it minimises that row
 * over the whole system, and returns a point or ray of the projection that violates it, if there is
 * one. Each solve starts from the basis of the last.
 */
final class Separation {

  private final int[] kept;
  private final Constraints system;
  private final Run run;
  private final WorkMeter meter;
  private @Nullable ExactDictionary dictionary;
  private @Nullable FormLp program;

  Separation(Constraints system, int[] kept, Run run) {
    this.system = system;
    this.kept = kept;
    this.run = run;
    this.meter = WorkMeter.of(run);
  }

  /** Returns a point, or null if there is none. It comes before every other call. */
  BigInteger @Nullable [] anyPoint() {
    if (isSmall()) {
      List<Constraint> rows = new ArrayList<>();
      system.equalities().forEach(form -> rows.add(Constraint.zero(form.toPolynomial())));
      system.inequalities().forEach(form -> rows.add(Constraint.atLeastZero(form.toPolynomial())));
      List<Polynomial> space = new ArrayList<>();
      Arrays.stream(kept).forEach(column -> space.add(Polynomial.variable(column)));
      rows.forEach(row -> space.add(row.form()));
      dictionary = new ExactDictionary(space, meter).and(rows);
      return dictionary == null ? null : dictionary.wholePoint(kept);
    }
    ExactSolution any = program().lp.solve(run);
    return any.status() == Status.INFEASIBLE ? null : generator(any.point(), true);
  }

  private boolean isSmall() {
    List<Form> rows = new ArrayList<>(system.equalities());
    rows.addAll(system.inequalities());
    long width = rows.stream().flatMapToInt(row -> Arrays.stream(row.columns)).distinct().count();
    return rows.size() <= EliminationTuning.MOST_DENSE_ROWS
        && (double) rows.size() * width * width <= EliminationTuning.MOST_DENSE_COST;
  }

  /** Returns a generator whose product with a normal is negative, or null if there is none. */
  BigInteger @Nullable [] beyond(BigInteger[] normal) {
    Rational[] costs = new Rational[kept.length];
    Arrays.setAll(costs, k -> Rational.of(normal[k]));
    ExactDictionary least =
        dictionary == null ? null : dictionary.minimize(Polynomial.linear(kept, costs));
    BigInteger[] found;
    if (least == null) {
      found = byProgram(costs);
    } else {
      dictionary = least;
      meter.reportTo(run);
      found = least.wholePoint(kept);
    }
    return Hull.dot(normal, found).signum() < 0 ? Form.primitive(found) : null;
  }

  /** Also serves a small system where the minimum is unbounded, since a dictionary gives no ray. */
  private BigInteger[] byProgram(Rational[] costs) {
    ExactLp lp = program().lp;
    for (int k = 0; k < kept.length; k++) {
      lp.setCost(k, costs[k]);
    }
    ExactSolution least = lp.solve(run);
    boolean bounded = least.status() == Status.OPTIMAL;
    return generator(bounded ? least.point() : least.ray(), bounded);
  }

  private BigInteger[] generator(Fractions vector, boolean isPoint) {
    BigInteger[] generator = Arrays.copyOf(vector.numerators(), kept.length + 1);
    generator[kept.length] = isPoint ? vector.denominator() : BigInteger.ZERO;
    return generator;
  }

  private FormLp program() {
    if (program == null) {
      program = load();
    }
    return program;
  }

  /** Rows of one column become its bounds, which keeps the bases small. */
  private FormLp load() {
    FormLp loaded = new FormLp();
    Arrays.stream(kept).forEach(loaded::place);
    system.equalities().forEach(form -> loaded.addRow(form, true));
    Map<Integer, Rational> lower = new HashMap<>();
    Map<Integer, Rational> upper = new HashMap<>();
    for (Form form : system.inequalities()) {
      run.throwIfStopped();
      if (form.size() != 1) {
        loaded.addRow(form, false);
        continue;
      }
      int place = loaded.place(form.columns[0]);
      Rational bound = Rational.of(form.constant.negate(), form.values[0]);
      if (form.values[0].signum() > 0) {
        lower.merge(place, bound, Rational::max);
      } else {
        upper.merge(place, bound, Rational::min);
      }
      loaded.lp.setColumnBounds(place, lower.get(place), upper.get(place));
    }
    return loaded;
  }
}
