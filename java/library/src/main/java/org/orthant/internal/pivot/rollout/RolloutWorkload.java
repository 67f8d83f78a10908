package org.orthant.internal.pivot.rollout;

import java.util.List;
import java.util.Objects;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.device.Workload;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.FirstSolve;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.run.Run;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;

/** Random rollouts on a seeded LP, by which {@code orthant doctor} compares a GPU with the CPU. */
public final class RolloutWorkload {
  private static final int MOST_PIVOTS = 60;

  private RolloutWorkload() {}

  public static Workload of(Run run) {
    return new Workload("rollouts", "rollouts", (kernels, count) -> prepare(run, kernels, count));
  }

  private static Workload.Job prepare(Run run, Kernels kernels, int count) {
    Moves moves = Moves.of(RandomLps.uniform(101, 103, 0), Variant.PRIMAL);
    LabelOptions options = LabelOptions.defaults();
    Job job = new Job(moves, moves.slackBasis(), options, run, kernels, new Effort());
    List<Move> path = new FirstSolve(job.atStart(), run, job.effort()).phaseTwo(job.ties());
    Move first = Objects.requireNonNull(path).get(0);
    RootTableau root = RootTableau.upload(job.atStart(), MOST_PIVOTS, job).orElse(null);
    run.throwIfStopped();
    RandomRollouts rollouts =
        new RandomRollouts(Objects.requireNonNull(root), count, false, List.of(), MOST_PIVOTS, 0);
    for (int item = 0; item < count; item++) {
      rollouts.set(item, first, item);
    }
    return () -> {
      rollouts.launch(job);
      run.throwIfStopped();
      int[] lengths = new int[count];
      double[] gains = new double[count];
      for (int item = 0; item < count; item++) {
        lengths[item] = rollouts.length(item);
        gains[item] = rollouts.weightedGain(item);
      }
      return new Object[] {lengths, gains};
    };
  }
}
