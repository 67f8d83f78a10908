package org.orthant.internal.qip.play;

import java.util.Map;
import java.util.Optional;
import org.orthant.internal.qip.form.Completion;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * The first move that a user gives to start from. It is advice, so an illegal one is only noted.
 */
public final class GivenMove {
  private GivenMove() {}

  /** Refuses a start that names an unknown variable, or leaves out one of the first block. */
  public static void requireNames(Model model, Map<String, Double> start) {
    Columns columns = model.columns();
    for (String name : start.keySet()) {
      if (columns.indexOf(name) < 0) {
        throw new InputException("the start names " + name + ", which is not a variable");
      }
    }
    for (int j = 0; !model.blocks().isEmpty() && j < model.blocks().get(0).end(); j++) {
      if (!start.containsKey(columns.name(j))) {
        throw new InputException(
            "the start has no value for " + columns.name(j) + ", which is in the first block");
      }
    }
  }

  /** Returns the run's start in the game's values, if there is one and it can be used. */
  static Optional<long[]> of(IntegerGame game, Run run) {
    Map<String, Double> start = run.options().start().orElse(null);
    if (start == null) {
      return Optional.empty();
    }
    if (game.model().blocks().size() < 2) {
      return unused("the game has only one block", run);
    }
    if (game.hasTail() && game.mayForfeit() && !game.isUniversal(0)) {
      return unused("its legality depends on continuous variables", run);
    }
    long[] move = new long[game.start(1)];
    for (int j = 0; j < move.length; j++) {
      String name = game.model().columns().name(j);
      Rational value = game.fromModel(j, Rational.ofDecimal(start.getOrDefault(name, 0.0)));
      if (!game.canTake(j, value)) {
        return unused("the search does not give " + name + " the value " + start.get(name), run);
      }
      move[j] = value.longValue();
    }
    Completion completion =
        new Completion(game, game.isUniversal(0) ? game.universalRows() : game.rows());
    completion.pose(move.length, move);
    for (long work = 0;
        !completion.advance(QipTuning.SHARED_ROUND);
        work += QipTuning.SHARED_ROUND) {
      if (run.stopped() || work > QipTuning.START_PATIENCE) {
        return unused("it is too hard to tell whether the move is legal", run);
      }
    }
    return completion.exists() ? Optional.of(move) : unused("the move is not legal", run);
  }

  private static Optional<long[]> unused(String reason, Run run) {
    run.warn("the start is not used: " + reason);
    return Optional.empty();
  }
}
