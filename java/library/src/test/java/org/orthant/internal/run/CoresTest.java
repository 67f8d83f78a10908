package org.orthant.internal.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.orthant.internal.run.Cores.Seat;
import org.orthant.run.Options;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CoresTest {
  private final BlockingQueue<Seat> away = new LinkedBlockingQueue<>();
  private final AtomicBoolean hasMemory = new AtomicBoolean(true);

  @Test
  void manyTasksWaitAtOnceButFewCompute() throws InterruptedException {
    Cores cores = new Cores(2, 40, () -> true, hasMemory::get);
    AtomicInteger computing = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    CompletableFuture<Void> all =
        run(
            cores,
            80,
            task -> {
              waitAway(cores.seat());
              most.accumulateAndGet(computing.incrementAndGet(), Math::max);
              LockSupport.parkNanos(100_000);
              computing.decrementAndGet();
            });
    for (int round = 0; round < 2; round++) {
      List<Seat> seats = take(40);
      assertEquals(40, cores.started());
      seats.forEach(Seat::comeBack);
    }
    all.join();
    assertTrue(most.get() <= 2, most + " computed at once");
  }

  @Test
  void whileMemoryIsShortOnlyTheOldestGoOn() throws InterruptedException {
    Cores cores = new Cores(1, 3, () -> true, hasMemory::get);
    List<Integer> order = new CopyOnWriteArrayList<>();
    CompletableFuture<Void> all =
        run(
            cores,
            3,
            task -> {
              waitAway(cores.seat());
              order.add(task);
            });
    List<Seat> seats = take(3);
    hasMemory.set(false);
    seats.get(2).comeBack();
    seats.get(1).comeBack();
    assertEquals(0, cores.busy());
    seats.get(0).comeBack();
    all.join();
    assertEquals(List.of(0, 1, 2), order);
  }

  @Test
  void aTaskThatMustBeAloneWaitsEvenForThoseThatAreAway() throws InterruptedException {
    Cores cores = new Cores(1, 5, () -> true, hasMemory::get);
    List<Integer> order = new CopyOnWriteArrayList<>();
    CompletableFuture<Void> all =
        run(
            cores,
            4,
            task -> {
              if (task < 2) {
                waitAway(cores.seat());
              }
              assertTrue(task == 2 ? cores.seat().alone(() -> order.add(task)) : order.add(task));
            });
    take(2).forEach(Seat::comeBack);
    all.join();
    assertEquals(List.of(0, 1, 2, 3), order);
  }

  @Test
  void aPausedClockCountsOnlyWhatItIsCharged() throws InterruptedException {
    try (Run run = Run.start(Options.defaults().withTimeLimit(Duration.ofHours(1)));
        Run part = run.child()) {
      part.pauseClock();
      double paused = run.seconds();
      Thread.sleep(20);
      assertEquals(paused, run.seconds());
      part.resumeClock(Long.MAX_VALUE); // No more than the pause is counted.
      assertTrue(run.seconds() >= paused + 0.019);
      assertFalse(run.secondsLeft() == 0);
    }
  }

  private static CompletableFuture<Void> run(Cores cores, int tasks, IntConsumer body) {
    synchronized (cores) { // All are handed in before any leaves or ends.
      return CompletableFuture.allOf(
          IntStream.range(0, tasks)
              .mapToObj(task -> CompletableFuture.runAsync(() -> body.accept(task), cores))
              .toArray(CompletableFuture<?>[]::new));
    }
  }

  private void waitAway(Seat seat) {
    synchronized (away) { // Seats arrive in the order in which they left.
      seat.leave();
      away.add(seat);
    }
    seat.turn().acquireUninterruptibly();
  }

  private List<Seat> take(int count) throws InterruptedException {
    List<Seat> seats = new ArrayList<>();
    while (seats.size() < count) {
      seats.add(away.take());
    }
    return seats;
  }
}
