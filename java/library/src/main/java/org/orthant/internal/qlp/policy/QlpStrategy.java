package org.orthant.internal.qlp.policy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StoredStrategy;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.original.LastMove;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Plays a {@link Plan}. A universal value inside its range is a mixture of the two bounds, and is
 * answered by the same mixture of the answers to them. The last move is always the best one left. A
 * plan may come from a damaged file, so every play is checked against the model.
 */
public final class QlpStrategy implements StoredStrategy {
  /**
   * The share of its terms' sizes by which a row or bound must be missed for play to be refused.
   */
  private static final double REFUSED_MISS = 5e-7;

  /** The share of the cost by which the planned last move must beat the LP's to be preferred. */
  private static final double PLANNED_GAIN = 1e-8;

  private final StagedModel staged;
  private final Model model;
  private final Layout layout;
  private final Plan plan;

  /** Takes a plan that is numbered by the model's columns. */
  public QlpStrategy(StagedModel staged, Plan plan) {
    this.staged = staged;
    this.plan = plan;
    model = staged.model();
    layout = staged.layout();
  }

  /** Returns the strategy of a plan for a presolved game. */
  public static QlpStrategy of(StagedModel staged, Plan plan, Postsolve postsolve) {
    return new QlpStrategy(staged, PlanTranslation.toColumns(plan, postsolve));
  }

  /** Reads what {@link #save} wrote for this model. */
  public static QlpStrategy read(Model model, JsonValue document) {
    StagedModel staged = new StagedModel(model);
    PlanReader reader = new PlanReader(staged.layout(), document.get("slopes"));
    return new QlpStrategy(staged, reader.read(document.get("nodes"), 0));
  }

  public StagedModel staged() {
    return staged;
  }

  public Plan plan() {
    return plan;
  }

  @Override
  public Model model() {
    return model;
  }

  @Override
  public Map<String, Object> document() {
    PlanWriter writer = new PlanWriter();
    List<Object> nodes = DeepStack.call(layout.depth(), () -> writer.nodes(plan));
    Map<String, Object> body = Json.object("nodes", nodes, "slopes", writer.slopes());
    return StrategyEnvelope.QLP.document(model, writer.version(), body);
  }

  @Override
  public double[] play(double... universalMoves) {
    try (Run run = Run.start(Options.defaults())) {
      return play(run, universalMoves);
    }
  }

  /** Plays as part of a run, which may stop the LP of the last move. */
  public double[] play(Run run, double... universalMoves) {
    return play(universalMoves, run);
  }

  /** Plays without the LP for the last move, which keeps an affine plan affine. Others may lose. */
  public double[] playAsPlanned(double[] universalMoves) {
    return play(universalMoves, null);
  }

  private double[] play(double[] universalMoves, @Nullable Run forLastMove) {
    Columns columns = model.columns();
    int known = UniversalMoves.place(model, universalMoves).length;
    double[] mixed = new double[columns.count()];
    for (int j = 0, k = 0; j < known; j++) {
      if (columns.isUniversal(j)) {
        mixed[j] = share(j, universalMoves[k++]);
      }
    }
    DeepStack.call(
        plan instanceof Plan.Affine ? 1 : layout.depth(),
        () -> {
          mix(plan, 1, new BitSet(), mixed);
          return mixed;
        });
    double[] point = new double[mixed.length];
    for (int j = 0, k = 0; j < known; j++) {
      double inBounds = Math.max(staged.bound(j, false), Math.min(staged.bound(j, true), mixed[j]));
      point[j] = columns.isUniversal(j) ? universalMoves[k++] : inBounds;
    }
    if (forLastMove != null) {
      int last = layout.lastStage();
      for (int t = 0; t < last && layout.end(t) <= known; t++) {
        requireBounds(t, mixed, point);
        requireRows(t, point);
      }
      if (layout.end(last) <= known) {
        point = withBestLastMove(point, forLastMove);
        requireRows(last, point);
      }
    }
    return Arrays.copyOf(point, known);
  }

  /** The plan's own last move is kept if the LP's pays a penalty for what rounding left over. */
  private double[] withBestLastMove(double[] planned, Run run) {
    double[] best = planned.clone();
    if (!LastMove.complete(staged, best, run)) {
      return planned;
    }
    double cost = staged.cost(best);
    boolean keep = staged.cost(planned) < cost - PLANNED_GAIN * Math.max(1, Math.abs(cost));
    for (int row : staged.rows(layout.lastStage())) {
      keep =
          keep
              && miss(row, layout.lastStage(), planned)
                  <= staged.tolerance(staged.size(row, planned));
    }
    return keep ? planned : best;
  }

  private void requireBounds(int stage, double[] mixed, double[] point) {
    for (int j = layout.start(stage); j < layout.end(stage); j++) {
      if (!(Math.abs(mixed[j] - point[j]) <= refusedMiss(Math.abs(point[j])))) {
        throw broken("sets " + model.columns().name(j) + " outside its bounds");
      }
    }
  }

  private void requireRows(int stage, double[] point) {
    for (int row : staged.rows(stage)) {
      double miss = miss(row, stage, point);
      if (!(miss <= refusedMiss(staged.size(row, point)))) {
        throw broken("misses row %s by %.3g".formatted(model.rows().name(row), miss));
      }
    }
  }

  private static double refusedMiss(double size) {
    return REFUSED_MISS * (1 + size);
  }

  /** Returns by how much a row of a stage is missed if the later universal moves are the worst. */
  private double miss(int row, int stage, double[] point) {
    int known = layout.end(stage);
    return row == staged.costRow()
        ? 0
        : Math.max(staged.excess(row, 1, point, known), staged.excess(row, -1, point, known));
  }

  private static InputException broken(String fault) {
    return new InputException(
        "the strategy " + fault + " in this play; if it was read from a file, that is damaged");
  }

  private double share(int column, double move) {
    double least = model.columns().lower().get(column);
    double most = model.columns().upper().get(column);
    return least == most ? 0 : (move - least) / (most - least);
  }

  /** Adds a branch's moves to the point. Universal columns with no move yet count as 0. */
  private void mix(Plan branch, double weight, BitSet asked, double[] point) {
    if (weight == 0) {
      return;
    }
    if (branch instanceof Plan.Split split) {
      double share = point[split.variable()];
      asked.set(split.variable());
      mix(split.low(), weight * (1 - share), asked, point);
      mix(split.high(), weight * share, asked, point);
      asked.clear(split.variable());
    } else if (branch instanceof Plan.Move move) {
      add(weight, move.values(), layout.start(move.stage()), point);
      mix(move.next(), weight, asked, point);
    } else if (branch instanceof Plan.Affine affine) {
      int start = layout.start(affine.stage());
      add(weight, affine.intercept(), start, point);
      for (int j = asked.nextClearBit(0); j < point.length; j = asked.nextClearBit(j + 1)) {
        Row slopes = affine.slopes()[j];
        for (int k = slopes.size() - 1; k >= 0 && slopes.variables()[k] >= start; k--) {
          point[slopes.variables()[k]] += weight * point[j] * slopes.coefficients()[k];
        }
      }
    }
  }

  /** Adds values that begin at column {@code start} to the existential columns. */
  private void add(double weight, double[] values, int start, double[] point) {
    for (int j = start; j < start + values.length; j++) {
      if (!model.columns().isUniversal(j)) {
        point[j] += weight * values[j - start];
      }
    }
  }
}
