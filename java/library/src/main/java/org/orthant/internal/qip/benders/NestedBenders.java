package org.orthant.internal.qip.benders;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.qip.play.Adviser;
import org.orthant.internal.qip.play.TreeStrategy;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.LimitException;

/**
 * Method {@code ab-nbd} for integer games: nested Benders decomposition with combinatorial cuts
 * (Lorenz, Opfer and Wolf, "Solution Techniques for Quantified Linear Programs and the links to
 * Gaming", section 7).
 *
 * <p>Alpha-beta takes the form of null windows. Each pass over the {@link Stages} asks whether the
 * cost can be held to a threshold between alpha and beta, so a stage stops at its first good enough
 * move. The verdict's reason then moves alpha or beta, often far past the threshold.
 */
public final class NestedBenders {
  /**
   * With continuous costs, the share of the gap that the window may keep, and the least it needs.
   */
  private static final double GAP_SHARE = 0.25;

  private static final double LEAST_MARGIN = 10 * Recourse.TOLERANCE;

  private final Game game;
  private final Run run;
  private final int sign;

  /** The highest threshold at which the existential player loses, and the lowest where she wins. */
  private long alpha = Long.MIN_VALUE;

  private long beta = Long.MAX_VALUE;
  private double[] firstMove = {};
  private double[] play = {};

  private NestedBenders(Game game, Run run) {
    this.game = game;
    this.run = run;
    this.sign = game.model.sense().sign();
  }

  public static Answer solve(Model model, Run run) {
    Box box = new Box(model.columns(), "method ab-nbd");
    if (IntStream.range(0, model.columns().count()).anyMatch(box::isEmpty)) {
      return new Answer(model.columns().isUniversal(0) ? Status.FORFEIT : Status.INFEASIBLE);
    }
    Game game = new Game(model);
    NestedBenders search = new NestedBenders(game, run);
    boolean whole = game.wholeCost && game.fractional.isEmpty() && !search.hasContinuous();
    Recourse recourse = whole ? null : new Recourse(game);
    Stages stages = null;
    try (recourse) {
      stages = new Stages(game, recourse, run);
      search.narrow(stages);
    } catch (LimitException e) {
      if (!run.stopped()) {
        run.warn(String.valueOf(e.getMessage()));
      }
    }
    Answer answer = search.answer();
    if (stages == null || search.beta > search.highest()) {
      return answer;
    }
    Adviser adviser = new StageAdviser(game, stages, recourse, search.winning());
    double[] opening = model.columns().isUniversal(0) ? new double[0] : answer.values();
    double[] known = answer.play().length == model.columns().count() ? answer.play() : opening;
    return answer.strategy(
        TreeStrategy.ofPlays(model, List.of(known), answer.objective(), adviser));
  }

  private boolean hasContinuous() {
    return IntStream.range(0, game.variableCount()).anyMatch(game::isContinuous);
  }

  private void narrow(Stages stages) {
    if (!stages.isForfeitPossible()) {
      alpha = lowest();
    }
    probe(stages, highest());
    if (alpha < lowest() && beta > lowest()) {
      probe(stages, lowest());
    }
    if (alpha < highest() && beta > lowest()) {
      while (beta - alpha > 1 + margin()) {
        probe(stages, alpha + (beta - alpha) / 2);
      }
      followBestPlay(stages);
    }
  }

  private void probe(Stages stages, long threshold) {
    Stages.Verdict verdict = stages.decide(0, new long[] {threshold}, run);
    if (verdict.universalWins()) {
      alpha = verdict.reason().upper(Game.THRESHOLD);
    } else {
      beta = verdict.reason().lower(Game.THRESHOLD);
      Master root = stages.master(0);
      firstMove = root.universal ? firstMove : root.values(root.end - root.start);
    }
    run.report(sign * objective(), sign * bound(), "ab-nbd");
  }

  /** Each player makes a move that wins at the threshold on his or her side of the value. */
  private void followBestPlay(Stages stages) {
    long[] history = new long[game.variableCount()];
    for (int stage = 0; stage < stages.count(); stage++) {
      Master master = stages.master(stage);
      history[Game.THRESHOLD] = master.universal ? Math.max(lowest(), alpha - margin()) : winning();
      if (stages.decide(stage, history, run).universalWins() != master.universal) {
        throw new LimitException("rounding errors cut the principal variation short");
      }
      history = master.point.clone();
      play = master.values(master.end - 1);
    }
  }

  /** Returns a threshold at which the existential player wins, whatever the LP's rounding. */
  private long winning() {
    return beta == lowest() ? beta : Math.min(highest(), beta + (game.wholeCost ? 0 : margin()));
  }

  /** Returns how many steps of the threshold the LP's rounding errors and the gap may blur. */
  private long margin() {
    double gap = run.options().gap() * Math.max(1, Math.abs(game.costAt(beta)));
    double blur = Math.max(GAP_SHARE * gap, game.wholeCost ? 0 : LEAST_MARGIN);
    return (long) Math.min(blur / game.unit.doubleValue(), (double) (highest() - lowest()));
  }

  private Answer answer() {
    if (alpha >= highest()) {
      return new Answer(Status.INFEASIBLE);
    }
    if (beta <= lowest()) {
      return new Answer(Status.FORFEIT).values(firstMove);
    }
    boolean closed = alpha >= lowest() && beta <= highest() && beta - alpha <= 1 + margin();
    double objective = objective();
    if (!game.wholeCost && play.length == game.model.columns().count()) {
      objective = sign * game.model.objectiveAt(play);
    }
    double[] first = firstMove;
    if (play.length > 0) {
      first = Arrays.copyOf(play, game.model.blocks().get(0).size());
    }
    return new Answer(closed ? Status.OPTIMAL : Status.LIMIT)
        .bounds(sign * objective, sign * Math.min(objective, bound()))
        .values(first)
        .play(play);
  }

  private double objective() {
    return beta > highest() ? Double.POSITIVE_INFINITY : game.costAt(beta);
  }

  private double bound() {
    return alpha < lowest() ? Double.NEGATIVE_INFINITY : game.costAt(alpha + 1);
  }

  private long lowest() {
    return game.lower(Game.THRESHOLD);
  }

  private long highest() {
    return game.upper(Game.THRESHOLD);
  }
}
