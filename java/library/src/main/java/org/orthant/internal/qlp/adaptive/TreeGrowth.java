package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.StageLp;

/**
 * Adds to a stage's LP what a refutation of its move has shown. The Benders cut alone would make
 * the search finite, but it is a single inequality, and cuts derived from cuts grow weak. So the
 * scenarios behind the cut join the LP's tree as well, with all their rows (Zeng and Zhao, Solving
 * Two-Stage Robust Optimization Problems Using a Column-and-Constraint Generation Method). They
 * then serve the stage's other nodes too.
 */
final class TreeGrowth {

  private TreeGrowth() {}

  /** Returns the LP, which was solved last for the refuted move, or a smaller one in its place. */
  static StageLp learn(StagedProgram game, StageLp lp, Cut cut) {
    StageLp grown = lp;
    int limit = lp.tree().root().stage() == 0 ? TUNING.rootRows() : TUNING.innerRows();
    if (lp.treeRows() > Math.max(limit, 2 * lp.settledRows())) {
      grown = lp.pruned();
    }
    if (grown.treeRows() < TUNING.mostTreeRows()) {
      List<BitSet> fresh =
          Pattern.cover(
              cut.witness().unfold(game, TUNING.patternsPerCut()), grown.tree().scenarios());
      grown.add(fresh.subList(0, Math.min(fresh.size(), TUNING.scenariosPerCut())));
    }
    grown.add(cut);
    return grown;
  }
}
