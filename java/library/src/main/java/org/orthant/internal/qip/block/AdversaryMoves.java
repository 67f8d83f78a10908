package org.orthant.internal.qip.block;

import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;
import org.orthant.internal.qip.form.Completion;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * The legal moves of one universal level, each as a single choice with its effect on the rows. A
 * one-hot block of 256 columns is 256 moves, and making one touches only the rows that it switches
 * on. Which moves are legal depends on the past only through the slack of the open universal rows,
 * so there is one list for each such state. A list grows only when the search has used it up.
 */
final class AdversaryMoves {
  private final Schedule schedule;
  private final Level level;
  private final int[] openRows;
  private final long[] openReach;

  /** The parts of universal rows, and by place the entries that a column has in them. */
  private final List<Part> ownParts = new ArrayList<>();

  private final List<List<Entry>> entries = new ArrayList<>();

  /** By place, whether the column's upper bound is the likelier to hurt, and so is tried first. */
  private final boolean[] descends;

  private final Map<LongBuffer, Listing> listings = new HashMap<>();
  private final @Nullable Completion completion;

  /** The latest killers in any state, with which a new list begins if single rows tell legality. */
  private final List<Move> killers = new ArrayList<>();

  /** The listing whose candidate the {@link #completion} is working on. */
  private @Nullable Listing pending;

  long work;
  long bytes;

  private record Entry(int part, long coefficient) {}

  /** The values that are not zero, their cost, and what they use of the rows that they touch. */
  record Move(int[] places, long[] values, long cost, int[] rows, long[] uses) {
    boolean isSameAs(Move other) {
      return Arrays.equals(places, other.places) && Arrays.equals(values, other.values);
    }

    boolean fits(long[] slack, int firstRow) {
      for (int k = 0; k < rows.length; k++) {
        if (rows[k] >= firstRow && slack[rows[k]] < uses[k]) {
          return false;
        }
      }
      return true;
    }

    void make(long[] slack) {
      for (int k = 0; k < rows.length; k++) {
        slack[rows[k]] -= uses[k];
      }
    }

    void takeBack(long[] slack) {
      for (int k = 0; k < rows.length; k++) {
        slack[rows[k]] += uses[k];
      }
    }
  }

  AdversaryMoves(Schedule schedule, Level level) {
    this.schedule = schedule;
    this.level = level;
    openRows = schedule.openRows(level.number(), schedule.firstUniversalRow);
    openReach =
        Arrays.stream(openRows).mapToLong(i -> schedule.reachFrom(i, level.number())).toArray();
    int size = level.columns().length;
    int[] harm = new int[size];
    for (int place = 0; place < size; place++) {
      entries.add(new ArrayList<>());
      harm[place] = Long.signum(level.cost()[place]);
    }
    boolean reachesOn = false;
    for (Part part : level.parts()) {
      boolean own = part.row() >= schedule.firstUniversalRow;
      for (int k = 0; k < part.places().length; k++) {
        if (own) {
          entries.get(part.places()[k]).add(new Entry(ownParts.size(), part.coefficients()[k]));
        } else {
          harm[part.places()[k]] += Long.signum(part.coefficients()[k]);
        }
      }
      if (own) {
        ownParts.add(part);
        reachesOn |= part.laterReach() > 0;
      }
    }
    descends = new boolean[size];
    for (int place = 0; place < size; place++) {
      descends[place] = harm[place] > 0;
    }
    completion = reachesOn ? new Completion(schedule.game, schedule.game.universalRows()) : null;
  }

  /** Returns the list for the position that has left this slack. */
  Listing at(long[] slack) {
    long[] state = new long[openRows.length];
    for (int k = 0; k < state.length; k++) {
      state[k] = Math.min(slack[openRows[k]], openReach[k]);
    }
    work += 10 + 2L * state.length;
    return listings.computeIfAbsent(LongBuffer.wrap(state), key -> new Listing(slack));
  }

