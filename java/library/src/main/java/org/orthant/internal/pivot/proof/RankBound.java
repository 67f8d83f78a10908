package org.orthant.internal.pivot.proof;

import java.util.Arrays;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;

/**
 * A lower bound on the pivots from a basis to the optimum. It rests on the misplaced variables:
 * those that {@link OptimalFaces} requires in one state, and that this basis has in another.
 *
 * <p>A pivot lets one variable enter and one leave, so the number that must enter is a bound, and
 * so is the number that must leave. The tableau T gives a better one. Let the set A have to become
 * basic, and the set Z have to become nonbasic. Then at least {@code |A| + |Z| - rank T[Z, A]}
 * pivots remain. The reason is that the k variables that enter on the way to an optimal basis, and
 * the k that leave, form a nonsingular k by k block of T. That block contains T[Z, A], so {@code k
 * <= rank T[Z, A] + (k - |A|) + (k - |Z|)}. A variable that is at the wrong bound is not among
 * those k, and must enter too, so each adds one pivot.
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

  /**
   * An upper limit on the rank bound. A pivot raises the bound by at most one, or by two if it
   * leaves a variable at the wrong bound. So the limit is inherited from the parent, and the rank
   * is computed only where it could cut the basis off.
   */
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

  /** Returns the bound of a basis, as far as the faces have been examined. */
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

  /** Returns the bound of the basis that an exit leads to. */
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
    if (!move.isFlip() && isMisplaced(move.entering(), State.BASIC)) {
      nextPositions[count] = exit.position();
      next[count++] = move.entering();
    }
    if (isMisplaced(move.leaving(), move.rest())) {
      nextPositions[count] = -1;
      next[count++] = move.leaving();
    }
    // A pivot inside the block lowers a, z and the rank by one each.
    boolean inside = count == variables.length - 2 && faces.target(move.entering()) == State.BASIC;
    boolean wrongBound =
        faces.target(move.leaving()) != State.BASIC && isMisplaced(move.leaving(), move.rest());
    return new RankBound(
        faces,
        Arrays.copyOf(next, count),
        nextPositions,
        rankBoundAtMost + (inside ? -1 : wrongBound ? 2 : 1));
  }

  /** Returns the least that {@link #toLeave} can be once a variable has entered from a state. */
  int toLeaveAfterEntering(int v, byte from) {
    return toLeave - 1 + (faces.target(v) == from && faces.isRequired(v) ? 1 : 0);
  }

  /** Returns {@link #toEnter} after a move whose entering variable was in state {@code from}. */
  int toEnterAfter(Move move, byte from) {
    return toEnter
        - (isMisplaced(move.entering(), from) ? 1 : 0)
        + (isMisplaced(move.leaving(), move.rest()) ? 1 : 0);
  }

  /** Returns {@link #toLeave} after such a move. */
  int toLeaveAfter(Move move, byte from) {
    int v = move.leaving();
    boolean settles = faces.target(v) == move.rest() && faces.isRequired(v);
    return toLeaveAfterEntering(move.entering(), from) + (settles ? 0 : 1);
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
      if (faces.target(variables[k]) == State.BASIC && !block.isFull()) {
        block.add(node.column(variables[k]));
      }
    }
    faces.job.effort().addProofWork(a / 2 + faces.job.columns(block.operations()));
    rankBoundAtMost = a + z - block.rank() + (variables.length - a - z);
    return Math.max(rankBoundAtMost, Math.max(toEnter, toLeave));
  }

  private boolean isMisplaced(int v, byte state) {
    return state != faces.target(v) && faces.isRequired(v);
  }
}
