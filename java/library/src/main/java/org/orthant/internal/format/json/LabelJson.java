package org.orthant.internal.format.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.Pivot;

/** A label as the object that {@code orthant label --json} prints. */
public final class LabelJson {
  private LabelJson() {}

  /** Returns the fields of a label, for {@link Json}. */
  public static Map<String, Object> of(String model, Label label) {
    boolean hasPath = !label.paths().isEmpty();
    Map<String, Object> json = Json.object("model", model, "status", label.status());
    json.put("length", Optional.of(label.length()).filter(length -> hasPath));
    json.put("lower_bound", Optional.of(label.lowerBound()).filter(bound -> hasPath));
    json.put("objective", label.objective());
    json.put("start", label.start().map(LabelJson::start));
    json.put("simplex", label.simplex());
    json.put("phase_one_length", label.phaseOneLength());
    json.put("paths", paths(label));
    json.put("path_count", label.pathCount());
    if (!label.rules().isEmpty()) {
      Map<String, Object> rules = new LinkedHashMap<>();
      label
          .rules()
          .forEach((name, trace) -> rules.put(name, trace.length().stream().boxed().findAny()));
      json.put("rules", rules);
    }
    json.put(
        "stats",
        Json.object(
            "seconds",
            label.seconds(),
            "pivots",
            label.pivots(),
            "rollouts",
            label.rollouts(),
            "gpu_rollouts",
            label.gpuRollouts(),
            "kernel_seconds",
            label.kernelSeconds()));
    return json;
  }

  /** Returns the fields for a model that got no label. */
  public static Map<String, Object> error(String model, String message) {
    return Json.object("model", model, "status", "error", "message", message);
  }

  /** Returns a start basis as labels and certificates give it. */
  public static Map<String, Object> start(Basis start) {
    return Json.object("basic", start.basic(), "at_upper", start.atUpper());
  }

  /** Returns each path as pairs of the entering and the leaving variable. */
  public static List<List<List<Integer>>> paths(Label label) {
    return label.paths().stream().map(LabelJson::pairs).toList();
  }

  private static List<List<Integer>> pairs(List<Pivot> path) {
    return path.stream().map(pivot -> List.of(pivot.entering(), pivot.leaving())).toList();
  }
}
