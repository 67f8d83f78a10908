package org.orthant.internal.bilinear.form;

import java.util.Arrays;
import java.util.List;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.number.Rational;

/** A point or a ray whose coordinates are stored, both exactly and rounded to doubles. */
public record Vector(Rational[] coordinates, double[] rounded, boolean isRay) implements Generator {
  public Vector(Rational[] coordinates, boolean isRay) {
    this(
        coordinates,
        Arrays.stream(coordinates).mapToDouble(Rational::doubleValue).toArray(),
        isRay);
  }

  public static Vector copyOf(Generator generator, int length) {
    Rational[] coordinates = new Rational[length];
    Arrays.setAll(coordinates, generator::exact);
    return new Vector(coordinates, generator.isRay());
  }

  public static Rational dot(Rational[] first, Rational[] second) {
    Rational sum = Rational.ZERO;
    for (int k = 0; k < first.length; k++) {
      sum = sum.add(first[k].multiply(second[k]));
    }
    return sum;
  }

  public List<Rational> at(int[] positions) {
    return Arrays.stream(positions).mapToObj(k -> coordinates[k]).toList();
  }

  @Override
  public Rational exact(int position) {
    return coordinates[position];
  }

  @Override
  public double approximate(int position) {
    return rounded[position];
  }
}
