package org.orthant.internal.qip.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.learn.PartialSums.Demand;

/**
 * Builds scenarios into an existential {@link Abstraction}: for each, a copy of the later
 * existential columns that must satisfy the rows against it (Janota, Klieber, Marques-Silva and
 * Clarke, "Solving QBF with counterexample guided refinement"; Hartisch and Chew, "An
 * expansion-based approach for quantified integer programming"). Scenarios share their copies for
 * as long as they agree.
 *
 * <p>A scenario may be illegal in another position, or after other existential moves. So its rows
 * bind only under a guard, which may be off if the play breaks a universal row.
 */
final class ScenarioCopies {
  private static final int UNGUARDED = -1;

  private final IntegerGame game;
  private final PartialSums sums;
  private final Polarity polarity;
  private final Abstraction abstraction;
  private final Cdcl solver;
  private final int level;
  private final int end;
  private final Node root = new Node(new long[0]);
  private final List<List<Demand>> dueAt = new ArrayList<>();
  private final Terms terms = new Terms();
  private final int[] views;
  private int scenarios;

  /** A universal move and the copy of the existential level that answers it. */
  private static final class Node {
    final long[] move;
    final List<Node> children = new ArrayList<>();
    int[] answer = {};
    int guard = UNGUARDED;

    Node(long[] move) {
      this.move = move;
    }
  }

  /** Prepares scenarios that cover the levels after {@code level} and before {@code end}. */
  ScenarioCopies(
      IntegerGame game,
      PartialSums sums,
      Polarity polarity,
      Abstraction abstraction,
      int level,
      int end) {
    this.game = game;
    this.sums = sums;
    this.polarity = polarity;
    this.abstraction = abstraction;
    this.level = level;
    this.end = end;
    solver = abstraction.solver;
    views = new int[game.size()];
    Arrays.fill(views, Abstraction.CONSTANT);
    for (int j = game.start(level); j < game.start(level + 1); j++) {
      views[j] = abstraction.view(j);
    }
    for (int later = level; later < end; later++) {
      dueAt.add(new ArrayList<>());
    }
    for (Demand demand : sums.existential) {
      if (demand.due() > level && demand.due() < end) {
        dueAt.get(demand.due() - level).add(demand);
      }
    }
  }

  /**
   * Adds the universal moves of a play, unless they are there. Its other values are first guesses.
   */
  void add(long[] play) {
    List<Node> path = new ArrayList<>();
    int shared = 0;
    Node node = root;
    for (int answering = level + 2; answering < end; answering += 2) {
      long[] move = Arrays.copyOfRange(play, game.start(answering - 1), game.start(answering));
      Node child = find(node, move);
      if (!node.children.contains(child)) {
        child.answer = copyColumns(answering, play);
        node.children.add(child);
      } else {
        shared++;
      }
      System.arraycopy(child.answer, 0, views, game.start(answering), child.answer.length);
      path.add(child);
      node = child;
    }
    if (shared < path.size()) {

      scenarios++;
      guard(path, shared, play);
      for (int k = shared; k < path.size(); k++) {
        for (Demand demand : dueAt.get(2 * k + 2)) {
          addIf(path.get(k).guard, abstraction.writeNegated(demand, views, play, terms));
        }
      }
    }
  }

  int scenarios() {
    return scenarios;
  }

  private static Node find(Node parent, long[] move) {
    for (Node child : parent.children) {
      if (Arrays.equals(child.move, move)) {
        return child;
      }
    }
    return new Node(move);
  }

  private int[] copyColumns(int answering, long[] play) {
    int[] copies = new int[game.start(answering + 1) - game.start(answering)];
    for (int k = 0; k < copies.length; k++) {
      int j = game.start(answering) + k;
      copies[k] = polarity.addTo(solver, j, play[j]);
    }
    return copies;
  }

  /** Makes each guard on a path hold unless an excuse does: a broken universal row. */
  private void guard(List<Node> path, int shared, long[] play) {
    Terms excuses = new Terms();

    for (Demand demand : sums.universal) {
      if (demand.due() > level) {
        long least = abstraction.writeNegated(demand, views, play, terms);
        if (solver.lowest(terms) < least) {
          excuses.add(solver.addIndicator(terms.negate(), 1 - least, 0), 1);
        }
      }
    }
    for (int k = 0; k < path.size(); k++) {
      Node node = path.get(k);
      if (k >= shared && excuses.size() > 0) {
        node.guard = solver.addVariable(0, 1, 0);
      }
      if (node.guard != UNGUARDED) {
        terms.clear().add(node.guard, 1);
        for (int e = 0; e < excuses.size(); e++) {
          terms.add(excuses.view(e), 1);
        }
        solver.addClause(terms);
      }
    }
  }

  /** Requires {@link #terms} to be at least some value while a guard is on. */
  private void addIf(int guard, long least) {

    if (guard == UNGUARDED) {
      solver.addRow(terms, least);
    } else {
      solver.addRowIf(guard, terms, least);
    }
  }
}
