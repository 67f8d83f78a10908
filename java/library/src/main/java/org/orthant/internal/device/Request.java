package org.orthant.internal.device;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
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

  /** Whether the thread gives its core to other models while it waits. */
  final boolean lendsCore;

  final long since = System.nanoTime();
  final Semaphore turn = new Semaphore(0);
  final Deque<Slice> waiting;
  final List<Slice> inFlight = new ArrayList<>();
  final List<Slice> forCpu = new ArrayList<>();

  /** Its share of the time of the launches that it was in. */
  long gpuNanos;

  Request(Kernel kernel, List<Slice> slices, Run run, AtomicInteger room, boolean lendsCore) {
    this.kernel = kernel;
    this.waiting = new ArrayDeque<>(slices);
    this.run = run;
    this.room = room;
    this.lendsCore = lendsCore;
  }
}
