package org.orthant.internal.qip.block;

import org.orthant.internal.qip.block.BlockSearch.Pricing;
import org.orthant.internal.qip.form.IntegerGame;

/**
 * The line of play that a {@link BlockSearch} is on, with one {@link BlockNode} for each level, and
 * all that these nodes share.
 */
final class SearchLine {
  /** What the search does next at the present level. */
  enum Step {
    ENTER,
    CHOOSE,
    /** The present level's node has its result, which goes to the level before. */
    RETURN
  }

  final IntegerGame game;
  final Schedule schedule;
  final Pricing pricing;
  final long memory;
  final BlockNode[] nodes;
  final long[] slack;
  final long[] position;

  /** The level of the question, and the present one. */
  int root;

  int level;
  long threshold;

  /** Whether a row of hers is broken in the position of the question. */
  boolean doomed;

  Step step = Step.ENTER;

  /** A bound on the cost to come, on the same side of the node's allowance as that cost. */
  long result;

  /** A cost that the adversary is known to force from the start. */
  long floor;

  long work;
  long tableBytes;
  boolean outOfMemory;
  private long listBytes;

  /** Leaves the nodes to be filled in. */
  SearchLine(Schedule schedule, Pricing pricing, long memory) {
    this.schedule = schedule;
    this.pricing = pricing;
    this.memory = memory;
    game = schedule.game;
    nodes = new BlockNode[game.levels()];
    slack = schedule.firstSlack.clone();
    position = new long[game.size()];
    floor = game.forfeit();
  }

  /** Ends the present node. */
  void leave(long bound) {
    result = Math.min(MoveSearch.LOST, bound);
    step = Step.RETURN;
  }

  /**
   * Counts the memory of the adversary's lists of moves, and drops them when they take too much.
   * Those on the present line cannot be dropped.
   */
  void holdMoves(long bytes) {
    listBytes += bytes;
    if (listBytes > memory / 4) {
      listBytes = 0;
      for (BlockNode node : nodes) {
        listBytes += node instanceof AttackNode attack ? attack.forgetMoves() : 0;
      }
      outOfMemory = listBytes > memory / 8;
    }
  }
}
