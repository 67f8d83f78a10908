package org.orthant.cli.label;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The last line of a terminal during a run of many models: the count, the rate and the time left.
 */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 24;
  private static final long PERIOD_MILLIS = 200;
  private static final String ERASE = "\r\033[K";

  private final PrintWriter err;
  private final int total;
  private final int before;
  private final long began = System.nanoTime();
  private final AtomicInteger done = new AtomicInteger();
  private final Timer timer = new Timer("orthant-progress", true);
  private boolean drawn;
  private boolean closed;

  /** Starts at the {@code before} models that an earlier run finished. */
  ProgressBar(PrintWriter err, int before, int total, boolean shown) {
    this.err = err;
    this.total = total;
    this.before = before;
    if (shown) {
      TimerTask redraw =
          new TimerTask() {
            @Override
            public void run() {
              draw();
            }
          };
      timer.schedule(redraw, PERIOD_MILLIS, PERIOD_MILLIS);
    }
  }

  /** Java's console looks at standard input and output only, and results are often redirected. */
  static boolean errorsGoToTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return (device.startsWith("/dev/pts/") || device.startsWith("/dev/tty"))
          && !"dumb".equals(System.getenv("TERM"));
    } catch (IOException e) {
      return false;
    }
  }

  void advance() {
    done.incrementAndGet();
  }

  /** Prints a line above the bar. */
  synchronized void println(PrintWriter stream, String line) {
    erase();
    stream.println(line);
  }

  double seconds() {
    return (System.nanoTime() - began) * 1e-9;
  }

  public static String line(int before, int done, int total, double seconds) {
    int filled = (int) ((long) WIDTH * (before + done) / total);
    return String.format(
        Locale.ROOT,
        "[%s%s] %d/%d  %.1f models/s  %s left",
        "#".repeat(filled),
        ".".repeat(WIDTH - filled),
        before + done,
        total,
        done / seconds,
        done == 0 ? "?" : clock(Math.round(seconds / done * (total - before - done))));
  }

  @Override
  public synchronized void close() {
    timer.cancel();
    closed = true;
    erase();
  }

  private static String clock(long seconds) {
    return String.format(
        Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  private synchronized void draw() {
    if (!closed) {
      err.print(ERASE + line(before, done.get(), total, seconds()));
      err.flush();
      drawn = true;
    }
  }

  private void erase() {
    if (drawn) {
      err.print(ERASE);
      err.flush();
      drawn = false;
    }
  }
}
