package org.orthant.cli.common;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.orthant.internal.format.text.AtomicFile;

/**
 * Turns Ctrl-C and SIGTERM into a cancellation. The JVM answers both by running shutdown hooks;
 * ours holds the shutdown back while the command reports what it has and ends the process itself. A
 * command that has nothing to report yet, as while it reads or waits for input, is not waited for.
 */
public final class Interrupt extends Thread {
  /** Time for a command that polls the cancellation to say where it stopped. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

  private static volatile boolean requested;
  private static volatile long allowedNanos = GRACE_NANOS;

  private Interrupt() {}

  public static boolean requested() {
    return requested;
  }

  /** Says that from now on a stopped command has a result to report, which is worth waiting for. */
  public static void awaitResult() {
    allowedNanos = PATIENCE_NANOS;
  }

  public static Thread install() {
    Thread hook = new Interrupt();
    Runtime.getRuntime().addShutdownHook(hook);
    return hook;
  }

  /** Ends the process with this code, whether or not a signal has begun a shutdown. */
  public static void exit(Thread hook, int code) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      Runtime.getRuntime().halt(code);
    }
    System.exit(code);
  }

  @Override
  public void run() {
    requested = true;
    long start = System.nanoTime();
    while (System.nanoTime() - start < allowedNanos) {
      LockSupport.parkNanos(GRACE_NANOS / 10);
    }
    System.err.println("limit: cancelled");
    AtomicFile.discardUnfinished();
    Runtime.getRuntime().halt(Subcommand.LIMIT);
  }
}
