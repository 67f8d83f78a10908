package org.orthant.internal.pipeline;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orthant.label.LabelOptions;
import org.orthant.model.Model;
import org.orthant.run.Options;

/**
 * Labels a list of models, and may store them in a training set. A job that was stopped resumes
 * when it is opened again with the same models, options and file.
 */
public final class LabelJob implements AutoCloseable {
  private final Sources sources;
  private final LabelOptions labelOptions;
  private final @Nullable LabelSet set;

  /** Opens a job. With a file, it takes over what an earlier run stored. */
  public LabelJob(
      Sources sources,
      LabelOptions labelOptions,
      Options options,
      @Nullable Path file,
      boolean overwrite) {
    this.sources = sources;
    this.labelOptions = labelOptions;
    if (file == null) {
      set = null;
    } else {
      Header header =
          new Header(new Settings(labelOptions, options).ofLabels(), sources.fingerprint(options));
      set = LabelSet.open(file, header, sources.size(), options.threads(), overwrite);
      set.warnings().forEach(options.listener()::warning);
    }
  }

  /** Returns how many of the models are in the training set so far. */
  public int stored() {
    return set == null ? 0 : set.stored();
  }

  /** Labels the first model, and throws if that fails. {@code onceRead} runs before the search. */
  public Outcome.Labelled labelFirst(Options options, Runnable onceRead) {
    boolean missing = set != null && !set.has(0);
    Source source = sources.get(0);
    Model model = source.load(options);
    onceRead.run();
    Outcome.Labelled one = Outcome.Labelled.of(source, model, labelOptions, options, missing);
    if (set != null && missing && !options.cancellation().getAsBoolean()) {
      set.add(0, one.records());
    }
    return one;
  }

  /** Labels the models that are not stored yet, as {@link Pipeline#run} describes. */
  public void labelRest(Options options, Function<Outcome, String> toRow, Consumer<String> rows) {
    new Pipeline(labelOptions, options).run(sources, set, toRow, rows);
  }

  /** Completes the training set, or returns the folder of its shards if models are missing. */
  public Optional<Path> finish() {
    return set == null || set.finish(sources.size()) ? Optional.empty() : Optional.of(set.parts());
  }

  @Override
  public void close() {
    if (set != null) {
      set.close();
    }
  }
}
