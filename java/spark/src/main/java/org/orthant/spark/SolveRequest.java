package org.orthant.spark;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pipeline.Settings;
import org.orthant.label.LabelOptions;
import org.orthant.run.Options;

/** The options of a solve, in a form that travels to the executors. */
record SolveRequest(
    Map<String, String> settings,
    @Nullable Map<String, Double> nominal,
    @Nullable Map<String, Double> start,
    @Nullable Double cutoff)
    implements Serializable {

  static SolveRequest of(Options options) {
    return new SolveRequest(
        new Settings(LabelOptions.defaults(), options).all(),
        options.nominal().map(LinkedHashMap::new).orElse(null),
        options.start().map(LinkedHashMap::new).orElse(null),
        options.cutoff().isPresent() ? options.cutoff().getAsDouble() : null);
  }

  /** Returns the options for the running task. */
  Options options() {
    Options options = TaskSettings.of(settings).run();
    if (nominal != null) {
      options = options.withNominal(nominal);
    }
    if (start != null) {
      options = options.withStart(start);
    }
    return cutoff == null ? options : options.withCutoff(cutoff);
  }
}
