package org.orthant.internal.format.stored;

import java.nio.file.Path;
import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.model.Strategy;

/** A strategy that can hand over the content of its file, so that another can hold it as a part. */
public interface StoredStrategy extends Strategy {
  /** Returns the whole JSON object, as {@link StrategyEnvelope#document} makes it. */
  Map<String, Object> document();

  @Override
  default void save(Path file) {
    Map<String, Object> document = document();
    AtomicFile.write(file, out -> Json.writeLine(out, document));
  }
}
