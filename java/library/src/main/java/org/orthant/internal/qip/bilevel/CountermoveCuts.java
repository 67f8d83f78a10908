package org.orthant.internal.qip.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Status;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/**
 * Solves a {@link Duel} by cutting planes (Fischetti, Ljubic, Monaci and Sinnl, "Interdiction games
 * and monotonicity, with application to knapsack problems"). A master MILP proposes the leader's
 * move, a second MILP finds the best countermove, and the countermove becomes a row of the master:
 *
 * <pre>{@code profit >= its profit - sum of loss[i] * (the leader makes it break row i)}</pre>
 *
 * <p>A follower's column <i>rests</i> at a bound if that bound is best for all the follower's rows.
 * If a broken row is sure to be mended by putting its columns to rest, the countermove stays legal
 * without them, and the loss is what they earned. For any other row the loss is everything, so the
 * cut only asks the leader to break such a row.
 */
public final class CountermoveCuts implements Engine {
  /** Beyond this profit, a MILP's optimum in floating point may be off by a whole unit. */
  private static final long LARGEST_PROFIT = 100_000_000;

  /** How far a MILP's bound may have been rounded beyond a whole number. */
  private static final double ROUNDING = 0.25;

  /** The steps that a MILP is counted as, and those for each entry at each of its nodes. */
  private static final long MILP_WORK = 3_000_000;

  private static final long ENTRY_WORK = 100;

  private final Duel duel;
  private final IntegerGame game;
  private final long memory;

  /** By column of the follower, -1 if it rests at its lower bound, 1 if at its upper, or else 0. */
  private final int[] rest;

  private final List<long[]> countermoves = new ArrayList<>();
  private final long[] position;
  private long[] bestMove = {};

  /** The bounds on the game's profit. */
  private long least;

  private long most;

  private int level;
  private long target;
  private long credit;
  private boolean givenUp;

  public CountermoveCuts(Duel duel, long memory) {
    this.duel = duel;
    this.memory = memory;
    game = duel.game;
    position = new long[game.size()];
    least = duel.followerStuck;
    most = duel.leaderStuck;
    int[] signs = new int[game.size()];
    for (IntegerRow row : duel.followerRows) {
      for (int k = 0; k < row.size(); k++) {
        signs[row.columns()[k]] |= row.coefficients()[k] > 0 ? 1 : 2;
      }
    }
    rest = Arrays.stream(signs).map(seen -> seen == 1 ? -1 : seen == 2 ? 1 : 0).toArray();
  }

  /** Returns whether a duel's profits are small enough for MILPs to tell them apart. */
  public static boolean suits(Duel duel) {
    return -duel.followerStuck < LARGEST_PROFIT && duel.leaderStuck < LARGEST_PROFIT;
  }

  @Override
  public void pose(int from, long[] given, long threshold) {
    level = from;
    target = duel.target(threshold);
    System.arraycopy(given, 0, position, 0, game.start(from));
  }

  /** A MILP cannot pause, so the steps that it takes beyond those given are owed. */
  @Override
  public @Nullable Verdict advance(long work, Run run) {
    credit = Math.min(0, credit) + work;
    while (level > 0 || (least <= target && target < most)) {
      if (credit <= 0 || givenUp || run.stopped()) {
        return null;
      }
      if (level == 0) {
        refine(run);
        continue;
      }
      Long profit = follow(position, run);
      if (profit != null) {
        return duel.verdict(profit, target, Arrays.copyOfRange(position, duel.split, game.size()));
      }
    }
    return duel.verdict(most <= target ? most : least, target, bestMove);
  }

  private void refine(Run run) {
    Answer proposal = solve(master(), run);
    if (proposal.status() == Status.INFEASIBLE) {
      least = most;
    }
    long[] play = new long[game.size()];
    if (!read(proposal, play, 0, duel.split, duel.leaderRows)) {
      return;
    }
    least = Math.max(least, (long) Math.ceil(proposal.bound() - ROUNDING));
    Long profit = follow(play, run);
    if (profit == null) {
      return;
    }
    if (profit < most) {
      most = profit;
      bestMove = Arrays.copyOf(play, duel.split);
    }
    if (profit > least) {
      givenUp |= countermoves.stream().anyMatch(known -> Arrays.equals(known, play));
      countermoves.add(play);
    } else if (profit < least) {
      throw new IllegalStateException("a master MILP gave a bound that a play refutes");
    }
  }

  /** Completes a play with the follower's best move, and returns its profit if that was found. */
  private @Nullable Long follow(long[] play, Run run) {
    IndexedBuilder milp = columns("follower", duel.split, game.size());
    for (int j = duel.split; j < game.size(); j++) {
      milp.setCost(j - duel.split, -duel.profit[j]);
    }
    for (IntegerRow row : duel.followerRows) {
      int first = row.entryFrom(duel.split);
      long limit = row.limit() - row.activity(0, play) + row.activity(first, play);
      addRow(milp, row, first, duel.split, limit);
    }
    Answer answer = solve(milp, run);
    if (answer.status() == Status.INFEASIBLE) {
      return duel.followerStuck;
    }
    return read(answer, play, duel.split, game.size(), duel.followerRows)
        ? duel.profitOf(play, 0, game.size())
        : null;
  }

  /** Writes the problem of a move that is better than the best so far against all countermoves. */
  private IndexedBuilder master() {
    IndexedBuilder milp = columns("leader", 0, duel.split);
    int profit = milp.addColumn("profit", least, most - 1);
    milp.setInteger(profit);
    milp.setCost(profit, 1);
    for (IntegerRow row : duel.leaderRows) {
      addRow(milp, row, 0, 0, row.limit());
    }
    for (long[] countermove : countermoves) {
      addCut(milp, profit, countermove);
    }
    return milp;
  }

