package org.orthant.internal.pivot.rollout;

import java.util.List;
import java.util.SplittableRandom;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.run.Run;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.Model;
import org.orthant.run.InputException;

/** The paper's random rollouts from the slack basis, without a tree: what the benchmarks time. */
public final class SlackRollouts implements AutoCloseable {
  private final Job job;
  private final List<Move> firstMoves;
  private final RandomRollouts batch;
  private final int count;
  private final SplittableRandom random;

  /** Prepares batches of {@code count} rollouts on the run's device and threads. */
  public SlackRollouts(Model model, int count, Run run) {
    Moves moves = Moves.of(model, Variant.PRIMAL);
    byte[] start = moves.problem.slackBasis();
    Simplex root = new Simplex(moves.problem, start);
    if (!root.isFeasible() || root.isOptimal()) {
      throw new InputException("rollouts need a slack basis that is feasible and not optimal");
    }
    job = new Job(moves, start, LabelOptions.defaults(), run, Kernels.open(run), new Effort());
    firstMoves = Mcts.expand(root, List.of(), false, job);
    int maxPivots = Mcts.maxPivots(moves.problem);
    RootTableau tableau = RootTableau.upload(root, maxPivots, job).orElseThrow();
    batch = new RandomRollouts(tableau, count, false, List.of(), maxPivots, 0);
    random = new SplittableRandom(run.options().seed());
    this.count = count;
  }

  /** Runs one batch of new rollouts, and returns the pivots that they made. */
  public long launch() {
    for (int item = 0; item < count; item++) {
      batch.set(item, firstMoves.get(random.nextInt(firstMoves.size())), random.nextLong());
    }
    long before = job.effort().pivots();
    batch.launch(job);
    return job.effort().pivots() - before;
  }

  @Override
  public void close() {
    job.kernels().close();
  }
}
