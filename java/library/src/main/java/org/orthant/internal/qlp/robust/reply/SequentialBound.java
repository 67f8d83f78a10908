package org.orthant.internal.qlp.robust.reply;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.dynamic.DynamicSolver;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.robust.form.GameColumn;
import org.orthant.internal.qlp.robust.form.GameRow;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.uncertainty.SetPart;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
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
      Polynomial[] terms = new Polynomial[game.columnCount()];
      Arrays.setAll(terms, j -> Polynomial.of(move[j]));
      Model sequence = sequence(terms);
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
        if (play.length == 0) {
          return Optional.empty();
        }
        double[] reply = new double[game.set().size()];
        Arrays.setAll(
            reply,
            k ->
                terms[game.columnOfCoordinate(k)]
                    .evaluate(j -> Rational.ofBinary(play[j]))
                    .doubleValue());
        return Optional.of(new Outcome(solver.upper() + sequence.constant().doubleValue(), reply));
      } finally {
        solver.releaseLps();
      }
    } catch (InputException brokenByRounding) {
      return Optional.empty();
    }
  }

  /** Builds the long game, and sets what each later column of the short one is in it. */
  private Model sequence(Polynomial[] terms) {
    IndexedBuilder builder = new IndexedBuilder(game.model().name());
    Map<SetPart, FractionalBudget> budgets = new LinkedHashMap<>();
    UncertaintySet set = game.set();
    for (SetPart part : set.parts()) {
      Rational budget = part.budget(set.box());
      if (budget != null && !budget.isInteger()) {
        budgets.put(part, new FractionalBudget(budget));
      }
    }
    for (int j : order) {
      GameColumn column = game.column(j);
      int k = column.coordinate();
      if (!column.isUniversal()) {
        terms[j] =
            Polynomial.variable(
                builder.addColumn(
                    "y" + j,
                    EditableLp.orInfinite(column.lower(), -1),
                    EditableLp.orInfinite(column.upper(), 1)));
      } else if (budgets.containsKey(set.partOf(k))) {
        Polynomial share = Objects.requireNonNull(budgets.get(set.partOf(k))).addShare(builder);
        terms[j] = share.times(set.box().width(k)).plus(set.box().lower(k));
      } else {
        terms[j] = addUniversal(builder, set.box().lower(k), set.box().upper(k), column.integer());
      }
    }
    for (GameRow row : rows) {
      add(builder.rows(), row.terms().substitute(j -> terms[j]), row.lower(), row.upper());
    }
    for (SetPart part : set.parts()) {
      List<Polynomial> slacks =
          budgets.containsKey(part)
              ? budgets.get(part).slacks()
              : part.slacks(k -> terms[game.columnOfCoordinate(k)]);
      slacks.forEach(slack -> add(builder.universalRows(), slack.negate(), null, Rational.ZERO));
    }
    Polynomial cost = game.cost().substitute(j -> terms[j]);
    builder.setConstant(cost.constant());
    for (int t = 0; t < cost.size() && cost.monomial(t).degree() > 0; t++) {
      builder.setCost(cost.monomial(t).factor(0), cost.coefficient(t));
    }
    return builder.build();
  }

  private static Polynomial addUniversal(
      IndexedBuilder builder, Rational lower, Rational upper, boolean integer) {
    int column = builder.addColumn("u" + builder.columnCount(), lower, upper);
    builder.setUniversal(column);
    if (integer) {
      builder.setInteger(column);
    }
    return Polynomial.variable(column);
  }

  /**
   * The vertices of a budget that is not whole, as choices that the long game can count: some
   * shares rise fully, and at most one by what those leave over. An adversary who may do no more
   * than that still reaches the worst reply.
   */
  private static final class FractionalBudget {
    private final Rational budget;
    private final Polynomial.Sum full = new Polynomial.Sum();
    private final Polynomial.Sum partial = new Polynomial.Sum();
    private final List<Polynomial> exclusions = new ArrayList<>();

    FractionalBudget(Rational budget) {
      this.budget = budget;
    }

    Polynomial addShare(IndexedBuilder builder) {
      Polynomial fully = addUniversal(builder, Rational.ZERO, Rational.ONE, true);
      Polynomial partly = addUniversal(builder, Rational.ZERO, Rational.ONE, true);
      full.add(fully);
      partial.add(partly);
      exclusions.add(Polynomial.ONE.minus(fully).minus(partly));
      return fully.plus(partly.times(budget.subtract(budget.floor())));
    }

    List<Polynomial> slacks() {
      List<Polynomial> slacks = new ArrayList<>(exclusions);
      slacks.add(full.build().negate().plus(budget.floor()));
      slacks.add(Polynomial.ONE.minus(partial.build()));
      return slacks;
    }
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
