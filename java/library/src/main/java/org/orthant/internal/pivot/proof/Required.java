package org.orthant.internal.pivot.proof;

import java.util.Arrays;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.State;

/**
 * The required variables that {@link OptimalFaces} had found at one time. It is a copy, so it is
 * safe from a search that goes on, and keeps none of its tables alive.
 */
public final class Required {
  /** The state of a variable that is not known to be required. */
  public static final byte ANY = -1;

  private final byte[] states;

  Required(byte[] states) {
    this.states = states;
  }

  /** How many required variables of a basis must still enter, and how many must still leave. */
  public record Misplaced(int toEnter, int toLeave) {
    /** Returns a lower bound on the pivots that remain, since a pivot does one of each. */
    public int pivots() {
      return Math.max(toEnter, toLeave);
    }
  }

  /** Returns the knowledge that rules nothing out. */
  public static Required none(int variables) {
    byte[] states = new byte[variables];
    Arrays.fill(states, ANY);
    return new Required(states);
  }

  /** Returns the state that every optimal basis gives a variable, or {@link #ANY}. */
  public byte state(int v) {
    return states[v];
  }

  public Misplaced of(byte[] basis) {
    int toEnter = 0;
    int toLeave = 0;
    for (int v = 0; v < basis.length; v++) {
      toEnter += mustEnter(v, basis[v]);
      toLeave += mustLeave(v, basis[v]);
    }
    return new Misplaced(toEnter, toLeave);
  }

  /** Returns the counts after a move whose entering variable was in state {@code from}. */
  public Misplaced after(Misplaced before, Move move, byte from) {
    int in = move.entering();
    int out = move.leaving();
    return new Misplaced(
        before.toEnter - mustEnter(in, from) + mustEnter(out, move.rest()),
        before.toLeave
            + (mustLeave(in, State.BASIC) - mustLeave(in, from))
            + (mustLeave(out, move.rest()) - mustLeave(out, State.BASIC)));
  }

  private int mustEnter(int v, byte state) {
    return states[v] != ANY && state != states[v] && state != State.BASIC ? 1 : 0;
  }

  private int mustLeave(int v, byte state) {
    return states[v] > State.BASIC && state != states[v] ? 1 : 0;
  }
}
