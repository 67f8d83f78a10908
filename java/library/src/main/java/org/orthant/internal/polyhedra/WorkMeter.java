package org.orthant.internal.polyhedra;

import org.orthant.internal.run.Run;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * The meter of one computation on one thread. It counts work in units of about one machine
 * multiplication, so that methods can take turns reproducibly, and it throws {@link LimitException}
 * at a limit or on cancellation.
 */
public final class WorkMeter {
  private static final long POLL_INTERVAL = 20_000;

  /** A node with its table entries and its share of the polynomials, in bytes and in work. */
  private static final int NODE_COST = 300;

  /** The bytes of one entry of a list or set that is kept with a node. */
  private static final int ENTRY_BYTES = 50;

  private final Runnable poll;
  private final long nodeLimit;
  private final long memoryLimit;
  private long work;
  private long nextPoll;
  private long nodes;
  private long held;
  private long bytes;
  private long lpSolves;

  private WorkMeter(Options options, Runnable poll) {
    this.poll = poll;
    this.nodeLimit = options.sizeLimit();
    this.memoryLimit = Math.min(options.memoryLimit(), Runtime.getRuntime().maxMemory() / 2);
  }

  /** Meters a part of a running call. */
  public static WorkMeter of(Run run) {
    return new WorkMeter(run.options(), run::throwIfStopped);
  }

  /** Meters one operation that starts now. This is much lighter than starting a {@link Run}. */
  public static WorkMeter of(Options options) {
    long start = System.nanoTime();
    double seconds =
        options
            .timeLimit()
            .map(limit -> limit.toSeconds() + limit.toNanosPart() * 1e-9)
            .orElse(Double.POSITIVE_INFINITY);
    return new WorkMeter(
        options,
        () -> {
          if (Thread.currentThread().isInterrupted() || options.cancellation().getAsBoolean()) {
            throw new LimitException("cancelled");
          }
          if ((System.nanoTime() - start) * 1e-9 >= seconds) {
            throw new LimitException("the time limit came first");
          }
        });
  }

  public void spend(long units) {
    work += units;
    if (work >= nextPoll) {
      nextPoll = work + POLL_INTERVAL;
      poll.run();
    }
  }

  /** Counts a node or a case that is held in memory. */
  public void countNode() {
    nodes++;
    if (++held > nodeLimit) {
      throw new LimitException(
          "the diagram needs more than " + nodeLimit + " nodes; raise the size limit");
    }
    countHeld(NODE_COST / ENTRY_BYTES);
    spend(NODE_COST);
  }

  /** Counts entries that are kept with a node. */
  public void countHeld(long entries) {
    bytes += entries * ENTRY_BYTES;
    if (bytes > memoryLimit) {
      throw new LimitException(
          "the diagram outgrew the memory limit of %d MiB at %d nodes"
              .formatted(memoryLimit >> 20, held));
    }
  }

  /** Where the count of held nodes stood at some moment. */
  public record Mark(long nodes, long bytes) {}

  public Mark mark() {
    return new Mark(held, bytes);
  }

  /** Forgets the nodes counted since a mark, whose tables are no longer held. */
  public void release(Mark mark) {
    held = mark.nodes();
    bytes = mark.bytes();
  }

  void countLpSolve() {
    lpSolves++;
  }

  public long work() {
    return work;
  }

  /** Adds the nodes and LPs since the last report to a run's counts. */
  public void reportTo(Run run) {
    run.countNodes(nodes);
    run.countLpSolves(lpSolves);
    nodes = 0;
    lpSolves = 0;
  }
}
