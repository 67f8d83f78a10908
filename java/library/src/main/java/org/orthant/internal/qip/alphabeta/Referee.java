package org.orthant.internal.qip.alphabeta;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.qip.form.Completion;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;

/** Rules on one player's moves: by single rows where they decide legality, else by a search. */
final class Referee {
  private static final long MILP_WORK = 200_000;

  enum Ruling {
    LEGAL,
    ILLEGAL,
    /** The work ran out; ask again. */
    PENDING,
    /** The MILP solver met its memory limit. */
    UNKNOWN
  }

  private final IntegerGame game;
  private final Slacks slacks;
  private final boolean universal;
  private final boolean singleRowsDecide;
  private @Nullable Completion completion;
  private boolean pending;

  /** The steps that the last ruling took. */
  long work;

  Referee(IntegerGame game, Slacks slacks, boolean universal) {
    this.game = game;
    this.slacks = slacks;
    this.universal = universal;
    int firstMove = game.isUniversal(0) == universal ? 0 : 1;
    int afterFirstMove = game.start(Math.min(firstMove + 1, game.levels()));
    singleRowsDecide = slacks.singleRowsDecide(universal, afterFirstMove);
  }

  /** Drops a pending ruling. */
  void reset() {
    pending = false;
  }

  /** Rules on the move that ends before a column. */
  Ruling rule(int end, long[] position, long steps, Run run) {
    work = 1;
    if (slacks.isBroken(universal)) {
      return Ruling.ILLEGAL;
    }
    if (!universal && game.hasTail()) {
      return askMilp(end, position, run);
    }
    return singleRowsDecide ? Ruling.LEGAL : search(end, position, steps);
  }

  private Ruling search(int end, long[] position, long steps) {
    if (completion == null) {
      completion = new Completion(game, universal ? game.universalRows() : game.rows());
    }
    long before = completion.work();
    if (!pending) {
      completion.pose(end, position);
    }
    pending = !completion.advance(steps);
    work += end + completion.work() - before;
    return pending ? Ruling.PENDING : completion.exists() ? Ruling.LEGAL : Ruling.ILLEGAL;
  }

  /** Asks whether the rows have a solution that begins with the moves so far. */
  private Ruling askMilp(int end, long[] position, Run run) {
    IndexedBuilder rest = MilpSolver.withoutCosts(game.model());
    for (int j = 0; j < end; j++) {
      if (!game.isTail(j)) {
        rest.setLower(j, game.toModel(j, position[j]));
        rest.setUpper(j, game.toModel(j, position[j]));
      }
    }
    work = MILP_WORK;
    return switch (MilpSolver.solvePart(rest.build(), run).status()) {
      case OPTIMAL -> Ruling.LEGAL;
      case INFEASIBLE -> Ruling.ILLEGAL;
      default -> run.stopped() ? Ruling.PENDING : Ruling.UNKNOWN;
    };
  }
}
