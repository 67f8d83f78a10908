package org.orthant.internal.bilinear.search;

/** One way to prove a component's minimum. It reports to the component's {@link Incumbent}. */
public interface Route {

  /** Goes on for about this much work, in the units of {@code WorkMeter}. */
  void advance(long work);

  /** Returns the route's weight in the next slice of a search that has had this much work. */
  double share(long searchWork);

  /** Returns whether the route can go no further although it has proved nothing. */
  default boolean hasGivenUp() {
    return false;
  }
}
