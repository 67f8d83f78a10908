package org.orthant.internal.qlp.dynamic.play;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.format.stored.StoredStrategy;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.value.Anchor;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Pool;
import org.orthant.internal.qlp.dynamic.value.UpperLp;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Plays each stage by one small LP against the upper picture of what follows. So its size grows
 * with the stages and the points, and not with the scenarios. It makes the most of a mild
 * adversary, because the LP starts from the state that has really come about.
 *
 * <p>Each LP starts afresh, so equal histories get equal moves. The pictures may come from a
 * damaged file, so each play is checked against the model and against the promised cost.
 *
 * @param firstMove the values of the first block, if that is ours
 * @param worstCase the cost that no play exceeds
 * @param nominal whether the state ends with the allowance, and heights are nominal costs
 */
public record StateStrategy(
    MoveGrid grid, UpperPictures pictures, double[] firstMove, double worstCase, boolean nominal)
    implements StoredStrategy {
  /** The share of the worst case by which rounding may make a play exceed it. */
  private static final double OVERRUN = 1e-7;

  /** A move that overspends by no more than this many steps is taken to be rounded. */
  private static final double OVERSPENT = 1e-8;

  /** A state, and the most that the anchors have promised for the rest of the game from there. */
  private record Standing(double[] state, double promise) {}

  /** A weighted sum of states, and of the moves that the adversary makes from them. */
  private static final class Blend {
    double weight;
    double promise;
    final double[] state;
    final double[] move;

    Blend(StageForm stage) {
      state = new double[stage.stateSize()];
      move = new double[stage.blockSize()];
    }
  }

  @Override
  public Model model() {
    return grid.form().model();
  }

  @Override
  public Map<String, Object> document() {
    return StateStrategyFile.write(this);
  }

  @Override
  public double[] play(double... universalMoves) {
    double[] point = UniversalMoves.place(model(), universalMoves);
    play(point, (stage, state) -> Arrays.copyOfRange(point, stage.start(), stage.moveStart()));
    return point;
  }

  /** Plays to the end against an adversary who answers each state with his next block. */
  public double[] playAgainst(UnaryOperator<double[]> adversary) {
    double[] point = new double[model().columns().count()];
    play(point, (stage, state) -> adversary.apply(state));
    return point;
  }

  private void play(double[] point, BiFunction<StageForm, double[], double[]> adversary) {
    try (Run run = Run.start(Options.defaults())) {
      play(point, adversary, new Meter(run));
    }
  }

  /** Fills in the first columns of a play, as many as the point has. */
  private void play(
      double[] point, BiFunction<StageForm, double[], double[]> adversary, Meter meter) {
    System.arraycopy(firstMove, 0, point, 0, firstMove.length);
    requireRows(0, point);
    double[] opening = firstMove;
    if (nominal) {
      opening = new double[firstMove.length + 1];
      opening[0] = worstCase;
      System.arraycopy(firstMove, 0, opening, 1, firstMove.length);
    }
    Map<List<Long>, Standing> states =
        Map.of(
            List.of(),
            new Standing(stage(0).nextState(opening), worstCase - stage(0).costAt(opening)));
    Rounding rounding = new Rounding(grid);
    List<StageForm> stages = grid.form().stages();
    for (int t = 1; t < stages.size() && stages.get(t).end() <= point.length; t++) {
      StageForm stage = stage(t);
      double[] block = adversary.apply(stage, states.values().iterator().next().state());
      System.arraycopy(block, 0, point, stage.start(), block.length);
      states = answer(t, blend(t, stage, rounding.next(t, block), states), point, meter);
      requireRows(t, point);
    }
    if (point.length == model().columns().count()) {
      requireCost(point);
    }
  }

  private StageForm stage(int t) {
    StageForm stage = grid.form().stages().get(t);
    return nominal ? stage.withAllowance() : stage;
  }

  /**
   * The cost-to-go is convex, so all strands that reach one position can be played as their mean.
   */
  private Map<List<Long>, Blend> blend(
      int t, StageForm stage, List<Rounding.Strand> strands, Map<List<Long>, Standing> states) {
    Map<List<Long>, Blend> blends = new LinkedHashMap<>();
    double total = 0;
    for (Rounding.Strand strand : strands) {
      Standing before = states.get(strand.before());
      if (before != null
          && strand.after() != null
          && pictures.levels().get(t).containsKey(strand.after())) {
        Blend blend = blends.computeIfAbsent(strand.after(), spent -> new Blend(stage));
        blend.weight += strand.weight();
        total += strand.weight();
        add(blend.state, strand.weight(), before.state());
        blend.promise += strand.weight() * before.promise();
        add(blend.move, strand.weight(), strand.move());
      }
    }
    if (total < 1 - OVERSPENT) {
      throw new InputException(
          "the move from %s on is not legal: the adversary could no longer keep its rows"
              .formatted(model().columns().name(stage.start())));
    }
    for (Blend blend : blends.values()) {
      Arrays.setAll(blend.state, k -> blend.state[k] / blend.weight);
      Arrays.setAll(blend.move, k -> blend.move[k] / blend.weight);
      blend.promise /= blend.weight;
      blend.weight /= total;
    }
    return blends;
  }

  /**
   * Writes the stage's move into the point, and returns the state in each position. That state is
   * taken from the anchors and not from the move, so that rounding cannot drift out of their hull.
   */
  private Map<List<Long>, Standing> answer(
      int t, Map<List<Long>, Blend> blends, double[] point, Meter meter) {
    StageForm stage = stage(t);
    Map<List<Long>, Standing> states = new LinkedHashMap<>();
    double[] mean = new double[stage.variables()];
    for (Map.Entry<List<Long>, Pool<Anchor>> position : pictures.levels().get(t).entrySet()) {
      Blend blend = blends.get(position.getKey());
      if (blend != null) {
        UpperLp lp = solve(stage, position.getValue(), blend, meter);
        add(mean, blend.weight, lp.point());
        double[] state = new double[stage.nextSize()];
        double promise = 0;
        for (UpperLp.Share share : lp.shares()) {
          add(state, share.weight(), share.anchor().coordinates());
          promise += share.weight() * share.anchor().height();
        }
        states.put(position.getKey(), new Standing(state, promise));
      }
    }
    for (int v = stage.inputs(); v < mean.length; v++) {
      point[stage.moveStart() + v - stage.inputs()] =
          Math.max(stage.lower()[v], Math.min(stage.upper()[v], mean[v]));
    }
    return states;
  }

  /** An allowance is a difference of costs, and rounding may have left it a little short. */
  private UpperLp solve(StageForm stage, Pool<Anchor> anchors, Blend blend, Meter meter) {
    UpperLp lp = new UpperLp(stage, anchors);
    // Nominal heights promise nothing for other moves. There the allowance keeps the worst case.
    double known =
        nominal
            ? Double.POSITIVE_INFINITY
            : blend.promise
                + OVERRUN / 2 / pictures.levels().size() * Math.max(1, Math.abs(worstCase));
    for (double share = OVERRUN / 1000; ; share *= 10) {
      if (lp.solveWithin(blend.state, blend.move, known, meter) < Double.POSITIVE_INFINITY) {
        return lp;
      }
      if (!nominal || share > OVERRUN / 2) {
        throw broken("has no answer to " + model().columns().name(stage.start()));
      }
      blend.state[blend.state.length - 1] += share * Math.max(1, Math.abs(worstCase));
    }
  }

  private static void add(double[] sum, double weight, double[] term) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += weight * term[k];
    }
  }

  private void requireRows(int t, double[] point) {
    Recheck recheck = Recheck.usual(model());
    StageForm stage = grid.form().stages().get(t);
    for (int j = stage.moveStart(); j < stage.end(); j++) {
      if (!recheck.columnHolds(j, point[j])) {
        throw broken("gives " + model().columns().name(j) + " a value that it cannot take");
      }
    }
    for (StageForm.StageRow row : stage.rows()) {
      if (!recheck.rowHolds(model().rows(), row.row(), point)) {
        throw broken("misses row " + model().rows().name(row.row()));
      }
    }
  }

  private void requireCost(double[] point) {
    double cost = 0;
    double size = 1;
    for (int j = 0; j < point.length; j++) {
      double term = model().sense().sign() * model().columns().cost().get(j) * point[j];
      cost += term;
      size += Math.abs(term);
    }
    if (cost > worstCase + OVERRUN * size) {
      throw broken("does worse than the objective that it promises");
    }
  }

  private static InputException broken(String fault) {
    return new InputException(
        "the strategy " + fault + " in this play; if it was read from a file, that is damaged");
  }
}
