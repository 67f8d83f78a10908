package org.orthant.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.orthant.internal.run.Cores;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InOrderTest {
  private final AtomicInteger drawn = new AtomicInteger();

  @Test
  void otherThreadsWorkFarAheadOfASlowTask() {
    Semaphore others = new Semaphore(0);
    IntFunction<Integer> work =
        index -> {
          if (index == 0) {
            others.acquireUninterruptibly(500);
          }
          others.release();
          return index;
        };
    try (InOrder<Integer> results = endless(work, 0)) {
      for (int index = 0; index < 2000; index++) {
        assertEquals(index, results.next());
      }
    }
  }

  @Test
  void largeResultsStopTheWorkAhead() {
    try (InOrder<Integer> results = endless(index -> index, 1L << 40)) {
      for (int index = 0; index < 2000; index++) {
        assertEquals(index, results.next());
        assertTrue(drawn.get() <= index + 8, drawn + " were drawn at " + index);
      }
    }
  }

  @Test
  void aFailureArrivesInItsPlace() {
    try (InOrder<Integer> results = endless(index -> 6 / (2 - index), 0)) {
      assertEquals(3, results.next());
      assertEquals(6, results.next());
      assertThrows(ArithmeticException.class, results::next);
    }
  }

  @Test
  void anInterruptReachesTheTasks() {
    Semaphore stop = new Semaphore(0);
    Supplier<Integer> task =
        () -> {
          stop.acquireUninterruptibly();
          return 7;
        };
    try (InOrder<Integer> results =
        new InOrder<>(
            List.of(task).iterator(),
            new Cores(2, 2, () -> false, () -> true),
            result -> 0,
            stop::release)) {
      Thread.currentThread().interrupt();
      assertEquals(7, results.next());
      assertTrue(Thread.interrupted());
    }
  }

  private InOrder<Integer> endless(IntFunction<Integer> work, long bytes) {
    return new InOrder<>(
        IntStream.generate(drawn::getAndIncrement)
            .<Supplier<Integer>>mapToObj(index -> () -> work.apply(index))
            .iterator(),
        new Cores(3, 3, () -> false, () -> true),
        result -> bytes,
        () -> {});
  }
}
