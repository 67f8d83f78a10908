package org.orthant.internal.bilinear;

/** One way to prove a component's minimum. It reports to the component's {@link Incumbent}. */
interface Route {
  double USUAL_SHARE = 3;

  /** Goes on for about this much work, in the units of {@code Effort}. */
  void advance(long work);

  /** Returns the route's weight in the next slice of a race that has had this much work. */
  double share(long raceWork);

  /** Returns whether the route can go no further although it has proved nothing. */
  default boolean hasGivenUp() {
    return false;
  }
}
