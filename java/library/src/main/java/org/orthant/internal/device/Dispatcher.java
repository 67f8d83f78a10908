package org.orthant.internal.device;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.Backlog.Claim;
import org.orthant.internal.device.Backlog.Line;
import org.orthant.internal.device.Gpu.Fate;
import org.orthant.internal.run.Cores;

/**
 * The one thread that drives the GPUs of a {@link LaunchQueue}.
 *
 * <p>It starts a launch as soon as the {@link Backlog} can fill one, also while the last is still
 * running. A launch that is not full waits until no GPU has work and the host has no more to add.
 * Under {@code auto}, one that is still too small then goes back to the CPU. A GPU is opened when
 * it gets its first launch.
 */
final class Dispatcher {
  /** The items of a full launch, until a GPU has been found. */
  static final int USUAL_FILL = 2048;

  /** A launch takes at most this many times the items of a full one. */
  private static final int MOST_FILLS = 8;

  private static final long SHORTEST_NAP_NANOS = 20_000;
  private static final long LONGEST_NAP_NANOS = 1_000_000;

  /** Spreads queues that each need only one GPU over all of them. */
  private static final AtomicInteger NEXT_FAVOURITE = new AtomicInteger();

  private record Flight(Gpu.Launch launch, List<Claim> claims, long began) {}

  /** A GPU and its launches. */
  private static final class Station {
    final Gpu gpu;
    final List<Flight> flights = new ArrayList<>();
    boolean open;
    long lastEnd = System.nanoTime();

    Station(Gpu gpu) {
      this.gpu = gpu;
    }
  }

  private final Backlog backlog;
  private final Offload offload;
  private final Cores cores;
  private final List<Station> stations = new ArrayList<>();
  private final Thread thread = new Thread(this::run, "orthant-gpu");
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile int fill = USUAL_FILL;
  private volatile boolean closing;

  private Dispatcher(Backlog backlog, Offload offload, Cores cores) {
    this.backlog = backlog;
    this.offload = offload;
    this.cores = cores;
  }

  static Dispatcher start(Backlog backlog, Offload offload, Cores cores) {
    Dispatcher dispatcher = new Dispatcher(backlog, offload, cores);
    dispatcher.thread.setDaemon(true);
    dispatcher.thread.start();
    return dispatcher;
  }

  /** Returns the items of a full launch. */
  int fill() {
    return fill;
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  /** Ends the launches, and returns when the GPUs' memory is free. */
  void close() {
    closing = true;
    wake();
    ended.join();
  }

  private void run() {
    boolean failed = false;
    try {
      dispatch();
    } catch (RuntimeException | Error e) {
      failed = true;
      offload.giveUp(e);
    } finally {
      end(failed);
    }
  }

  private void end(boolean failed) {
    try {
      stations.stream().filter(each -> each.open).forEach(each -> each.gpu.close(failed));
    } finally {
      backlog.end();
      ended.complete(null);
    }
  }

  /** Polls, since waiting in the driver would keep a core busy and miss the stop signals. */
  private void dispatch() {
    long nap = SHORTEST_NAP_NANOS;
    while (!closing && !offload.hasGivenUp()) {
      boolean collected = collect();
      if (launch() || collected) {
        cores.handOut();
        nap = SHORTEST_NAP_NANOS;
      } else if (isIdle() && backlog.longest().items() == 0) {
        LockSupport.park();
      } else {
        LockSupport.parkNanos(nap);
        nap = Math.min(LONGEST_NAP_NANOS, nap + nap / 4);
      }
    }
  }

  private boolean isIdle() {
    return stations.stream().allMatch(station -> station.flights.isEmpty());
  }

  /** Passes on stop signals, settles the launches that have ended, and returns whether any has. */
  private boolean collect() {
    boolean any = false;
    for (Station station : stations) {
      for (Flight flight : List.copyOf(station.flights)) {
        for (int portion = 0; portion < flight.claims.size(); portion++) {
          if (flight.claims.get(portion).request().run.stopped()) {
            flight.launch.stop(portion);
          }
        }
        Fate[] fates = flight.launch.poll();
        if (fates != null) {
          long now = System.nanoTime();
          station.flights.remove(flight);
          backlog.settle(flight.claims, fates, Math.min(now - flight.began, now - station.lastEnd));
          station.lastEnd = now;
          any = true;
        }
      }
    }
    return any;
  }

  /** Sends waiting items on their way if it is time, and returns whether it did. */
  private boolean launch() {
    boolean stalled = isIdle() && backlog.isStalled(cores);
    Line line = backlog.longest();
    if (line.items() == 0 || (line.items() < fill && !stalled)) {
      return false;
    }
    if (!offload.isWide(line.items()) && line.items() < fill) {
      backlog.withdraw(line.kernel());
      return true;
    }
    if (stations.isEmpty()) {
      findGpus();
      return true;
    }
    Station station = Collections.min(stations, Comparator.comparingInt(s -> s.flights.size()));
    if (station.flights.size() == Gpu.MOST_LAUNCHES) {
      return false;
    }
    return station.open ? start(station, line) : open(station);
  }

  private void findGpus() {
    offload.gpus().forEach(gpu -> stations.add(new Station(gpu)));
    Collections.rotate(stations, NEXT_FAVOURITE.getAndIncrement());
    // With a quarter more items than warps, the warps that finish early find more to do.
    fill = stations.stream().mapToInt(each -> each.gpu.width()).max().orElse(fill) * 5 / 4;
  }

  /**
   * A GPU that cannot be opened, as when another program has it, is left out if there are others.
   */
  private boolean open(Station station) {
    try {
      station.gpu.open();
      station.open = true;
    } catch (GpuException e) {
      stations.remove(station);
      if (stations.isEmpty()) {
        throw e;
      }
      offload.passOver("GPU " + station.gpu.number() + " does not open (" + e.getMessage() + ")");
    }
    return true;
  }

  private boolean start(Station station, Line line) {
    // A long line is cut into equal launches that are each full, enough of them for all GPUs.
    long launches =
        Math.max(
            Math.min(line.items() / fill, (long) Gpu.MOST_LAUNCHES * stations.size()),
            1 + (line.items() - 1) / ((long) MOST_FILLS * fill));
    List<Claim> claims = backlog.take(line.kernel(), 1 + (line.items() - 1) / launches);
    if (claims.isEmpty()) {
      return false;
    }
    Gpu.@Nullable Launch launch =
        station.gpu.start(line.kernel(), claims.stream().map(Claim::portion).toList());
    if (launch == null) {
      Fate[] fates = new Fate[claims.stream().mapToInt(c -> c.portion().slice().count()).sum()];
      Arrays.fill(fates, Fate.NOT_BEGUN);
      backlog.settle(claims, fates, 0);
      return false;
    }
    station.flights.add(new Flight(launch, claims, System.nanoTime()));
    offload.noteLaunch();
    return true;
  }
}
