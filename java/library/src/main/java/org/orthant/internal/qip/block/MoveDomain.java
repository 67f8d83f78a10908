package org.orthant.internal.qip.block;

import java.util.Arrays;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;

/**
 * The bounds of an existential level's columns while a move is chosen, kept consistent with the
 * rows. Only the <i>live</i> rows take part: those that can still break. A big-M row that the
 * adversary's choice has switched off is never looked at again.
 */
final class MoveDomain {
  /** Bounds of wide columns can creep for ever, so each live row is read at most this often. */
  private static final int READINGS = 4;

  final long[] lower;
  final long[] upper;

  /** The live parts, by their number in the level, and by that number the slack that is left. */
  final int[] live;

  final long[] room;
  int liveCount;

  /** The cost that the bounds have made certain. */
  long spent;

  long work;

  private final Level level;
  private final Part[] parts;

  /** By part, its row, its whole reach from this level on, and the reach of its widest term. */
  final int[] rows;

  private final long[] reaches;
  private final long[] widest;
  private final boolean[] isLive;

  /** The entries of all rows, and of the live ones alone, which is worth making if they are few. */
  private final ColumnEntries allEntries;

  private final ColumnEntries liveEntries;
  private ColumnEntries entries;

  private final int[] queue;
  private final boolean[] queued;
  private int queueSize;
  private boolean broken;

  /** Each change of a bound: its place, and how far it moved up, or if negative down. */
  private int[] changedPlaces = new int[16];

  private long[] changes = new long[16];
  private int changeCount;

  MoveDomain(Level level) {
    this.level = level;
    parts = level.parts();
    int size = level.columns().length;
    lower = new long[size];
    upper = new long[size];
    live = new int[parts.length];
    room = new long[parts.length];
    queue = new int[parts.length];
    queued = new boolean[parts.length];
    rows = Arrays.stream(parts).mapToInt(Part::row).toArray();
    reaches = Arrays.stream(parts).mapToLong(part -> part.reach() + part.laterReach()).toArray();
    widest = Arrays.stream(parts).mapToLong(Part::widest).toArray();
    isLive = new boolean[parts.length];
    allEntries = new ColumnEntries(level);
    liveEntries = new ColumnEntries(level);
    Arrays.setAll(live, p -> p);
    allEntries.fill(parts, live, parts.length);
    entries = allEntries;
  }

  /** By place, a column's parts and its coefficients in them. */
  private static final class ColumnEntries {
    final int[] counts;
    final int[][] parts;
    final long[][] coefficients;

    ColumnEntries(Level level) {
      counts = new int[level.columns().length];
      for (Part part : level.parts()) {
        for (int place : part.places()) {
          counts[place]++;
        }
      }
      parts = new int[counts.length][];
      coefficients = new long[counts.length][];
      Arrays.setAll(parts, place -> new int[counts[place]]);
      Arrays.setAll(coefficients, place -> new long[counts[place]]);
    }

    /** Lists the entries of some parts, and returns how many there are. */
    long fill(Part[] all, int[] chosen, int count) {
      Arrays.fill(counts, 0);
      long filled = 0;
      for (int n = 0; n < count; n++) {
        int[] places = all[chosen[n]].places();
        for (int k = 0; k < places.length; k++) {
          parts[places[k]][counts[places[k]]] = chosen[n];
          coefficients[places[k]][counts[places[k]]++] = all[chosen[n]].coefficients()[k];
        }
        filled += places.length;
      }
      return filled;
    }
  }

  /** Starts from a position in which no row is broken, and returns whether a move may exist. */
  boolean open(long[] slack) {
    Arrays.fill(lower, 0);
    System.arraycopy(level.range(), 0, upper, 0, upper.length);
    spent = 0;
    changeCount = 0;
    liveCount = 0;
    broken = false;
    for (int p = 0; p < parts.length; p++) {
      room[p] = slack[rows[p]];
      isLive[p] = room[p] < reaches[p];
      if (isLive[p]) {
        live[liveCount++] = p;
        enqueue(p);
      }
    }
    work += 20 + parts.length;
    index();
    if (!propagate()) {
      return false;
    }
    if (dropDeadRows()) {
      index();
    }
    changeCount = 0;
    return true;
  }

  private void index() {
    entries = 2 * liveCount < parts.length ? liveEntries : allEntries;
    work += 2 * liveCount < parts.length ? liveEntries.fill(parts, live, liveCount) : 0;
  }

