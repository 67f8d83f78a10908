package org.orthant.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.map_from_entries;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.orthant.Orthant;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.pipeline.Outcome;
import org.orthant.model.Result;
import org.orthant.run.Options;

/** Results as Spark's rows. Maps travel as entries, since a row cannot hold a Java map. */
final class SolveRows {
  private static final int VERSION = 1;
  private static final StructType SCHEMA =
      StructType.fromDDL(
          """
          model string, version int, status string, message string, kind string, sense string,
          objective double, bound double, exact string, method string,
          values array<struct<name: string, value: double>>,
          play array<struct<name: string, value: double>>,
          seconds double, lp_solves long, nodes long
          """);

  private SolveRows() {}

  static Dataset<Row> of(Dataset<Row> models, Map<String, String> settings) {
    MapPartitionsFunction<Row, Row> task = partition -> solve(partition, settings);
    return models
        .mapPartitions(task, Encoders.row(SCHEMA))
        .withColumn("values", map_from_entries(col("values")))
        .withColumn("play", map_from_entries(col("play")));
  }

  private static Iterator<Row> solve(Iterator<Row> partition, Map<String, String> settings) {
    Options options = TaskSettings.of(settings).run();
    return ModelRow.all(partition).map(model -> solve(model, options)).iterator();
  }

  private static Row solve(ModelRow model, Options options) {
    Map<String, Object> fields = new HashMap<>(Map.of("model", model.name(), "version", VERSION));
    try {
      add(fields, Orthant.solve(model.load(options), options));
    } catch (RuntimeException | OutOfMemoryError e) {
      if (GpuException.isBehind(e)) {
        throw e; // It is no fault of the model, and Spark can try the task again elsewhere.
      }
      fields.put("status", "error");
      fields.put("message", Outcome.Failed.of(model.name(), e).message());
    }
    return RowFactory.create(Arrays.stream(SCHEMA.fieldNames()).map(fields::get).toArray());
  }

  private static void add(Map<String, Object> fields, Result result) {
    fields.put("status", Json.word(result.status()));
    fields.put("kind", Json.word(result.model().kind()));
    fields.put("sense", Json.word(result.model().sense()));
    result.objective().ifPresent(objective -> fields.put("objective", objective));
    result.bound().ifPresent(bound -> fields.put("bound", bound));
    result.exact().ifPresent(exact -> fields.put("exact", exact.toString()));
    fields.put("method", result.method());
    fields.put("values", entries(result.values()));
    if (result.model().isQuantified()) {
      fields.put("play", entries(result.play()));
    }
    fields.put("seconds", result.seconds());
    fields.put("lp_solves", result.lpSolves());
    fields.put("nodes", result.nodes());
  }

  private static Row[] entries(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(entry -> RowFactory.create(entry.getKey(), entry.getValue()))
        .toArray(Row[]::new);
  }
}
