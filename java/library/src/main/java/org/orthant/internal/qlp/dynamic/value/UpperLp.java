package org.orthant.internal.qlp.dynamic.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.dynamic.form.LinearForm;
import org.orthant.internal.qlp.dynamic.form.StageForm;

/**
 * A stage's LP with the anchors of the next position in place of the future: the next state must be
 * a mixture of points plus rays, and costs the same sum of their heights. Its value bounds the
 * cost-to-go from above, and its move achieves that bound. Where no such move exists the value is
 * infinite; no penalty is guessed.
 *
 * <p>The columns are the stage's variables and slots for anchors. The rows are the stage's, one for
 * each coordinate of the next state, and one that adds up the weights of the points.
 */
public final class UpperLp {
  private final StageForm stage;
  private final Pool<Anchor> pool;
  private final SlotLp lp;
  private final @Nullable Anchor[] slots;
  private final int firstLink;
  private final int weightRow;
  private final double[] direction;
  private int turn;

  /**
   * What the weights of the points add up to in the LP. It is about the size of their coordinates,
   * so that the tolerance on a weight is one on the state. It is set when the first point is
   * loaded.
   */
  private double mass = 1;

  private boolean massFixed;

  /** One term of a mixture. */
  public record Share(Anchor anchor, double weight) {}

  /** Makes the LP of a stage whose next state the given anchors price. */
  public UpperLp(StageForm stage, Pool<Anchor> pool) {
    this.stage = stage;
    this.pool = pool;
    slots = new Anchor[2 * stage.nextSize() + 4];
    firstLink = stage.rows().size();
    weightRow = firstLink + stage.nextSize();
    direction = new double[stage.nextSize() + 2];
    lp = ofStage(stage, 1, slots.length);
    lp.setBounds(lp.columns + weightRow, 1, 1);
    lp.dictionary.reset();
  }

  /** Returns the LP of a stage that passes its state on unchanged, which evaluates the picture. */
  public static UpperLp ofHull(int dimension, Pool<Anchor> pool) {
    List<StageForm.Coordinate> same = new ArrayList<>();
    for (int k = 0; k < dimension; k++) {
      same.add(new StageForm.Coordinate(k, 1, new LinearForm(new int[] {k}, new double[] {1})));
    }
    double[] zeros = new double[dimension];
    UpperLp hull =
        new UpperLp(new StageForm(0, 0, 0, dimension, zeros, zeros, zeros, List.of(), same), pool);
    hull.lp.leniency = Tolerances.DROPPING;
    return hull;
  }

  /**
   * Returns the LP that follows a direction of the state and not a state. Its finite bounds and
   * sides are all zero, and it ends in rays alone, so its move can be added to any other.
   */
  public static UpperLp ofDirections(Position target) {
    UpperLp cone = new UpperLp(target.stage(), target.anchors());
    for (int v = 0; v < cone.lp.lower.length; v++) {
      cone.lp.lower[v] = Double.isFinite(cone.lp.lower[v]) ? 0 : cone.lp.lower[v];
      cone.lp.upper[v] = Double.isFinite(cone.lp.upper[v]) ? 0 : cone.lp.upper[v];
    }
    return cone;
  }

  /** Returns a stage's variables, rows and next state, with room for more rows and columns. */
  static SlotLp ofStage(StageForm stage, int moreRows, int moreColumns) {
    int count = stage.rows().size();
    SlotLp lp = new SlotLp(count + stage.nextSize() + moreRows, stage.variables() + moreColumns);
    for (int v = 0; v < stage.variables(); v++) {
      lp.costs[v] = stage.costs()[v];
      lp.setBounds(v, stage.lower()[v], stage.upper()[v]);
    }
    for (int i = 0; i < count; i++) {
      StageForm.StageRow row = stage.rows().get(i);
      lp.matrix[i] = row.form().dense(lp.columns);
      lp.setBounds(lp.columns + i, row.lower(), row.upper());
    }
    for (int k = 0; k < stage.nextSize(); k++) {
      lp.matrix[count + k] = stage.next().get(k).form().dense(lp.columns);
    }
    return lp;
  }

