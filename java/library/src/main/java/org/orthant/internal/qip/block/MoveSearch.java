package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.qip.block.Prices.Outlook;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;

/**
 * Lists the moves of an existential level that might keep the cost within an allowance, by branch
 * and bound. Each set of {@link Prices} gives a <i>cut</i>: a lower bound on the cost to come that
 * is linear in the move. The strongest cut also orders the columns and their values.
 */
final class MoveSearch {
  /** Stands for the cost of a lost game. */
  static final long LOST = Long.MAX_VALUE / 4;

  enum Outcome {
    MOVE,
    EXHAUSTED,
    PAUSED
  }

  final MoveDomain domain;

  /** A lower bound on the cost of every move that has been passed over. */
  long passedOver;

  private final Schedule schedule;
  private final Level level;
  private final long[] slack;
  private final int[] chargedPlaces;

  /** By part, the price that turns a charged column's only live row into costs of its others. */
  private final double[] charges;

  private final List<Cut> cuts = new ArrayList<>();
  private int cutCount;

  /**
   * The open columns in the order of branching, each as a sort key with its place in the low half.
   */
  private final long[] order;

  private int openCount;
  private long allowance;
  private long certain;
  private boolean backtracking;

  // The stack of decisions, and for each the cuts' values before it.
  private int[] marks = new int[16];
  private int[] ranks = new int[16];
  private long[] alternatives = new long[16];
  private double[] values = new double[16];
  private int depth;
  private int rank;

  /** The slack that the live rows had before {@link #make}. */
  private final long[] saved;

  private static final class Cut {
    final double[] slopes;
    Prices prices;

    /** The least value within the first bounds, less an allowance for rounding. */
    double least;

    /** The most by which one operation on the cut's terms can be off. */
    double error;

    Cut(int size, Prices prices) {
      slopes = new double[size];
      this.prices = prices;
    }
  }

  MoveSearch(Schedule schedule, Level level, long[] slack) {
    this.schedule = schedule;
    this.level = level;
    this.slack = slack;
    domain = new MoveDomain(level);
    int[] columns = level.columns();
    chargedPlaces =
        IntStream.range(0, columns.length)
            .filter(place -> schedule.charged.get(columns[place]))
            .toArray();
    charges = new double[level.parts().length];
    order = new long[columns.length];
    saved = new long[level.parts().length];
  }

  /** Takes up the present position, with no cuts, and returns whether a move may exist. */
  boolean open() {
    cutCount = 0;
    if (!domain.open(slack)) {
      return false;
    }
    for (int n = 0; n < domain.liveCount; n++) {
      charges[domain.live[n]] = 0;
    }
    for (int place : chargedPlaces) {
      int entry = domain.liveEntry(place, 0);
      if (entry >= 0 && domain.liveEntry(place, entry + 1) < 0) {
        int part = domain.part(place, entry);
        long coefficient = domain.coefficient(place, entry);
        double price = -(double) level.cost()[place] / (double) coefficient;
        long width = domain.upper[place] - domain.lower[place];
        if (price > 0 && domain.room[part] / Math.abs(coefficient) <= width) {
          charges[part] = price;
        }
      }
    }
    return true;
  }

  /**
   * Returns the lower bound that some prices give. Their cut is put first if it is the strongest so
   * far; if it is not, it stays only if asked to.
   */
  long addCut(Prices prices, boolean stays) {
    Outlook outlook = prices.from(level.number());
    domain.work += 10 + outlook.needs().length;
    if (!outlook.isLegal(slack)) {
      return 0;
    }
    if (cutCount == cuts.size()) {
      cuts.add(new Cut(order.length, prices));
    }
    Cut cut = cuts.get(cutCount);
    write(cut, prices, outlook);
    if (cutCount > 0 && cut.least > cuts.get(0).least) {
      cuts.set(cutCount, cuts.set(0, cut));
    }
    cutCount += stays || cutCount == 0 ? 1 : 0;
    return roundUp(cut.least);
  }

  private void write(Cut cut, Prices prices, Outlook outlook) {
    double[] slopes = cut.slopes;
    System.arraycopy(outlook.slopes(), 0, slopes, 0, slopes.length);
    double least = prices.constantAt(outlook, slack);
    double size = prices.size;
    for (int n = 0; n < domain.liveCount; n++) {
      int row = domain.rows[domain.live[n]];
      double charge = charges[domain.live[n]];
      double price = charge > 0 ? charge : prices.byRow[row];
      if (price > 0 && schedule.closing[row] == level.number()) {
        Part part = level.parts()[domain.live[n]];
        least += Prices.addPart(level, part, price, slopes) - price * (double) slack[row];
        size += charge * (double) part.reach();
        domain.work += part.places().length;
      }
    }
    for (int place = 0; place < slopes.length; place++) {
      least += slopes[place] * (double) (slopes[place] > 0 ? domain.lower : domain.upper)[place];
    }
    domain.work += outlook.rows().length + domain.liveCount + slopes.length;
    cut.prices = prices;
    cut.error = 4 * Math.ulp(size);
    cut.least = least - cut.error * schedule.operations;
  }

  private static long roundUp(double bound) {
    return Math.min(LOST, (long) Math.ceil(bound));
  }

  boolean hasCut() {
    return cutCount > 0;
  }

  /** Returns the prices of the strongest cut. */
  Prices strongest() {
    return cuts.get(0).prices;
  }

