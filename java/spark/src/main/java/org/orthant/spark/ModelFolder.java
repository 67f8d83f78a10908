package org.orthant.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.orthant.internal.pipeline.Sources;
import org.orthant.run.InputException;

/**
 * Reads model files into a Dataset. Spark's {@code binaryFile} source drops empty files, and packs
 * partitions by size, which says little about a model's time.
 */
final class ModelFolder {
  private static final StructType SCHEMA =
      new StructType().add("path", DataTypes.StringType).add("content", DataTypes.BinaryType);

  /** Small tasks even out slow models, and lose little with an executor. */
  private static final int TASKS_PER_CORE = 4;

  private static final int MOST_MODELS_PER_TASK = 256;

  private ModelFolder() {}

  static Dataset<Row> read(SparkSession spark, String input) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    List<Row> files = new ArrayList<>();
    list(input, context.hadoopConfiguration())
        .forEach((name, path) -> files.add(RowFactory.create(name, path)));
    int tasks =
        Math.max(
            TASKS_PER_CORE * context.defaultParallelism(), files.size() / MOST_MODELS_PER_TASK);
    Broadcast<SerializableConfiguration> shared =
        context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
    return spark.createDataFrame(
        context
            .parallelize(dealt(files, tasks), Math.min(tasks, files.size()))
            .map(file -> withContent(file.getString(0), file.getAs(1), shared.value().value())),
        SCHEMA);
  }

  /**
   * Spark cuts a list into runs, and neighbouring names are often one hard family. So the files are
   * first dealt out like cards, one hand for each task.
   */
  private static List<Row> dealt(List<Row> files, int tasks) {
    List<Row> hands = new ArrayList<>();
    for (int hand = 0; hand < tasks; hand++) {
      for (int k = hand; k < files.size(); k += tasks) {
        hands.add(files.get(k));
      }
    }
    return hands;
  }

  /** Returns the files by name. Those of a folder are named as the local command names them. */
  private static Map<String, Path> list(String input, Configuration configuration) {
    Path pattern = new Path(input);
    Map<String, Path> files = new TreeMap<>();
    try {
      FileSystem system = pattern.getFileSystem(configuration);
      FileStatus[] matches = system.globStatus(pattern);
      for (FileStatus match : matches == null ? new FileStatus[0] : matches) {
        boolean literal = match.getPath().equals(system.makeQualified(pattern));
        for (FileStatus file : system.listStatus(match.getPath())) {
          Path path = file.getPath();
          if (literal && match.isFile()) {
            files.put(pattern.toString(), path);
          } else if (file.isFile() && Sources.isModel(path.getName())) {
            files.put(literal ? pattern + "/" + path.getName() : path.toString(), path);
          }
        }
      }
    } catch (IOException e) {
      throw new InputException(input + ": cannot list the folder: " + e.getMessage(), e);
    }
    if (files.isEmpty()) {
      throw new InputException(input + ": no model file is there");
    }
    return files;
  }

  /** A file that is gone or forbidden gets no content. Other faults are worth the task's retry. */
  private static Row withContent(String name, Path path, Configuration configuration)
      throws IOException {
    FileSystem system = path.getFileSystem(configuration);
    if (system instanceof ChecksumFileSystem checked && path.getName().contains(":")) {
      // Hadoop cannot name the checksum file of such a name, so there is none to compare with.
      system = checked.getRawFileSystem();
    }
    try (InputStream in = system.open(path)) {
      return RowFactory.create(name, in.readAllBytes());
    } catch (FileNotFoundException
        | AccessDeniedException
        | AccessControlException
        | OutOfMemoryError e) {
      return RowFactory.create(name, null);
    }
  }
}
