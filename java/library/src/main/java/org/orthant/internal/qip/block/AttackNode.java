package org.orthant.internal.qip.block;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.alphabeta.TranspositionTable;
import org.orthant.internal.qip.block.AdversaryMoves.Listing;
import org.orthant.internal.qip.block.AdversaryMoves.Move;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * A node at which the adversary moves. It tries its {@link AdversaryMoves} in turn, killers first,
 * and keeps its results in a transposition table.
 */
final class AttackNode extends BlockNode {
  /** The cost that is certain to come after the next level. */
  long certain;

  private final AdversaryMoves moves;
  private final CertainCosts certainCosts;
  private final @Nullable TranspositionTable table;

  /** Whether the table's key is the opening move, which is then far shorter than the slacks. */
  private final boolean keyedByOpening;

  private final @Nullable StandingAnswers answers;
  private long[] key;
  private Listing listing;
  private int index;
  private long worst;

  AttackNode(SearchLine line, Level columns) {
    super(line, columns);
    Schedule schedule = line.schedule;
    moves = new AdversaryMoves(schedule, columns);
    certainCosts = new CertainCosts(schedule, level);
    listing = moves.at(line.slack);
    answers = level == line.nodes.length - 2 ? new StandingAnswers(schedule) : null;
    key = line.slack;
    int[] open = schedule.openRows(level, 0);
    long[] ranges = schedule.levels[0].range();
    keyedByOpening = level == 1 && 2 * ranges.length < open.length;
    if (keyedByOpening) {
      table = new TranspositionTable(IntStream.range(0, ranges.length).toArray(), ranges);
    } else if (open.length <= QipTuning.WIDEST_TABLE_KEY) {
      long[] reaches = Arrays.stream(open).mapToLong(i -> schedule.reachFrom(i, level)).toArray();
      table = new TranspositionTable(open, reaches);
    } else {
      table = null;
    }
  }

  @Override
  void open() {
    if (keyedByOpening) {
      key = line.schedule.read(line.schedule.levels[0], line.position);
    }
    if (table != null && !isRoot()) {
      line.work += 16 + 2L * table.width();
      if (table.probe(key) && (table.lower() > allowance || table.upper() <= allowance)) {
        line.leave(table.lower() > allowance ? table.lower() : table.upper());
        return;
      }
    }
    certain = line.doomed ? 0 : certainCosts.at(line.slack);
    line.work += 2L * certainCosts.size();
    if (certain > allowance && !isRoot()) {
      line.leave(certain);
      return;
    }
    listing = moves.at(line.slack);
    index = 0;
    worst = 0;
    if (answers != null) {
      answers.clear();
    }
    account();
  }

  @Override
  void choose(long steps) {
    if (index < listing.moves.size()) {
      Move move = listing.moves.get(index);
      if (!isAnswered(move)) {
        make(move);
      }
    } else if (listing.isComplete()) {
      assert index > 0 : "without a forfeit, the adversary always has a move";
      close();
    } else {
      listing.extend(line.position, steps);
      account();
    }
  }

  /** Passes over a move if an old answer stands against it, and returns whether one does. */
  private boolean isAnswered(Move move) {
    if (answers == null) {
      return false;
    }
    long cost = answers.costAgainst(move, allowance - move.cost());
    line.work += answers.work;
    answers.work = 0;
    if (cost >= 0) {
      worst = Math.max(worst, cost + move.cost());
      index++;
    }
    return cost >= 0;
  }

  private void make(Move move) {
    boolean wins = line.doomed || !move.fits(line.slack, 0);
    move.make(line.slack);
    line.schedule.write(columns, moves.valuesOf(move), line.position);
    line.work += 4L * move.rows().length + columns.columns().length;
    if (wins) {
      hear(MoveSearch.LOST);
    } else {
      descend(move.cost());
    }
  }

  @Override
  void hear(long bound) {
    takeBack();
    worst = Math.max(worst, bound + listing.moves.get(index).cost());
    if (worst > allowance) {
      listing.promote(index);
      close();
      return;
    }
    if (answers != null && index >= QipTuning.MOVES_BEFORE_ANSWERS) {
      answers.add(line.position, line.slack);
    }
    index++;
    line.step = SearchLine.Step.CHOOSE;
  }

  @Override
  void takeBack() {
    listing.moves.get(index).takeBack(line.slack);
  }

  private void close() {
    line.leave(worst);
    if (table != null && !line.doomed) {
      long spare = line.memory / 2 - line.tableBytes;
      line.tableBytes += table.store(key, line.result, line.result <= allowance, spare);
    }
  }

  /** Plays the latest killer in some other position, and returns its values if there is one. */
  long @Nullable [] playKiller(long[] play, long[] slack) {
    Listing other = moves.at(slack);
    if (other.moves.isEmpty()) {
      other.extend(play, QipTuning.SHARED_ROUND);
    }
    account();
    if (other.moves.isEmpty()) {
      return null;
    }
    other.moves.get(0).make(slack);
    long[] values = moves.valuesOf(other.moves.get(0));
    line.schedule.write(columns, values, play);
    return values;
  }

  /** Drops the lists of moves, and returns the bytes of the one that is still in use. */
  long forgetMoves() {
    moves.forget();
    return listing.bytes;
  }

  private void account() {
    long bytes = moves.bytes;
    line.work += moves.work;
    moves.work = 0;
    moves.bytes = 0;
    line.holdMoves(bytes);
  }
}
