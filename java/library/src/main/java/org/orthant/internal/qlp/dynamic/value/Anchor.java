package org.orthant.internal.qlp.dynamic.value;

/**
 * A piece of the upper picture of a cost-to-go function V. A <em>point</em> p with height h says
 * that {@code V(p) <= h}. A <em>ray</em> r says that {@code V(s + r) <= V(s) + h} for every s.
 * Since V is convex, any mixture of points plus any rays is bounded by the same sum of heights.
 *
 * @param weight 1 for a point and 0 for a ray
 */
public record Anchor(double[] coordinates, double weight, double height) implements Pool.Member {
  public static Anchor point(double[] state, double height) {
    return new Anchor(state, 1, height);
  }

  public static Anchor ray(double[] direction, double height) {
    return new Anchor(direction, 0, height);
  }

  public boolean isPoint() {
    return weight != 0;
  }
}
