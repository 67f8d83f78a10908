package org.orthant.internal.pivot.simplex;

import java.util.List;

/**
 * The states of a variable in a basis, and the hash of a basis. The codes and the hash must equal
 * those of {@code native/kernels/tableau.h}.
 */
public final class State {
  public static final byte BASIC = 0;

  /** At the lower bound. A fixed variable that is nonbasic is always here. */
  public static final byte LOWER = 1;

  public static final byte UPPER = 2;

  /** Free and nonbasic. */
  public static final byte ZERO = 3;

  private State() {}

  /** Returns the hash of a basis: the exclusive or of a random word for each variable's state. */
  public static long hash(byte[] states) {
    long hash = 0;
    for (int v = 0; v < states.length; v++) {
      hash ^= word(v, states[v]);
    }
    return hash;
  }

  /** Returns the hash after a move whose entering variable was in state {@code from}. */
  public static long hashAfter(long hash, Move move, byte from) {
    return hash ^ word(move.entering(), from) ^ word(move.leaving(), move.rest());
  }

  /** Returns the hash of each basis of a path, the first and the last included. */
  public static long[] hashes(byte[] start, List<Move> path) {
    return hashes(hash(start), start, path);
  }

  /** Returns the same, given the hash of the start. */
  public static long[] hashes(long first, byte[] start, List<Move> path) {
    long[] hashes = new long[path.size() + 1];
    byte[] states = start.clone();
    hashes[0] = first;
    for (int t = 0; t < path.size(); t++) {
      Move move = path.get(t);
      hashes[t + 1] = hashAfter(hashes[t], move, states[move.entering()]);
      move.applyTo(states);
    }
    return hashes;
  }

  private static long word(int variable, byte state) {
    if (state == BASIC) {
      return 0;
    }
    long z = (4L * variable + state + 1) * 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
