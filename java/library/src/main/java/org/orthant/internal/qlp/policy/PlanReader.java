package org.orthant.internal.qlp.policy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qlp.form.Layout;

/**
 * Reads what {@link PlanWriter} wrote, and refuses a plan that does not fit or that looks ahead.
 */
public final class PlanReader {
  private final Layout layout;
  private final List<double[][]> tables = new ArrayList<>();
  private final BitSet asked = new BitSet();

  public PlanReader(Layout layout, JsonValue slopes) {
    this.layout = layout;
    for (JsonValue table : slopes.asList()) {
      double[][] rows = new double[layout.size()][];
      for (int j = 0; j < rows.length; j++) {
        JsonValue row = table.get(j);
        rows[j] = numbers(row, row.asList().isEmpty() ? 0 : layout.size());
      }
      tables.add(rows);
    }
  }

  /** Reads a plan that begins in a stage. */
  public Plan read(JsonValue list, int stage) {
    Iterator<JsonValue> nodes = list.asList().iterator();
    Plan plan = read(list, nodes, stage, 0);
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

  private Plan read(JsonValue list, Iterator<JsonValue> nodes, int stage, int depth) {
    if (!nodes.hasNext() || depth > Plan.DEEPEST) {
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
      Plan low = read(list, nodes, stage, depth + 1);
      Plan high = read(list, nodes, stage, depth + 1);
      asked.clear(variable);
      return new Plan.Split(variable, low, high);
    }
    if (type.equals("affine")) {
      double[][] slopes = tables.get(node.get(2).asInt(0, tables.size() - 1));
      return new Plan.Affine(stage, numbers(node.get(1), layout.size() - start), slopes);
    }
    if (type.equals("move") && stage < layout.lastStage()) {
      double[] values = numbers(node.get(1), layout.end(stage) - start);
      return new Plan.Move(stage, values, read(list, nodes, stage + 1, depth + 1));
    }
    if (type.equals("solve") && stage == layout.lastStage()) {
      return Plan.RECOURSE;
    }
    throw node.error("a node of this type cannot stand here");
  }
}
