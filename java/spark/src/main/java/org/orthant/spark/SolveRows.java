package org.orthant.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.map_from_entries;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.orthant.Orthant;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.pipeline.Outcome;
import org.orthant.model.Result;
import org.orthant.model.Strategy;
import org.orthant.run.Options;

/** Results as Spark's rows. Maps travel as entries, since a row cannot hold a Java map. */
final class SolveRows {
  private static final int VERSION = 1;
  private static final String STRATEGY = "strategy";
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

  static Dataset<Row> of(Dataset<Row> models, Options options, boolean strategies) {
    SolveRequest request = SolveRequest.of(options);
    StructType schema = strategies ? SCHEMA.add(STRATEGY, DataTypes.StringType) : SCHEMA;
    MapPartitionsFunction<Row, Row> task = partition -> solve(partition, request, schema);
    return models
        .mapPartitions(task, Encoders.row(schema))
        .withColumn("values", map_from_entries(col("values")))
        .withColumn("play", map_from_entries(col("play")));
  }

  private static Iterator<Row> solve(
      Iterator<Row> partition, SolveRequest request, StructType schema) {
    Options options = request.options();
    List<String> columns = List.of(schema.fieldNames());
    return ModelRow.all(partition)
        .map(model -> solve(model, options, columns.contains(STRATEGY)))
        .map(fields -> RowFactory.create(columns.stream().map(fields::get).toArray()))
        .iterator();
  }

  private static Map<String, Object> solve(ModelRow model, Options options, boolean strategies) {
    Map<String, Object> fields = new HashMap<>(Map.of("model", model.name(), "version", VERSION));
    try {
      Result result = Orthant.solve(model.load(options), options);
      add(fields, result);
      if (strategies && result.strategy().isPresent()) {
        fields.put(STRATEGY, text(result.strategy().get()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e); // The executor's disk is at fault, so the task fails.
    } catch (RuntimeException | OutOfMemoryError e) {
      if (GpuException.isBehind(e)) {
        throw e; // It is no fault of the model, and Spark can try the task again elsewhere.
      }
      // A verdict stands even if its strategy is too large to store.
      fields.putIfAbsent("status", "error");
      fields.put("message", Outcome.Failed.of(model.name(), e).message());
    }
    return fields;
  }

  private static String text(Strategy strategy) throws IOException {
    Path file = Files.createTempFile("orthant-strategy-", ".json");
    try {
      strategy.save(file);
      return Files.readString(file);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private static void add(Map<String, Object> fields, Result result) {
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
    fields.put("status", Json.word(result.status()));
  }

  private static Row[] entries(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(entry -> RowFactory.create(entry.getKey(), entry.getValue()))
        .toArray(Row[]::new);
  }
}
