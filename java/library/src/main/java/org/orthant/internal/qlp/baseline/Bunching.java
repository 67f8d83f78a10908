package org.orthant.internal.qlp.baseline;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.orthant.internal.device.Screen;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.BasisPolicy;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;

/**
 * Avoids solving the last stage's LP at corners where the basis of an earlier corner is still
 * feasible. Stochastic programming calls this bunching. One object serves one history, and the
 * corners come in batches. Bit {@code k} of a corner is the value of variable {@code k} of the last
 * block.
 *
 * <p>Storing a basis costs as much as several LPs. So bases are stored freely only while they save
 * more LPs than that, and otherwise only for a small share of the LPs that are solved.
 */
final class Bunching implements AutoCloseable {

  private final SharedState shared;
  private final int[] open;
  private final Screen stored;
  private final Screen newest;

  /** The corners of this batch and of all later ones. */
  private long left;

  private int bases;
  private double credit = TUNING.basisCost();
  private long[] corners = {};
  private double[] bounds = {};

  /** Prepares for {@code count} corners in all. */
  Bunching(SharedState shared, long count) {
    StagedProgram game = shared.game();
    this.shared = shared;
    this.left = count;
    open =
        IntStream.range(game.blockStart(game.lastStage()), game.moveStart(game.lastStage()))
            .toArray();
    stored = shared.kernels().screen(open.length);
    newest = shared.kernels().screen(open.length);
  }

  /** Starts a batch, and screens it against the bases of earlier ones. */
  void begin(long[] batch) {
    left -= corners.length;
    corners = batch;
    bounds = new double[batch.length];
    Arrays.fill(bounds, Double.POSITIVE_INFINITY);
    if (bases > 0) {
      screen(stored, 0);
    }
    if (bases > TUNING.mostBases()) {
      stored.clear();
      bases = 0;
    }
  }

  /** Returns a value that the batch's corner {@code k} is known to achieve, or infinity. */
  double bound(int k) {
    return bounds[k];
  }

  /** Takes note that the LP was just solved, and was feasible, at corner {@code k}, the point. */
  void learn(int k, StageLp lp, double[] point) {
    credit += TUNING.basisStake();
    if (credit < TUNING.basisCost()
        || left - k < TUNING.fewestBunched()
        || Double.isFinite(bounds[k])) {
      return;
    }
    credit -= TUNING.basisCost();
    BasisPolicy.of(shared.game(), open, point, lp)
        .ifPresent(
            policy -> {
              policy.addTo(stored);
              bases++;
              newest.clear();
              policy.addTo(newest);
              screen(newest, k + 1);
            });
  }

  /** Bounds the corners from {@code first} on that have no bound yet. */
  private void screen(Screen screen, int first) {
    int[] pending = new int[corners.length - first];
    int count = 0;
    for (int k = first; k < corners.length; k++) {
      if (!Double.isFinite(bounds[k])) {
        pending[count++] = k;
      }
    }
    double[] points = new double[count * open.length];
    for (int p = 0; p < count; p++) {
      for (int bit = 0; bit < open.length; bit++) {
        points[p * open.length + bit] = (corners[pending[p]] >> bit) & 1;
      }
    }
    Screen.Verdicts verdicts = screen.apply(count, points);
    for (int p = 0; p < count; p++) {
      if (verdicts.region()[p] >= 0) {
        // The highest cut is at least the value of the region's own policy.
        bounds[pending[p]] = verdicts.value()[p];
        credit++;
      }
    }
  }

  @Override
  public void close() {
    stored.close();
    newest.close();
  }
}
