package org.orthant.internal.run;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.run.Progress;

/**
 * One running call: its options, clock, counters and stop signal. Safe to share between threads.
 *
 * <p>The {@link Watchdog} turns the time limit and cancellation into one flag, so {@link #stopped}
 * is cheap enough for inner loops and native code can poll the same signal.
 */
public final class Run implements AutoCloseable {
  private final Options options;
  private final Stopwatch clock;
  private final double deadline;
  private final BooleanSupplier cancelled;
  private final LongAdder nodes;
  private final LongAdder lpSolves;
  private final ProgressHistory history;

  /** The run that gets this one's counts at the end, if they are kept apart until then. */
  private final @Nullable Run creditor;

  private final IntBuffer stopFlag =
      ByteBuffer.allocateDirect(Integer.BYTES).order(ByteOrder.nativeOrder()).asIntBuffer();
  private volatile boolean stopped;

  private Run(Options options) {
    Thread caller = Thread.currentThread();
    this.options = options;
    this.clock = new Stopwatch();
    this.deadline =
        options
            .timeLimit()
            .map(limit -> limit.toSeconds() + limit.toNanosPart() * 1e-9)
            .orElse(Double.POSITIVE_INFINITY);
    this.cancelled = () -> caller.isInterrupted() || options.cancellation().getAsBoolean();
    this.nodes = new LongAdder();
    this.lpSolves = new LongAdder();
    this.history = new ProgressHistory();
    this.creditor = null;
  }

  private Run(Run parent, Options options, double seconds, boolean aside) {
    this.options = options;
    this.clock = parent.clock;
    this.deadline = Math.min(parent.deadline, parent.seconds() + seconds);
    this.cancelled = parent::stopped;
    this.nodes = aside ? new LongAdder() : parent.nodes;
    this.lpSolves = aside ? new LongAdder() : parent.lpSolves;
    this.history = aside ? new ProgressHistory() : parent.history;
    this.creditor = aside ? parent : null;
  }

  /** Starts the clock. */
  public static Run start(Options options) {
    return Watchdog.watch(new Run(options));
  }

  /** Starts a part of this run that can be stopped alone. It shares the clock and the counters. */
  public Run child() {
    return child(options, Double.POSITIVE_INFINITY);
  }

  /** Starts a {@link #child()} with other options, which also stops after {@code seconds}. */
  public Run child(Options childOptions, double seconds) {
    return Watchdog.watch(new Run(this, childOptions, seconds, false));
  }

  /**
   * Starts a {@link #child(Options, double)} for another problem than this run's. Its bounds say
   * nothing of ours, so only its warnings are heard. It counts its own work, which searches that
   * run side by side go by, and hands that on when it is closed.
   */
  public Run aside(Options childOptions, double seconds) {
    Listener warnings =
        new Listener() {
          @Override
          public void warning(String message) {
            warn(message);
          }
        };
    return Watchdog.watch(new Run(this, childOptions.withListener(warnings), seconds, true));
  }

  public Options options() {
    return options;
  }

  /**
   * Returns the chosen method, or refuses it unless it is {@code auto} or one of {@code others}.
   */
  public String method(String what, String... others) {
    String method = options.method();
    if (!method.equals("auto") && !List.of(others).contains(method)) {
      throw new InputException(
          "there is no method '%s' for %s; use auto%s"
              .formatted(method, what, others.length == 0 ? "" : ", " + String.join(", ", others)));
    }
    return method;
  }

  public double seconds() {
    return clock.nanos() * 1e-9;
  }

  /** Stops the clock, of the whole call, while its only thread waits for other calls. */
  public void pauseClock() {
    clock.pause();
  }

  /** Restarts the clock, which counts up to {@code chargedNanos} of the pause. */
  public void resumeClock(long chargedNanos) {
    clock.resume(chargedNanos);
  }

  /** Returns the time to the limit, which is infinite if there is none. */
  public double secondsLeft() {
    return Math.max(0, deadline - seconds());
  }

  public boolean stopped() {
    return stopped;
  }

  /** Throws if the run has stopped, for work that has no partial result. */
  public void throwIfStopped() {
    if (stopped) {
      throw new LimitException(secondsLeft() == 0 ? "the time limit came first" : "cancelled");
    }
  }

  /** Stops this run and, within a few milliseconds, its children. */
  public void stop() {
    stopFlag.put(0, 1);
    stopped = true;
  }

  /** Returns one native int that becomes nonzero when the run stops. */
  public IntBuffer stopFlag() {
    return stopFlag;
  }

  void poll() {
    if (seconds() >= deadline || cancelled.getAsBoolean()) {
      stop();
    }
  }

  public void countNodes(long count) {
    nodes.add(count);
  }

  public void countLpSolves(long count) {
    lpSolves.add(count);
  }

  public long nodes() {
    return nodes.sum();
  }

  public long lpSolves() {
    return lpSolves.sum();
  }

  /** Returns whether two bounds on a minimum agree to the gap. */
  public boolean gapClosed(double upper, double lower) {
    return Double.isFinite(upper) && upper - lower <= options.gap() * Math.max(1, Math.abs(upper));
  }

  /** Tells the listener the bounds so far, in the model's own sense; not finite means none. */
  public void report(double objective, double bound, String source) {
    Progress progress =
        new Progress(
            seconds(), Answer.finite(objective), Answer.finite(bound), nodes(), lpSolves(), source);
    history.add(progress);
    options.listener().progress(progress);
  }

  List<Progress> history() {
    return history.points();
  }

  public void warn(String message) {
    options.listener().warning(message);
  }

  /** Stops the run, and with it every child that is still open. */
  @Override
  public void close() {
    stop();
    Watchdog.forget(this);
    if (creditor != null) {
      creditor.countNodes(nodes.sumThenReset());
      creditor.countLpSolves(lpSolves.sumThenReset());
    }
  }
}
