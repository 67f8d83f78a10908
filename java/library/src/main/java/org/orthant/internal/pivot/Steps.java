package org.orthant.internal.pivot;

import java.util.AbstractList;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.proof.ShortestPaths;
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
  private final List<List<Move>> optimal;
  private final List<Boolean> complete;

  private record Entry(PivotState state, Pivot chosen, List<Pivot> optimal, boolean complete)
      implements Label.Step {}

  /** Copies what it needs, so that a label does not keep the search's tables alive. */
  Steps(Job job, List<Move> path, ShortestPaths known) {
    moves = job.moves();
    start = job.start();
    ties = job.ties();
    this.path = path;
    optimal = IntStream.range(0, path.size()).mapToObj(known::optimalMoves).toList();
    complete = IntStream.range(0, path.size()).mapToObj(known::isComplete).toList();
  }

  @Override
  public int size() {
    return path.size();
  }

  @Override
  public Label.Step get(int t) {
    Move chosen = path.get(t);
    byte[] states = start.clone();
    path.subList(0, t).forEach(move -> move.applyTo(states));
    StateSnapshot state =
        new StateSnapshot(moves, new Simplex(moves.problem, states), ties, chosen);
    List<Pivot> pivots =
        optimal.get(t).stream()
            .map(moves::pivot)
            .filter(state.candidates()::contains)
            .sorted(StateSnapshot.ORDER)
            .toList();
    return new Entry(state, moves.pivot(chosen), pivots, complete.get(t));
  }
}
