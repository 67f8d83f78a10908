package org.orthant.internal.qlp.stage;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.orthant.internal.run.Workers;

/**
 * Searches a list of subtrees in parallel, and returns their results up to the first that gives a
 * cut-off. Each subtree starts from its own copy of the same state, and the results after the
 * cut-off are discarded. The outcome is therefore the same on any number of threads.
 */
public final class ParallelSubtrees {
  private ParallelSubtrees() {}

  /** The search of one subtree. It runs {@code poll} often, which ends it if it is not needed. */
  @FunctionalInterface
  public interface Search<T> {
    T run(int index, Runnable poll);
  }

  /**
   * Returns the results in order. Only the last can be a cut-off. Every poll also runs {@code
   * pulse}.
   */
  public static <T> List<T> search(
      int threads, int count, Runnable pulse, Search<T> search, Predicate<T> cutsOff) {
    AtomicInteger needed = new AtomicInteger(count);
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    Workers.forEach(
        threads,
        count,
        (worker, index) -> {
          Runnable poll =
              () -> {
                pulse.run();
                if (index >= needed.get()) {
                  throw new CancellationException();
                }
              };
          try {
            poll.run();
            results.set(index, search.run(index, poll));
            if (cutsOff.test(results.get(index))) {
              needed.accumulateAndGet(index + 1, Math::min);
            }
          } catch (CancellationException e) {
            // An elder sibling has decided the matter.
          }
        });
    List<T> inOrder = new ArrayList<>();
    for (int index = 0; index < needed.get(); index++) {
      inOrder.add(results.get(index));
    }
    return inOrder;
  }
}
