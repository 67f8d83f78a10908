package org.orthant.internal.qip.play;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.play.TreeStrategy.Guarantee;
import org.orthant.internal.qip.play.TreeStrategy.Node;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/**
 * Solves an {@link IntegerGame} with a portfolio of engines. A {@link Bisection} finds the value,
 * and a {@link Player} then finds the principal variation and the strategy that go with it.
 */
public final class GameSearch {
  /** How long after a stop the moves of the result may still be looked up. */
  private static final Duration GRACE = Duration.ofMillis(500);

  private GameSearch() {}

  /** Solves a game to within the run's gap, or with {@code ignoresGap} until the bounds meet. */
  public static Answer solve(
      IntegerGame game, EnginePortfolio portfolio, boolean ignoresGap, Run run) {
    Bisection bisection = new Bisection(game, portfolio, run);
    try (portfolio) {
      GivenMove.of(game, run).ifPresent(bisection::startFrom);
      Status status = bisection.close(ignoresGap);
      if (status == Status.LIMIT && bisection.isCutOff()) {
        run.warn("no strategy is as good as the cutoff");
      } else if (status == Status.LIMIT && !run.stopped()) {
        run.warn("the search ended early, for want of memory or of numerical precision");
      }
      Answer answer = new Answer(status).bounds(bisection.objective(), bisection.bound());
      if (status == Status.OPTIMAL
          && bisection.lower() == bisection.upper()
          && !game.hasTail()
          && run.options().exact()) {
        answer.exact(game.objectiveOf(bisection.upper()));
      }
      try (Player player = new Player(game, portfolio, bisection)) {
        List<List<Rational>> moves = principalVariation(game, player, run);
        if (!moves.isEmpty()) {
          answer.values(toDoubles(moves.subList(0, 1))).play(toDoubles(moves));
        }
        if (bisection.upper() < game.loss() && (game.isUniversal(0) || !moves.isEmpty())) {
          answer.strategy(strategy(game, bisection.upper(), moves, player));
        }
      }
      return answer;
    }
  }

  /** Returns the moves of best play, for as long as the mover has one that achieves anything. */
  private static List<List<Rational>> principalVariation(IntegerGame game, Player player, Run run) {
    List<List<Rational>> moves = new ArrayList<>();
    long[] position = new long[game.size()];
    extend(moves, position, game, player, run);
    if (run.stopped()) {
      Options options = Options.defaults().withThreads(1).withTimeLimit(GRACE);
      try (Run grace = Run.start(options)) {
        extend(moves, position, game, player, grace);
      }
    }
    return moves;
  }

  private static void extend(
      List<List<Rational>> moves, long[] position, IntegerGame game, Player player, Run run) {
    while (moves.size() < game.levels()) {
      List<Rational> move = player.move(moves.size(), position, run);
      if (move == null) {
        return;
      }
      moves.add(move);
    }
  }

  private static TreeStrategy strategy(
      IntegerGame game, long value, List<List<Rational>> moves, Player player) {
    int next = game.isUniversal(0) ? 0 : 1;
    Node root = new Node(null, List.of(), next == 0 ? List.of() : moves.get(0));
    for (Node node = root; next + 1 < moves.size(); next += 2) {
      node = node.add(moves.get(next), moves.get(next + 1));
    }
    Rational objective = value == game.forfeit() ? null : game.objectiveOf(value);
    return new TreeStrategy(game.model(), new Guarantee(objective, !game.hasTail()), root, player);
  }

  private static double[] toDoubles(List<List<Rational>> moves) {
    int size = 0;
    for (List<Rational> move : moves) {
      size += move.size();
    }
    double[] values = new double[size];
    int column = 0;
    for (List<Rational> move : moves) {
      for (Rational value : move) {
        values[column++] = value.doubleValue();
      }
    }
    return values;
  }
}
