package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;

/**
 * A last level of two-valued columns in which a few <i>switches</i>, limited by a budget row, hold
 * back a chain of losses. Every other column starts at its cheaper value, and <i>falls</i> to the
 * other if a row forces it to. If no row can be mended by the fall of more than one column, the
 * rows are Horn constraints, so one pass of propagation finds the cheapest move with given
 * switches.
 *
 * <p>That pass also gives a cut. A fallen column stays fallen unless a switch in the row that
 * forced it is turned on, or a column that fell before it in that row is saved. Handing each cost
 * back along these reasons gives every switch a <i>gain</i>, and turning on more switches saves at
 * most the sum of their gains.
 */
final class Cascade {
  private static final int NONE = -1;
  private static final int STANDING = Integer.MAX_VALUE;

  final Level level;

  /** By place, a switch's weight in the budget, or 0 for any other column. */
  final long[] weights;

  /** By place, the gain that {@link #explain} has found. */
  final long[] gains;

  long work;

  /** By part, its row. */
  private final int[] rows;

  private final int budget;
  private final boolean startsHigh;

  /**
   * By part: the column whose fall mends it, those whose fall harms it, and its helping switches.
   */
  private final int[] heads;

  private final int[][] bodies;
  private final int[][] helpers;

  /**
   * By place, the parts that a column is in, and the room that each gets when it leaves its start.
   */
  private final int[][] partsOf;

  private final long[][] reliefs;

  /** By part: the use of all columns at their start, the room then, and the room in a pass. */
  private final long[] firstUse;

  private final long[] firstRoom;
  private final long[] room;

  /** The parts that are short of room before anything falls, and those that a pass has to mend. */
  private final int[] seeds;

  private final int[] queue;
  private int seedCount;

  // The last pass: the fallen columns in order, and by place the rank in it and the forcing part.
  private final int[] fallen;
  private final int[] ranks;
  private final int[] reasons;
  private int fallenCount;
  private int conflict;

  /**
   * By place, a set of candidates: a switch's own bit, or those that might save a fallen column.
   */
  private final long[] saviours;

  private Cascade(Level level, int budget) {
    this.level = level;
    this.budget = budget;
    startsHigh = Arrays.stream(level.cost()).anyMatch(cost -> cost < 0);
    Part[] parts = level.parts();
    int size = level.columns().length;
    rows = Arrays.stream(parts).mapToInt(Part::row).toArray();
    weights = new long[size];
    for (int k = 0; k < parts[budget].places().length; k++) {
      int place = parts[budget].places()[k];
      weights[place] = parts[budget].coefficients()[k] * level.range()[place];
    }
    heads = new int[parts.length];
    bodies = new int[parts.length][];
    helpers = new int[parts.length][];
    firstUse = new long[parts.length];
    List<List<long[]>> entries = new ArrayList<>();
    for (int place = 0; place < size; place++) {
      entries.add(new ArrayList<>());
    }
    for (int p = 0; p < parts.length; p++) {
      index(p, entries);
    }
    partsOf = new int[size][];
    reliefs = new long[size][];
    Arrays.setAll(partsOf, j -> entries.get(j).stream().mapToInt(e -> (int) e[0]).toArray());
    Arrays.setAll(reliefs, j -> entries.get(j).stream().mapToLong(e -> e[1]).toArray());
    gains = new long[size];
    firstRoom = new long[parts.length];
    room = new long[parts.length];
    int entryCount = entries.stream().mapToInt(List::size).sum();
    seeds = new int[parts.length + entryCount];
    queue = new int[seeds.length + entryCount + 1];
    fallen = new int[size];
    saviours = new long[size];
    ranks = new int[size];
    reasons = new int[size];
    Arrays.fill(ranks, STANDING);
  }

