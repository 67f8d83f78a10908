package org.orthant.internal.pivot;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.proof.Required;
import org.orthant.internal.pivot.proof.Required.Misplaced;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.Pivot;
import org.orthant.label.PivotState;

/** The steps of a path. Each is computed on demand, from a fresh factorisation. */
final class Steps extends AbstractList<Label.Step> {
  private final Moves moves;
  private final byte[] start;
  private final Ties ties;
  private final List<Move> path;
  private final Required required;
  private final List<Known> known;

  /**
   * What the searches found out about one basis.
   *
   * @param lower the pivots that remain at least
   * @param upper the pivots of the shortest known path that begins with a move
   * @param refuted moves that need more pivots than the path
   * @param complete whether so do all moves that are not known to need as few
   */
  record Known(int lower, Map<Move, Integer> upper, Set<Move> refuted, boolean complete) {}

  private record Entry(
      PivotState state,
      Pivot chosen,
      List<Pivot> optimal,
      boolean complete,
      int[] lower,
      int[] upper)
      implements Label.Step {
    @Override
    public int[] candidateLower() {
      return lower.clone();
    }

    @Override
    public int[] candidateUpper() {
      return upper.clone();
    }
  }

  /** Holds nothing of the job but its model, so that a label does not keep the search alive. */
  Steps(Job job, List<Move> path, Required required, List<Known> known) {
    moves = job.moves();
    start = job.start();
    ties = job.ties();
    this.path = path;
    this.required = required;
    this.known = known;
  }

  @Override
  public int size() {
    return path.size();
  }

  @Override
  public Label.Step get(int t) {
    Move chosen = path.get(t);
    byte[] states = Move.after(start, path.subList(0, t));
    StateSnapshot state =
        new StateSnapshot(moves, new Simplex(moves.problem, states), ties, chosen);
    Known own = known.get(t);
    int remaining = path.size() - t;
    Misplaced misplaced = required.of(states);
    List<Pivot> candidates = state.candidates();
    int[] lower = new int[candidates.size()];
    int[] upper = new int[lower.length];
    List<Pivot> optimal = new ArrayList<>();
    boolean complete = own.lower == remaining;
    for (int c = 0; c < lower.length; c++) {
      Move move = state.move(candidates.get(c));
      // A path that was shorter still has been lost to a merge, and the label does not claim it.
      int found = Math.max(remaining, own.upper.getOrDefault(move, Integer.MAX_VALUE));
      boolean refuted = own.refuted.contains(move) || (own.complete && found > remaining);
      int counted = 1 + required.after(misplaced, move, states[move.entering()]).pivots();
      lower[c] = Math.max(counted, refuted ? remaining + 1 : own.lower);
      lower[c] = move.equals(chosen) ? Math.min(lower[c], found) : lower[c];
      upper[c] = found < lower[c] || found == Integer.MAX_VALUE ? -1 : found;
      if (own.lower == remaining && upper[c] == remaining) {
        optimal.add(candidates.get(c));
      } else {
        complete &= lower[c] > remaining;
      }
    }
    return new Entry(state, moves.pivot(chosen), List.copyOf(optimal), complete, lower, upper);
  }
}
