package org.orthant.internal.qlp.dynamic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.Reply;
import org.orthant.internal.run.Run;

/**
 * The positions of a game, joined by the adversary's replies. It takes the place of the scenario
 * tree: histories that have spent the same share one position.
 *
 * @param levels for each stage, the positions that follow its move; the first has only one
 */
public record GameGraph(MoveGrid grid, List<List<Position>> levels) {
  /**
   * Returns the graph with empty pictures, unless it is too large or the adversary has no play.
   *
   * @param stages the stages of the grid's form, perhaps with other costs
   * @param mostReplies the most replies that one stage may have
   * @param mostEdges the most replies that all positions may have together
   */
  static Optional<GameGraph> of(
      MoveGrid grid, List<StageForm> stages, int mostReplies, long mostEdges, Run run) {
    List<List<Position>> levels = new ArrayList<>();
    levels.add(new ArrayList<>(List.of(new Position(stages.get(0), 0, List.of()))));
    long edges = 0;
    for (int t = 1; t < stages.size(); t++) {
      run.throwIfStopped();
      List<MoveGrid.Option> options = grid.options(t, mostReplies, run);
      if (options == null) {
        return Optional.empty();
      }
      int level = t;
      Map<List<Long>, Position> reached = new LinkedHashMap<>();
      for (Position position : levels.get(t - 1)) {
        for (MoveGrid.Option option : options) {
          List<Long> spent = grid.spend(t, position.spent(), option.steps());
          if (spent != null) {
            Position target =
                reached.computeIfAbsent(spent, key -> new Position(stages.get(level), level, key));
            position.replies().add(new Reply(option.move(), target));
          }
        }
        edges += position.replies().size();
        if (edges > mostEdges) {
          return Optional.empty();
        }
      }
      levels.add(new ArrayList<>(reached.values()));
    }
    dropDeadEnds(levels);
    levels.get(levels.size() - 1).forEach(Position::end);
    return levels.get(0).isEmpty() ? Optional.empty() : Optional.of(new GameGraph(grid, levels));
  }

  /** A move is legal only if the adversary can go on to keep all of its rows. */
  private static void dropDeadEnds(List<List<Position>> levels) {
    for (int t = levels.size() - 2; t >= 0; t--) {
      if (t < levels.size() - 2) {
        for (Position position : levels.get(t)) {
          position.replies().removeIf(reply -> reply.target().replies().isEmpty());
        }
      }
      levels.get(t).removeIf(position -> position.replies().isEmpty());
    }
  }

  /** Returns the position after the first move. */
  public Position root() {
    return levels.get(0).get(0);
  }

  /** Returns the adversary's empty move, with which the game begins. */
  public Reply opening() {
    return new Reply(new double[0], root());
  }

  int lastLevel() {
    return levels.size() - 1;
  }

  /** Returns the positions that have replies, the latest first. */
  List<Position> backwards() {
    List<Position> positions = new ArrayList<>();
    for (int t = lastLevel() - 1; t >= 0; t--) {
      positions.addAll(levels.get(t));
    }
    return positions;
  }
}
