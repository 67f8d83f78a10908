package org.orthant.cli.project;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.cli.common.Text;
import org.orthant.internal.format.json.Json;
import org.orthant.model.Generators;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/** Shows a projection as text or as JSON. Each of its rows is an equality or has one side. */
final class ProjectionText {
  private ProjectionText() {}

  static String summary(Model projection, @Nullable Generators generators) {
    int rows = projection.rows().count();
    String size = rows == 0 ? "the whole space" : Text.count(rows, "row");
    if (generators != null) {
      int vertices = generators.vertices().size();
      size =
          (vertices == 1 ? "1 vertex, " : vertices + " vertices, ")
              + Text.count(generators.rays().size(), "ray")
              + " and "
              + Text.count(generators.lines().size(), "line");
    }
    return (isEmpty(projection) ? "the empty set" : size)
        + " in "
        + Text.count(projection.columns().count(), "variable");
  }

  static List<String> rows(Generators generators) {
    List<String> lines = new ArrayList<>();
    generators.vertices().forEach(vertex -> lines.add("  vertex " + vertex));
    generators.rays().forEach(ray -> lines.add("  ray " + ray));
    generators.lines().forEach(line -> lines.add("  line " + line));
    return lines;
  }

  static Map<String, Object> json(Generators generators) {
    return Json.object(
        "vertices", generators.vertices(), "rays", generators.rays(), "lines", generators.lines());
  }

  static List<String> rows(Model projection) {
    List<String> lines = new ArrayList<>();
    Rows rows = projection.rows();
    for (int i = 0; i < rows.count(); i++) {
      StringBuilder sum = new StringBuilder();
      terms(projection, i)
          .forEach(
              (name, factor) -> {
                sum.append(sum.isEmpty() ? "" : factor.signum() < 0 ? " - " : " + ");
                sum.append(factor.abs().equals(Rational.ONE) ? "" : factor.abs() + " ")
                    .append(name);
              });
      lines.add("  " + (sum.isEmpty() ? "0" : sum) + " " + relation(rows, i) + " " + side(rows, i));
    }
    return lines;
  }

  static Map<String, Object> json(Model projection) {
    Rows rows = projection.rows();
    List<Map<String, Object>> written = new ArrayList<>();
    for (int i = 0; i < rows.count(); i++) {
      written.add(
          Json.object(
              "terms", terms(projection, i), "relation", relation(rows, i), "side", side(rows, i)));
    }
    List<String> names =
        IntStream.range(0, projection.columns().count())
            .mapToObj(projection.columns()::name)
            .toList();
    return Json.object(
        "status", isEmpty(projection) ? "empty" : "projected", "variables", names, "rows", written);
  }

  private static boolean isEmpty(Model projection) {
    return projection.rows().count() == 1 && projection.rows().end(0) == 0;
  }

  /** The first is positive. */
  private static Map<String, Rational> terms(Model projection, int row) {
    Rows rows = projection.rows();
    Map<String, Rational> terms = new LinkedHashMap<>();
    for (int k = rows.start(row); k < rows.end(row); k++) {
      terms.put(projection.columns().name(rows.column(k)), rows.coefficients().exact(k));
    }
    return terms;
  }

  private static String relation(Rows rows, int row) {
    return !rows.lower().isFinite(row) ? "<=" : rows.upper().isFinite(row) ? "=" : ">=";
  }

  private static Rational side(Rows rows, int row) {
    return (rows.lower().isFinite(row) ? rows.lower() : rows.upper()).exact(row);
  }
}
