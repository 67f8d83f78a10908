package org.orthant.internal.qlp.adaptive;

import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.StageLp;

/**
 * How a stage's LP learns from a refutation. The cut alone makes the search end, but it is one
 * plane of many and nested cuts grow shallow. The scenarios behind it bring all their planes at
 * once (Zeng and Zhao, Solving Two-Stage Robust Optimization Problems Using a Column-and-Constraint
 * Generation Method), and they serve the stage's other nodes too.
 */
final class TreeGrowth {
  /** Beyond this many rows, and twice those it began with, a tree sheds its idle scenarios. */
  private static final int ROOT_ROWS = 4000;

  private static final int INNER_ROWS = 1500;

  /** A tree of this many rows grows no further. */
  private static final int MOST_ROWS = 100_000;

  private static final int MOST_PATTERNS = 2048;
  private static final int MOST_SCENARIOS = 128;

  private TreeGrowth() {}

  /** Returns the LP, which was solved last for the refuted move, or a smaller one in its place. */
  static StageLp learn(StagedProgram game, StageLp lp, Cut cut) {
    StageLp grown = lp;
    int limit = lp.tree().root().stage() == 0 ? ROOT_ROWS : INNER_ROWS;
    if (lp.treeRows() > Math.max(limit, 2 * lp.settledRows())) {
      grown = lp.pruned();
    }
    if (grown.treeRows() < MOST_ROWS) {
      List<BitSet> fresh =
          Pattern.cover(cut.witness().unfold(game, MOST_PATTERNS), grown.tree().scenarios());
      grown.add(fresh.subList(0, Math.min(fresh.size(), MOST_SCENARIOS)));
    }
    grown.add(cut);
    return grown;
  }
}
