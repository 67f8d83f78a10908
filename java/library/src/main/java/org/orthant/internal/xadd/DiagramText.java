package org.orthant.internal.xadd;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.format.formula.Formulas;
import org.orthant.internal.format.formula.XaddReader;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.xadd.Node.Branch;
import org.orthant.internal.xadd.Node.Leaf;

/** Writes one diagram as a tree, a table or a drawing. */
public final class DiagramText {
  private static final String VERSION = "orthant-xadd " + XaddReader.VERSION;

  /** Deeper lines are indented no further, so that a long chain takes linear space. */
  private static final int MOST_INDENT = 40;

  private final IntFunction<String> names;
  private final boolean forXaddpy;
  private final StringBuilder text = new StringBuilder();

  /** A node to write, and how many parentheses close after it. */
  private record Line(Node node, int depth, int closing) {}

  /** Prepares to write in the spelling of xaddpy, or else of the Java library. */
  public DiagramText(IntFunction<String> names, boolean forXaddpy) {
    this.names = names;
    this.forXaddpy = forXaddpy;
  }

  /** Returns the number of nodes that a diagram has when nothing is shared. */
  public static double treeSize(Node root) {
    Map<Node, Double> sizes = new HashMap<>();
    for (Node node : root.bottomUp()) {
      if (node instanceof Branch branch) {
        sizes.put(
            node,
            1 + sizes.getOrDefault(branch.high(), 1.0) + sizes.getOrDefault(branch.low(), 1.0));
      }
    }
    return sizes.getOrDefault(root, 1.0);
  }

  /** Returns the text of a leaf or a decision. */
  public String label(Node node) {
    if (node instanceof Leaf leaf) {
      String infinity = forXaddpy ? "oo" : "Infinity";
      return leaf.isFinite() ? formula(leaf.value()) : (leaf.infinity() < 0 ? "-" : "") + infinity;
    }
    Decision decision = ((Branch) node).decision();
    Constraint test = decision.test();
    if (test == null) {
      return formula(Polynomial.variable(decision.flag()));
    }
    Polynomial right = Polynomial.of(test.form().constant().negate());
    return formula(test.form().plus(right)) + (test.isStrict() ? " > " : " >= ") + formula(right);
  }

  private String formula(Polynomial form) {
    return form.toText(variable -> Formulas.spelling(names.apply(variable)));
  }

  /** Returns an indented tree. Each line counts as a node. */
  public String tree(Node root, WorkMeter meter) {
    text.append(forXaddpy ? "" : "% " + VERSION + "\n");
    appendTree(root, true, meter::countNode);
    return text.append('\n').toString();
  }

  /** Returns a small tree on one line. */
  public String line(Node root) {
    appendTree(root, false, () -> {});
    return text.toString();
  }

  private void appendTree(Node root, boolean indented, Runnable eachLine) {
    Deque<Line> lines = new ArrayDeque<>(List.of(new Line(root, 0, 1)));
    while (!lines.isEmpty()) {
      Line line = lines.pop();
      eachLine.run();
      if (line.depth() > 0) {
        text.append(indented ? "\n" + "  ".repeat(Math.min(line.depth(), MOST_INDENT)) : " ");
      }
      boolean bare = !forXaddpy && isFlag(line.node());
      text.append(bare ? "(" : "([").append(label(line.node())).append(bare ? "" : "]");
      if (line.node() instanceof Branch branch) {
        lines.push(new Line(branch.low(), line.depth() + 1, line.closing() + 1));
        lines.push(new Line(branch.high(), line.depth() + 1, 1));
      } else {
        text.append(")".repeat(line.closing()));
      }
    }
  }

  private static boolean isFlag(Node node) {
    return node instanceof Branch branch && branch.decision().test() == null;
  }

  /** Returns the Java library's table, which has the false branch before the true one. */
  public String table(Node root) {
    Map<Node, Integer> ids = new HashMap<>();
    Set<Integer> decisions = new HashSet<>();
    for (Node node : root.bottomUp()) {
      int id = ids.size() + 1;
      ids.put(node, id);
      if (node instanceof Branch branch) {
        int decision = branch.level() + 1;
        if (decisions.add(decision)) {
          fields(isFlag(node) ? "B" : "E", decision, label(node));
        }
        fields(
            "I",
            id,
            decision,
            ids.getOrDefault(branch.low(), 0),
            ids.getOrDefault(branch.high(), 0));
      } else {
        fields("T", id, label(node), "null");
      }
    }
    fields("F", ids.size(), decisions.size(), "(" + VERSION + ")");
    return text.toString();
  }

  private void fields(String kind, Object... fields) {
    text.append(kind);
    for (Object field : fields) {
      text.append('\t').append(field);
    }
    text.append('\n');
  }

  /** Returns a graph for Graphviz. */
  public String drawing(Node root) {
    Map<Node, String> ids = new HashMap<>();
    text.append("digraph xadd {\n");
    for (Node node : root.bottomUp()) {
      String id = "n" + ids.size();
      ids.put(node, id);
      String label = label(node).replace("\\", "\\\\").replace("\"", "\\\"");
      String shape = node instanceof Leaf ? "box" : "ellipse";
      text.append("  %s [shape=%s, label=\"%s\"];\n".formatted(id, shape, label));
      if (node instanceof Branch branch) {
        text.append("  %s -> %s;\n".formatted(id, ids.get(branch.high())));
        text.append("  %s -> %s [style=dashed];\n".formatted(id, ids.get(branch.low())));
      }
    }
    return text.append("}\n").toString();
  }
}