  /** Begins the list, given a cost that later levels are sure to add. There must be a cut. */
  void start(long newAllowance, long certainCost) {
    certain = certainCost;
    allowance = newAllowance;
    passedOver = LOST;
    depth = 0;
    rank = 0;
    backtracking = false;
    reserve();
    for (int c = 0; c < cutCount; c++) {
      values[c] = cuts.get(c).least;
    }
    // Columns that cannot leave their cheap bound come first in any order, and charged ones last.
    double[] slopes = cuts.get(0).slopes;
    double gap = (double) allowance - values[0];
    int forced = 0;
    openCount = 0;
    for (int place = 0; place < order.length; place++) {
      if (domain.lower[place] < domain.upper[place] && !isCharged(place)) {
        float steepness = (float) Math.abs(slopes[place]);
        order[openCount++] = (long) -Float.floatToIntBits(steepness) << Integer.SIZE | place;
        if (steepness > gap) {
          long key = order[openCount - 1];
          order[openCount - 1] = order[forced];
          order[forced++] = key;
        }
      }
    }
    Arrays.sort(order, forced, openCount);
    domain.work += 2L * order.length + 8L * (openCount - forced);
    for (int place : chargedPlaces) {
      order[openCount++] = place;
    }
  }

  private boolean isCharged(int place) {
    return schedule.charged.get(level.columns()[place]);
  }

  /** Does about this many steps towards the next move, which the domain then holds. */
  Outcome next(long steps) {
    for (long limit = domain.work + steps; domain.work < limit; ) {
      if (backtracking) {
        if (depth == 0) {
          return Outcome.EXHAUSTED;
        }
        depth--;
        domain.undo(marks[depth]);
        rank = ranks[depth];
        backtracking = !narrow((int) order[rank], alternatives[depth]);
      } else if (rank == openCount) {
        backtracking = true;
        return Outcome.MOVE;
      } else {
        branch((int) order[rank]);
      }
    }
    return Outcome.PAUSED;
  }

  private void branch(int place) {
    long width = domain.upper[place] - domain.lower[place];
    domain.work += 2;
    if (width == 0) {
      rank++;
      return;
    }
    if (domain.liveEntry(place, 0) < 0 || isCharged(place)) {
      backtracking = !settle(place, width);
      return;
    }
    Cut leader = cuts.get(0);
    double slope = leader.slopes[place];
    long half = width / 2;
    boolean rises =
        Math.abs(slope) > Math.max(1e-6, leader.error)
            ? slope < 0
            : leader.prices.hints[level.columns()[place]] > domain.lower[place] + half + 0.5;
    long first = rises ? half + 1 : half - width;
    long second = rises ? half - width : half + 1;
    if (isAffordable(place, second)) {
      marks[depth] = domain.mark();
      ranks[depth] = rank;
      alternatives[depth++] = second;
      reserve();
      System.arraycopy(values, (depth - 1) * cutCount, values, depth * cutCount, cutCount);
    }
    backtracking = !narrow(place, first);
  }

  /** Gives its cheapest value to a column whose rows have no other open column. */
  private boolean settle(int place, long width) {
    int mark = domain.mark();
    if (!domain.propagateRowsOf(place)) {
      return false;
    }
    if (domain.mark() > mark) {
      return isWithinAllowance(mark);
    }
    return narrow(place, level.cost()[place] < 0 ? width : -width);
  }

  private boolean isAffordable(int place, long change) {
    long bound = roundUp(values[depth * cutCount] + rise(cuts.get(0), place, change));
    passedOver = bound > allowance ? Math.min(passedOver, bound) : passedOver;
    return bound <= allowance;
  }

  private static double rise(Cut cut, int place, long change) {
    return Math.max(0, cut.slopes[place] * (double) change) - cut.error;
  }

  private boolean narrow(int place, long change) {
    int mark = domain.mark();
    domain.narrow(place, change);
    return domain.propagate() && isWithinAllowance(mark);
  }

  /** Brings the cuts up to date with the changes since a mark. */
  private boolean isWithinAllowance(int mark) {
    double highest = 0;
    for (int c = 0; c < cutCount; c++) {
      Cut cut = cuts.get(c);
      double value = values[depth * cutCount + c];
      for (int index = mark; index < domain.mark(); index++) {
        value += rise(cut, domain.changedPlace(index), domain.change(index));
      }
      values[depth * cutCount + c] = value;
      highest = Math.max(highest, value);
    }
    domain.work += 4 + (long) cutCount * (1 + domain.mark() - mark);
    long bound = Math.max(domain.spent + certain, roundUp(highest));
    passedOver = bound > allowance ? Math.min(passedOver, bound) : passedOver;
    return bound <= allowance;
  }

  private void reserve() {
    if (depth == marks.length) {
      marks = Arrays.copyOf(marks, 2 * depth);
      ranks = Arrays.copyOf(ranks, 2 * depth);
      alternatives = Arrays.copyOf(alternatives, 2 * depth);
    }
    if ((depth + 1) * cutCount > values.length) {
      values = Arrays.copyOf(values, 2 * (depth + 1) * cutCount);
    }
  }

  /**
   * Plays the move that the domain holds. A row that is not live keeps more slack than it needs.
   */
  void make(long[] position) {
    for (int n = 0; n < domain.liveCount; n++) {
      int row = domain.rows[domain.live[n]];
      saved[n] = slack[row];
      slack[row] = domain.room[domain.live[n]];
    }
    schedule.write(level, domain.lower, position);
    domain.work += 2L * domain.liveCount + order.length;
  }

  void takeBack() {
    for (int n = 0; n < domain.liveCount; n++) {
      slack[domain.rows[domain.live[n]]] = saved[n];
    }
  }
}
