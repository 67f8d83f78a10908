package org.orthant.internal.device;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Cores.Seat;
import org.orthant.internal.run.Run;

/**
 * What one thread has asked a {@link LaunchQueue} to run. Each of its items is waiting, in flight,
 * left for the CPU or done. The {@link Backlog} guards these lists until it releases {@link #turn}.
 */
final class Request {
  final Kernel kernel;
  final Run run;

  /** The room that the model's items have needed so far; see {@link Batch#shapeWithin}. */
  final AtomicInteger room;

  /** The core that the thread lends to other models while it waits, if it does. */
  final @Nullable Seat seat;

  final long since = System.nanoTime();
  final Semaphore turn;
  final Deque<Slice> waiting;
  final List<Slice> inFlight = new ArrayList<>();
  final List<Slice> forCpu = new ArrayList<>();

  /** Its share of the time of the launches that it was in. */
  long gpuNanos;

  Request(Kernel kernel, List<Slice> slices, Run run, AtomicInteger room, @Nullable Seat seat) {
    this.kernel = kernel;
    this.waiting = new ArrayDeque<>(slices);
    this.run = run;
    this.room = room;
    this.seat = seat;
    this.turn = seat != null ? seat.turn() : new Semaphore(0);
  }
}
