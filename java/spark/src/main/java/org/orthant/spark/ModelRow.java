package org.orthant.spark;

import java.io.ByteArrayInputStream;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.sql.Row;
import org.orthant.internal.format.BasisFiles;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.pipeline.Source;
import org.orthant.label.LabelOptions;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/** A row of a path, a content and perhaps a basis file, as a model. */
record ModelRow(Row row) implements Source {
  static Stream<ModelRow> all(Iterator<Row> partition) {
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(partition, Spliterator.ORDERED), false)
        .map(ModelRow::new);
  }

  @Override
  public String name() {
    return row.isNullAt(0) ? "" : row.getString(0);
  }

  @Override
  public Model load(Options options) {
    if (row.isNullAt(1)) {
      throw new InputException(name() + ": no content; the file is gone, forbidden or too large");
    }
    try (TextSource in = TextSource.of(name(), new ByteArrayInputStream((byte[]) row.get(1)))) {
      in.stopWhen(options.cancellation());
      return ModelFiles.read(in, options.listener());
    }
  }

  @Override
  public LabelOptions start(LabelOptions options, Model model) {
    if (row.size() < 3 || row.isNullAt(2)) {
      return options;
    }
    String name = "the basis of " + name();
    try (TextSource in = TextSource.of(name, new ByteArrayInputStream((byte[]) row.get(2)))) {
      return options.withStart(BasisFiles.read(in, model));
    }
  }
}
