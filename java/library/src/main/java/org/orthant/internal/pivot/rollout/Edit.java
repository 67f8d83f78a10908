package org.orthant.internal.pivot.rollout;

/**
 * How a trial of a guided rollout leaves its path. The order is that of {@code
 * native/kernels/guided_rollout.h}. A detour is a pivot that brings the path no nearer to its last
 * basis.
 */
enum Edit {
  /** Improvises every pivot. */
  RESTART,
  /** Improvises a few pivots, and returns to the path. */
  DEVIATE,
  /** Leaves out a detour. */
  DROP,
  /** Takes a pivot later. */
  POSTPONE,
  /** Takes a later pivot now. */
  ADVANCE,
  /** Improvises every pivot, towards another optimal basis than the last of the path. */
  AIM
}
