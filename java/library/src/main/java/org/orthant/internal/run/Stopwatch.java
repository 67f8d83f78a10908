package org.orthant.internal.run;

/** The clock of a run, which stands while the run waits for others. One thread may pause it. */
final class Stopwatch {
  private record Mark(long reading, long nanoTime, boolean running) {}

  private volatile Mark mark = new Mark(0, System.nanoTime(), true);

  long nanos() {
    Mark last = mark;
    return last.reading + (last.running ? System.nanoTime() - last.nanoTime : 0);
  }

  void pause() {
    mark = new Mark(nanos(), System.nanoTime(), false);
  }

  /** Goes on, and counts up to {@code charged} nanoseconds of the pause. */
  void resume(long charged) {
    Mark paused = mark;
    long now = System.nanoTime();
    mark = new Mark(paused.reading + Math.min(charged, now - paused.nanoTime), now, true);
  }
}
