package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.orthant.internal.device.Screen;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.uncertainty.UnitBox;

/**
 * Guesses which replies will refute the next first move, so that they can be tried first. Each
 * stored cut gives a lower bound on the violation after any reply. The candidates are the replies
 * behind earlier cuts and their neighbours, and those with the largest such bound are chosen.
 */
final class ScenarioOrdering {

  private ScenarioOrdering() {}

  /** Returns corners of the first block, the likeliest first. The point holds the first move. */
  static List<Pattern> against(double[] point, StageLp root, SharedState shared) {
    StagedProgram game = shared.game();
    List<Cut> cuts = root.cuts();
    cuts = cuts.subList(Math.max(0, cuts.size() - TUNING.screeningCuts()), cuts.size());
    List<BitSet> corners = candidates(game, cuts);
    List<Pattern> replies = new ArrayList<>();
    if (corners.isEmpty()) {
      return replies;
    }
    double[] scores = screen(corners, cuts, point, shared);
    BitSet block = game.universals(0, game.moveStart(1));
    while (replies.size() < Math.min(TUNING.likelyReplies(), corners.size())) {
      int best = 0;
      for (int k = 1; k < scores.length; k++) {
        best = scores[k] > scores[best] ? k : best;
      }
      scores[best] = Double.NEGATIVE_INFINITY;
      replies.add(Pattern.of(corners.get(best), block));
    }
    return replies;
  }

  /** With two stages the root holds a cut's own reply in full, so that one cannot refute again. */
  private static List<BitSet> candidates(StagedProgram game, List<Cut> cuts) {
    Set<BitSet> corners = new LinkedHashSet<>();
    for (int k = cuts.size() - 1; k >= 0; k--) {
      corners.add(cuts.get(k).corner());
      for (int v = game.blockStart(1); v < game.moveStart(1); v++) {
        BitSet neighbour = (BitSet) cuts.get(k).corner().clone();
        neighbour.flip(v);
        corners.add(neighbour);
      }
    }
    for (int k = 0; k < cuts.size() && game.lastStage() == 1; k++) {
      corners.remove(cuts.get(k).corner());
    }
    return new ArrayList<>(corners);
  }

  private static double[] screen(
      List<BitSet> corners, List<Cut> cuts, double[] point, SharedState shared) {
    int start = shared.game().blockStart(1);
    int width = shared.game().blockSize(1);
    double[] points = new double[corners.size() * width];
    for (int k = 0; k < points.length; k++) {
      points[k] = corners.get(k / width).get(start + k % width) ? 1 : 0;
    }
    try (Screen screen = shared.kernels().screen(width)) {
      for (Cut cut : cuts) {
        double atZero = cut.row().violation(point) - UnitBox.worst(cut.replySlopes());
        screen.addCut(atZero, cut.replySlopes());
      }
      return screen.apply(corners.size(), points).value();
    }
  }
}
