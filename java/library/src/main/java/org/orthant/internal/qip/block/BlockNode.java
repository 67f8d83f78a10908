package org.orthant.internal.qip.block;

import org.orthant.internal.qip.block.Schedule.Level;

/**
 * The node of a {@link SearchLine} on one level. Each call does a little work and sets the line's
 * next step, so the search can pause anywhere and never recurses.
 */
abstract sealed class BlockNode permits AttackNode, AnswerNode, CascadeNode {
  final SearchLine line;
  final Level columns;
  final int level;

  /** What the threshold leaves for the cost to come. */
  long allowance;

  /** The work at which this node or one before it has earned an LP. */
  long due;

  BlockNode(SearchLine line, Level columns) {
    this.line = line;
    this.columns = columns;
    level = columns.number();
  }

  /** Takes up the present position, and leaves it at once if its result is plain. */
  abstract void open();

  /** Does about this many steps towards the next move, and makes it. */
  abstract void choose(long steps);

  /** Takes the result of the move that was made. */
  abstract void hear(long bound);

  abstract void takeBack();

  final boolean isRoot() {
    return level == line.root;
  }

  final boolean isLast() {
    return level == line.nodes.length - 1;
  }

  /** Goes on to the next level, after a move with this cost. */
  final void descend(long cost) {
    line.nodes[++line.level].allowance = allowance - cost;
    line.step = SearchLine.Step.ENTER;
  }
}
