package org.orthant.internal.qip.benders;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.run.Run;
import org.orthant.run.LimitException;

/**
 * The engine of method {@code ab-nbd}: nested Benders decomposition with combinatorial cuts
 * (Lorenz, Opfer and Wolf, "Solution Techniques for Quantified Linear Programs and the links to
 * Gaming", section 7).
 *
 * <p>Each level has a {@link Master} that proposes moves. When a master runs out of moves, the
 * level before it has won, and the level before that gets a cut which rules out every move that
 * loses for the same {@link Reason}. A cut names the threshold like any other variable, so it stays
 * valid for later questions.
 */
public final class NestedBenders implements Engine {
  private static final int CUTS_BETWEEN_MEMORY_CHECKS = 256;

  private final IntegerGame game;
  private final long memory;
  private final @Nullable Recourse recourse;
  private final List<Master> masters = new ArrayList<>();
  private int root;
  private int level;
  private long cuts;
  private boolean givenUp;

  public NestedBenders(IntegerGame game, long memory) {
    this.game = game;
    this.memory = memory;
    recourse = game.hasTail() ? new Recourse(game) : null;
    List<IntegerRow> existential = game.rows().stream().map(row -> overVariables(row, 0)).toList();
    List<IntegerRow> universal =
        game.universalRows().stream().map(row -> overVariables(row, 0)).toList();
    IntegerRow cost = overVariables(game.cost(), -1);
    List<IntegerRow> forfeits =
        game.universalRows().stream()
            .filter(game::isBreakable)
            .map(row -> overVariables(row.opposite(), 0))
            .toList();
    long bytes = 0;
    for (int k = 0; k < game.levels() && !givenUp; k++) {
      List<IntegerRow> own = game.isUniversal(k) ? universal : existential;
      masters.add(
          new Master(game, k, own, cost, k == game.levels() - 1 ? forfeits : List.of(), recourse));
      bytes += masters.get(k).solver.bytes();
      givenUp = bytes > memory;
    }
  }

  /** Renumbers a row's columns as variables, and adds a multiple of the threshold. */
  private static IntegerRow overVariables(IntegerRow row, long threshold) {
    int first = threshold == 0 ? 0 : 1;
    int[] variables = new int[first + row.size()];
    long[] coefficients = new long[variables.length];
    Arrays.setAll(
        variables, k -> k < first ? Reason.THRESHOLD : Reason.variable(row.columns()[k - first]));
    Arrays.setAll(coefficients, k -> k < first ? threshold : row.coefficients()[k - first]);
    return new IntegerRow(variables, coefficients, row.limit());
  }

  @Override
  public void pose(int from, long[] position, long threshold) {
    long[] history = new long[Reason.variable(game.start(from))];
    history[Reason.THRESHOLD] = threshold;
    System.arraycopy(position, 0, history, Reason.variable(0), game.start(from));
    root = from;
    level = from;
    masters.get(level).enter(history);
  }

  @Override
  public @Nullable Verdict advance(long steps, Run run) {
    Verdict verdict = null;
    try {
      for (long work = 0; verdict == null && work < steps && !givenUp && !run.stopped(); ) {
        Master master = masters.get(level);
        long before = master.solver.work();
        Cdcl.Outcome outcome = master.propose(steps - work, run);
        work += master.point.length + master.solver.work() - before;
        if (outcome == Cdcl.Outcome.SATISFIED) {
          run.countNodes(1);
          verdict = play();
        } else if (outcome == Cdcl.Outcome.REFUTED) {
          verdict = resign(new Reason(game, master.solver.core()));
        }
      }
    } catch (LimitException subproblemUnsolved) {
      givenUp = !run.stopped();
    }
    return verdict;
  }

  private @Nullable Verdict play() {
    if (level == game.levels() - 1) {
      return win(new Reason(game));
    }
    masters.get(level + 1).enter(masters.get(level).point);
    level++;
    return null;
  }

  private @Nullable Verdict resign(Reason reason) {
    if (level == root) {
      return verdict(game.isUniversal(level), reason);
    }
    level--;
    return win(reason);
  }

  /** The present level's proposal wins wherever the reason holds and the proposal is legal. */
  private @Nullable Verdict win(Reason reason) {
    Master winner = masters.get(level);
    // Without forfeits she wins only through the last level, which has checked all her rows.
    if (winner.universal || game.mayForfeit() || level == game.levels() - 1) {
      winner.justify(reason);
    }
    if (level == root) {
      return verdict(!winner.universal, reason);
    }
    Master loser = masters.get(--level);
    loser.solver.addLemma(reason.cut(loser.end));
    if (++cuts % CUTS_BETWEEN_MEMORY_CHECKS == 0 && bytes() > memory) {
      masters.forEach(master -> master.solver.shrink());
      givenUp = bytes() > memory;
    }
    return null;
  }

  private Verdict verdict(boolean won, Reason reason) {
    Master master = masters.get(root);
    long bound = won ? reason.lower(Reason.THRESHOLD) : reason.upper(Reason.THRESHOLD) + 1;
    return new Verdict(won, bound, Arrays.copyOfRange(master.point, master.start, master.end));
  }

  private long bytes() {
    return masters.stream().mapToLong(master -> master.solver.bytes()).sum();
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }

  @Override
  public void close() {
    if (recourse != null) {
      recourse.close();
    }
  }
}
