package org.orthant.internal.qlp.policy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Plays a {@link Plan}. A universal value inside its range is a mixture of the two bounds, and is
 * answered by the same mixture of the answers to them. The last move is always the best one left.
 */
public final class QlpStrategy implements Strategy {
  private final Model model;
  private final Layout layout;
  private final Plan plan;
  private final LastMove lastMove;

  private QlpStrategy(Model model, Plan plan) {
    this.model = model;
    this.plan = plan;
    layout = Layout.of(model);
    lastMove = new LastMove(model);
  }

  /** Returns the strategy of a plan for a reduced game. */
  public static QlpStrategy of(Plan plan, Postsolve reduction) {
    return new QlpStrategy(reduction.model(), PlanTranslation.toColumns(plan, reduction));
  }

  /** Reads what {@link #save} wrote for this model. */
  public static QlpStrategy read(Model model, JsonValue document) {
    PlanReader reader = new PlanReader(Layout.of(model), document.get("slopes"));
    return new QlpStrategy(model, reader.read(document.get("nodes"), 0));
  }

  @Override
  public Model model() {
    return model;
  }

  @Override
  public void save(Path file) {
    PlanWriter writer = new PlanWriter();
    StrategyEnvelope.QLP.write(
        file, model, 1, Json.object("nodes", writer.nodes(plan), "slopes", writer.slopes()));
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
    int known = knownColumns(universalMoves);
    double[] point = new double[columns.count()];
    for (int j = 0, k = 0; j < known; j++) {
      if (columns.isUniversal(j)) {
        point[j] = share(j, universalMoves[k++]);
      }
    }
    mix(plan, 1, new BitSet(), point);
    if (forLastMove != null && known >= layout.end(layout.lastStage())) {
      lastMove.complete(point, forLastMove);
    }
    for (int j = 0, k = 0; j < known; j++) {
      double inBounds =
          Math.max(columns.lower().get(j), Math.min(columns.upper().get(j), point[j]));
      point[j] = columns.isUniversal(j) ? universalMoves[k++] : inBounds;
    }
    return Arrays.copyOf(point, known);
  }

  /** Returns the first universal column that has no move, which must begin a block. */
  private int knownColumns(double[] moves) {
    Columns columns = model.columns();
    if (moves.length > columns.universalCount()) {
      throw new InputException(
          "there are %d moves for %d universal variables"
              .formatted(moves.length, columns.universalCount()));
    }
    int column = 0;
    for (int seen = 0; column < columns.count(); column++) {
      if (columns.isUniversal(column) && seen++ == moves.length) {
        break;
      }
    }
    if (column > 0 && column < columns.count() && columns.isUniversal(column - 1)) {
      throw new InputException(
          "the moves end within a block: " + columns.name(column) + " has no value yet");
    }
    return column;
  }

  private double share(int column, double move) {
    double least = model.columns().lower().get(column);
    double most = model.columns().upper().get(column);
    if (!(least <= move && move <= most)) {
      throw new InputException(
          "%s = %s is not a legal move: it must lie from %s to %s"
              .formatted(model.columns().name(column), move, least, most));
    }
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
      add(weight, move.values(), layout.start(move.stage()), layout.start(move.stage()), point);
      mix(move.next(), weight, asked, point);
    } else if (branch instanceof Plan.Affine affine) {
      int start = layout.start(affine.stage());
      add(weight, affine.intercept(), start, start, point);
      for (int j = asked.nextClearBit(0); j < point.length; j = asked.nextClearBit(j + 1)) {
        if (model.columns().isUniversal(j)) {
          add(weight * point[j], affine.slopes()[j], 0, Math.max(start, j), point);
        }
      }
    }
  }

  /**
   * Adds values that begin at column {@code offset} to the existential columns from {@code start}.
   */
  private void add(double weight, double[] values, int offset, int start, double[] point) {
    for (int j = start; j < offset + values.length; j++) {
      if (!model.columns().isUniversal(j)) {
        point[j] += weight * values[j - offset];
      }
    }
  }
}
