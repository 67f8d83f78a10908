package org.orthant.internal.pivot.simplex;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pivot, and the {@link State} in which its leaving variable comes to rest. */
public record Move(int entering, int leaving, byte rest) {
  /** The ints that a move takes in a kernel's arrays. */
  public static final int INTS = 3;

  // Moves are keys on hot paths, and the JVM is slow to link and to warm up a record's own methods.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Move move
        && entering == move.entering
        && leaving == move.leaving
        && rest == move.rest;
  }

  @Override
  public int hashCode() {
    return 0x9e3779b9 * entering + 4 * leaving + rest;
  }

  public boolean isFlip() {
    return entering == leaving;
  }

  public void applyTo(byte[] states) {
    states[entering] = State.BASIC;
    states[leaving] = rest;
  }

  /** Returns the states at the end of a path, in a new array. */
  public static byte[] after(byte[] start, List<Move> path) {
    byte[] states = start.clone();
    for (Move move : path) {
      move.applyTo(states);
    }
    return states;
  }

  public void write(int[] ints, int at) {
    ints[at] = entering;
    ints[at + 1] = leaving;
    ints[at + 2] = rest;
  }

  public static List<Move> read(int[] ints, int first, int count) {
    List<Move> path = new ArrayList<>(count);
    for (int at = first; path.size() < count; at += INTS) {
      path.add(new Move(ints[at], ints[at + 1], (byte) ints[at + 2]));
    }
    return path;
  }
}
