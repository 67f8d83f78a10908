package org.orthant.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.orthant.internal.pipeline.Field;
import org.orthant.internal.pipeline.LabelRecord;
import org.orthant.internal.pipeline.Pipeline;
import org.orthant.internal.pipeline.Settings;
import org.orthant.label.LabelOptions;

/** The records of a label set as Spark's rows. */
final class LabelRows {
  private LabelRows() {}

  static Dataset<Row> of(Dataset<Row> models, Map<String, String> settings) {
    StructType schema = new StructType();
    for (Field field : Field.values()) {
      schema = schema.add(field.key(), type(field));
    }
    MapPartitionsFunction<Row, Row> task = partition -> label(partition, settings);
    return models.mapPartitions(task, Encoders.row(schema));
  }

  private static Iterator<Row> label(Iterator<Row> partition, Map<String, String> texts) {
    Settings settings = TaskSettings.of(texts);
    LabelOptions labelOptions = settings.label().withOptimalPivots(true);
    Stream<List<LabelRecord>> records =
        new Pipeline(labelOptions, settings.run()).records(ModelRow.all(partition));
    TaskCompletionListener stopWorkAhead = task -> records.close();
    TaskContext.get().addTaskCompletionListener(stopWorkAhead);
    return records.flatMap(List::stream).map(LabelRows::row).iterator();
  }

  private static Row row(LabelRecord record) {
    return RowFactory.create(Arrays.stream(Field.values()).map(record::get).toArray());
  }

  private static DataType type(Field field) {
    return switch (field.type()) {
      case TEXT -> DataTypes.StringType;
      case BOOLEAN -> DataTypes.BooleanType;
      case INT -> DataTypes.IntegerType;
      case DOUBLE -> DataTypes.DoubleType;
      case INTS -> DataTypes.createArrayType(DataTypes.IntegerType, false);
      case FLOATS -> DataTypes.createArrayType(DataTypes.FloatType, false);
    };
  }
}
