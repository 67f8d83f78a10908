package org.orthant.internal.qlp.baseline;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.List;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.ParallelSubtrees;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Bracket;
import org.orthant.internal.qlp.state.Checkpoint;
import org.orthant.run.InputException;

/**
 * Nested Benders decomposition, plain or with alpha-beta cut-offs and move ordering (Lorenz, Opfer
 * and Wolf, Solution Techniques for Quantified Linear Programs and the Links to Gaming). A node
 * proposes a move, every reply is solved in turn, and the worst of them sends back a cut.
 *
 * <p>This class is the root. It shares its replies among threads after the eldest is done, which
 * supplies the others with cuts, bases and alpha.
 */
public final class NestedBenders {
  /** The most stages and universal variables on a branch. */
  private static final int DEEPEST = 1000;

  private static final int LARGEST_BLOCK = 40;

  private final SharedState shared;
  private final StagedProgram game;
  private final Bracket bracket;
  private Subtrees subtrees;

  private record Share(ReplySweep sweep, Subtrees subtrees) {}

  private NestedBenders(SharedState shared, Bracket bracket, boolean pruning) {
    this.shared = shared;
    this.game = shared.game();
    this.bracket = bracket;
    subtrees = new Subtrees(shared, bracket, pruning);
  }

  /** Refuses a game whose scenarios could never all be visited. */
  public static void requireFits(StagedProgram game) {
    boolean fits = game.stages() + game.branchingAfter(0) <= DEEPEST;
    for (int t = 0; t < game.stages(); t++) {
      fits &= game.blockSize(t) <= LARGEST_BLOCK;
    }
    if (!fits) {
      throw new InputException(
          "nested Benders would visit 2^%d scenarios; use --method auto, which does not"
              .formatted(game.branchingAfter(0)));
    }
  }

  public static void solve(
      SharedState shared, Bracket bracket, Checkpoint checkpoint, boolean pruning) {
    NestedBenders benders = new NestedBenders(shared, bracket, pruning);
    try (StageLp root = checkpoint.root()) {
      while (bracket.relax(root, "cuts")) {
        benders.propose(root);
        checkpoint.offer(root, null);
      }
    } finally {
      benders.subtrees.close();
    }
  }

  private void propose(StageLp root) {
    double[] point = new double[game.size()];
    point[StagedProgram.VALUE] = root.value();
    double[] move = root.play(point);
    ReplySweep sweep = sweep(point);
    if (sweep.upper() < bracket.upper()) {
      bracket.offer(sweep.upper(), new Plan.Move(0, move, sweep.plan(game, 1)), "sweep");
    }
    if (!bracket.isClosed() && !subtrees.learn(root, 0, point, sweep)) {
      throw SearchStalled.rounding();
    }
  }

  private ReplySweep sweep(double[] point) {
    Replies order = subtrees.order(1);
    long eldest = game.lastStage() == 1 ? order.favourites().length : 1;
    double beta = bracket.upper();
    ReplySweep sweep =
        subtrees.sweep(1, point.clone(), 0, eldest, point[StagedProgram.VALUE], beta);
    if (sweep.isCutOff()) {
      return sweep;
    }
    double alpha = Math.max(point[StagedProgram.VALUE], sweep.upper());
    long places = order.places() - eldest;
    double worthwhile = Math.scalb(1.0, game.branchingAfter(0) - TUNING.leastShareLog());
    int count =
        (int) Math.max(1, Math.min(worthwhile, (double) Math.min(places, TUNING.mostShares())));
    subtrees.close();
    List<Share> shares =
        ParallelSubtrees.search(
            shared.run().options().threads(),
            count,
            bracket::pulse,
            (k, poll) -> {
              try (Subtrees own = subtrees.copy(poll)) {
                long start = eldest + places * k / count;
                long end = eldest + places * (k + 1) / count;
                ReplySweep part = own.sweep(1, point.clone(), start, end, alpha, beta);

                return new Share(part, own);
              }
            },
            share -> share.sweep().isCutOff());
    for (Share share : shares) {
      sweep.merge(share.sweep());
    }
    subtrees = shares.get(shares.size() - 1).subtrees().copy(bracket::pulse);
    return sweep;
  }
}
