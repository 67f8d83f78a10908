package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;

/**
 * Looks for a bad reply to a first move by iterated local search over the corners of the first
 * universal block. A climb follows the duals from corner to corner, as in {@link CornerAscent}. The
 * next one starts from the worst corner so far, with some of its variables flipped at random.
 */
final class ReplyAscent implements AutoCloseable {
  private static final int MOST_STEPS = 20;

  private final StagedProgram game;
  private final StageLp lp;
  private final Random random = new Random(1);
  private BitSet start;

  /** The least value after a reply, or infinity, and the corner that its duals point to. */
  private record Summit(BitSet corner, double value) {}

  /** Starts from a scenario, which also stands for the later blocks. */
  ReplyAscent(SharedState shared, BitSet scenario) {
    game = shared.game();
    lp = new StageLp(shared, 1, List.of(scenario));
    start = scenario;
  }

  /** Returns a scenario with the worst reply that was found, if that costs more than a value. */
  Optional<BitSet> refute(double[] move, double value) {
    double[] point = new double[game.size()];
    System.arraycopy(move, 0, point, game.moveStart(0), move.length);
    Summit worst = climb(start, point);
    for (int idle = 0;
        idle < patience(worst.value > value) && Double.isFinite(worst.value);
        idle++) {
      Summit next = climb(kicked(worst.corner), point);
      if (next.value > worst.value + StageLp.tolerance(1)) {
        worst = next;
        idle = 0;
      }
    }
    start = (BitSet) start.clone();
    start.clear(0, game.moveStart(1));
    start.or(worst.corner);
    return worst.value > value ? Optional.of(start) : Optional.empty();
  }

  private int patience(boolean refuted) {
    return (refuted ? 1 : 4) * Math.min(TUNING.kicks(), game.blockSize(1));
  }

  private BitSet kicked(BitSet corner) {
    BitSet kicked = (BitSet) corner.clone();
    for (int flips = 1 + random.nextInt(1 + game.blockSize(1) / 3); flips > 0; flips--) {
      kicked.flip(game.blockStart(1) + random.nextInt(game.blockSize(1)));
    }
    return kicked;
  }

  private Summit climb(BitSet from, double[] point) {
    Summit summit = visit(from, point);
    for (int step = 0; step < MOST_STEPS && Double.isFinite(summit.value); step++) {
      Summit next = visit(summit.corner, point);
      if (!(next.value > summit.value + StageLp.tolerance(1))) {
        break;
      }
      summit = next;
    }
    return summit;
  }

  private Summit visit(BitSet corner, double[] point) {
    for (int v = game.blockStart(1); v < game.moveStart(1); v++) {
      point[v] = corner.get(v) ? 1 : 0;
    }
    boolean lost = lp.minimizeValue(point) > StageLp.tolerance(1);
    return new Summit(lp.cut(point).corner(), lost ? Double.POSITIVE_INFINITY : lp.value());
  }

  @Override
  public void close() {
    lp.close();
  }
}
