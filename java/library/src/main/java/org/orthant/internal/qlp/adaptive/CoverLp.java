package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qlp.adaptive.BoxVerdict.Open;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.run.Run;

/**
 * Looks for one affine policy that wins a whole box of scenarios. The slopes S are given, so in
 * {@code x = x0 + S u} only the intercept x0 is unknown. A row {@code a x + b u <= c} holds for all
 * open u in [0, 1] exactly if {@code a x0 <= c - sum over u of max(0, a S_u + b_u)}.
 *
 * <p>The LP in x0 is therefore as small as that of one scenario, and from box to box only its sides
 * and bounds change.
 */
final class CoverLp implements AutoCloseable {

  private final StagedProgram game;
  private final int stage;
  private final Slopes slopes;
  private final List<Row> rows;
  private final int firstRow;

  /** The existential variables from the stage's move on, in the order of their columns. */
  private final int[] variables;

  private final int[] columnOf;
  private final HeuristicLp lp;

  CoverLp(StagedProgram game, int stage, Slopes slopes, Run run) {
    this.game = game;
    this.stage = stage;
    this.slopes = slopes;
    rows = game.rowsFrom(stage);
    firstRow = game.rowsFrom(0).size() - rows.size();
    columnOf = new int[game.size()];
    Arrays.fill(columnOf, 1, columnOf.length, -1);
    int[] found = new int[game.size()];
    int count = 0;
    for (int v = game.moveStart(stage); v < game.size(); v++) {
      if (!game.isUniversal(v)) {
        columnOf[v] = ElasticLp.FIRST_COLUMN + count;
        found[count++] = v;
      }
    }
    variables = Arrays.copyOf(found, count);
    List<Row> local = new ArrayList<>();
    for (Row row : rows) {
      local.add(row.renumbered(columnOf, 0));
    }
    lp = new HeuristicLp(local, count, run);
  }

  private CoverLp(CoverLp original) {
    game = original.game;
    stage = original.stage;
    slopes = original.slopes;
    rows = original.rows;
    firstRow = original.firstRow;
    variables = original.variables;
    columnOf = original.columnOf;
    lp = original.lp.copy();
  }

  /** Returns an independent LP in the same state. This one must be closed. */
  CoverLp copy() {
    return new CoverLp(this);
  }

  /**
   * Starts from the basis of one scenario's LP, which has the same rows and columns, if it is not
   * empty.
   */
  void startFrom(byte[] basis) {
    lp.startFrom(basis);
  }

  long work() {
    return lp.work();
  }

  /**
   * Returns the least value that a policy achieves on a box, or infinity if it found none.
   *
   * @param point the history, with zeros for the open variables
   * @param open the universal variables that are not fixed, in this stage and later
   */
  double minimizeValue(double[] point, BitSet open) {
    tighten(point, open);
    return lp.minimizeValue();
  }

  /** Returns whether the last solution keeps every row and bound at a value. */
  boolean achieves(double value, double tolerance) {
    return lp.achieves(value, tolerance);
  }

  /** Returns the policy of the last solution. */
  Plan plan() {
    double[] intercept = new double[game.size() - game.moveStart(stage)];
    for (int k = 0; k < variables.length; k++) {
      intercept[variables[k] - game.moveStart(stage)] = lp.value(ElasticLp.FIRST_COLUMN + k);
    }
    return new Plan.Affine(stage, intercept, slopes.moves());
  }

  /** Fixing a variable frees the rows that feared its other side, and the duals price that. */
  Open branch(BitSet candidates) {
    double[] weights = lp.weights();
    double[] prices = lp.prices();
    Open best = new Open(candidates.nextSetBit(0), false);
    double bestScore = -1;
    for (int u = candidates.nextSetBit(0); u >= 0; u = candidates.nextSetBit(u + 1)) {
      double total = 0;
      double net = 0;
      Row rowSlopes = slopes.rows()[u];
      for (int k = rowSlopes.size() - 1; k >= 0 && rowSlopes.variables()[k] >= firstRow; k--) {
        double push = weights[rowSlopes.variables()[k] - firstRow] * rowSlopes.coefficients()[k];
        total += Math.abs(push);
        net += push;
      }
      Row moves = slopes.moves()[u];
      for (int k = moves.size() - 1; k >= 0 && moves.variables()[k] >= game.moveStart(stage); k--) {
        double push = -prices[columnOf[moves.variables()[k]]] * moves.coefficients()[k];
        total += Math.abs(push);
        net += push;
      }
      double score = total + TUNING.branchBalance() * (total - Math.abs(net)) / 2;
      if (score > bestScore) {
        bestScore = score;
        best = new Open(u, net > 0);
      }
    }
    return best;
  }

  /**
   * Solves the last stage at every corner of a box, in a Gray code, so that each solve starts next
   * door. Returns whether all achieve the point's value; if not, the point is left at the worst.
   *
   * @param box the open variables of the last block; trailing ones stay at their worst
   */
  boolean walk(double[] point, BitSet box, double tolerance) {
    int[] walked = new int[box.cardinality()];
    for (int bit = 0, v = -1; bit < walked.length; bit++) {
      v = box.nextSetBit(v + 1);
      walked[bit] = v;
    }
    tighten(point, game.universals(game.moveEnd(stage), game.size()));
    int worstCorner = -1;
    double worst = Double.NEGATIVE_INFINITY;
    for (int step = 0; step < 1 << walked.length && worst < Double.POSITIVE_INFINITY; step++) {
      int corner = step ^ (step >> 1);
      if (step > 0) {
        int bit = Integer.numberOfTrailingZeros(step);
        lp.shiftSides(((corner >> bit) & 1) == 0 ? 1 : -1, game.columns(), walked[bit], firstRow);
      }
      double value = lp.minimizeValue();
      if (value > worst && !lp.achieves(point[StagedProgram.VALUE], tolerance)) {
        worst = value;
        worstCorner = corner;
      }
    }
    for (int bit = 0; bit < walked.length && worstCorner >= 0; bit++) {
      point[walked[bit]] = (worstCorner >> bit) & 1;
    }
    return worstCorner < 0;
  }

  private void tighten(double[] point, BitSet open) {
    int start = game.moveStart(stage);
    Margins margins = Margins.of(game, slopes, open);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      lp.setSide(i, row.upper() - row.activity(point, 1, start) - margins.rows()[firstRow + i]);
    }
    for (int k = 0; k < variables.length; k++) {
      int v = variables[k];
      lp.setBounds(
          ElasticLp.FIRST_COLUMN + k,
          game.lower(v) + margins.fall()[v],
          game.upper(v) - margins.rise()[v]);
    }
  }

  @Override
  public void close() {
    lp.close();
  }
}
