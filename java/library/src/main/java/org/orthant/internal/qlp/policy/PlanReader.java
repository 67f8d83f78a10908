package org.orthant.internal.qlp.policy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;

/**
 * Reads what {@link PlanWriter} wrote, and refuses a plan that does not fit or that looks ahead.
 */
public final class PlanReader {
  private final Layout layout;
  private final List<Row[]> tables = new ArrayList<>();
  private final BitSet asked = new BitSet();

  public PlanReader(Layout layout, JsonValue slopes) {
    this.layout = layout;
    for (JsonValue table : slopes.asList()) {
      tables.add(table.isObject() ? sparse(table.get("sparse")) : dense(table));
    }
  }

  private Row[] dense(JsonValue table) {
    Row[] rows = new Row[layout.size()];
    SparseSum sum = new SparseSum(layout.size());
    for (int j = 0; j < rows.length; j++) {
      JsonValue row = table.get(j);
      double[] values = numbers(row, row.asList().isEmpty() ? 0 : layout.size());
      for (int v = 0; v < values.length; v++) {
        if (answers(v, j)) {
          sum.add(v, values[v]);
        }
      }
      rows[j] = sum.take();
    }
    return rows;
  }

  private Row[] sparse(JsonValue table) {
    Row[] rows = Row.emptyTable(layout.size());
    SparseSum sum = new SparseSum(layout.size());
    for (JsonValue row : table.asList()) {
      int j = row.get(0).asInt(0, layout.size() - 1);
      List<JsonValue> columns = row.get(1).asList();
      double[] values = numbers(row.get(2), columns.size());
      for (int k = 0; k < values.length; k++) {
        int v = columns.get(k).asInt(0, layout.size() - 1);
        if (!answers(v, j)) {
          throw row.error("a slope must lead from a universal column to a later existential one");
        }
        sum.add(v, values[k]);
      }
      rows[j] = sum.take();
    }
    return rows;
  }

  private boolean answers(int move, int universal) {
    return move > universal && layout.universal().get(universal) && !layout.universal().get(move);
  }

  /** Reads a plan that begins in a stage. */
  public Plan read(JsonValue list, int stage) {
    Iterator<JsonValue> nodes = list.asList().iterator();
    Plan plan = DeepStack.call(layout.depth(), () -> read(list, nodes, stage));
    if (nodes.hasNext()) {
      throw nodes.next().error("the strategy is complete before this node");
    }
    return plan;
  }

  /** Reads a list of exactly {@code count} numbers. */
  public static double[] numbers(JsonValue list, int count) {
    double[] numbers = list.asDoubles();
    if (numbers.length != count) {
      throw list.error("expected " + count + " numbers but found " + numbers.length);
    }
    return numbers;
  }

  private Plan read(JsonValue list, Iterator<JsonValue> nodes, int stage) {
    if (!nodes.hasNext()) {
      throw list.error("the strategy has a branch without an end");
    }
    JsonValue node = nodes.next();
    String type = node.get(0).asString();
    int start = layout.start(stage);
    if (type.equals("split")) {
      int variable = node.get(1).asInt();
      if (variable < 0
          || variable >= start
          || !layout.universal().get(variable)
          || asked.get(variable)) {
        throw node.error(
            "a split must name a universal column that is played and not yet asked for");
      }
      asked.set(variable);
      Plan low = read(list, nodes, stage);
      Plan high = read(list, nodes, stage);
      asked.clear(variable);
      return new Plan.Split(variable, low, high);
    }
    if (type.equals("affine")) {
      Row[] slopes = tables.get(node.get(2).asInt(0, tables.size() - 1));
      return new Plan.Affine(stage, numbers(node.get(1), layout.size() - start), slopes);
    }
    if (type.equals("move") && stage < layout.lastStage()) {
      double[] values = numbers(node.get(1), layout.end(stage) - start);
      return new Plan.Move(stage, values, read(list, nodes, stage + 1));
    }
    if (type.equals("solve") && stage == layout.lastStage()) {
      return Plan.RECOURSE;
    }
    throw node.error("a node of this type cannot stand here");
  }
}
