package org.orthant.internal.pivot;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.Pivot;
import org.orthant.label.PivotState;
import org.orthant.run.LimitException;

/**
 * The steps of a user's rule, each with what the {@link Expert} says about its state. The expert
 * goes from the end backwards, so that it knows a good path from the next state, and gives each
 * state an equal share of what is left of the limits.
 */
final class ReviewedSteps extends AbstractList<Label.Step> {
  private final List<Label.Step> own;

  /** Null for a state that the time did not reach. */
  private final List<Expert.@Nullable Advice> advice;

  private record Reviewed(Label.Step advised, Pivot chosen) implements Label.Step {
    @Override
    public PivotState state() {
      return advised.state();
    }

    @Override
    public List<Pivot> optimal() {
      return advised.optimal();
    }

    @Override
    public boolean complete() {
      return advised.complete();
    }

    @Override
    public int[] candidateLower() {
      return advised.candidateLower();
    }

    @Override
    public int[] candidateUpper() {
      return advised.candidateUpper();
    }
  }

  ReviewedSteps(Job job, Expert expert, List<Move> path, List<Label.Step> own) {
    this.own = own;
    advice = new ArrayList<>(Collections.nCopies(path.size(), null));
    expert.remember(job.start(), path);
    long pivotsLeft = job.options().pivotLimit().orElse(Long.MAX_VALUE);
    for (int t = path.size() - 1; t >= 0 && !job.run().stopped(); t--) {
      byte[] states = Move.after(job.start(), path.subList(0, t));
      LabelOptions share = job.options().withPivotLimit(Math.max(0, pivotsLeft) / (t + 1));
      Effort effort = new Effort();
      try (Run part = job.run().child(job.run().options(), job.run().secondsLeft() / (t + 1))) {
        advice.set(t, expert.ask(states, share, part, effort));
      } catch (LimitException e) {
        job.run().warn("no optimal pivots for step " + t + ": " + e.getMessage());
      }
      pivotsLeft -= effort.pivots();
      job.effort().addPivots(effort.pivots());
      job.effort().addRollouts(effort.rollouts(), effort.gpuRollouts());
      job.effort().addKernelNanos(Math.round(effort.kernelSeconds() * 1e9));
    }
  }

  @Override
  public int size() {
    return own.size();
  }

  @Override
  public Label.Step get(int t) {
    Label.Step step = own.get(t);
    Expert.Advice known = advice.get(t);
    Label.Step advised = known == null ? step : known.step();
    // A pivot that only just tied may be no candidate after a fresh factorisation.
    return advised.state().candidates().contains(step.chosen())
        ? new Reviewed(advised, step.chosen())
        : step;
  }
}
