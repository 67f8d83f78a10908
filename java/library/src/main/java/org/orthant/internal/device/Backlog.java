package org.orthant.internal.device;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.orthant.internal.device.Gpu.Fate;
import org.orthant.internal.device.Gpu.Portion;
import org.orthant.internal.run.Cores;

/**
 * The requests of a {@link LaunchQueue} that are not finished, oldest first. Models add requests,
 * and the {@link Dispatcher} takes their items and reports what became of them. A request is
 * finished when each of its items is done or left for the CPU.
 */
final class Backlog {
  /** The inputs and outputs of one launch. Pinned memory is scarce, and larger copies no faster. */
  private static final long MOST_BYTES = 128L << 20;

  /** How long an idle core waits for a launch to fill up. */
  private static final long PATIENCE_NANOS = 20_000_000;

  /** Items of a request that are in one launch. */
  record Claim(Request request, Portion portion) {}

  /** The kernel that has the most items waiting. */
  record Line(Kernel kernel, long items) {}

  private final Set<Request> requests = new LinkedHashSet<>();
  private final long[] waiting = new long[Kernel.values().length];
  private volatile Line longest = new Line(Kernel.TEAM_CHECK, 0);
  private boolean ended;

  /** Needs no lock. */
  Line longest() {
    return longest;
  }

  synchronized void add(Request request) {
    requests.add(request);
    count(request, Slice.items(request.waiting));
    if (request.seat != null) {
      request.seat.leave();
    }
    if (ended) {
      withdraw(request);
    }
  }

  /**
   * Returns whether waiting for more items is pointless, or would leave cores idle for too long.
   */
  synchronized boolean isStalled(Cores cores) {
    int busy = cores.busy();
    long now = System.nanoTime();
    boolean idleCore = busy < cores.count();
    return busy == 0
        || requests.stream()
            .anyMatch(each -> each.seat == null || (idleCore && now - each.since > PATIENCE_NANOS));
  }

  /** Takes the oldest items of a kernel for a launch. */
  synchronized List<Claim> take(Kernel kernel, long mostItems) {
    List<Claim> claims = new ArrayList<>();
    long items = 0;
    long bytes = 0;
    for (Request request : requests) {
      while (request.kernel == kernel && !request.waiting.isEmpty()) {
        Slice slice = request.waiting.element();
        long each = Math.max(1, slice.batch().shape().copiedBytes());
        long fitting = Math.max(items == 0 ? 1 : 0, (MOST_BYTES - bytes) / each);
        int count = (int) Math.min(slice.count(), Math.min(fitting, mostItems - items));
        if (count == 0) {
          return claims;
        }
        request.waiting.remove();
        if (count < slice.count()) {
          request.waiting.addFirst(slice.tail(count));
        }
        request.inFlight.add(slice.head(count));
        claims.add(new Claim(request, new Portion(slice.head(count), request.room.get())));
        count(request, -count);
        items += count;
        bytes += count * each;
      }
    }
    return claims;
  }

  /** Records the fates of a launch's items, and shares out its time. */
  synchronized void settle(List<Claim> claims, Fate[] fates, long nanos) {
    int at = 0;
    for (Claim claim : claims) {
      Request request = claim.request;
      Slice rest = claim.portion.slice();
      long share = (long) ((double) nanos * rest.count() / fates.length);
      rest.batch().addCounts(share, 0);
      request.gpuNanos += share;
      while (rest.count() > 0) {
        int alike = 1;
        while (alike < rest.count() && fates[at + alike] == fates[at]) {
          alike++;
        }
        settle(claim, rest.head(alike), fates[at]);
        rest = rest.tail(alike);
        at += alike;
      }
      request.inFlight.remove(claim.portion.slice());
      if (request.run.stopped()) {
        withdraw(request);
      }
      releaseIfFinished(request);
    }
  }

  private void settle(Claim claim, Slice slice, Fate fate) {
    Request request = claim.request;
    switch (fate) {
      case DONE -> slice.batch().addCounts(0, slice.count());
      case ABANDONED -> request.forCpu.add(slice);
      case NOT_BEGUN, OUTGROWN -> {
        if (fate == Fate.OUTGROWN) {
          request.room.accumulateAndGet(Batch.nextRoom(claim.portion.room()), Math::max);
        }
        request.waiting.add(slice);
        count(request, slice.count());
      }
    }
  }

  /** Leaves a request's waiting items to the CPU. */
  synchronized void withdraw(Request request) {
    if (requests.contains(request)) {
      count(request, -Slice.items(request.waiting));
      request.forCpu.addAll(request.waiting);
      request.waiting.clear();
      releaseIfFinished(request);
    }
  }

  /** Leaves all waiting items of a kernel to the CPU. */
  synchronized void withdraw(Kernel kernel) {
    requests.stream().filter(each -> each.kernel == kernel).toList().forEach(this::withdraw);
  }

  /**
   * Leaves all that is unfinished, and all later requests, to the CPU. No launch may be running.
   */
  synchronized void end() {
    ended = true;
    for (Request request : List.copyOf(requests)) {
      request.forCpu.addAll(request.inFlight);
      request.inFlight.clear();
      withdraw(request);
    }
  }

  private void releaseIfFinished(Request request) {
    if (request.waiting.isEmpty() && request.inFlight.isEmpty() && requests.remove(request)) {
      if (request.seat != null) {
        request.seat.comeBack();
      } else {
        request.turn.release();
      }
    }
  }

  private void count(Request request, long moreItems) {
    waiting[request.kernel.ordinal()] += moreItems;
    Kernel most = request.kernel;
    for (Kernel kernel : Kernel.values()) {
      most = waiting[kernel.ordinal()] > waiting[most.ordinal()] ? kernel : most;
    }
    longest = new Line(most, waiting[most.ordinal()]);
  }
}