  /** Returns a last level as a cascade, with its longest possible budget row, if it is one. */
  static Optional<Cascade> of(Level level) {
    Part[] parts = level.parts();
    int budget = NONE;
    for (int p = 0; p < parts.length; p++) {
      boolean longer = budget == NONE || parts[p].places().length > parts[budget].places().length;
      if (longer
          && Arrays.stream(parts[p].coefficients()).allMatch(coefficient -> coefficient > 0)
          && Arrays.stream(parts[p].places()).allMatch(place -> level.cost()[place] == 0)) {
        budget = p;
      }
    }
    if (budget == NONE
        || Arrays.stream(level.range()).anyMatch(range -> range > 1)
        || Arrays.stream(level.cost()).allMatch(cost -> cost == 0)) {
      return Optional.empty();
    }
    Cascade cascade = new Cascade(level, budget);
    boolean horn = Arrays.stream(cascade.heads).allMatch(head -> head >= NONE);
    return horn ? Optional.of(cascade) : Optional.empty();
  }

  /** A part with more than one head gets a head below {@link #NONE}. */
  private void index(int p, List<List<long[]>> entries) {
    Part part = level.parts()[p];
    List<Integer> body = new ArrayList<>();
    List<Integer> helping = new ArrayList<>();
    heads[p] = NONE;
    for (int k = 0; k < part.places().length; k++) {
      int place = part.places()[k];
      long range = level.range()[place];
      long use = Schedule.use(part.coefficients()[k], range, start(place));
      long relief = use - Schedule.use(part.coefficients()[k], range, range - start(place));
      firstUse[p] += use;
      entries.get(place).add(new long[] {p, relief});
      if (relief > 0 && weights[place] > 0) {
        helping.add(place);
      } else if (relief > 0) {
        heads[p] = heads[p] == NONE ? place : NONE - 1;
      } else if (relief < 0 && weights[place] == 0) {
        body.add(place);
      }
    }
    bodies[p] = body.stream().mapToInt(place -> place).toArray();
    helpers[p] = helping.stream().mapToInt(place -> place).toArray();
  }

  /** A column with no cost starts high if any column does, as it is likely to be of their kind. */
  private long start(int place) {
    long cost = level.cost()[place];
    return cost < 0 || (cost == 0 && weights[place] == 0 && startsHigh) ? level.range()[place] : 0;
  }

  /** Takes up a position, with every switch off. */
  void open(long[] slack) {
    seedCount = 0;
    for (int p = 0; p < firstRoom.length; p++) {
      firstRoom[p] = slack[rows[p]] - firstUse[p];
      if (firstRoom[p] < 0) {
        seeds[seedCount++] = p;
      }
    }
    work += firstRoom.length;
  }

  long budgetLeft() {
    return firstRoom[budget];
  }

  /** Turns a switch on, and returns a mark with which to turn it off again. */
  int turnOn(int place) {
    int mark = seedCount;
    for (int k = 0; k < partsOf[place].length; k++) {
      int p = partsOf[place][k];
      firstRoom[p] += reliefs[place][k];
      if (firstRoom[p] < 0 && reliefs[place][k] < 0) {
        seeds[seedCount++] = p;
      }
    }
    return mark;
  }

  void turnOff(int place, int mark) {
    for (int k = 0; k < partsOf[place].length; k++) {
      firstRoom[partsOf[place][k]] -= reliefs[place][k];
    }
    seedCount = mark;
  }

  /**
   * Lets the columns fall, nearest first, and returns their cost, or {@link MoveSearch#LOST} if a
   * row cannot be mended. It stops as soon as the cost is above a limit.
   */
  long fall(long limit) {
    while (fallenCount > 0) {
      ranks[fallen[--fallenCount]] = STANDING;
    }
    System.arraycopy(firstRoom, 0, room, 0, room.length);
    System.arraycopy(seeds, 0, queue, 0, seedCount);
    conflict = NONE;
    long cost = 0;
    int end = seedCount;
    int next = 0;
    for (; next < end && cost <= limit && conflict == NONE; next++) {
      int p = queue[next];
      int place = heads[p];
      if (room[p] < 0 && place != NONE && ranks[place] == STANDING) {
        ranks[place] = fallenCount;
        reasons[place] = p;
        fallen[fallenCount++] = place;
        cost += Math.abs(level.cost()[place]);
        end = leaveStart(place, end);
      }
      conflict = room[p] < 0 ? p : NONE;
    }
    work += 10 + room.length / 16 + 2L * end;
    return conflict == NONE ? cost : MoveSearch.LOST;
  }

