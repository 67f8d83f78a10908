package org.orthant.internal.qlp.adaptive;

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

/**
 * Move ordering at the root. Each stored cut bounds the violation after any reply from below, so
 * screening the replies that mattered before, and their neighbours, against the cuts tells which
 * are likeliest to refute the next first move.
 */
final class ScenarioOrdering {
  private static final int COUNT = 4;

  /** Only the latest cuts and their replies take part. */
  private static final int MOST_CUTS = 64;

  private ScenarioOrdering() {}

  /** Returns corners of the first block, the likeliest first. The point holds the first move. */
  static List<Pattern> against(double[] point, StageLp root, SharedState arena) {
    StagedProgram game = arena.game();
    List<Cut> cuts = root.cuts();
    cuts = cuts.subList(Math.max(0, cuts.size() - MOST_CUTS), cuts.size());
    List<BitSet> corners = candidates(game, cuts);
    List<Pattern> suspects = new ArrayList<>();
    if (corners.isEmpty()) {
      return suspects;
    }
    double[] scores = screen(corners, cuts, point, arena);
    BitSet block = game.universals(0, game.moveStart(1));
    while (suspects.size() < Math.min(COUNT, corners.size())) {
      int best = 0;
      for (int k = 1; k < scores.length; k++) {
        best = scores[k] > scores[best] ? k : best;
      }
      scores[best] = Double.NEGATIVE_INFINITY;
      suspects.add(Pattern.of(corners.get(best), block));
    }
    return suspects;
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
      List<BitSet> corners, List<Cut> cuts, double[] point, SharedState arena) {
    int start = arena.game().blockStart(1);
    int width = arena.game().blockSize(1);
    double[] points = new double[corners.size() * width];
    for (int k = 0; k < points.length; k++) {
      points[k] = corners.get(k / width).get(start + k % width) ? 1 : 0;
    }
    try (Screen screen = arena.kernels().screen(width)) {
      for (Cut cut : cuts) {
        double atZero = cut.row().violation(point);
        for (double slope : cut.replySlopes()) {
          atZero -= Math.max(0, slope);
        }
        screen.addCut(atZero, cut.replySlopes());
      }
      return screen.apply(corners.size(), points).value();
    }
  }
}
