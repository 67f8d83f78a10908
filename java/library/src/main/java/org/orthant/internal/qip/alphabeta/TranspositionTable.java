package org.orthant.internal.qip.alphabeta;

import java.util.Arrays;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * The transposition table of one level, which holds bounds on the cost still to come. The rest of a
 * game depends on its past only through the slack of the open rows, those with columns both before
 * the level and in or after it, so these slacks are the key. Each is capped at the most that the
 * row's later columns can use up.
 *
 * <p>Keys are stored whole, so two positions are never confused. A full table overwrites old
 * entries.
 */
public final class TranspositionTable {
  private static final int FIRST_CAPACITY = 4;

  private final int[] rows;
  private final long[] reach;
  private final int[] word;
  private final int[] shift;
  private final long[] key;
  private final int stride;
  private long[] slots;
  private int capacity = FIRST_CAPACITY;
  private int size;

  private long lower;
  private long upper;

  /**
   * Makes a table for rows, each of whose remaining columns can take {@code reach} of its slack.
   */
  public TranspositionTable(int[] rows, long[] reach) {
    this.rows = rows;
    this.reach = reach;
    word = new int[rows.length];
    shift = new int[rows.length];
    int words = 0;
    int used = 1; // The first bit tells a key from an empty slot.
    for (int k = 0; k < rows.length; k++) {
      int bits = Long.SIZE - Long.numberOfLeadingZeros(reach[k]);
      if (used + bits >= Long.SIZE) {
        words++;
        used = 0;
      }
      word[k] = words;
      shift[k] = used;
      used += bits;
    }
    key = new long[words + 1];
    stride = key.length + 2;
    slots = new long[capacity * stride];
  }

  /** Returns the lower bound that {@link #probe} found. */
  public long lower() {
    return lower;
  }

  /** Returns the upper bound that {@link #probe} found. */
  public long upper() {
    return upper;
  }

  public int width() {
    return rows.length;
  }

  /** Looks up a position in which no row is broken, and returns whether it is known. */
  public boolean probe(long[] slack) {
    encode(slack);
    int slot = find(key, 0);
    lower = slots[slot + key.length];
    upper = slots[slot + key.length + 1];
    return holdsKey(slot, key, 0);
  }

  /** Notes a bound, and returns the bytes by which the table grew, at most {@code spare}. */
  public long store(long[] slack, long bound, boolean isUpper, long spare) {
    long growth = (long) Long.BYTES * slots.length;
    boolean grows = 2 * size > capacity && 2 * growth <= spare && slots.length < 1 << 29;
    if (grows) {
      grow();
    }
    encode(slack);
    int slot = find(key, 0);
    if (!holdsKey(slot, key, 0)) {
      size += slots[slot] == 0 ? 1 : 0;
      System.arraycopy(key, 0, slots, slot, key.length);
      slots[slot + key.length] = Long.MIN_VALUE;
      slots[slot + key.length + 1] = Long.MAX_VALUE;
    }
    slots[slot + key.length + (isUpper ? 1 : 0)] = bound;
    return grows ? growth : 0;
  }

  private void encode(long[] slack) {
    Arrays.fill(key, 0);
    key[0] = 1;
    for (int k = 0; k < rows.length; k++) {
      key[word[k]] |= Math.min(slack[rows[k]], reach[k]) << shift[k];
    }
  }

  /** Returns the slot that holds a key, or else an empty one, or else one to overwrite. */
  private int find(long[] words, int offset) {
    long hash = 0;
    for (int k = 0; k < key.length; k++) {
      hash = (hash ^ words[offset + k]) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    int home = (int) ((hash * 0xBF58476D1CE4E5B9L) >>> 32);
    int slot = 0;
    for (int probe = 0; probe < QipTuning.TABLE_PROBES; probe++) {
      slot = ((home + probe) & (capacity - 1)) * stride;
      if (slots[slot] == 0 || holdsKey(slot, words, offset)) {
        break;
      }
    }
    return slot;
  }

  private boolean holdsKey(int slot, long[] words, int offset) {
    for (int k = 0; k < key.length; k++) {
      if (slots[slot + k] != words[offset + k]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    long[] old = slots;
    capacity *= 2;
    slots = new long[capacity * stride];
    for (int slot = 0; slot < old.length; slot += stride) {
      if (old[slot] != 0) {
        System.arraycopy(old, slot, slots, find(old, slot), stride);
      }
    }
  }
}
