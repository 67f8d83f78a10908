package org.orthant.internal.qip.play;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.Engine.Verdict;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Workers;

/**
 * Puts each question to several engines, in rounds of counted work. The rounds are the same on any
 * number of threads, and so is the answer. An engine that answers a hard question gets a larger
 * share of the work on the next.
 */
public final class EnginePortfolio implements AutoCloseable {

  private final List<Entrant> entrants = new ArrayList<>();
  private long totalWork;

  private static final class Entrant {
    final Supplier<Engine> maker;
    final double share;
    final long delay;
    @Nullable Engine engine;

    /** All the work that went into the questions that it answered. */
    double earned;

    boolean posed;
    @Nullable Verdict verdict;

    Entrant(Supplier<Engine> maker, double share, long delay) {
      this.maker = maker;
      this.share = share;
      this.delay = delay;
    }

    boolean isOut() {
      return engine != null && (engine.hasGivenUp() || (posed && engine.passes()));
    }
  }

  private record Question(int level, long[] position, long threshold) {}

  /**
   * Enters an engine, which is made when it first runs.
   *
   * @param share its part of the work at the start, where the favourite has 1
   * @param delay the work that the others may do before it is worth setting up
   */
  public EnginePortfolio enter(Supplier<Engine> maker, double share, long delay) {
    entrants.add(new Entrant(maker, share, delay));
    return this;
  }

  /** Returns the answer, or null if the run stops, the work runs out or every engine gives up. */
  @Nullable Verdict decide(int level, long[] position, long threshold, long work, Run run) {
    Question question = new Question(level, position, threshold);
    for (Entrant entrant : entrants) {
      entrant.posed = false;
      entrant.verdict = null;
    }
    long start = totalWork;
    for (long round = QipTuning.FIRST_ROUND;
        !run.stopped();
        round = Math.min(QipTuning.LONGEST_ROUND, round * 5 / 4)) {
      List<Entrant> field = field();
      if (field.isEmpty() || totalWork - start > work) {
        break;
      }
      runRound(field, question, round, run);
      for (Entrant entrant : field) {
        if (entrant.verdict != null) {
          entrant.earned += (double) (totalWork - start);
          return entrant.verdict;
        }
      }
    }
    return null;
  }

  /** Returns the work that has been handed out so far. */
  long work() {
    return totalWork;
  }

  /** Returns the highest {@link Engine#floor} of any engine. */
  long floor() {
    long floor = Long.MIN_VALUE;
    for (Entrant entrant : entrants) {
      floor = entrant.engine == null ? floor : Math.max(floor, entrant.engine.floor());
    }
    return floor;
  }

  /** Returns whether some engine can go on. */
  boolean isOn() {
    return !field().isEmpty();
  }

  /** Returns the engines that take part in the next round, the leader first. */
  private List<Entrant> field() {
    List<Entrant> able = new ArrayList<>();
    List<Entrant> due = new ArrayList<>();
    for (Entrant entrant : entrants) {
      if (!entrant.isOut()) {
        (entrant.delay <= totalWork ? due : able).add(entrant);
      }
    }
    List<Entrant> field = due.isEmpty() ? able : due;
    field.sort(Comparator.comparingDouble(entrant -> -merit(entrant)));
    return field;
  }

  /** The first shares keep some weight, or one lucky answer would decide all later ones. */
  private double merit(Entrant entrant) {
    return entrant.share * (QipTuning.HEAD_START + QipTuning.LASTING_TRUST * (double) totalWork)
        + entrant.earned;
  }

  private void runRound(List<Entrant> field, Question question, long length, Run run) {
    long[] shares = new long[field.size()];
    for (int k = 0; k < shares.length; k++) {
      shares[k] =
          (long)
              (length * Math.max(QipTuning.LEAST_SHARE, merit(field.get(k)) / merit(field.get(0))));
      totalWork += shares[k];
    }
    if (length >= QipTuning.SHARED_ROUND) {
      Workers.forEach(
          run.options().threads(),
          shares.length,
          (worker, k) -> advance(field.get(k), question, shares[k], run));
    } else {
      for (int k = 0; k < shares.length && (k == 0 || field.get(k - 1).verdict == null); k++) {
        advance(field.get(k), question, shares[k], run);
      }
    }
  }

  private static void advance(Entrant entrant, Question question, long work, Run run) {
    Engine engine = entrant.engine == null ? entrant.maker.get() : entrant.engine;
    entrant.engine = engine;
    if (engine.hasGivenUp()) {
      return;
    }
    if (!entrant.posed) {
      engine.pose(question.level, question.position, question.threshold);
      entrant.posed = true;
    }
    entrant.verdict = engine.advance(work, run);
  }

  /** Frees native memory. The portfolio can still be used. */
  @Override
  public void close() {
    for (Entrant entrant : entrants) {
      if (entrant.engine != null) {
        entrant.engine.close();
      }
    }
  }
}
