package org.orthant.internal.pivot;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.orthant.label.Basis;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.model.Model;

/** The slow twin of the search: all bases within the shortest distance, layer by layer. */
public final class BreadthFirst {
  private final Model model;
  private final Basis start;
  private final LabelOptions options;
  private final Map<Basis, Vertex> vertices = new HashMap<>();

  /** The number of shortest paths onward from each basis that one passes. */
  private final Map<Basis, Long> counts = new HashMap<>();

  private final Map<Basis, List<Pivot>> optimalPivots = new HashMap<>();
  final int length;

  BreadthFirst(Model model, Basis start, LabelOptions options) {
    this.model = model;
    this.start = start;
    this.options = options;
    List<Set<Basis>> layers = new ArrayList<>();
    Set<Basis> seen = new HashSet<>();
    Set<Basis> layer = Set.of(start);
    while (layer.stream().noneMatch(basis -> vertex(basis).isOptimal())) {
      assertTrue(!layer.isEmpty(), "no optimum can be reached");
      layers.add(layer);
      seen.addAll(layer);
      Set<Basis> next = new HashSet<>();
      layer.forEach(basis -> next.addAll(vertex(basis).pivots(options).values()));
      next.removeAll(seen);
      layer = next;
    }
    length = layers.size();
    layer.stream().filter(basis -> vertex(basis).isOptimal()).forEach(end -> counts.put(end, 1L));
    for (int depth = length - 1; depth >= 0; depth--) {
      Map<Basis, Long> deeper = Map.copyOf(counts);
      layers.get(depth).forEach(basis -> countFrom(basis, deeper));
    }
  }

  long count() {
    return counts.getOrDefault(start, 0L);
  }

  List<Pivot> optimalPivots(Basis basis) {
    return optimalPivots.getOrDefault(basis, List.of());
  }

  Vertex vertex(Basis basis) {
    return vertices.computeIfAbsent(basis, key -> new Vertex(model, key));
  }

  /** Fails unless a path is legal and ends at an optimum, and returns that. */
  public static Vertex assertLegal(
      Model model, Basis start, LabelOptions options, List<Pivot> path) {
    Vertex vertex = new Vertex(model, start);
    assertTrue(
        options.simplex() == Variant.DUAL ? vertex.isDualFeasible() : vertex.isFeasible(),
        "the start is infeasible");
    for (Pivot pivot : path) {
      Basis next = vertex.pivots(options).get(pivot);
      assertNotNull(next, () -> pivot + " is illegal in " + path);
      vertex = new Vertex(model, next);
    }
    assertTrue(vertex.isOptimal(), () -> path + " does not end at an optimum");
    return vertex;
  }

  private void countFrom(Basis basis, Map<Basis, Long> deeper) {
    vertex(basis)
        .pivots(options)
        .forEach(
            (pivot, next) -> {
              if (deeper.containsKey(next)) {
                counts.merge(basis, deeper.get(next), Long::sum);
                optimalPivots.computeIfAbsent(basis, key -> new ArrayList<>()).add(pivot);
              }
            });
  }
}
