package org.orthant.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One process, run to its end or to a time limit.
 *
 * @param failed whether it ended by itself with no answer, so that its time means nothing
 * @param cpuSeconds the time of all its threads, as last seen while it ran
 * @param mebibytes its peak resident memory, as last seen while it ran
 */
record Outcome(
    boolean finished,
    boolean failed,
    double seconds,
    double cpuSeconds,
    double mebibytes,
    String output) {
  private static final long POLL_MILLISECONDS = 20;
  private static final String NUMBER = "(-?[0-9.]+(?:[eE][-+]?[0-9]+)?)";

  /** Exit codes of an answer: 10 and 20 are those of SAT and QBF solvers. */
  private static final List<Integer> ANSWERS = List.of(0, 10, 20);

  /** Runs a command in a folder. */
  static Outcome of(List<String> command, String input, Path folder, double limit) {
    try {
      Path log = folder.resolve("output.txt");
      Path keys = Files.writeString(folder.resolve("input.txt"), input);
      long start = System.nanoTime();
      Process process =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectInput(keys.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      double peak = 0;
      Duration cpu = Duration.ZERO;
      while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, peakMemory(process));
        cpu = process.info().totalCpuDuration().orElse(cpu);
        if ((System.nanoTime() - start) * 1e-9 > limit) {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          process.destroyForcibly();
        }
      }
      double seconds = (System.nanoTime() - start) * 1e-9;
      boolean finished = ANSWERS.contains(process.exitValue());
      String output = Files.readString(log, StandardCharsets.ISO_8859_1);
      return new Outcome(
          finished, !finished && seconds < limit, seconds, cpu.toNanos() * 1e-9, peak, output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns both runs, one after the other, as one. */
  Outcome then(Outcome next) {
    return new Outcome(
        finished && next.finished,
        failed || next.failed,
        seconds + next.seconds,
        cpuSeconds + next.cpuSeconds,
        Math.max(mebibytes, next.mebibytes),
        "");
  }

  /** Returns this run without its answer, for a comparison between different models. */
  Outcome unanswered() {
    return new Outcome(finished, failed, seconds, cpuSeconds, mebibytes, "");
  }

  /** Returns this run as a failure if it ended without printing a text. */
  Outcome requiring(String text) {
    boolean lacking = finished && !output.contains(text);
    return new Outcome(finished, failed || lacking, seconds, cpuSeconds, mebibytes, output);
  }

  /** Returns the first number under a key of the JSON that was printed, or NaN. */
  double figure(String key) {
    return numberAfter(output, "\"" + key + "\":");
  }

  /** Returns the time without start-up and reading. */
  double solveSeconds() {
    return finished ? figure("seconds") : seconds;
  }

  /** Returns the size of the optimum that was printed, or NaN. In MPS a maximum is negated. */
  double optimum() {
    return Math.abs(
        numberAfter(
            output, "(?:\"objective\":|optimum |Optimal objective |Objective value: +|RESULT: )"));
  }

  private static double peakMemory(Process process) {
    try {
      String status = Files.readString(Path.of("/proc", String.valueOf(process.pid()), "status"));
      return status.contains("VmHWM") ? numberAfter(status, "VmHWM:\\s+") / 1024 : 0;
    } catch (IOException justEnded) {
      return 0;
    }
  }

  private static double numberAfter(String text, String label) {
    Matcher matcher = Pattern.compile(label + NUMBER).matcher(text);
    return matcher.find() ? Double.parseDouble(matcher.group(1)) : Double.NaN;
  }
}
