package org.orthant.internal.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.orthant.internal.algebra.Constraint.Relation;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.format.draft.PolynomialModels;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Programs with a known minimum and many local ones: a sum of small kernels, disguised by a scaled
 * Householder reflection of each side (Vicente, Calamai and Júdice, "Generation of disjointly
 * constrained bilinear programming test problems").
 */
public final class VicenteFamily {
  private static final int MOST_VARIABLES = 20_000;
  private static final int MOST_DENSE_VARIABLES = 200;

  private final IndexedBuilder model;
  private final Polynomial.Sum objective = new Polynomial.Sum();

  private VicenteFamily(String name) {
    model = new IndexedBuilder(name);
  }

  /**
   * Returns nx / 2 kernels, of which ny - nx / 2 have two y variables and the others one.
   *
   * @param dense whether the reflections mix all variables, and not just change the sign of one
   */
  public static Model of(int nx, int ny, boolean dense, long seed) {
    int most = dense ? MOST_DENSE_VARIABLES : MOST_VARIABLES;
    if (nx < 2 || nx > most || nx % 2 != 0 || ny < nx / 2 || ny > nx) {
      throw new InputException(
          "this family needs an even nx from 2 to " + most + ", and ny from nx / 2 to nx");
    }
    Random random = Seeds.random(seed);
    VicenteFamily family = new VicenteFamily("vicente_%d_%d".formatted(nx, ny));
    List<Polynomial> x = family.disguised("x", nx, dense, random);
    List<Polynomial> y = family.disguised("y", ny, dense, random);
    int wide = ny - nx / 2;
    for (int k = 0; k < nx / 2; k++) {
      Polynomial first = x.get(2 * k);
      Polynomial second = x.get(2 * k + 1);
      family.atMost(second, Rational.of(2));
      family.atMost(first.times(Rational.of(-2)).minus(second), Rational.of(-2));
      family.atMost(first.times(Rational.of(2)).minus(second), Rational.of(2));
      if (k < wide) {
        family.addWideKernel(k % 4, first, second, y.get(2 * k), y.get(2 * k + 1));
      } else {
        family.addNarrowKernel(first.plus(second), y.get(wide + k));
      }
    }
    PolynomialModels.setObjective(family.model, family.objective.build());
    return family.model.build();
  }

  /** The four classes take turns. The minimum is -5 in the third and -4 in the others. */
  private void addWideKernel(int kind, Polynomial x1, Polynomial x2, Polynomial y1, Polynomial y2) {
    Rational delta = kind == 3 ? Rational.of(5, 2) : Rational.of(kind + 2);
    Rational rho = kind == 3 ? Rational.of(3, 2) : Rational.ZERO;
    objective.add(x1.times(y1)).add(x2.times(y2)).add(x1.plus(x2).plus(y1).plus(y2).negate());
    atMost(y2.minus(y1.times(delta)), Rational.ZERO);
    atMost(y1.times(delta.subtract(rho)).plus(y2), delta.add(delta).subtract(rho));
    atMost(y1.times(rho).minus(y2.plus(y2)), Rational.ZERO);
  }

  /** The minimum is -4. */
  private void addNarrowKernel(Polynomial sum, Polynomial y) {
    objective.add(sum.times(y.minus(Polynomial.ONE))).add(y.times(Rational.of(-2)));
    atMost(y.negate(), Rational.ZERO);
    atMost(y, Rational.of(2));
  }

  private void atMost(Polynomial form, Rational side) {
    String name = "c" + (model.rows().count() + 1);
    PolynomialModels.addRow(model.rows(), name, form.negate().plus(side), Relation.AT_LEAST);
  }

  /** Adds free columns z, and returns the rows of D (I - 2 v v' / v'v) z. */
  private List<Polynomial> disguised(String prefix, int count, boolean dense, Random random) {
    int first = model.columnCount();
    int[] v = dense ? denseNormal(count, random) : new int[count];
    if (!dense) {
      v[random.nextInt(count)] = 1;
    }
    Polynomial.Sum along = new Polynomial.Sum();
    Rational factor = Rational.of(-2, squaredLength(v));
    for (int j = 0; j < count; j++) {
      model.addColumn(prefix + (j + 1), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      along.add(factor.multiply(Rational.of(v[j])), Monomial.of(first + j));
    }
    Polynomial reflection = along.build();
    List<Polynomial> forms = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      Polynomial row = Polynomial.variable(first + j).plus(reflection.times(Rational.of(v[j])));
      forms.add(row.times(Rational.of(1L + random.nextInt(3))));
    }
    return forms;
  }

  /**
   * Returns a vector with no zero whose squared length divides a power of ten: decimals stay exact.
   */
  private static int[] denseNormal(int count, Random random) {
    int[] v = new int[count];
    for (int draw = 0; draw < count || !isDecimal(squaredLength(v)); draw++) {
      v[draw % count] =
          (1 + random.nextInt(3 + draw / (20 * count))) * (random.nextBoolean() ? 1 : -1);
    }
    return v;
  }

  private static long squaredLength(int[] v) {
    long sum = 0;
    for (int entry : v) {
      sum += (long) entry * entry;
    }
    return sum;
  }

  private static boolean isDecimal(long denominator) {
    return 1_000_000_000_000L % denominator == 0;
  }
}
