package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.State;

/**
 * What one guided rollout tries: a known path with one edit.
 *
 * @param moves the pivots to take where they are legal, earlier ones first
 * @param prefix how many of them are legal as they stand
 * @param improvised how many pivots after the prefix ignore the plan
 */
record RolloutPlan(List<Move> moves, int prefix, int improvised) {

  enum Edit {
    /** Improvises everything after a prefix. */
    RESTART,
    /** Improvises a few pivots, and returns to the path. */
    DEVIATE,
    /** Leaves out a pivot that is undone later. */
    DROP,
    /** Takes such a pivot later. */
    POSTPONE,
    /** Takes any pivot earlier. */
    ADVANCE
  }

  /** Edits a path at a random place. {@code goal} holds the states at its end. */
  static RolloutPlan of(Edit edit, List<Move> path, byte[] goal, SplittableRandom random) {
    boolean atDetour = edit == Edit.DROP || edit == Edit.POSTPONE;
    int at = atDetour ? detour(path, goal, random) : random.nextInt(path.size());
    int later = random.nextInt(at, path.size());
    List<Move> moves = new ArrayList<>(path);
    switch (edit) {
      case RESTART -> moves.subList(at, moves.size()).clear();
      case DEVIATE -> {
        return new RolloutPlan(moves, at, 1 + random.nextInt(TUNING.maxDeviation()));
      }
      case DROP -> moves.remove(at);
      case POSTPONE -> moves.add(later, moves.remove(at));
      case ADVANCE -> moves.add(at, moves.remove(later));
    }
    return new RolloutPlan(moves, at, 0);
  }

  private static int detour(List<Move> path, byte[] goal, SplittableRandom random) {
    for (int draw = 1; ; draw++) {
      int at = random.nextInt(path.size());
      Move move = path.get(at);
      boolean lasts =
          goal[move.leaving()] == move.rest()
              && (move.isFlip() || goal[move.entering()] == State.BASIC);
      if (!lasts || draw == TUNING.detourDraws()) {
        return at;
      }
    }
  }
}
