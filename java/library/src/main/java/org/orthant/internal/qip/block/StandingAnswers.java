package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.qip.block.AdversaryMoves.Move;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * The last moves of the game that have lately beaten the adversary's moves in one position. Each is
 * kept as the slack that it leaves to the adversary. A move of the adversary's touches few rows, so
 * a look at those rows tells whether an old answer still stands.
 */
final class StandingAnswers {
  private final Schedule schedule;
  private final Level last;

  /** The first {@link #count} are of this position, with the latest to stand first. */
  private final List<Reply> replies = new ArrayList<>();

  private int count;

  long work;

  private static final class Reply {
    final long[] slack;
    long cost;

    Reply(int rows) {
      slack = new long[rows];
    }
  }

  StandingAnswers(Schedule schedule) {
    this.schedule = schedule;
    last = schedule.levels[schedule.levels.length - 1];
  }

  void clear() {
    count = 0;
  }

  /** Notes the last move of a play, given the slack before the adversary's last move. */
  void add(long[] play, long[] slack) {
    count = Math.min(count + 1, QipTuning.STANDING_ANSWERS);
    Reply reply = count > replies.size() ? new Reply(slack.length) : replies.remove(count - 1);
    replies.add(0, reply);
    long[] values = schedule.read(last, play);
    System.arraycopy(slack, 0, reply.slack, 0, slack.length);
    for (Part part : last.parts()) {
      reply.slack[part.row()] -= last.useOf(part, values);
      work += part.places().length;
    }
    reply.cost = last.costOf(values);
  }

  /** Returns the cost of an answer that stands against a move within an allowance, or else -1. */
  long costAgainst(Move move, long allowance) {
    for (int k = 0; k < count; k++) {
      Reply reply = replies.get(k);
      work += 4;
      if (reply.cost <= allowance && move.fits(reply.slack, 0)) {
        replies.set(k, replies.set(k / 2, reply));
        return reply.cost;
      }
    }
    return -1;
  }
}
