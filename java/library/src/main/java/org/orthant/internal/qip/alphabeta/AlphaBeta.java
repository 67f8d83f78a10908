package org.orthant.internal.qip.alphabeta;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qip.alphabeta.Referee.Ruling;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.run.Run;

/**
 * Alpha-beta with a null window, one column at a time, on a stack of its own. A node's result is a
 * bound on the cost still to come: an upper one if it is within what the threshold leaves, else a
 * lower one. The {@link TranspositionTables} keep these bounds from one threshold to the next
 * (Plaat, Schaeffer, Pijls and de Bruin, "Best-first fixed-depth minimax algorithms"). Each column
 * first tries its killer: the value that last decided one of its nodes.
 */
public final class AlphaBeta implements Engine {
  private static final long LOST = Long.MAX_VALUE / 2;
  private static final long FORFEIT = -LOST;

  private final IntegerGame game;
  private final Slacks slacks;
  private final TranspositionTables tables;
  private final Referee existentialReferee;
  private final Referee universalReferee;
  private final @Nullable Relaxation relaxation;
  private final long[] cost;

  /** By column, a bound on the cost of it and all later ones. */
  private final long[] leastToCome;

  private final long[] killer;
  private final long[] position;

  // The stack, by column: what the threshold leaves, the values to try, and the best result so far.
  private final long[] allowance;
  private final long[] first;
  private final long[] next;
  private final long[] last;
  private final long[] best;

  private int root;
  private long threshold;

  /** The present node. All columns before it are set. */
  private int column;

  private Step step = Step.ENTER;
  private long result;
  private long work;
  private long limit;
  private long nodes;
  private boolean givenUp;

  private enum Step {
    ENTER,
    /** The node has its result, which is yet to be checked and stored. */
    LEAVE,
    /** The result goes to the node before. */
    RETURN
  }

  /** Prepares a search. A game with a tail needs the LP. */
  public AlphaBeta(IntegerGame game, boolean withLp, long memory) {
    this.game = game;
    int size = game.size();
    slacks = new Slacks(game);
    tables = new TranspositionTables(game, slacks, memory);
    existentialReferee = new Referee(game, slacks, false);
    universalReferee = new Referee(game, slacks, true);
    relaxation = withLp && game.suitsLp() ? new Relaxation(game) : null;
    cost = game.costsByColumn();
    leastToCome = new long[size + 1];
    leastToCome[0] = game.forfeit() + 1;
    killer = new long[size];
    for (int j = 0; j < size; j++) {
      leastToCome[j + 1] = leastToCome[j] - game.least(j, cost[j]);
      killer[j] = (cost[j] < 0) == isUniversal(j) ? game.lower(j) : game.upper(j);
    }
    position = new long[size];
    allowance = new long[size + 1];
    first = new long[size];
    next = new long[size];
    last = new long[size];
    best = new long[size];
  }

  private boolean isUniversal(int j) {
    return game.isUniversal(game.levelOf(j));
  }

  @Override
  public void pose(int level, long[] given, long newThreshold) {
    root = game.start(level);
    threshold = newThreshold;
    int kept = Math.min(column, root);
    int differing = Arrays.mismatch(position, 0, kept, given, 0, kept);
    while (column > (differing < 0 ? kept : differing)) {
      column--;
      slacks.unset(column, position[column]);
    }
    for (; column < root; column++) {
      position[column] = given[column];
      slacks.set(column, position[column]);
    }
    allowance[root] = threshold;
    for (int j = 0; j < root; j++) {
      allowance[root] -= cost[j] * position[j];
    }
    existentialReferee.reset();
    universalReferee.reset();
    step = Step.ENTER;
  }

  @Override
  public @Nullable Verdict advance(long steps, Run run) {
    limit = work + steps;
    nodes = 0;
    Verdict verdict = null;
    while (verdict == null && work < limit) {
      if (step == Step.ENTER) {
        enter(run);
      } else if (step == Step.LEAVE) {
        leave(run);
      } else if (column > root) {
        backUp();
      } else {
        verdict = verdict();
      }
    }
    run.countNodes(nodes);
    return verdict;
  }

  private Verdict verdict() {
    long total = result + threshold - allowance[root];
    long bound = Math.max(game.forfeit(), Math.min(game.loss(), total));
    int end = root == game.size() ? root : game.start(game.levelOf(root) + 1);
    return new Verdict(bound <= threshold, bound, Arrays.copyOfRange(position, root, end));
  }

  private void enter(Run run) {
    boolean atEnd = column == game.size();
    int level = atEnd ? game.levels() - 1 : game.levelOf(column);
    boolean universal = game.isUniversal(level);
    if (column == game.start(level) && settlesAtStart(level, run)) {
      return;
    }
    if (atEnd) {
      score(run);
    } else if (!universal && leastToCome[column] > allowance[column] && !game.mayForfeit()) {
      answer(leastToCome[column]);
    } else {
      branch(universal, run);
    }
  }