  private void addCut(IndexedBuilder milp, int profit, long[] play) {
    Map<Integer, Long> terms = new TreeMap<>(Map.of(profit, -1L));
    long earned = duel.profitOf(play, duel.split, play.length);
    long everything = earned - least;
    for (int j = 0; j < duel.split; j++) {
      terms.put(j, duel.profit[j]);
      everything += game.most(j, duel.profit[j]);
    }
    long limit = -earned;
    for (IntegerRow row : duel.followerRows) {
      int first = row.entryFrom(duel.split);
      long room = row.limit() - row.activity(first, play);
      long loss = leaderReach(row, 1) > room ? Math.min(everything, loss(row, play)) : 0;
      int column = first > 0 ? row.columns()[0] : 0;
      if (loss <= 0) {
        continue;
      }
      if (first == 1 && game.upper(column) - game.lower(column) == 1) {
        // The row is broken just if its one two-valued column of the leader's has left its bound.
        long sign = Long.signum(row.coefficients()[0]);
        terms.merge(column, -sign * loss, Long::sum);
        limit -= loss * game.least(column, sign);
      } else {
        terms.put(addBreach(milp, row, room), -loss);
      }
    }
    RowsBuilder rows = milp.rows();
    int cut = rows.add("r" + rows.count(), Double.NEGATIVE_INFINITY, limit);
    terms.forEach((column, coefficient) -> rows.addEntry(cut, (int) column, coefficient));
  }

  /** Returns the greatest sum of the leader's terms in a row, or with sign -1 the least. */
  private long leaderReach(IntegerRow row, int sign) {
    long sum = 0;
    for (int k = 0; k < row.entryFrom(duel.split); k++) {
      sum += sign * game.most(row.columns()[k], sign * row.coefficients()[k]);
    }
    return sum;
  }

  /** Returns the most profit that a countermove loses if the leader makes it break a row. */
  private long loss(IntegerRow row, long[] play) {
    long activity = leaderReach(row, 1);
    long loss = 0;
    for (int k = row.entryFrom(duel.split); k < row.size(); k++) {
      int j = row.columns()[k];
      long value = rest[j] == 0 ? play[j] : rest[j] < 0 ? game.lower(j) : game.upper(j);
      activity += row.coefficients()[k] * value;
      loss += Math.max(0, duel.profit[j] * (play[j] - value));
    }
    return activity <= row.limit() ? loss : Long.MAX_VALUE;
  }

  /** Adds a binary that can be 1 only if the leader's terms in a row exceed some room. */
  private int addBreach(IndexedBuilder milp, IntegerRow row, long room) {
    int breach = milp.addColumn("b" + milp.columnCount(), 0, 1);
    milp.setInteger(breach);
    long lowest = leaderReach(row, -1);
    RowsBuilder rows = milp.rows();
    int added = rows.add("r" + rows.count(), lowest, Double.POSITIVE_INFINITY);
    for (int k = 0; k < row.entryFrom(duel.split); k++) {
      rows.addEntry(added, row.columns()[k], (Number) row.coefficients()[k]);
    }
    rows.addEntry(added, breach, (Number) (lowest - room - 1));
    return breach;
  }

  private IndexedBuilder columns(String name, int from, int to) {
    IndexedBuilder milp = new IndexedBuilder(name);
    for (int j = from; j < to; j++) {
      milp.setInteger(milp.addColumn("x" + j, game.lower(j), game.upper(j)));
    }
    return milp;
  }

  private static void addRow(
      IndexedBuilder milp, IntegerRow row, int first, int firstColumn, long limit) {
    RowsBuilder rows = milp.rows();
    int added = rows.add("r" + rows.count(), Double.NEGATIVE_INFINITY, limit);
    for (int k = first; k < row.size(); k++) {
      rows.addEntry(added, row.columns()[k] - firstColumn, (Number) row.coefficients()[k]);
    }
  }

  /**
   * Solves in a run of its own, whose nodes no other thread adds to. A warning means that the
   * verdict is in doubt, and ends this engine.
   */
  private Answer solve(IndexedBuilder milp, Run run) {
    Listener doubts =
        new Listener() {
          @Override
          public void warning(String message) {
            givenUp = true;
          }
        };
    Options options =
        Options.defaults()
            .withThreads(1)
            .withGap(0)
            .withMemoryLimit(Math.max(1, memory))
            .withListener(doubts)
            .withCancellation(run::stopped);
    Model model = milp.build();
    try (Run own = Run.start(options)) {
      Answer answer = MilpSolver.solvePart(model, own);
      run.countNodes(own.nodes());
      run.countLpSolves(own.lpSolves());
      long size = model.rows().coefficients().size() + (long) model.columns().count();
      credit -= MILP_WORK + ENTRY_WORK * size * (20 + own.nodes());
      givenUp |= answer.status() == Status.LIMIT && !run.stopped();
      return givenUp ? new Answer(Status.LIMIT) : answer;
    }
  }

  /** Copies an optimal move into a play, and returns whether there is one that keeps its rows. */
  private boolean read(Answer answer, long[] play, int from, int to, List<IntegerRow> rows) {
    if (answer.status() != Status.OPTIMAL) {
      return false;
    }
    for (int j = from; j < to; j++) {
      play[j] = Math.round(answer.values()[j - from]);
    }
    givenUp |= !rows.stream().allMatch(row -> row.holdsAt(play));
    return !givenUp;
  }

  @Override
  public long floor() {
    return duel.floor(least, most);
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }
}
