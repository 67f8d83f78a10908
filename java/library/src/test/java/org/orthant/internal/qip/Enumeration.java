package org.orthant.internal.qip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.orthant.internal.run.Answer;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * The slow twin of the QIP solvers: minimax over every legal move, in rationals. The rules are
 * those of Hartisch and Lorenz, "A general model-and-run solver for multistage robust discrete
 * linear optimization".
 *
 * <p>A move is legal if some choice of all later columns satisfies the mover's own rows, and a
 * player with no legal move loses. A finished play is lost by the existential player if it breaks
 * her rows. Otherwise it is a forfeit if it breaks the adversary's, and else scores its objective.
 * Integers must be bounded. Continuous columns may stand only in a last, existential block.
 */
public final class Enumeration {
  private static final double TOLERANCE = 1e-6;

  private final Model model;
  private final Columns columns;
  private final List<Block> blocks;
  private final Inequalities existential;
  private final Inequalities universal;

  /** The play so far. The entries of continuous columns are never read. */
  private final long[] point;

  /**
   * The value of a game.
   *
   * @param objective in the model's own sense with its constant; zero unless the status is optimal
   */
  public record Value(Status status, Rational objective) {
    static Value of(Status status) {
      return new Value(status, Rational.ZERO);
    }
  }

  private Enumeration(Model model) {
    this.model = model;
    columns = model.columns();
    blocks = model.blocks();
    existential = new Inequalities(model, model.rows());
    universal = new Inequalities(model, model.universalRows());
    point = new long[columns.count()];
  }

  /** Returns the value under best play. */
  public static Value solve(Model model) {
    return new Enumeration(model).value(0);
  }

  /**
   * Returns the value once the first blocks are played as in {@code moves}, which ends where a
   * block does. An illegal move loses. Continuous columns are chosen afresh.
   */
  public static Value after(Model model, double[] moves) {
    Enumeration game = new Enumeration(model);
    int next = 0;
    while (next < game.blocks.size() && game.blocks.get(next).end() <= moves.length) {
      Block block = game.blocks.get(next++);
      if (!game.place(block, moves) || !game.isLegal(block)) {
        return lossFor(block);
      }
    }
    return game.value(next);
  }

  /**
   * Asserts that an answer has the right status and value, and that its first move and every step
   * of its principal variation keep that value. A won game must have its whole play.
   */
  public static void assertAgrees(Model model, Answer answer, String label) {
    Value value = solve(model);
    assertEquals(value.status(), answer.status(), label);
    if (value.status() == Status.OPTIMAL) {
      double optimum = value.objective().doubleValue();
      double slack = TOLERANCE * Math.max(1, Math.abs(optimum));
      assertEquals(optimum, answer.objective(), slack, label);
      assertEquals(optimum, answer.bound(), slack, label + ": bound");
      assertEquals(model.columns().count(), answer.play().length, label + ": length of play");
      assertEquals(optimum, model.objectiveAt(answer.play()), slack, label + ": play");
      assertSatisfies(model.rows(), answer.play(), label);
      assertEquals(model.blocks().get(0).size(), answer.values().length, label + ": first move");
    }
    assertEquals(value, after(model, answer.values()), label + ": first move");
    for (Block block : model.blocks()) {
      if (block.end() <= answer.play().length) {
        double[] moves = Arrays.copyOf(answer.play(), block.end());
        assertEquals(value, after(model, moves), label + ": play " + Arrays.toString(moves));
      }
    }
  }

  private static void assertSatisfies(Rows rows, double[] play, String label) {
    for (int i = 0; i < rows.count(); i++) {
      double activity = rows.activity(i, play);
      assertTrue(
          activity >= rows.lower().get(i) - TOLERANCE
              && activity <= rows.upper().get(i) + TOLERANCE,
          label + ": the play breaks " + rows.name(i));
    }
  }

  private Value value(int index) {
    if (index == blocks.size()) {
      boolean forfeit = existential.isFeasible(point) && !universal.isFeasible(point);
      return forfeit ? Value.of(Status.FORFEIT) : existential.optimum(point);
    }
    Block block = blocks.get(index);
    List<Value> values = new ArrayList<>(List.of(lossFor(block)));
    anyChoice(
        block.start(),
        block.end(),
        move -> {
          if (isLegal(block)) {
            values.add(value(index + 1));
          }
          return false;
        });
    values.sort(this::compare);
    return values.get(block.universal() ? values.size() - 1 : 0);
  }

  private boolean isLegal(Block block) {
    Inequalities own = block.universal() ? universal : existential;
    return anyChoice(block.end(), columns.count(), own::isFeasible);
  }

  /** Tries every choice of the integers in a range of columns until one passes the test. */
  private boolean anyChoice(int column, int end, Predicate<long[]> test) {
    if (column == end) {
      return test.test(point);
    }
    if (!columns.isInteger(column)) {
      return anyChoice(column + 1, end, test);
    }
    long lowest = (long) Math.ceil(columns.lower().get(column));
    for (long value = lowest; value <= columns.upper().get(column); value++) {
      point[column] = value;
      if (anyChoice(column + 1, end, test)) {
        return true;
      }
    }
    return false;
  }

  private boolean place(Block block, double[] moves) {
    for (int j = block.start(); j < block.end(); j++) {
      point[j] = Math.round(moves[j]);
      boolean inBounds = point[j] >= columns.lower().get(j) && point[j] <= columns.upper().get(j);
      if (columns.isInteger(j) && (point[j] != moves[j] || !inBounds)) {
        return false;
      }
    }
    return true;
  }

  private static Value lossFor(Block block) {
    return Value.of(block.universal() ? Status.FORFEIT : Status.INFEASIBLE);
  }

  /** Orders values from the existential player's best to her worst. */
  private int compare(Value first, Value second) {
    List<Status> order =
        List.of(Status.FORFEIT, Status.UNBOUNDED, Status.OPTIMAL, Status.INFEASIBLE);
    return first.status() == second.status()
        ? model.sense().sign() * first.objective().compareTo(second.objective())
        : order.indexOf(first.status()) - order.indexOf(second.status());
  }
}
