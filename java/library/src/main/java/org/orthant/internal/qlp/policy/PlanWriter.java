package org.orthant.internal.qlp.policy;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Lists the nodes of plans in preorder, so that a file stays flat however deep they are. */
public final class PlanWriter {
  private final List<double[][]> tables = new ArrayList<>();
  private final IdentityHashMap<double[][], Integer> tableNumbers = new IdentityHashMap<>();

  /** Returns a plan's nodes as JSON values. */
  public List<Object> nodes(Plan plan) {
    List<Object> nodes = new ArrayList<>();
    add(plan, nodes);
    return nodes;
  }

  /** Returns the tables of slopes to which the nodes so far refer by number. */
  public List<double[][]> slopes() {
    return tables;
  }

  private void add(Plan plan, List<Object> nodes) {
    if (plan instanceof Plan.Split split) {
      nodes.add(List.of("split", split.variable()));
      add(split.low(), nodes);
      add(split.high(), nodes);
    } else if (plan instanceof Plan.Move move) {
      nodes.add(List.of("move", move.values()));
      add(move.next(), nodes);
    } else if (plan instanceof Plan.Affine affine) {
      if (tableNumbers.putIfAbsent(affine.slopes(), tables.size()) == null) {
        tables.add(affine.slopes());
      }
      nodes.add(List.of("affine", affine.intercept(), tableNumbers.get(affine.slopes())));
    } else {
      nodes.add(List.of("solve"));
    }
  }
}
