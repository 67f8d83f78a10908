package org.orthant.internal.pipeline;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.orthant.internal.format.json.LabelJson;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/** What became of one of many models: a label, or the reason why it has none. */
public sealed interface Outcome {
  /** Returns the source's name. */
  String name();

  /** Returns the records for a training set, which are empty unless they were asked for. */
  List<LabelRecord> records();

  /** Returns the object that {@code label --json} prints. */
  default Map<String, Object> toJson() {
    return this instanceof Labelled one
        ? LabelJson.of(name(), one.label())
        : LabelJson.error(name(), ((Failed) this).message());
  }

  /** A model with its label, which may be a verdict without a path. */
  record Labelled(String name, Model model, Label label, List<LabelRecord> records)
      implements Outcome {
    /**
     * Labels a source's model. It gets the options' seed whatever its place among the others, so
     * its label is the one that it would get alone.
     */
    public static Labelled of(
        Source source, Model model, LabelOptions labelOptions, Options options, boolean records) {
      LabelOptions own = source.start(labelOptions, model);
      Label label;
      try (Run run = Run.start(options)) {
        label = Labeller.label(model, own, run);
      }
      String name = source.name();
      return new Labelled(
          name,
          model,
          label,
          records ? Records.of(name, model, label, options.cancellation()) : List.of());
    }
  }

  /** A model that could not be read or labelled. */
  record Failed(String name, Throwable cause, String message) implements Outcome {
    /** Words the reason for a failure. */
    public static Failed of(String name, Throwable cause) {
      if (cause instanceof OutOfMemoryError) {
        return new Failed(
            name, cause, "out of memory; allow a larger heap, or a lower memory limit");
      }
      return new Failed(
          name,
          cause,
          isFault(cause) ? "a bug in Orthant: " + cause : String.valueOf(cause.getMessage()));
    }

    /** Returns whether neither the input nor a limit is to blame. */
    public static boolean isFault(Throwable cause) {
      return !(cause instanceof InputException
          || cause instanceof UncheckedIOException
          || cause instanceof LimitException
          || cause instanceof OutOfMemoryError);
    }

    @Override
    public List<LabelRecord> records() {
      return List.of(Records.error(name, message));
    }
  }

  /** Labels one model, and turns whatever is wrong with it into an outcome. */
  static Outcome of(Source source, LabelOptions labelOptions, Options options, boolean records) {
    try {
      return Labelled.of(source, source.load(options), labelOptions, options, records);
    } catch (RuntimeException | OutOfMemoryError e) {
      return Failed.of(source.name(), e);
    }
  }
}
