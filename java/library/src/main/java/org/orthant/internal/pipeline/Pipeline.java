package org.orthant.internal.pipeline;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.Labeller;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.run.Options;

/**
 * Labels many models. The threads go to different models, because most labels take too little time
 * to share.
 */
public final class Pipeline {
  /** About what a model and its label's scaled copy hold for a nonzero, a row or a column. */
  private static final long BYTES_PER_ENTRY = 64;

  private final LabelOptions labelOptions;
  private final Options options;
  private final ReadWriteLock heap = new ReentrantReadWriteLock();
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
    Iterator<Model> inputs = models.iterator();
    InOrder<LabelledModel> results =
        inOrder(
            inputs,
            model -> toPublic(model, label(new Source.Given(model), each, false)),
            result -> bytes(result.model()));
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(results, Spliterator.ORDERED), false)
        .onClose(() -> stop(results))
        .onClose(models::close);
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
    InOrder<Done> results =
        inOrder(
            IntStream.range(0, sources.size()).filter(missing).iterator(),
            index -> {
              Outcome outcome = label(sources.get(index), each, set != null);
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
      stop(results);
    }
  }

  /** A model that finds the heap full gets a second try with no other model beside it. */
  private Outcome label(Source source, Options each, boolean records) {
    Supplier<Outcome> attempt = () -> Outcome.of(source, labelOptions, each, records);
    Outcome outcome = holding(heap.readLock(), attempt);
    boolean crowded =
        outcome instanceof Outcome.Failed failed
            && failed.cause() instanceof OutOfMemoryError
            && options.threads() > 1;
    return crowded ? holding(heap.writeLock(), attempt) : outcome;
  }

  private static Outcome holding(Lock lock, Supplier<Outcome> attempt) {
    lock.lock();
    try {
      return attempt.get();
    } finally {
      lock.unlock();
    }
  }

  private <A, B> InOrder<B> inOrder(
      Iterator<A> inputs, Function<A, B> work, ToLongFunction<B> bytes) {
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
    return new InOrder<>(tasks, options.threads(), bytes, () -> stopped = true);
  }

  private boolean isCancelled() {
    return options.cancellation().getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  private void stop(InOrder<?> results) {
    stopped = true;
    results.close();
  }

  /** An exception from a bug, or from the caller's own rule, belongs to the caller. */
  private static LabelledModel toPublic(Model model, Outcome outcome) {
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