  /** Drops the rows that end here and that propagation has switched off, if there are any. */
  private boolean dropDeadRows() {
    int before = liveCount;
    liveCount = 0;
    for (int n = 0; n < before; n++) {
      Part part = parts[live[n]];
      isLive[live[n]] = part.laterReach() > 0 || changeCount == 0 || canBreak(part, room[live[n]]);
      if (isLive[live[n]]) {
        live[liveCount++] = live[n];
      }
    }
    return liveCount < before;
  }

  private boolean canBreak(Part part, long left) {
    long reach = 0;
    for (int k = part.places().length - 1; k >= 0 && reach <= left; k--) {
      int place = part.places()[k];
      reach += Math.abs(part.coefficients()[k]) * (upper[place] - lower[place]);
      work++;
    }
    return reach > left;
  }

  /** Returns a column's first entry in a live row from this entry on, or -1. */
  int liveEntry(int place, int from) {
    for (int k = from; k < entries.counts[place]; k++) {
      if (isLive[entries.parts[place][k]]) {
        return k;
      }
    }
    return -1;
  }

  int part(int place, int entry) {
    return entries.parts[place][entry];
  }

  long coefficient(int place, int entry) {
    return entries.coefficients[place][entry];
  }

  /** Returns the number of changes so far, to which {@link #undo} can go back. */
  int mark() {
    return changeCount;
  }

  int changedPlace(int index) {
    return changedPlaces[index];
  }

  long change(int index) {
    return changes[index];
  }

  /** Raises a lower bound by a positive amount, or lowers an upper bound by a negative one. */
  void narrow(int place, long change) {
    if (changeCount == changes.length) {
      changes = Arrays.copyOf(changes, 2 * changeCount);
      changedPlaces = Arrays.copyOf(changedPlaces, 2 * changeCount);
    }
    changedPlaces[changeCount] = place;
    changes[changeCount++] = change;
    (change > 0 ? lower : upper)[place] += change;
    spent += Math.max(0, level.cost()[place] * change);
    int[] touched = entries.parts[place];
    long[] coefficients = entries.coefficients[place];
    for (int k = 0, count = entries.counts[place]; k < count; k++) {
      long use = coefficients[k] * change;
      if (use > 0) {
        int p = touched[k];
        room[p] -= use;
        broken |= room[p] < 0;
        enqueue(p);
      }
    }
    work += 6 + 2L * entries.counts[place];
  }

  void undo(int mark) {
    while (changeCount > mark) {
      int place = changedPlaces[--changeCount];
      long change = changes[changeCount];
      (change > 0 ? lower : upper)[place] -= change;
      spent -= Math.max(0, level.cost()[place] * change);
      int[] touched = entries.parts[place];
      long[] coefficients = entries.coefficients[place];
      for (int k = 0, count = entries.counts[place]; k < count; k++) {
        room[touched[k]] += Math.max(0, coefficients[k] * change);
      }
    }
    broken = false;
  }

  private void enqueue(int p) {
    if (room[p] < widest[p] && !queued[p] && isLive[p]) {
      queued[p] = true;
      queue[queueSize++] = p;
    }
  }

  /** Narrows the bounds to what the rows leave, and returns whether no row is broken. */
  boolean propagate() {
    for (int readings = READINGS * liveCount; queueSize > 0; readings--) {
      int p = queue[--queueSize];
      queued[p] = false;
      if (!broken && readings > 0) {
        read(p);
      }
    }
    return !broken;
  }

  /** Reads a column's rows, whatever {@link #propagate} has left unread, and then propagates. */
  boolean propagateRowsOf(int place) {
    for (int k = 0; k < entries.counts[place] && !broken; k++) {
      if (room[entries.parts[place][k]]
          < Math.abs(entries.coefficients[place][k]) * (upper[place] - lower[place])) {
        read(entries.parts[place][k]);
      }
    }
    return propagate();
  }

  private void read(int p) {
    int[] places = parts[p].places();
    long[] coefficients = parts[p].coefficients();
    long left = room[p];
    for (int k = 0; k < places.length; k++) {
      long width = upper[places[k]] - lower[places[k]];
      long weight = Math.abs(coefficients[k]);
      if (weight * width > left) {
        long excess = width - (left < weight ? 0 : left / weight);
        narrow(places[k], coefficients[k] > 0 ? -excess : excess);
      }
    }
    work += places.length;
  }
}
