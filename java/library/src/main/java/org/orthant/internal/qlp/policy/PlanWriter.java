package org.orthant.internal.qlp.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.qlp.form.Row;

/** Lists the nodes of plans in preorder, so that a file stays flat however deep they are. */
public final class PlanWriter {
  /** A table of slopes that would have more numbers than this is written without its zeros. */
  private static final long MOST_DENSE = 100_000;

  private final List<Row[]> tables = new ArrayList<>();
  private final IdentityHashMap<Row[], Integer> tableNumbers = new IdentityHashMap<>();

  /** Returns a plan's nodes as JSON values. */
  public List<Object> nodes(Plan plan) {
    List<Object> nodes = new ArrayList<>();
    add(plan, nodes);
    return nodes;
  }

  /** Returns the tables of slopes to which the nodes so far refer by number. */
  public List<Object> slopes() {
    List<Object> written = new ArrayList<>();
    for (Row[] table : tables) {
      written.add(isSparse(table) ? sparse(table) : dense(table));
    }
    return written;
  }

  /** Returns the oldest version of a strategy file that can hold the slopes. */
  public int version() {
    return tables.stream().anyMatch(PlanWriter::isSparse) ? 2 : 1;
  }

  private static boolean isSparse(Row[] table) {
    return Arrays.stream(table).filter(row -> row.size() > 0).count() * table.length > MOST_DENSE;
  }

  private static double[][] dense(Row[] table) {
    double[][] dense = new double[table.length][];
    for (int j = 0; j < table.length; j++) {
      dense[j] = new double[table[j].size() == 0 ? 0 : table.length];
      for (int k = 0; k < table[j].size(); k++) {
        dense[j][table[j].variables()[k]] = table[j].coefficients()[k];
      }
    }
    return dense;
  }

  private static Map<String, Object> sparse(Row[] table) {
    List<Object> rows = new ArrayList<>();
    for (int j = 0; j < table.length; j++) {
      if (table[j].size() > 0) {
        rows.add(List.of(j, table[j].variables(), table[j].coefficients()));
      }
    }
    return Json.object("sparse", rows);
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
