package org.orthant.internal.qlp.robust.plan;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.format.stored.StoredStrategy;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.program.Simplest;
import org.orthant.internal.qlp.robust.form.AffineRule;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Run;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * A first move, and a way to answer any legal moves after it, at vertices or between them.
 *
 * <p>With no {@link AffineRule}s, it plans afresh at each move, against the vertices of the blocks
 * that are still to come. In a game of two stages that is one LP for the best answer. With rules,
 * it follows those whose cell holds the moves so far.
 */
public final class RobustStrategy implements StoredStrategy {
  /** The most vertices against which a strategy plans afresh. */
  public static final int MOST_VERTICES = 4096;

  /**
   * The distances from a move, relative to its size, within which a legal one is sought in turn.
   */
  private static final double[] LEEWAYS = {0, 1e-15, 1e-11, 1e-7};

  final RobustGame game;
  final Rational[] firstMove;
  final List<AffineRule> rules;

  /** Whether answers are found in rationals. */
  final boolean exact;

  /** Makes a strategy for a {@link RobustGame#dualised} game, with its first move by column. */
  public RobustStrategy(
      RobustGame game, Rational[] firstMove, List<AffineRule> rules, boolean exact) {
    this.game = game;
    this.firstMove = firstMove;
    this.rules = rules;
    this.exact = exact;
  }

  @Override
  public Model model() {
    return game.model();
  }

  public Rational[] firstMove() {
    return firstMove.clone();
  }

  @Override
  public Map<String, Object> document() {
    return RobustStrategyFile.document(this);
  }

  @Override
  public double[] play(double... universalMoves) {
    int given = 0;
    int stages = 0;
    int end = model().columns().count();
    for (Block block : model().blocks()) {
      if (block.universal() && given >= universalMoves.length) {
        end = block.start();
        break;
      }
      given += block.universal() ? block.size() : 0;
      stages += block.universal() ? 1 : 0;
    }
    if (given != universalMoves.length) {
      throw new InputException(
          "%d moves do not fill whole blocks of the universal variables"
              .formatted(universalMoves.length));
    }
    try (Run run = Run.start(Options.defaults())) {
      Cell history = game.set().box().copy();
      for (int t = 1; t <= stages; t++) {
        fixLegalMove(history, t, universalMoves, run);
      }
      double[] play = rounded(respond(Scenario.of(history.lowest()), stages, run), end);
      if (end == model().columns().count()) {
        Recheck.usual(model())
            .violation(play)
            .ifPresent(
                name -> {
                  throw new InputException("the strategy breaks " + name + ", so it is damaged");
                });
      }
      for (int k = 0; k < given; k++) {
        play[game.columnOfCoordinate(k)] = universalMoves[k];
      }
      return play;
    }
  }

  /** Returns the first values of a play in doubles. */
  public static double[] rounded(Rational[] play, int count) {
    return Arrays.stream(play, 0, count).mapToDouble(Rational::doubleValue).toArray();
  }

  /** A move that rounding has put just outside the set stands for a legal one beside it. */
  private void fixLegalMove(Cell history, int stage, double[] moves, Run run) {
    int[] block = IntStream.range(game.seenBy(stage - 1), game.seenBy(stage)).toArray();
    for (int k : block) {
      double room = LEEWAYS[LEEWAYS.length - 1] * Math.max(1, Math.abs(moves[k]));
      boolean whole = !game.set().isInteger(k) || Math.abs(moves[k] - Math.rint(moves[k])) <= room;
      if (!(whole
          && Double.isFinite(moves[k])
          && moves[k] >= history.lower(k).doubleValue() - room
          && moves[k] <= history.upper(k).doubleValue() + room)) {
        throw new InputException("%s cannot be %s".formatted(name(k), moves[k]));
      }
    }
    for (double leeway : LEEWAYS) {
      Cell near = history.copy();
      for (int k : block) {
        boolean whole = game.set().isInteger(k);
        Rational move = Simplest.near(whole ? Math.rint(moves[k]) : moves[k], Math.ulp(1.0));
        move = move.max(history.lower(k)).min(history.upper(k));
        Rational room =
            Rational.ofDecimal(whole ? 0 : leeway * Math.max(1, Math.rint(Math.abs(moves[k]))));
        near.set(
            k, move.subtract(room).max(history.lower(k)), move.add(room).min(history.upper(k)));
      }
      Scenario legal = game.set().anyIn(near, run);
      if (legal != null) {
        Arrays.stream(block).forEach(k -> history.fix(k, legal.get(k)));
        return;
      }
    }
    throw new InputException(
        "the move that starts with %s leaves the uncertainty set".formatted(name(block[0])));
  }

  private String name(int coordinate) {
    return model().columns().name(game.columnOfCoordinate(coordinate));
  }

  /** Plays against the first stages of a legal scenario, and returns the values by column. */
  public Rational[] respond(Scenario scenario, int stages, Run run) {
    Rational[] play = firstMove.clone();
    List<AffineRule> open = rules;
    for (int t = 1; t <= stages; t++) {
      int seen = game.seenBy(t);
      for (int k = game.seenBy(t - 1); k < seen; k++) {
        play[game.columnOfCoordinate(k)] = scenario.get(k);
      }
      int[] move = game.move(t);
      if (!rules.isEmpty()) {
        open = following(open, scenario, seen);
        for (int j : move) {
          play[j] = open.get(0).moves().get(j).evaluate(scenario::get);
        }
      } else if (move.length > 0) {
        Rational[] answer = replan(play, t, run);
        Arrays.stream(move).forEach(j -> play[j] = answer[j]);
      }
    }
    return play;
  }

  /** Passes on the whole play against each of some legal scenarios. */
  public void answerEach(
      Collection<List<Rational>> scenarios, Run run, Consumer<Rational[]> action) {
    int stages = game.stageOfCoordinate(game.set().size() - 1);
    scenarios.forEach(moves -> action.accept(respond(new Scenario(moves), stages, run)));
  }

  /** Where cells touch, the first is taken, and later stages keep to those that share its past. */
  private static List<AffineRule> following(List<AffineRule> open, Scenario scenario, int seen) {
    List<Rational> past =
        open.stream()
            .map(AffineRule::cell)
            .filter(cell -> IntStream.range(0, seen).allMatch(k -> cell.allows(k, scenario.get(k))))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException("the strategy has no rule for this move, so it is damaged"))
            .prefix(seen);
    return open.stream().filter(rule -> rule.cell().prefix(seen).equals(past)).toList();
  }

  private Rational[] replan(Rational[] play, int stage, Run run) {
    List<Scenario> futures =
        stage < game.horizon() ? game.set().vertices(MOST_VERTICES, run) : List.of();
    for (boolean inRationals : exact ? List.of(true) : List.of(false, true)) {
      try (TreeProgram rest =
          new TreeProgram(game, EditableLp.forgiving(inRationals), stage, play)) {
        futures.forEach(rest::add);
        if (rest.solve(run) == Status.OPTIMAL) {
          return rest.firstMove();
        }
      } catch (Imprecision e) {
        // Rationals come next.
      }
    }
    throw new InputException("the strategy has no answer to this move, so it is damaged");
  }
}
