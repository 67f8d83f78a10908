package org.orthant.cli.report;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.orthant.cli.report.Svg.Point;
import org.orthant.label.Label;
import org.orthant.label.Pivot;
import org.orthant.model.Model;

/** The page of one label: the objective along each rule's path, and the graph of the paths. */
public final class LabelPage {
  private static final int MOST_PATHS = 8;

  /** A longer path is written out, since its graph would fill several screens. */
  private static final int MOST_DRAWN_PIVOTS = 12;

  /** A rule's curve is cut off at this many times the label's length, to keep the label visible. */
  private static final int REACH = 6;

  private LabelPage() {}

  /** Returns the page. It shows the classical rules if the label has them. */
  public static Page of(String file, Model model, Label label) {
    Page page = new Page(file);
    if (label.paths().isEmpty()) {
      return page.facts("Status", Markup.word(label.status()));
    }
    page.facts(
        "Status",
        Markup.word(label.status()),
        "Simplex",
        Markup.word(label.simplex()),
        "Phase 1",
        label.phaseOneLength(),
        "Pivots",
        label.length(),
        "Lower bound",
        label.lowerBound(),
        "Shortest paths",
        label.pathCount().map(Object::toString).orElse("not counted"),
        "Objective",
        Markup.number(label.objective().orElse(Double.NaN), 10));
    page.section("Objective against pivots", "Every line starts from the same basis.")
        .picture(race(label));
    String shown = " At most " + MOST_PATHS + " paths are shown.";
    if (label.length() <= MOST_DRAWN_PIVOTS) {
      String key = "Each box is a basis, and each edge names the variables that enter and leave.";
      return page.section("Paths", key + shown).picture(paths(model, label));
    }
    page.section("Paths", "Each pivot names the variables that enter (+) and leave (−)." + shown);
    for (List<Pivot> path : label.paths().stream().limit(MOST_PATHS).toList()) {
      page.sequence(path.stream().map(pivot -> describe(model, pivot)).toList());
    }
    return page;
  }

  private static Svg race(Label label) {
    Map<String, List<Point>> curves = new LinkedHashMap<>();
    curves.put(Markup.word(label.status()) + ": " + label.length(), points(label.objectives()));
    int reach = REACH * Math.max(10, label.length());
    label
        .rules()
        .forEach(
            (name, trace) ->
                curves.put(
                    name
                        + ": "
                        + (trace.length().isPresent() ? trace.length().getAsInt() : "no end"),
                    points(trace.objectives().stream().limit(reach + 1L).toList())));
    List<Point> all = curves.values().stream().flatMap(List::stream).toList();
    Chart chart =
        new Chart(
            Axis.counting(
                "pivots",
                DoubleStream.concat(DoubleStream.of(0), all.stream().mapToDouble(Point::x))),
            Axis.covering("objective", all.stream().mapToDouble(Point::y)),
            320);
    int colour = 0;
    for (Map.Entry<String, List<Point>> curve : curves.entrySet()) {
      String style = "c" + colour % 6;
      List<Point> points = curve.getValue();
      chart.line(colour++ == 0 ? style + " bold" : style, points);
      chart.dots(style, points.subList(Math.max(0, points.size() - 1), points.size()));
      chart.legend(style, curve.getKey(), 1);
    }
    return chart.svg();
  }

  private static List<Point> points(List<Double> objectives) {
    return IntStream.range(0, objectives.size())
        .mapToObj(k -> new Point(k, objectives.get(k)))
        .toList();
  }

  /** Paths share a box where they have made the same net change to the start, in as many pivots. */
  private static Svg paths(Model model, Label label) {
    record State(int depth, Set<Integer> exchanged, Set<Integer> flipped) {}
    Graph graph = new Graph(false, 16, 40);
    Map<State, Graph.Node> boxes = new HashMap<>();
    Set<List<Graph.Node>> edges = new HashSet<>();
    int[] widths = new int[label.length() + 1];
    Graph.Node start = graph.node(0, 0, "c0", List.of("start"));
    for (List<Pivot> path : label.paths().stream().limit(MOST_PATHS).toList()) {
      boolean first = boxes.isEmpty();
      Set<Integer> exchanged = new HashSet<>();
      Set<Integer> flipped = new HashSet<>();
      Graph.Node from = start;
      for (int k = 1; k <= path.size(); k++) {
        Pivot pivot = path.get(k - 1);
        toggle(pivot.entering() == pivot.leaving() ? flipped : exchanged, pivot);
        String text =
            k == path.size() ? "optimal" : first ? Markup.number(label.objectives().get(k), 7) : "";
        Graph.Node to =
            boxes.computeIfAbsent(
                new State(k, Set.copyOf(exchanged), Set.copyOf(flipped)),
                s -> graph.node(widths[s.depth]++, s.depth, first ? "c0" : "plain", List.of(text)));
        if (edges.add(List.of(from, to))) {
          graph.edge(from, to, first ? "c0 bold" : "plain", describe(model, pivot));
        }
        from = to;
      }
    }
    return graph.draw("The pivot paths as a graph");
  }

  private static void toggle(Set<Integer> set, Pivot pivot) {
    for (int variable : Set.copyOf(List.of(pivot.entering(), pivot.leaving()))) {
      if (!set.remove(variable)) {
        set.add(variable);
      }
    }
  }

  private static String describe(Model model, Pivot pivot) {
    return pivot.entering() == pivot.leaving()
        ? "flip " + name(model, pivot.entering())
        : "+" + name(model, pivot.entering()) + " −" + name(model, pivot.leaving());
  }

  /** Returns the name of a column, or of the row whose activity a variable is. */
  public static String name(Model model, int variable) {
    int columns = model.columns().count();
    return variable < columns
        ? model.columns().name(variable)
        : model.rows().name(variable - columns);
  }
}
