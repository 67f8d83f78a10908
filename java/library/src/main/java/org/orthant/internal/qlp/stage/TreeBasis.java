package org.orthant.internal.qlp.stage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.qlp.form.History;
import org.orthant.internal.qlp.form.ScenarioTree.Node;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * A simplex basis of a {@link StageLp}, stored node by node so that it can warm-start an LP with
 * another scenario tree.
 *
 * <p>If every node of a subtree has exactly as many basic variables as rows, the subtree's part of
 * the basis is square by itself and its duals are zero. Such a subtree can be dropped, or its
 * statuses copied to a new node, and the rest is still a dual feasible basis. A node is
 * <em>coupled</em> if its subtree is not of that kind. Coupled nodes must stay in the tree.
 */
final class TreeBasis {
  private final StagedProgram game;
  private final byte[] shared;
  private final Deque<Byte> cuts = new ArrayDeque<>();
  private final Map<History, Part> parts = new HashMap<>();
  private final Set<History> coupled = new HashSet<>();
  private final List<History> lenders = new ArrayList<>();

  private record Part(byte[] columns, byte[] rows) {}

  /** Splits a basis. {@code owners} gives each row's node, or null for a cut. */
  TreeBasis(StagedProgram game, List<Node> nodes, List<@Nullable Node> owners, byte[] basis) {
    this.game = game;
    shared = Arrays.copyOf(basis, ElasticLp.FIRST_COLUMN);
    int offset = basis.length - owners.size();
    IdentityHashMap<Node, Integer> firstRows = firstRows(owners);
    for (Node node : nodes) {
      int column = node.firstColumn();
      int row = offset + firstRows.getOrDefault(node, 0);
      Part part =
          new Part(
              Arrays.copyOfRange(basis, column, column + game.moveSize(node.stage())),
              Arrays.copyOfRange(basis, row, row + game.rows(node.stage()).size()));
      parts.put(history(node), part);
      lenders.add(history(node));
      if (basics(part.columns()) + basics(part.rows()) != part.rows().length) {
        for (Node above = node; above != null; above = above.parent()) {
          coupled.add(history(above));
        }
      }
    }
    lenders.removeAll(coupled);
    for (int i = 0; i < owners.size(); i++) {
      if (owners.get(i) == null) {
        cuts.add(basis[offset + i]);
      }
    }
  }

  boolean isCoupled(Node node) {
    return coupled.contains(history(node));
  }

  /** Fills in the slack basis of an LP with the same cuts and another tree, and returns it. */
  byte[] fit(List<Node> nodes, List<@Nullable Node> owners, byte[] basis) {
    System.arraycopy(shared, 0, basis, 0, shared.length);
    int offset = basis.length - owners.size();
    IdentityHashMap<Node, Integer> firstRows = firstRows(owners);
    for (Node node : nodes) {
      History own = history(node);
      Part part = parts.get(parts.containsKey(own) ? own : nearestLender(own));
      if (part != null) {
        int row = offset + firstRows.getOrDefault(node, 0);
        System.arraycopy(part.columns(), 0, basis, node.firstColumn(), part.columns().length);
        System.arraycopy(part.rows(), 0, basis, row, part.rows().length);
      }
    }
    for (int i = 0; i < owners.size(); i++) {
      if (owners.get(i) == null) {
        basis[offset + i] = cuts.remove();
      }
    }
    return basis;
  }

  private @Nullable History nearestLender(History borrower) {
    History nearest = null;
    int least = Integer.MAX_VALUE;
    for (History lender : lenders) {
      if (lender.stage() == borrower.stage()) {
        BitSet difference = (BitSet) lender.moves().clone();
        difference.xor(borrower.moves());
        if (difference.cardinality() < least) {
          least = difference.cardinality();
          nearest = lender;
        }
      }
    }
    return nearest;
  }

  private History history(Node node) {
    return History.of(game, node.stage(), node.scenario());
  }

  private static IdentityHashMap<Node, Integer> firstRows(List<@Nullable Node> owners) {
    IdentityHashMap<Node, Integer> first = new IdentityHashMap<>();
    for (int i = owners.size() - 1; i >= 0; i--) {
      first.put(owners.get(i), i);
    }
    return first;
  }

  private static int basics(byte[] statuses) {
    int count = 0;
    for (byte status : statuses) {
      count += status == Clp.BASIC ? 1 : 0;
    }
    return count;
  }
}