  /** Returns whether the rules or the table settle a level's first node, or a ruling is pending. */
  private boolean settlesAtStart(int level, Run run) {
    boolean universal = game.isUniversal(level);
    if (!universal && column > root) {
      Ruling ruling = ask(universalReferee, run);
      if (ruling != Ruling.LEGAL) {
        return ruling != Ruling.ILLEGAL || answer(FORFEIT);
      }
    }
    if (slacks.isBroken(universal)) {
      result = universal ? FORFEIT : LOST;
      step = Step.LEAVE;
      return true;
    }
    TranspositionTable table = tables.at(level);
    if (table == null || column == root) {
      return false;
    }
    work += 16 + table.width();
    if (!table.probe(slacks.slack)) {
      return false;
    }
    return table.lower() > allowance[column]
        ? answer(table.lower())
        : table.upper() <= allowance[column] && answer(table.upper());
  }

  private boolean answer(long bound) {
    result = bound;
    step = Step.RETURN;
    return true;
  }

  private Ruling ask(Referee referee, Run run) {
    Ruling ruling = referee.rule(column, position, limit - work, run);
    work += referee.work;
    if (ruling == Ruling.UNKNOWN) {
      giveUp();
    }
    return ruling;
  }

  private void giveUp() {
    givenUp = true;
    limit = work;
  }

  /** Scores a finished play, which is a forfeit if it keeps her rows and breaks a universal one. */
  private void score(Run run) {
    assert !slacks.isBroken(false) : "a play that breaks her rows must be cut off before its end";
    boolean forfeit = slacks.isBroken(true);
    if (relaxation == null || !game.hasTail()) {
      answer(forfeit ? FORFEIT : 0);
      return;
    }
    LpStatus status = relaxation.complete(position, run);
    work += relaxation.takeWork();
    switch (status) {
      case OPTIMAL -> answer(forfeit ? FORFEIT : relaxation.cost() - threshold + allowance[column]);
      case INFEASIBLE -> answer(LOST);
      case STOPPED -> limit = work;
      case UNBOUNDED, FAILED -> giveUp();
    }
  }

  private void branch(boolean universal, Run run) {
    slacks.narrow(column, universal, cost[column]);
    work += 4 + 2L * slacks.entries(column);
    long guess = killer[column];
    if (relaxation != null && !universal && slacks.from < slacks.to && !game.mayForfeit()) {
      long bound = relaxation.bound(column, position, killer, threshold, run);
      work += relaxation.takeWork();
      if (bound > threshold) {
        answer(bound == game.loss() ? LOST : bound - threshold + allowance[column]);
        return;
      }
      guess = relaxation.nearest(column, guess);
    }
    best[column] = universal ? FORFEIT : LOST;
    if (slacks.from > slacks.to) {
      result = best[column];
      step = Step.LEAVE;
      return;
    }
    nodes += slacks.from < slacks.to ? 1 : 0;
    first[column] = Math.max(slacks.from, Math.min(slacks.to, guess));
    next[column] = slacks.from;
    last[column] = slacks.to;
    descend(first[column]);
  }

  private void descend(long value) {
    position[column] = value;
    slacks.set(column, value);
    work += 4 + 2L * slacks.entries(column);
    allowance[column + 1] = allowance[column] - cost[column] * value;
    column++;
    step = Step.ENTER;
  }

  private void backUp() {
    int j = --column;
    slacks.unset(j, position[j]);
    boolean universal = isUniversal(j);
    long total = Math.abs(result) == LOST ? result : result + cost[j] * position[j];
    best[j] = universal ? Math.max(best[j], total) : Math.min(best[j], total);
    next[j] += next[j] == first[j] ? 1 : 0;
    boolean cutoff = (total <= allowance[j]) != universal;
    if (cutoff) {
      killer[j] = position[j];
    }
    if (cutoff || next[j] > last[j]) {
      result = best[j];
      step = Step.LEAVE;
    } else {
      descend(next[j]++);
    }
  }

  /** An illegal existential move is found out only here, where it would otherwise win a forfeit. */
  private void leave(Run run) {
    int level = column == game.size() ? game.levels() - 1 : game.levelOf(column);
    if (column == game.start(level) && level > 0) {
      if (result == FORFEIT && game.isUniversal(level)) {
        Ruling ruling = ask(existentialReferee, run);
        if (ruling == Ruling.ILLEGAL) {
          result = LOST;
        } else if (ruling != Ruling.LEGAL) {
          return;
        }
      }
      if (!slacks.isBroken(false) && !slacks.isBroken(true)) {
        tables.store(level, result, result <= allowance[column]);
      }
    }
    step = Step.RETURN;
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }

  @Override
  public void close() {
    if (relaxation != null) {
      relaxation.close();
    }
  }
}