  static void setInputs(SlotLp lp, double[] state, double[] reply) {
    for (int v = 0; v < state.length + reply.length; v++) {
      double value = v < state.length ? state[v] : reply[v - state.length];
      lp.setBounds(v, value, value);
    }
  }

  /** Returns the cost of a move that was verified, with its future, or infinity if none was. */
  public double solve(double[] state, double[] reply, Meter meter) {
    setInputs(lp, state, reply);
    // Just outside the hull the cost may rise steeply, so the search must go there and look.
    lp.firstStrictRow = meter.isStrictAtTheHull() ? firstLink : lp.rows;
    for (Meter.Rigour care : meter.attempts(lp)) {
      LpStatus status = price(care, meter);
      if (status == LpStatus.INFEASIBLE) {
        break;
      }
      double value = status == LpStatus.OPTIMAL ? verifiedValue() : Double.POSITIVE_INFINITY;
      if (value < Double.POSITIVE_INFINITY) {
        return value;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Does the same for an LP that is known to have a solution of at most some value. It takes more
   * care until it has found one, and else ends with the best that it has seen.
   */
  public double solveWithin(double[] state, double[] reply, double known, Meter meter) {
    setInputs(lp, state, reply);
    lp.leniency = Tolerances.PLAYING;
    lp.firstStrictRow = lp.rows;
    Meter.Rigour best = null;
    double least = Double.POSITIVE_INFINITY;
    for (Meter.Rigour care : Meter.FROM_SCRATCH) {
      double value = attempt(care, meter);
      if (value <= known && value < Double.POSITIVE_INFINITY) {
        return value;
      }
      // An attempt with wider rows must be clearly better, or it would only gain from their width.
      if (value < least - (best == null ? 0 : (least - known) / 2)) {
        best = care;
        least = value;
      }
    }
    return best == null ? least : attempt(best, meter);
  }

  private double attempt(Meter.Rigour care, Meter meter) {
    return price(care, meter) == LpStatus.OPTIMAL ? verifiedValue() : Double.POSITIVE_INFINITY;
  }

  /** Solves, and loads the anchor that helps most, until none helps. */
  private LpStatus price(Meter.Rigour care, Meter meter) {
    Meter.prepare(lp, care);
    int dimension = stage.nextSize();
    for (int round = 0; round < 100 + 20 * slots.length; round++) {
      LpStatus status = meter.solve(lp, care);
      if (status == LpStatus.FAILED) {
        return status;
      }
      for (int k = 0; k < dimension; k++) {
        direction[k] = -lp.multipliers[firstLink + k];
      }
      direction[dimension] = mass * lp.multipliers[weightRow];
      direction[dimension + 1] = status == LpStatus.OPTIMAL ? -1 : 0;
      Anchor helpful = pool.best(direction, meter);
      if (helpful == null) {
        return status;
      }
      if (isLoaded(helpful)) {
        // The dictionary disagrees with the data. If it is an old one, a fresh one may do better.
        return care == Meter.Rigour.WARM ? LpStatus.FAILED : status;
      }
      load(freeSlot(), helpful);
    }
    return LpStatus.FAILED;
  }

  @SuppressWarnings("ReferenceEquality") // The slots hold the members of the pool themselves.
  private boolean isLoaded(Anchor anchor) {
    for (Anchor loaded : slots) {
      if (loaded == anchor) {
        return true;
      }
    }
    return false;
  }

  private int freeSlot() {
    for (int tried = 0; tried < slots.length; tried++) {
      turn = (turn + 1) % slots.length;
      int column = stage.variables() + turn;
      if (lp.values[column] == 0 && !lp.dictionary.isBasic(column)) {
        break;
      }
    }
    return turn;
  }

  private void load(int slot, Anchor anchor) {
    int column = stage.variables() + slot;
    slots[slot] = anchor;
    if (anchor.isPoint() && !massFixed) {
      fixMass(anchor);
    }
    double unit = anchor.isPoint() ? 1 / mass : 1;
    for (int k = 0; k < stage.nextSize(); k++) {
      lp.matrix[firstLink + k][column] = -unit * anchor.coordinates()[k];
    }
    lp.matrix[weightRow][column] = anchor.weight();
    lp.costs[column] = unit * anchor.height();
    lp.setBounds(column, 0, Double.POSITIVE_INFINITY);
    lp.dictionary.columnChanged(column, firstLink);
  }

  private void fixMass(Anchor first) {
    double largest = 1;
    for (double coordinate : first.coordinates()) {
      largest = Math.max(largest, Math.abs(coordinate));
    }
    for (int v = 0; v < stage.stateSize(); v++) {
      largest = Math.max(largest, Math.abs(lp.lower[v]));
    }
    mass = Math.scalb(1.0, Math.getExponent(largest));
    massFixed = true;
    double total = mass * lp.upper[lp.columns + weightRow];
    lp.setBounds(lp.columns + weightRow, total, total);
  }

  /**
   * Checks the solution on the stage's own rows, and returns its cost, or infinity if it fails. It
   * is first moved into its bounds, and its weights are made to add up exactly. A row that is
   * missed within the tolerance is charged at its dual price, so that no gain comes from missing
   * it.
   */
  private double verifiedValue() {
    lp.snap();
    double[] values = lp.values;
    if (!normaliseWeights()) {
      return Double.POSITIVE_INFINITY;
    }
    double value = stage.costAt(values);
    for (int j = stage.variables(); j < lp.columns; j++) {
      value += lp.costs[j] * values[j];
    }
    for (int i = 0; i < weightRow; i++) {
      LinearForm form =
          i < firstLink ? stage.rows().get(i).form() : stage.next().get(i - firstLink).form();
      double sum = form.at(values);
      double size = form.sizeAt(values);
      for (int j = stage.variables(); i >= firstLink && j < lp.columns; j++) {
        sum += lp.matrix[i][j] * values[j];
        size += Math.abs(lp.matrix[i][j] * values[j]);
      }
      double miss = Math.max(lp.lower[lp.columns + i] - sum, sum - lp.upper[lp.columns + i]);
      if (!(miss <= lp.leniency * Tolerances.loose(size))) {
        return Double.POSITIVE_INFINITY;
      }
      value += miss > 2 * Tolerances.tight(size) ? Math.abs(lp.multipliers[i]) * miss : 0;
    }
    return value;
  }

  private boolean normaliseWeights() {
    double[] isPoint = lp.matrix[weightRow];
    double total = 0;
    for (int j = stage.variables(); j < lp.columns; j++) {
      total += isPoint[j] * lp.values[j];
    }
    double wanted = lp.upper[lp.columns + weightRow];
    for (int j = stage.variables(); j < lp.columns && total > 0; j++) {
      lp.values[j] *= isPoint[j] == 0 ? 1 : wanted / total;
    }
    return total > 0 || wanted == 0;
  }

  /** Returns the values of the stage's variables in the last solve. */
  public double[] point() {
    return Arrays.copyOf(lp.values, stage.variables());
  }

  /** Returns the anchors on which the last solve rests, each with its weight. */
  public List<Share> shares() {
    List<Share> shares = new ArrayList<>();
    for (int slot = 0; slot < slots.length; slot++) {
      Anchor anchor = slots[slot];
      if (anchor != null && lp.values[stage.variables() + slot] > 0) {
        shares.add(
            new Share(anchor, lp.values[stage.variables() + slot] / (anchor.isPoint() ? mass : 1)));
      }
    }
    return shares;
  }
}
