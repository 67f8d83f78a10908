package org.orthant.internal.bilinear.search;

/** One way to prove a component's minimum. It reports to the component's {@link Incumbent}. */
public interface Route {
  /** The work, a fraction of a second, that goes by before native LPs are loaded. */
  long WORK_BEFORE_LPS = 60_000_000;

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
