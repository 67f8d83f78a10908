package org.orthant.cli.solve;

import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.model.Result;
import org.orthant.model.Status;

/** The JSON object that {@code solve --json} prints. Scripts depend on its fields. */
final class ResultJson {
  private ResultJson() {}

  /** Returns the object for {@link Json}, under the name by which the user knows the model. */
  static Map<String, Object> of(String modelName, Result result) {
    Map<String, Object> json = Json.object("model", modelName);
    json.put("kind", result.model().kind());
    json.put("sense", result.model().sense());
    json.put("status", result.status());
    json.put("objective", result.objective());
    json.put("bound", result.bound());
    result.exact().ifPresent(exact -> json.put("exact", exact));
    json.put("method", result.method());
    json.put("values", result.values());
    if (result.model().isQuantified()) {
      json.put("play", result.play());
    }
    if (result.status() == Status.INFEASIBLE && !result.scenarios().isEmpty()) {
      json.put("refutation", result.scenarios());
    }
    json.put(
        "stats",
        Json.object(
            "seconds", result.seconds(), "lp_solves", result.lpSolves(), "nodes", result.nodes()));
    return json;
  }
}