  private int leaveStart(int place, int queued) {
    int end = queued;
    int[] parts = partsOf[place];
    long[] relief = reliefs[place];
    for (int k = 0; k < parts.length; k++) {
      long left = room[parts[k]] + relief[k];
      room[parts[k]] = left;
      // The part stays queued if it was harmed and is short of room. A branch here would
      // mispredict.
      queue[end] = parts[k];
      end += (int) ((left & relief[k]) >>> 63);
    }
    return end;
  }

  /**
   * Finds the gains after a pass, none above what has to be saved. After a conflict that is 1,
   * which stands for mending the row.
   */
  void explain(long excess) {
    Arrays.fill(gains, 0);
    if (conflict != NONE) {
      handBack(conflict, STANDING, 1, excess);
    }
    for (int rank = fallenCount - 1; rank >= 0; rank--) {
      int place = fallen[rank];
      long own = conflict == NONE ? Math.abs(level.cost()[place]) : 0;
      handBack(reasons[place], rank, gains[place] + own, excess);
    }
    work += gains.length / 8 + 4L * fallenCount;
  }

  private void handBack(int part, int before, long amount, long excess) {
    for (int place : helpers[part]) {
      gains[place] = Math.min(excess, gains[place] + amount);
    }
    for (int place : bodies[part]) {
      if (ranks[place] < before) {
        gains[place] = Math.min(excess, gains[place] + amount);
      }
    }
  }

  /**
   * Sharpens the gains of up to 64 switches, of which only one can still be turned on. A column is
   * saved only if that one switch undoes every row that forces it, and not just the first. In a
   * graph, these switches are the column's dominators.
   */
  void sharpen(int[] candidates, int count) {
    Arrays.fill(saviours, 0);
    for (int k = 0; k < count; k++) {
      saviours[candidates[k]] = 1L << k;
      gains[candidates[k]] = 0;
    }
    for (int rank = 0; rank < fallenCount; rank++) {
      saviours[fallen[rank]] = undoers(reasons[fallen[rank]], rank);
    }
    for (int rank = 0; rank < fallenCount; rank++) {
      int place = fallen[rank];
      long own = conflict == NONE ? Math.abs(level.cost()[place]) : 0;
      saviours[place] = saviours[place] == 0 ? 0 : saviours(place);
      credit(candidates, saviours[place], own);
    }
    if (conflict != NONE) {
      credit(candidates, undoers(conflict, STANDING), 1);
    }
    work += saviours.length / 8 + 8L * fallenCount;
  }

  /** Returns the candidates that might undo all the rows that force a fallen column. */
  private long saviours(int place) {
    long common = saviours[place] & undoers(reasons[place], ranks[place]);
    for (int k = 0; k < partsOf[place].length && common != 0; k++) {
      long relief = reliefs[place][k];
      if (relief > 0 && room[partsOf[place][k]] < relief) {
        common &= undoers(partsOf[place][k], STANDING);
        work += 4;
      }
    }
    return common;
  }

  /** Returns the candidates that help a part, or might save a column that fell in it earlier. */
  private long undoers(int part, int before) {
    long any = 0;
    for (int place : helpers[part]) {
      any |= saviours[place];
    }
    for (int place : bodies[part]) {
      any |= ranks[place] < before ? saviours[place] : 0;
    }
    return any;
  }

  private void credit(int[] candidates, long set, long amount) {
    for (long rest = set; rest != 0; rest &= rest - 1) {
      gains[candidates[Long.numberOfTrailingZeros(rest)]] += amount;
    }
  }

  /** Returns the value that the last pass has left a column which is no switch. */
  long value(int place) {
    return ranks[place] == STANDING ? start(place) : level.range()[place] - start(place);
  }
}
