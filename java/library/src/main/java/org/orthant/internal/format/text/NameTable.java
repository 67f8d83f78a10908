package org.orthant.internal.format.text;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Gives each name the next free number, and looks names up straight from a line's bytes, without
 * making a string. The hash is seeded at random, so that no family of names makes reading take
 * quadratic time.
 */
public final class NameTable {
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  /** Up to this length a name is its own key, so that finding it touches one cache line. */
  private static final int SHORT_NAME = 8;

  private final long seed = ThreadLocalRandom.current().nextLong();

  /** Pairs of a key and a number plus one, by open addressing. */
  private long[] slots = new long[64];

  private byte[] letters = new byte[256];
  private int[] starts = new int[16];
  private int size;

  public int size() {
    return size;
  }

  public String name(int index) {
    int length = starts[index + 1] - starts[index];
    return new String(letters, starts[index], length, StandardCharsets.UTF_8);
  }

  /** Returns a name's number, or -1. */
  public int find(String name) {
    byte[] text = name.getBytes(StandardCharsets.UTF_8);
    return find(text, 0, text.length);
  }

  public int find(byte[] text, int from, int to) {
    long key = key(text, from, to);
    for (int slot = home(key); slots[slot + 1] != 0; slot = after(slot)) {
      int index = (int) slots[slot + 1] - 1;
      if (slots[slot] == key && (to - from <= SHORT_NAME || spells(index, text, from, to))) {
        return index;
      }
    }
    return -1;
  }

  /** Adds a name that is not there yet, and returns its number. */
  public int add(String name) {
    byte[] text = name.getBytes(StandardCharsets.UTF_8);
    return add(text, 0, text.length);
  }

  public int add(byte[] text, int from, int to) {
    int end = Math.addExact(starts[size], to - from);
    if (end > letters.length) {
      letters = Arrays.copyOf(letters, Math.max(end, end + (end >> 1)));
    }
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    System.arraycopy(text, from, letters, starts[size], to - from);
    starts[++size] = end;
    place(key(text, from, to), size);
    if (4L * size > slots.length) {
      grow();
    }
    return size - 1;
  }

  /** Adds a name, or if it is taken one like it, and returns what was added. */
  public String addUnlike(String wanted) {
    String name = wanted;
    for (int attempt = size; find(name) >= 0; attempt++) {
      name = wanted + "_" + attempt;
    }
    add(name);
    return name;
  }

  public boolean spells(int index, byte[] text, int from, int to) {
    int start = starts[index];
    boolean same = starts[index + 1] - start == to - from;
    // Names are short, so this beats the set-up of Arrays.equals.
    for (int k = 0; same && k < to - from; k++) {
      same = letters[start + k] == text[from + k];
    }
    return same;
  }

  /** A long name's key ends in a zero byte and a short one's never does, so the two cannot meet. */
  private long key(byte[] text, int from, int to) {
    long key = 0;
    if (to - from <= SHORT_NAME) {
      for (int at = from; at < to; at++) {
        key = key << 8 | (text[at] & 0xFF);
      }
      return key;
    }
    key = seed;
    for (int at = from; at < to; at++) {
      key = Long.rotateLeft(key ^ text[at], 29) * MIXER;
    }
    return key & ~0xFFL;
  }

  private int home(long key) {
    long mixed = (key ^ seed) * MIXER;
    return (int) (((mixed ^ (mixed >>> 32)) * MIXER) >>> 32) & (slots.length - 2);
  }

  private int after(int slot) {
    return (slot + 2) & (slots.length - 1);
  }

  private void place(long key, long number) {
    int slot = home(key);
    while (slots[slot + 1] != 0) {
      slot = after(slot);
    }
    slots[slot] = key;
    slots[slot + 1] = number;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (int slot = 0; slot < old.length; slot += 2) {
      if (old[slot + 1] != 0) {
        place(old[slot], old[slot + 1]);
      }
    }
  }
}
