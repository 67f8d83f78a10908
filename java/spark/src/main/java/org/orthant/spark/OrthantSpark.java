package org.orthant.spark;

import static org.apache.spark.sql.functions.col;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.orthant.internal.pipeline.Settings;
import org.orthant.internal.pivot.Labeller;
import org.orthant.label.LabelOptions;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Labels or solves a Dataset of models, with the answers of the local command.
 *
 * <p>A model is a row with a {@code path}, whose suffix names the format, and the file's {@code
 * content} as bytes or text. Spark's {@code binaryFile} source makes such rows too. A bad model
 * becomes a row with the status {@code error}. Every model gets the options' seed, so neither
 * partitioning nor a retried task changes an answer that no time limit cut short.
 *
 * <p>A task uses the cores and GPUs that Spark assigns to it. The options' threads, GPUs, listener,
 * cancellation and checkpoint stay on the driver.
 */
public final class OrthantSpark {
  private OrthantSpark() {}

  /** Lists a file, folder or glob on any Hadoop file system. Executors read the contents. */
  public static Dataset<Row> read(SparkSession spark, String input) {
    return ModelFolder.read(spark, input);
  }

  /**
   * Returns the records that {@code orthant label --out} writes, one for each model and one for
   * each state. A column {@code basis} may hold each model's start as an MPS basis file, in bytes
   * or text; where it is null, the model has the default start.
   *
   * @throws InputException if the options hold a start or a pivot rule, which cannot be sent
   */
  public static Dataset<Row> label(
      Dataset<Row> models, LabelOptions labelOptions, Options options) {
    if (labelOptions.start().isPresent() || labelOptions.rule().isPresent()) {
      throw new InputException(
          "a start basis or a pivot rule cannot be sent to Spark's executors; a row may bring its start in a column named basis");
    }
    Labeller.requireUsable(labelOptions, options.withDevice(Device.CPU));
    return LabelRows.of(inputsWithStarts(models), new Settings(labelOptions, options).all());
  }

  /** Returns one row for each model, with the fields of {@code orthant solve --json}. */
  public static Dataset<Row> solve(Dataset<Row> models, Options options) {
    return SolveRows.of(inputs(models), options, false);
  }

  /**
   * Returns the rows of {@link #solve} with one more column, {@code strategy}. It holds the text of
   * the file that {@code orthant solve --strategy} writes, or null if there is no strategy. If one
   * is too large to store, the verdict stands and {@code message} says so.
   */
  public static Dataset<Row> solveWithStrategies(Dataset<Row> models, Options options) {
    return SolveRows.of(inputs(models), options, true);
  }

  private static Dataset<Row> inputsWithStarts(Dataset<Row> models) {
    boolean given = List.of(models.columns()).contains("basis");
    return given ? inputs(models, col("basis").cast("binary")) : inputs(models);
  }

  private static Dataset<Row> inputs(Dataset<Row> models, Column... more) {
    if (!List.of(models.columns()).containsAll(List.of("path", "content"))) {
      throw new InputException("a Dataset of models needs the columns path and content");
    }
    Stream<Column> needed = Stream.of(col("path").cast("string"), col("content").cast("binary"));
    return models.select(Stream.concat(needed, Stream.of(more)).toArray(Column[]::new));
  }
}
