package org.orthant.internal.pivot.proof;

/**
 * The transposition table of the {@link ExactSearch}. It maps the hash of a basis to a proved lower
 * bound on the pivots from there to the optimum. Once it has reached its memory limit, new bounds
 * replace old ones. A forgotten bound must be proved again, but cannot make a result wrong.
 */
final class BoundTable {
  private static final int SLOT_BYTES = Long.BYTES + Short.BYTES;
  private static final int PROBES = 8;
  private static final int MAX_SLOTS = 1 << 30;

  private final long maxSlots;
  private long[] keys = new long[256];
  private short[] bounds = new short[keys.length];
  private int count;

  BoundTable(long bytes) {
    maxSlots = Math.min(MAX_SLOTS, bytes / SLOT_BYTES);
  }

  /** Returns the bound of a basis, or 0 if none is known. */
  int get(long hash) {
    int slot = find(hash);
    return keys[slot] == hash ? bounds[slot] : 0;
  }

  void put(long hash, int bound) {
    assert bound > 0 && bound <= Short.MAX_VALUE
        : "a bound must fit a short, and 0 marks an empty slot";
    if (2L * count > keys.length && 2L * keys.length <= maxSlots) {
      grow();
    }
    int slot = find(hash);
    count += bounds[slot] == 0 ? 1 : 0;
    keys[slot] = hash;
    bounds[slot] = (short) bound;
  }

  /** Returns the slot that holds a hash, or else an empty one, or else the cheapest to lose. */
  private int find(long hash) {
    int cheapest = (int) hash & (keys.length - 1);
    for (int probe = 0; probe < PROBES; probe++) {
      int slot = ((int) hash + probe) & (keys.length - 1);
      if (keys[slot] == hash || bounds[slot] == 0) {
        return slot;
      }
      cheapest = bounds[slot] < bounds[cheapest] ? slot : cheapest;
    }
    return cheapest;
  }

  private void grow() {
    long[] oldKeys = keys;
    short[] oldBounds = bounds;
    keys = new long[2 * oldKeys.length];
    bounds = new short[keys.length];
    count = 0;
    for (int slot = 0; slot < oldKeys.length; slot++) {
      if (oldBounds[slot] != 0) {
        put(oldKeys[slot], oldBounds[slot]);
      }
    }
  }
}
