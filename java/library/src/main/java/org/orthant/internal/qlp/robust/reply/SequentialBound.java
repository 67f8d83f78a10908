package org.orthant.internal.qlp.robust.reply;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.dynamic.DynamicSolver;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.robust.form.GameColumn;
import org.orthant.internal.qlp.robust.form.GameRow;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Bounds the worst reply where the recourse is a chain, as in a queue or a stock. We pretend to
 * learn the coordinates one at a time, and to set each column as soon as a coordinate enters one of
 * its rows. Knowing less cannot help us, so the value of that long game bounds the cost from above,
 * and where foresight is worth nothing it is the cost. Few rows cross from one step to the next, so
 * dynamic programming finds that value however many vertices the set has.
 */
final class SequentialBound {
  /** The most rows that may cross from the earlier steps to the later ones. */
  private static final int WIDEST = 3;

  /** The work after which dynamic programming gives what it has: about a second's worth. */
  private static final long MOST_WORK = 500_000_000;

  /**
   * A cost that no reply exceeds, and the coordinates of the play that is worst in the long game.
   */
  record Outcome(double guarantee, double[] reply) {}

  private final RobustGame game;
  private final List<GameRow> rows;

  /** The universal and the recourse columns, in the order of the long game. */
  private final int[] order;

  private SequentialBound(RobustGame game, List<GameRow> rows, int[] order) {
    this.game = game;
    this.rows = rows;
    this.order = order;
  }

  /**
   * Returns the bound for a game, or null if its recourse is no chain in the coordinates' order.
   */
  static @Nullable SequentialBound of(RobustGame game) {
    List<GameRow> rows = game.rows().stream().filter(row -> row.moved() > 0).toList();
    int size = game.set().size();
    int[] steps = new int[game.columnCount()];
    Arrays.setAll(
        steps, j -> game.column(j).isUniversal() ? game.column(j).coordinate() : size - 1);
    List<int[]> supports = new ArrayList<>();
    for (GameRow row : rows) {
      int[] support =
          row.terms().variables().stream().filter(j -> game.column(j).stage() > 0).toArray();
      supports.add(support);
      int step = Arrays.stream(support).map(j -> game.column(j).coordinate()).max().orElse(-1);
      for (int j : support) {
        steps[j] = step < 0 || game.column(j).isUniversal() ? steps[j] : Math.min(steps[j], step);
      }
    }
    int[] crossing = new int[size];
    for (int[] support : supports) {
      var span = Arrays.stream(support).map(j -> steps[j]).summaryStatistics();
      for (int step = span.getMin(); step < span.getMax(); step++) {
        if (++crossing[step] > WIDEST) {
          return null;
        }
      }
    }
    int[] order =
        IntStream.range(0, steps.length)
            .filter(j -> game.column(j).stage() > 0)
            .boxed()
            .sorted(
                Comparator.comparingInt(j -> 2 * steps[j] + (game.column(j).isUniversal() ? 0 : 1)))
            .mapToInt(Integer::intValue)
            .toArray();
    return new SequentialBound(game, rows, order);
  }

  /** Solves the long game after a first move, to an absolute tolerance, if that can be done. */
  Optional<Outcome> solve(Rational[] move, double tolerance, Run run) {
    try (Run own = run.child(run.options().withCheckpoint(null), Double.POSITIVE_INFINITY)) {
      Model sequence = sequence(move);
      DynamicSolver solver = DynamicSolver.of(sequence, false, own).orElse(null);
      if (solver == null) {
        return Optional.empty();
      }
      try {
        do {
          solver.step(tolerance);
        } while (!(solver.upper() - solver.lower() <= tolerance)
            && solver.lower() < Double.POSITIVE_INFINITY
            && !solver.isStuck()
            && solver.work() < MOST_WORK
            && !own.stopped());
        double[] play = solver.answer().play();
        double[] reply =
            IntStream.range(0, play.length)
                .filter(sequence.columns()::isUniversal)
                .mapToDouble(j -> play[j])
                .toArray();
        return reply.length < game.set().size()
            ? Optional.empty()
            : Optional.of(new Outcome(solver.upper() + sequence.constant().doubleValue(), reply));
      } finally {
        solver.releaseLps();
      }
    } catch (InputException brokenByRounding) {
      return Optional.empty();
    }
  }

  private Model sequence(Rational[] move) {
    IndexedBuilder builder = new IndexedBuilder(game.model().name());
    Polynomial[] terms = new Polynomial[game.columnCount()];
    Arrays.setAll(terms, j -> Polynomial.of(move[j]));
    Cell box = game.set().box();
    for (int j : order) {
      GameColumn column = game.column(j);
      int k = column.coordinate();
      int copy =
          column.isUniversal()
              ? builder.addColumn("u" + j, box.lower(k), box.upper(k))
              : builder.addColumn(
                  "y" + j,
                  EditableLp.orInfinite(column.lower(), -1),
                  EditableLp.orInfinite(column.upper(), 1));
      if (column.isUniversal()) {
        builder.setUniversal(copy);
      }
      if (column.integer()) {
        builder.setInteger(copy);
      }
      terms[j] = Polynomial.variable(copy);
    }
    for (GameRow row : rows) {
      add(builder.rows(), row.terms().substitute(j -> terms[j]), row.lower(), row.upper());
    }
    for (Polynomial slack : game.set().slacks(k -> terms[game.columnOfCoordinate(k)])) {
      add(builder.universalRows(), slack.negate(), null, Rational.ZERO);
    }
    Polynomial cost = game.cost().substitute(j -> terms[j]);
    builder.setConstant(cost.constant());
    for (int t = 0; t < cost.size() && cost.monomial(t).degree() > 0; t++) {
      builder.setCost(cost.monomial(t).factor(0), cost.coefficient(t));
    }
    return builder.build();
  }

  private static void add(
      RowsBuilder system, Polynomial form, @Nullable Rational lower, @Nullable Rational upper) {
    int row =
        system.add(
            "r" + system.count(),
            EditableLp.orInfinite(lower == null ? null : lower.subtract(form.constant()), -1),
            EditableLp.orInfinite(upper == null ? null : upper.subtract(form.constant()), 1));
    for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
      system.addEntry(row, form.monomial(t).factor(0), form.coefficient(t));
    }
  }
}
