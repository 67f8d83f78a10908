package org.orthant.internal.qlp;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import org.orthant.internal.qlp.form.Layout;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.original.StagedModel;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.policy.QlpStrategy;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * Picks, among the strategies with the best worst case, one that is cheapest at nominal values
 * (Iancu and Trichakis, Pareto Efficiency in Robust Optimization).
 *
 * <p>A last move is always the best one left, so with two stages only the first is to be chosen. It
 * is the first move of a second game. There the first stage also plays a copy of the last move
 * against the nominal values, that play's cost is the objective, and the worst case is a row.
 */
final class NominalFirstMove {
  /** The share of the worst case by which its row is loosened, since that figure is rounded. */
  private static final double ROUNDING = 1e-12;

  private final StagedModel staged;
  private final Layout layout;
  private final IndexedBuilder builder = new IndexedBuilder("nominal");

  /** How many columns are copied. They stand between the first move and their originals. */
  private final int copied;

  private NominalFirstMove(StagedModel staged) {
    this.staged = staged;
    layout = staged.layout();
    copied = layout.end(1) - layout.end(0);
  }

  /** Replaces the bounds' strategy, or warns that it cannot. The solver takes the second game. */
  static void choose(
      VerifiedBounds bounds,
      Map<String, Double> named,
      Run run,
      BiFunction<Model, Run, Answer> solver) {
    Layout layout = bounds.staged().layout();
    boolean hasChoice = layout.lastStage() > 1 || (layout.lastStage() == 1 && layout.end(0) > 0);
    if (bounds.strategy() == null || bounds.ray() != null || !hasChoice) {
      return;
    }
    if (layout.lastStage() > 1) {
      run.warn(
          "the nominal values are not used: a search over scenarios heeds them only with two stages");
    } else if (run.stopped()
        || !new NominalFirstMove(bounds.staged()).replace(bounds, named, run, solver)) {
      run.warn(
          "the nominal values are not used: "
              + (run.stopped()
                  ? "the run stopped first"
                  : "no first move for them passed the checks"));
    }
  }

  private boolean replace(
      VerifiedBounds bounds,
      Map<String, Double> named,
      Run run,
      BiFunction<Model, Run, Answer> solver) {
    Options quiet =
        Options.defaults()
            .withThreads(run.options().threads())
            .withMemoryLimit(run.options().memoryLimit())
            .withGap(run.options().gap());
    try (Run own = run.aside(quiet, Double.POSITIVE_INFINITY)) {
      Model game = secondGame(UniversalMoves.nominal(staged.model(), named), bounds.upper());
      Answer answer = solver.apply(game, own);

      if (answer.status() != Status.OPTIMAL) {
        return false;
      }
      double[] first = answer.toResult(game, own).strategy().orElseThrow().play();
      Plan plan = new Plan.Move(0, Arrays.copyOf(first, layout.end(0)), Plan.RECOURSE);
      return bounds.offerEqualStrategy(new QlpStrategy(staged, plan));
    } catch (LimitException | InputException beyondReach) {
      return false;
    }
  }

  private Model secondGame(double[] nominal, double worst) {
    builder.setQuantified();
    for (int j = 0; j < layout.end(1); j++) {
      boolean given = layout.universal().get(j);
      addColumn(
          given ? nominal[j] : staged.bound(j, false), given ? nominal[j] : staged.bound(j, true));
      builder.setCost(j, staged.terms(staged.costRow()).coefficientOf(j));
    }
    for (int j = layout.end(0); j < layout.size(); j++) {
      int column = addColumn(staged.bound(j, false), staged.bound(j, true));
      if (layout.universal().get(j)) {
        builder.setUniversal(column);
      }
    }
    for (int row = 0; row <= staged.costRow(); row++) {
      double room = row == staged.costRow() ? worst + ROUNDING * Math.abs(worst) : 0;
      addRow(row, room, j -> j < layout.end(0) ? j : j + copied);
    }
    for (int row : staged.rows(1)) {
      if (row != staged.costRow()) {
        addRow(row, 0, j -> j < layout.end(1) ? j : j + copied);
      }
    }
    return builder.build();
  }

  private int addColumn(double lower, double upper) {
    return builder.addColumn("x" + builder.columnCount(), lower, upper);
  }

  private void addRow(int row, double room, IntUnaryOperator place) {
    String name = "r" + builder.rows().count();
    int copy = builder.rows().add(name, staged.side(row, -1), staged.side(row, 1) + room);
    Row terms = staged.terms(row);
    for (int k = 0; k < terms.size(); k++) {
      builder
          .rows()
          .addEntry(copy, place.applyAsInt(terms.variables()[k]), terms.coefficients()[k]);
    }
  }
}
