package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.qip.block.MoveSearch.Outcome;

/**
 * Looks for switches that hold the cost of a {@link Cascade} within an allowance. Each node turns
 * on one more switch, those of greatest gain first. It ends once the budget cannot buy enough gain
 * from the switches that it has not tried, so most switches are never tried at all.
 */
final class SwitchSearch {
  final Cascade cascade;

  /** The cost of the move that was found. */
  long cost;

  /** A lower bound on the cost of every move that has been passed over. */
  long passedOver;

  private final List<Branching> stack = new ArrayList<>();

  /** By place, whether a switch is on, or has been tried by a node on the stack. */
  private final boolean[] decided;

  private final int[] switches;
  private final long lightest;
  private long allowance;
  private int depth;
  private boolean entering;

  /** The switches that could help at a node, by falling gain, of which the first few are tried. */
  private static final class Branching {
    final int[] places;
    final long[] gains;
    int count;
    int tried;
    int mark;
    long cost;
    long excess;

    Branching(int size) {
      places = new int[size];
      gains = new long[size];
    }

    void insert(int place, long gain) {
      int rank = count++;
      for (; rank > 0 && gains[rank - 1] < gain; rank--) {
        gains[rank] = gains[rank - 1];
        places[rank] = places[rank - 1];
      }
      gains[rank] = gain;
      places[rank] = place;
    }
  }

  SwitchSearch(Cascade cascade) {
    this.cascade = cascade;
    decided = new boolean[cascade.weights.length];
    switches = IntStream.range(0, decided.length).filter(j -> cascade.weights[j] > 0).toArray();
    lightest = Arrays.stream(cascade.weights).filter(weight -> weight > 0).min().orElse(1);
  }

  void start(long[] slack, long newAllowance) {
    cascade.open(slack);
    allowance = newAllowance;
    Arrays.fill(decided, false);
    passedOver = MoveSearch.LOST;
    depth = 0;
    entering = true;
  }

  /** Does about this many steps towards a move. */
  Outcome next(long steps) {
    for (long limit = cascade.work + steps; cascade.work < limit; ) {
      if (entering) {
        boolean spent = cascade.budgetLeft() < lightest;
        cost = cascade.fall(spent ? allowance : MoveSearch.LOST);
        if (cost <= allowance) {
          return Outcome.MOVE;
        }
        entering = false;
        if (spent) {
          passedOver = Math.min(passedOver, cost);
        } else {
          push();
        }
      } else if (depth == 0) {
        return Outcome.EXHAUSTED;
      } else {
        tryNext(stack.get(depth - 1));
      }
    }
    return Outcome.PAUSED;
  }

  private void push() {
    long excess = cost == MoveSearch.LOST ? 1 : cost - allowance;
    if (depth == stack.size()) {
      stack.add(new Branching(decided.length));
    }
    Branching node = stack.get(depth++);
    cascade.explain(excess);
    node.cost = cost;
    node.excess = excess;
    node.tried = 0;
    long left = cascade.budgetLeft();
    boolean lastSwitch = left < 2 * lightest;
    long useful = lastSwitch ? excess : 1;
    int candidates = 0;
    long mostSkipped = 0;
    for (int place : switches) {
      long gain = cascade.weights[place] <= left && !decided[place] ? cascade.gains[place] : 0;
      if (gain >= useful) {
        node.places[candidates++] = place;
      } else {
        mostSkipped = Math.max(mostSkipped, gain);
      }
    }
    if (lastSwitch && candidates > 1) {
      cascade.sharpen(node.places, Math.min(candidates, Long.SIZE));
    }
    node.count = 0;
    for (int k = 0; k < candidates; k++) {
      long gain = cascade.gains[node.places[k]];
      if (gain >= useful) {
        node.insert(node.places[k], gain);
      } else {
        mostSkipped = Math.max(mostSkipped, gain);
      }
    }
    passOver(node, mostSkipped);
    cascade.work += switches.length + (long) node.count * node.count / 4;
  }

  private void tryNext(Branching node) {
    if (node.tried > 0) {
      cascade.turnOff(node.places[node.tried - 1], node.mark);
    }
    long end = Math.min(node.count, node.tried + cascade.budgetLeft() / lightest);
    long gain = 0;
    for (int rank = node.tried; rank < end && gain < node.excess; rank++) {
      gain += node.gains[rank];
    }
    cascade.work += 10;
    if (gain >= node.excess) {
      int place = node.places[node.tried++];
      decided[place] = true;
      node.mark = cascade.turnOn(place);
      entering = true;
    } else {
      passOver(node, gain);
      for (int rank = 0; rank < node.tried; rank++) {
        decided[node.places[rank]] = false;
      }
      depth--;
    }
  }

  /** Notes moves that gain too little. A gain below the excess has not been capped. */
  private void passOver(Branching node, long gain) {
    passedOver = Math.min(passedOver, node.cost - gain);
  }

  /** Returns the move that was found, by place. */
  long[] move() {
    long[] move = new long[decided.length];
    Arrays.setAll(move, cascade::value);
    for (Branching node : stack.subList(0, depth)) {
      move[node.places[node.tried - 1]] = 1;
    }
    return move;
  }
}
