package org.orthant.internal.pipeline;

import java.lang.ref.Cleaner;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.LaunchQueue;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.run.Cores;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Labels many models. The threads go to different models, because most labels take too little time
 * to share. All models share one {@link LaunchQueue}, so with a GPU many more are under way than
 * there are threads.
 */
public final class Pipeline {
  /** About what a model and its label's scaled copy hold for a nonzero, a row or a column. */
  private static final long BYTES_PER_ENTRY = 64;

  private static final Cleaner CLEANER = Cleaner.create();

  private final LabelOptions labelOptions;
  private final Options options;
  private volatile boolean stopped;

  /** One model's share of a run, which no longer holds the model. */
  private record Done(int index, String row, List<LabelRecord> records, boolean cutShort) {
    long bytes() {
      return row.length() + LabelRecord.bytes(records);
    }
  }

  /** Refuses options that no model could be labelled with. */
  public Pipeline(LabelOptions labelOptions, Options options) {
    Labeller.requireUsable(labelOptions, options);
    this.labelOptions = labelOptions;
    this.options = options.withCancellation(() -> stopped || options.cancellation().getAsBoolean());
  }

  /** Labels the models as the result is consumed. Closing the result stops the work. */
  public Stream<LabelledModel> stream(Stream<Model> models) {
    Options each = options.withThreads(1);
    LaunchQueue queue = openQueue();
    return lazily(
        models,
        queue,
        model -> toPublic(model, label(new Source.Given(model), each, false, queue)),
        result -> bytes(result.model()));
  }

  /**
   * Returns each source's records for a training set, as the result is consumed. Closing the result
   * stops the work.
   */
  public Stream<List<LabelRecord>> records(Stream<? extends Source> sources) {
    Options each = options.withThreads(1);
    LaunchQueue queue = openQueue();
    return lazily(
        sources, queue, source -> label(source, each, true, queue).records(), LabelRecord::bytes);
  }

  private <A, B> Stream<B> lazily(
      Stream<A> inputs, LaunchQueue queue, Function<A, B> work, ToLongFunction<B> bytes) {
    InOrder<B> results = inOrder(inputs.iterator(), queue, work, bytes);
    Iterator<B> closing =
        new Iterator<>() {
          @Override
          public boolean hasNext() {
            boolean more = results.hasNext();
            if (!more) {
              queue.close();
            }
            return more;
          }

          @Override
          public B next() {
            return results.next();
          }
        };
    // Streams are seldom closed, and one that is dropped halfway must not keep a GPU's memory.
    CLEANER.register(closing, queue::close);
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(closing, Spliterator.ORDERED), false)
        .onClose(() -> stop(results, queue))
        .onClose(inputs::close);
  }

  /**
   * Labels the sources that the set lacks, until all are done or the run is cancelled.
   *
   * @param describe turns an outcome into a row, on any thread; an empty row is left out
   * @param print receives the rows in order, on the caller's thread
   */
  public void run(
      List<Source> sources,
      @Nullable LabelSet set,
      Function<Outcome, String> describe,
      Consumer<String> print) {
    IntPredicate missing = index -> set == null || !set.has(index);
    int count = sources.size() - (set == null ? 0 : set.stored());
    Options each = options.withThreads(Math.max(1, options.threads() / Math.max(1, count)));
    LaunchQueue queue = openQueue();
    InOrder<Done> results =
        inOrder(
            IntStream.range(0, sources.size()).filter(missing).iterator(),
            queue,
            index -> {
              Outcome outcome = label(sources.get(index), each, set != null, queue);
              boolean cutShort = isCancelled();
              String row =
                  cutShort && outcome instanceof Outcome.Failed ? "" : describe.apply(outcome);
              return new Done(index, row, outcome.records(), cutShort);
            },
            Done::bytes);
    try {
      while (results.hasNext()) {
        Done done = results.next();
        if (set != null && !done.cutShort()) {
          set.add(done.index(), done.records());
        }
        if (!done.row().isEmpty()) {
          print.accept(done.row());
        }
      }
    } finally {
      stop(results, queue);
    }
  }

  /** A caller's own rule launches no rollouts, so its models have nothing to wait for. */
  private LaunchQueue openQueue() {
    return labelOptions.rule().isPresent()
        ? LaunchQueue.openNarrow(options)
        : LaunchQueue.open(options);
  }

  /**
   * A model that finds the heap full gets a second try with no other model beside it. A GPU that
   * fails is no model's fault, so that ends the run.
   */
  private Outcome label(Source source, Options each, boolean records, LaunchQueue queue) {
    Supplier<Outcome> attempt =
        () -> queue.serve(() -> Outcome.of(source, labelOptions, each, records));
    Outcome outcome = attempt.get();
    Cores.Seat seat = queue.cores().seat();
    if (outcome instanceof Outcome.Failed failed
        && failed.cause() instanceof OutOfMemoryError
        && seat != null) {
      outcome = seat.alone(attempt);
    }
    if (outcome instanceof Outcome.Failed failed && GpuException.isBehind(failed.cause())) {
      throw new InputException(failed.message(), failed.cause().getCause());
    }
    return outcome;
  }

  private <A, B> InOrder<B> inOrder(
      Iterator<A> inputs, LaunchQueue queue, Function<A, B> work, ToLongFunction<B> bytes) {
    Iterator<Supplier<B>> tasks =
        new Iterator<>() {
          /** A promise of one more task holds even if the run is cancelled meanwhile. */
          private boolean promised;

          @Override
          public boolean hasNext() {
            promised = promised || (!isCancelled() && inputs.hasNext());
            return promised;
          }

          @Override
          public Supplier<B> next() {
            promised = false;
            A input = inputs.next();
            return () -> work.apply(input);
          }
        };
    return new InOrder<>(tasks, queue.cores(), bytes, () -> stopped = true);
  }

  private boolean isCancelled() {
    return options.cancellation().getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  private void stop(InOrder<?> results, LaunchQueue queue) {
    stopped = true;
    results.close();
    queue.close();
  }

  /** An exception from a bug, or from the caller's own rule, belongs to the caller. */
  static LabelledModel toPublic(Model model, Outcome outcome) {
    if (outcome instanceof Outcome.Labelled labelled) {
      return new LabelledModel(model, Optional.of(labelled.label()), Optional.empty());
    }
    Outcome.Failed failed = (Outcome.Failed) outcome;
    if (failed.cause() instanceof RuntimeException fault && Outcome.Failed.isFault(fault)) {
      throw fault;
    }
    return new LabelledModel(model, Optional.empty(), Optional.of(failed.message()));
  }

  private static long bytes(Model model) {
    Rows rows = model.rows();
    return BYTES_PER_ENTRY
        * ((long) rows.coefficients().size() + rows.count() + model.columns().count());
  }
}