  /** Returns the move that sets the level's columns to these values. */
  private Move moveOf(long[] values) {
    long cost = level.costOf(values);
    int[] rows = new int[level.parts().length];
    long[] uses = new long[rows.length];
    int count = 0;
    for (Part part : level.parts()) {
      uses[count] = level.useOf(part, values);
      work += part.places().length;
      if (uses[count] > 0) {
        rows[count++] = part.row();
      }
    }
    int[] places = IntStream.range(0, values.length).filter(place -> values[place] > 0).toArray();
    long[] nonzero = Arrays.stream(places).mapToLong(place -> values[place]).toArray();
    return new Move(places, nonzero, cost, Arrays.copyOf(rows, count), Arrays.copyOf(uses, count));
  }

  /** Returns a move's values by place. */
  long[] valuesOf(Move move) {
    long[] values = new long[descends.length];
    for (int k = 0; k < move.places.length; k++) {
      values[move.places[k]] = move.values[k];
    }
    return values;
  }

  /** Drops the lists to free memory. One that the search holds stays sound. */
  void forget() {
    listings.clear();
  }

  /** The moves found so far in one state, latest killer first, and the enumeration of the rest. */
  final class Listing {
    final List<Move> moves = new ArrayList<>();

    /** By place, how many values have been passed; those before {@link #depth} are set. */
    private final long[] passed = new long[descends.length];

    private final long[] room = new long[ownParts.size()];
    private final List<Move> borrowed;
    private int depth;

    /** Roughly the memory that this list takes. */
    long bytes;

    private Listing(long[] slack) {
      Arrays.setAll(room, k -> slack[ownParts.get(k).row()]);
      killers.stream()
          .filter(move -> move.fits(slack, schedule.firstUniversalRow))
          .forEach(moves::add);
      borrowed = List.copyOf(moves);
      work += 10L * killers.size() + passed.length;
      hold(200 + 8L * (passed.length + room.length + openRows.length + moves.size()));
    }

    private void hold(long more) {
      bytes += more;
      AdversaryMoves.this.bytes += more;
    }

    boolean isComplete() {
      return depth < 0;
    }

    /** Puts a move first, because it has just refuted a position. */
    void promote(int index) {
      Move killer = moves.remove(index);
      moves.add(0, killer);
      work += index / 8;
      if (completion == null && openRows.length > 0) {
        killers.removeIf(killer::isSameAs);
        killers.add(0, killer);
        killers.subList(Math.min(killers.size(), QipTuning.SHARED_KILLERS), killers.size()).clear();
        work += 2L * killers.size();
      }
    }

    /**
     * Does about this many steps towards one more move.
     *
     * @param position a position in this state; the level's columns in it are overwritten
     */
    void extend(long[] position, long steps) {
      int known = moves.size();
      for (long limit = work + steps; depth >= 0 && moves.size() == known && work < limit; ) {
        if (depth == passed.length) {
          judge(position, limit - work);
        } else if (passed[depth] > level.range()[depth]) {
          passed[depth] = 0;
          retreat();
        } else if (apply(depth, -1)) {
          depth++;
        } else {
          apply(depth, 1);
          passed[depth]++;
        }
      }
    }

    private void retreat() {
      if (--depth >= 0) {
        apply(depth, 1);
        passed[depth]++;
      }
    }

    private long value(int place) {
      return descends[place] ? level.range()[place] - passed[place] : passed[place];
    }

    /** Adds a column's uses to the room with a sign, and returns whether its rows have any left. */
    private boolean apply(int place, int sign) {
      boolean fits = true;
      for (Entry entry : entries.get(place)) {
        room[entry.part] +=
            sign * Schedule.use(entry.coefficient, level.range()[place], value(place));
        fits &= room[entry.part] >= 0;
      }
      work += 4 + 2L * entries.get(place).size();
      return fits;
    }

    private void judge(long[] position, long steps) {
      long[] values = new long[passed.length];
      Arrays.setAll(values, this::value);
      work += values.length;
      if (completion != null) {
        long before = completion.work();
        if (!equals(pending)) {
          schedule.write(level, values, position);
          completion.pose(schedule.game.start(level.number() + 1), position);
        }
        pending = completion.advance(steps) ? null : this;
        work += position.length + completion.work() - before;
        if (pending != null) {
          return;
        }
      }
      if (completion == null || completion.exists()) {
        Move move = moveOf(values);
        if (borrowed.stream().noneMatch(move::isSameAs)) {
          moves.add(move);
          hold(120 + 12L * (move.places.length + move.rows.length));
        }
      }
      retreat();
    }
  }
}
