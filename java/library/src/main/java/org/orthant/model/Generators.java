package org.orthant.model;

import java.util.List;
import org.orthant.number.Rational;

/**
 * A polyhedron as its V-representation. Each of its points is a convex combination of the vertices,
 * plus nonnegative multiples of the rays, plus any multiples of the lines. A vector has one
 * coordinate for each variable, in the model's order.
 *
 * @param vertices none if the polyhedron is empty. If it has lines it has no true vertex, and these
 *     are one point of each of its smallest faces.
 * @param rays its extreme directions
 * @param lines a basis of the directions in which it is unbounded both ways
 */
public record Generators(
    List<List<Rational>> vertices, List<List<Rational>> rays, List<List<Rational>> lines) {

  /** Copies the lists. */
  public Generators {
    vertices = copy(vertices);
    rays = copy(rays);
    lines = copy(lines);
  }

  private static List<List<Rational>> copy(List<List<Rational>> vectors) {
    return vectors.stream().map(List::copyOf).toList();
  }
}
