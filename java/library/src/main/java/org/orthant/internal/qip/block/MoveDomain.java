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

  /** By place, the column's entries in live rows. */
  private final int[] entryCount;

  private final int[][] entryParts;
  private final long[][] entryCoefficients;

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
    entryCount = new int[size];
    for (Part part : parts) {
      for (int place : part.places()) {
        entryCount[place]++;
      }
    }
    entryParts = new int[size][];
    entryCoefficients = new long[size][];
    for (int place = 0; place < size; place++) {
      entryParts[place] = new int[entryCount[place]];
      entryCoefficients[place] = new long[entryCount[place]];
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
      room[p] = slack[parts[p].row()];
      if (room[p] < parts[p].reach() + parts[p].laterReach()) {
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
    Arrays.fill(entryCount, 0);
    for (int n = 0; n < liveCount; n++) {
      int[] places = parts[live[n]].places();
      long[] coefficients = parts[live[n]].coefficients();
      for (int k = 0; k < places.length; k++) {
        int place = places[k];
        entryParts[place][entryCount[place]] = live[n];
        entryCoefficients[place][entryCount[place]++] = coefficients[k];
      }
      work += places.length;
    }
  }

  /** Drops the rows that end here and that propagation has switched off, if there are any. */
  private boolean dropDeadRows() {
    int before = liveCount;
    liveCount = 0;
    for (int n = 0; n < before; n++) {
      Part part = parts[live[n]];
      if (part.laterReach() > 0 || changeCount == 0 || room[live[n]] < reach(part)) {
        live[liveCount++] = live[n];
      }
    }
    return liveCount < before;
  }

  private long reach(Part part) {
    long reach = 0;
    for (int k = 0; k < part.places().length; k++) {
      int place = part.places()[k];
      reach += Math.abs(part.coefficients()[k]) * (upper[place] - lower[place]);
    }
    work += part.places().length;
    return reach;
  }

  /** Returns the number of live rows that a column is in. */
  int liveRows(int place) {
    return entryCount[place];
  }

  int firstLivePart(int place) {
    return entryParts[place][0];
  }

  long firstLiveCoefficient(int place) {
    return entryCoefficients[place][0];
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
    for (int k = 0; k < entryCount[place]; k++) {
      long use = entryCoefficients[place][k] * change;
      if (use > 0) {
        int p = entryParts[place][k];
        room[p] -= use;
        broken |= room[p] < 0;
        enqueue(p);
      }
    }
    work += 6 + 2L * entryCount[place];
  }

  void undo(int mark) {
    while (changeCount > mark) {
      int place = changedPlaces[--changeCount];
      long change = changes[changeCount];
      (change > 0 ? lower : upper)[place] -= change;
      spent -= Math.max(0, level.cost()[place] * change);
      for (int k = 0; k < entryCount[place]; k++) {
        room[entryParts[place][k]] += Math.max(0, entryCoefficients[place][k] * change);
      }
    }
    broken = false;
  }

  private void enqueue(int p) {
    if (room[p] < parts[p].widest() && !queued[p]) {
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
    for (int k = 0; k < entryCount[place] && !broken; k++) {
      if (room[entryParts[place][k]]
          < Math.abs(entryCoefficients[place][k]) * (upper[place] - lower[place])) {
        read(entryParts[place][k]);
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
