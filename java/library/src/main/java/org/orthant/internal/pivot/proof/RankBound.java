package org.orthant.internal.pivot.proof;

import java.util.Arrays;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;

/**
 * The required variables that a basis has in the wrong state, and the lower bound that they give.
 *
 * <p>A pivot lets one variable enter and one leave, so each of the two counts is a bound. Better,
 * let {@code a} variables have to become basic and {@code z} have to stop being so. The variables
 * that change sides between two bases form a regular block of the tableau. Such a block, if it
 * contains theirs, has at least {@code a + z - rank(theirs)} columns, and each takes a pivot.
 */
public final class RankBound {
  private final OptimalFaces faces;

  /** The variables, and the position of each in the basis or -1. */
  final int[] variables;

  private final int[] positions;

  /** How many must enter, which includes those at the wrong bound. */
  public final int toEnter;

  /** How many must leave, which also includes those at the wrong bound. */
  public final int toLeave;

  /** What the rank bound is at most. It moves by at most one a pivot, which saves most ranks. */
  private int rankBoundAtMost;

  private RankBound(OptimalFaces faces, int[] variables, int[] positions, int rankBoundAtMost) {
    this.faces = faces;
    this.variables = variables;
    this.positions = positions;
    int enter = 0;
    int leave = 0;
    for (int k = 0; k < variables.length; k++) {
      enter += positions[k] < 0 ? 1 : 0;
      leave += faces.target(variables[k]) != State.BASIC ? 1 : 0;
    }
    toEnter = enter;
    toLeave = leave;
    this.rankBoundAtMost = Math.min(rankBoundAtMost, variables.length);
  }

  /** Returns the debt of a basis, as far as the faces have been examined. */
  static RankBound of(Simplex basis, OptimalFaces faces) {
    int[] variables = new int[basis.states.length];
    int[] positions = new int[variables.length];
    int count = 0;
    for (int v = 0; v < variables.length; v++) {
      if (basis.states[v] != faces.target(v) && faces.isKnownRequired(v)) {
        positions[count] = basis.states[v] == State.BASIC ? basis.position[v] : -1;
        variables[count++] = v;
      }
    }
    return new RankBound(faces, Arrays.copyOf(variables, count), positions, count);
  }

  /** Returns the debt after an exit. */
  RankBound after(Exit exit) {
    Move move = exit.move();
    int[] next = new int[variables.length + 2];
    int[] nextPositions = new int[next.length];
    int count = 0;
    for (int k = 0; k < variables.length; k++) {
      if (variables[k] != move.entering() && variables[k] != move.leaving()) {
        nextPositions[count] = positions[k];
        next[count++] = variables[k];
      }
    }
    if (!move.isFlip() && owes(move.entering(), State.BASIC)) {
      nextPositions[count] = exit.position();
      next[count++] = move.entering();
    }
    if (owes(move.leaving(), move.rest())) {
      nextPositions[count] = -1;
      next[count++] = move.leaving();
    }
    // A pivot inside the block lowers a, z and the rank by one each.
    boolean inside = count == variables.length - 2;
    return new RankBound(
        faces, Arrays.copyOf(next, count), nextPositions, rankBoundAtMost + (inside ? -1 : 1));
  }

  /** Returns the least that {@link #toLeave} can be once a variable has entered from a state. */
  int toLeaveAfterEntering(int v, byte from) {
    return toLeave - 1 + (faces.target(v) == from && faces.isRequired(v) ? 1 : 0);
  }

  /** Returns {@link #toEnter} after a move whose entering variable was in state {@code from}. */
  int toEnterAfter(Move move, byte from) {
    return toEnter
        - (owes(move.entering(), from) ? 1 : 0)
        + (owes(move.leaving(), move.rest()) ? 1 : 0);
  }

  /** Returns {@link #toLeave} after such a move. */
  int toLeaveAfter(Move move, byte from) {
    int v = move.leaving();
    boolean pays = faces.target(v) == move.rest() && faces.isRequired(v);
    return toLeaveAfterEntering(move.entering(), from) + (pays ? 0 : 1);
  }

  /** Returns whether the bound for a node is above {@code pivots}. */
  boolean exceeds(SearchNode node, int pivots) {
    return Math.max(toEnter, toLeave) > pivots
        || (rankBoundAtMost > pivots && bound(node) > pivots);
  }

  /** Returns how many pivots a node needs at least. */
  int bound(SearchNode node) {
    int[] rows = new int[variables.length];
    int z = 0;
    for (int k = 0; k < variables.length; k++) {
      if (positions[k] >= 0) {
        rows[z++] = positions[k];
      }
    }
    int a = variables.length - toLeave;
    Echelon block = new Echelon(rows, z);
    for (int k = 0; k < variables.length; k++) {
      if (faces.target(variables[k]) == State.BASIC) {
        block.add(node, variables[k]);
      }
    }
    rankBoundAtMost = a + z - block.rank();
    return Math.max(rankBoundAtMost, Math.max(toEnter, toLeave));
  }

  private boolean owes(int v, byte state) {
    return state != faces.target(v) && faces.isRequired(v);
  }
}
