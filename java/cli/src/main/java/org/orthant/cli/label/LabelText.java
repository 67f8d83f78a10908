package org.orthant.cli.label;

import java.io.PrintWriter;
import java.util.List;
import org.orthant.cli.common.Text;
import org.orthant.cli.report.LabelPage;
import org.orthant.internal.format.json.Json;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.model.Model;

/** A label as people read it, with the model's names. */
final class LabelText {
  private static final String FIELD = "  %-12s %s%n";

  /** With its heading, a line of a path has at most 100 characters. */
  private static final int PATH_WIDTH = 85;

  private LabelText() {}

  static void print(PrintWriter out, String file, Model model, Label label) {
    out.println(file + ": " + status(label));
    if (label.paths().isEmpty()) {
      return;
    }
    if (label.simplex() == Variant.DUAL) {
      out.printf(FIELD, "simplex", "dual");
    }
    out.printf(FIELD, "length", label.length());
    out.printf(FIELD, "lower bound", label.lowerBound());
    if (label.phaseOneLength() > 0) {
      out.printf(FIELD, "phase 1", label.phaseOneLength());
    }
    out.printf(FIELD, "objective", Text.number(label.objective()));
    label.pathCount().ifPresent(count -> out.printf(FIELD, "path count", count));
    label.rules().forEach((name, trace) -> out.printf(FIELD, name, length(trace)));
    for (List<Pivot> path : label.paths()) {
      printPath(out, path.stream().map(pivot -> describe(model, pivot)).toList());
    }
  }

  /** Breaks the line between pivots. */
  private static void printPath(PrintWriter out, List<String> pivots) {
    String heading = "path";
    StringBuilder line =
        new StringBuilder(pivots.isEmpty() ? "the start is optimal" : pivots.get(0));
    for (int k = 1; k < pivots.size(); k++) {
      line.append(',');
      if (line.length() + pivots.get(k).length() + 2 > PATH_WIDTH) {
        out.printf(FIELD, heading, line);
        heading = "";
        line.setLength(0);
      } else {
        line.append(' ');
      }
      line.append(pivots.get(k));
    }
    out.printf(FIELD, heading, line);
  }

  /** Returns one line, for a run of many models. */
  static String row(String file, Label label) {
    StringBuilder row = new StringBuilder(file + ": " + status(label));
    if (!label.paths().isEmpty()) {
      row.append(", length ").append(label.length());
      row.append(", lower bound ").append(label.lowerBound());
      row.append(", objective ").append(Text.number(label.objective()));
      label.pathCount().ifPresent(count -> row.append(", path count ").append(count));
      label.rules().forEach((name, trace) -> row.append(", " + name + " " + length(trace)));
    }
    return row.toString();
  }

  private static String describe(Model model, Pivot pivot) {
    String entering = LabelPage.name(model, pivot.entering());
    return pivot.entering() == pivot.leaving()
        ? "flip " + entering
        : entering + " for " + LabelPage.name(model, pivot.leaving());
  }

  private static String status(Label label) {
    return Json.word(label.status()).replace('_', ' ');
  }

  private static String length(Label.Trace trace) {
    return trace.length().isPresent() ? Integer.toString(trace.length().getAsInt()) : "-";
  }
}
