package org.orthant.internal.elimination;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Workers;
import org.orthant.run.LimitException;

/**
 * Runs methods that give the same answer until one has it: side by side if there are threads
 * enough, and else in turns of growing length. One that meets a limit on size drops out.
 */
final class FirstToFinish {

  private final List<Function<Run, Constraints>> methods;
  private final Run run;
  private final AtomicReference<Constraints> answer = new AtomicReference<>();
  private final @Nullable LimitException[] limits;

  private FirstToFinish(List<Function<Run, Constraints>> methods, Run run) {
    this.methods = methods;
    this.run = run;
    limits = new LimitException[methods.size()];
  }

  static Constraints first(List<Function<Run, Constraints>> methods, Run run) {
    FirstToFinish attempts = new FirstToFinish(methods, run);
    int threads = run.options().threads();
    double seconds =
        threads >= methods.size() ? Double.POSITIVE_INFINITY : EliminationTuning.FIRST_TURN_SECONDS;
    for (; ; seconds *= EliminationTuning.TURN_GROWTH) {
      double turn = seconds;
      try (Run round = run.child()) {
        Workers.forEach(threads, methods.size(), (worker, k) -> attempts.attempt(k, round, turn));
      }
      Constraints found = attempts.answer.get();
      if (found != null) {
        return found;
      }
      run.throwIfStopped();
      attempts.throwIfAllOut();
    }
  }

  private void attempt(int method, Run round, double seconds) {
    if (limits[method] != null || round.stopped()) {
      return;
    }
    try (Run part = round.child(run.options(), seconds)) {
      try {
        answer.set(methods.get(method).apply(part));
      } catch (LimitException limit) {
        limits[method] = part.stopped() ? null : limit;
        return;
      } catch (RuntimeException | Error fault) {
        round.stop();
        throw fault;
      }
      round.stop();
    }
  }

  private void throwIfAllOut() {
    LimitException last = limits[limits.length - 1];
    if (last != null && Arrays.stream(limits).allMatch(Objects::nonNull)) {
      throw last;
    }
  }
}
