package org.orthant.cli.yasol;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.orthant.cli.common.Text;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;

/**
 * A result in Yasol's terms, and the lines that Yasol prints of it.
 *
 * @param instance the file's name as it was given
 * @param result may be that of the binarized model
 * @param play values of the first columns of {@code model}: the principal variation so far
 */
record YasolOutcome(String instance, Model model, Result result, double[] play) {
  /** The size of the value that Yasol prints for a forfeit. */
  private static final String FORFEIT_SIZE = "1.53723e+18";

  /** Yasol adds this to the divisor of a gap. */
  private static final double GAP_GUARD = 1e-10;

  /** A column's part in the principal variation. Blocks count from 1. */
  record Move(int index, String name, double value, int block) {}

  String status() {
    return switch (result.status()) {
      case OPTIMAL -> hasObjective() ? "OPTIMAL" : "FEASIBLE";
      case FORFEIT -> "OPTIMAL";
      case INFEASIBLE -> "UNSAT";
      case UNBOUNDED -> "UNBOUNDED";
      case LIMIT -> hasSolution() ? "INCUMBENT" : "UNKNOWN";
    };
  }

  boolean hasSolution() {
    return result.objective().isPresent();
  }

  boolean hasObjective() {
    return !model.constant().isZero()
        || !model.products().isEmpty()
        || IntStream.range(0, model.columns().count())
            .anyMatch(j -> model.columns().cost().get(j) != 0);
  }

  /** Returns the gap in per cent. */
  OptionalDouble gap() {
    if (result.bound().isEmpty()) {
      return OptionalDouble.empty();
    }
    double objective = result.objective().orElseThrow();
    double distance = Math.abs(objective - result.bound().getAsDouble());
    return OptionalDouble.of(100 * distance / (Math.abs(objective) + GAP_GUARD));
  }

  List<Move> moves() {
    List<Move> moves = new ArrayList<>();
    List<Block> blocks = model.blocks();
    for (int b = 0; b < blocks.size(); b++) {
      for (int j = blocks.get(b).start(); j < Math.min(blocks.get(b).end(), play.length); j++) {
        moves.add(new Move(j, model.columns().name(j), play[j], b + 1));
      }
    }
    return moves;
  }

  String resultLines() {
    StringBuilder text = new StringBuilder("Solution Status: " + status() + "\n");
    if (result.status() == Status.FORFEIT || (hasSolution() && hasObjective())) {
      text.append("RESULT: " + value() + " : " + instance + "\n");
    }
    if (result.status() == Status.LIMIT && hasSolution()) {
      text.append("GAP: " + (gap().isPresent() ? Text.number(gap()) : "inf") + "\n");
    }
    return text
        + String.format(
            Locale.ROOT,
            "FINAL NODES: %d, #RELAXATIONS:%d, LEARNED: 0\nTIME: %.6f\n",
            result.nodes(),
            result.lpSolves(),
            result.seconds());
  }

  /** Returns what level 0 prints: whether the game is won, and then its value. */
  String terseLines() {
    return hasSolution() || result.status() == Status.FORFEIT
        ? "1\n\n" + value() + "\n\n0\n"
        : "0\n";
  }

  String solutionLines() {
    StringBuilder text = new StringBuilder();
    int block = 0;
    for (Move move : hasSolution() ? moves() : List.<Move>of()) {
      if (move.block > block) {
        block = move.block;
        text.append("==============Block " + block + "==============\n");
      }
      text.append("x_" + move.index + " (" + move.name + ")=" + Text.number(move.value) + "\n");
    }
    return text.toString();
  }

  private String value() {
    return result.status() == Status.FORFEIT
        ? (model.sense().sign() > 0 ? "-" : "") + FORFEIT_SIZE
        : Text.number(result.objective());
  }
}
