package org.orthant.internal.qip.form;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;

/**
 * Answers one kind of question: from this position, can the existential player hold the cost to a
 * threshold? Optima, variations and strategies are all built from such answers. An engine keeps
 * what it learns from one question to the next, and counts work instead of time so that runs
 * repeat.
 */
public interface Engine extends AutoCloseable {
  /**
   * An answer.
   *
   * @param won whether the existential player can do it
   * @param bound if won, a cost that she can hold, at most the threshold; if not, a cost that the
   *     adversary can force, above the threshold
   * @param move the values of the level's columns; it has a meaning only if the mover is the winner
   */
  record Verdict(boolean won, long bound, long[] move) {}

  /**
   * Drops the open question and takes up a new one.
   *
   * @param position the columns before the level, as legal play has set them
   * @param threshold from {@link IntegerGame#forfeit} up to, but without, {@link IntegerGame#loss}
   */
  void pose(int level, long[] position, long threshold);

  /**
   * Does about this many elementary steps, counts their nodes in the run, and returns the answer if
   * they reach it.
   */
  @Nullable Verdict advance(long work, Run run);

  /** Returns a cost that the adversary is known to force from the start, whatever was asked. */
  default long floor() {
    return Long.MIN_VALUE;
  }

  /** Returns whether the open question is one that this engine will never answer. */
  default boolean passes() {
    return false;
  }

  /** Returns whether the engine cannot go on, for want of memory or of numerical footing. */
  boolean hasGivenUp();

  /** Frees native memory. The engine can still be used. */
  @Override
  default void close() {}
}
