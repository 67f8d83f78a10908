package org.orthant.internal.pivot.rules;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.Tolerance;
import org.orthant.label.LabelOptions.Ties;

/**
 * The textbook pivot rules. They judge in the model's units, and break all ties by lowest number.
 * Under the dual simplex method a gain is a violation, so {@code DANTZIG} takes the largest
 * violation and {@code STEEPEST} is dual steepest edge.
 */
public enum ClassicalRule {
  /** The greatest gain per unit of the entering variable. */
  DANTZIG,
  /** The first variable that improves. */
  BLAND,
  /** The greatest gain per length of the tableau column. */
  STEEPEST,
  /** The greatest gain over the whole step. */
  GREATEST,
  /** The greatest gain per reference weight. */
  DEVEX;

  public String key() {
    return Json.word(this);
  }

  /** Returns this rule as it steers one simplex. */
  public Walk.Chooser chooser(Simplex simplex, Moves moves) {
    double[] column = new double[simplex.lp.m];
    return switch (this) {
      case DANTZIG -> () -> best(simplex, column, v -> moves.gain(simplex, v));
      case BLAND -> () -> best(simplex, column, v -> 1);
      case STEEPEST -> steepest(simplex, moves, column);
      case GREATEST -> () -> best(simplex, column, v -> improvement(simplex, column, v));
      case DEVEX -> devex(simplex, moves, column);
    };
  }

  /** A norm is computed again only after a pivot whose row has an entry in its column. */
  private static Walk.Chooser steepest(Simplex simplex, Moves moves, double[] column) {
    double[] norms = new double[simplex.lp.size()];
    double[] row = new double[norms.length];
    Arrays.fill(norms, -1);
    IntToDoubleFunction slope =
        v -> {
          if (norms[v] < 0) {
            simplex.column(v, column);
            norms[v] = moves.edgeLength(v, column, simplex.basic);
          }
          return moves.gain(simplex, v) / norms[v];
        };
    return () -> {
      Move move = best(simplex, column, slope);
      if (move != null && !move.isFlip()) {
        simplex.row(simplex.position[move.leaving()], row);
        Arrays.setAll(norms, v -> row[v] == 0 ? norms[v] : -1);
      }
      return move;
    };
  }

  private static Walk.Chooser devex(Simplex simplex, Moves moves, double[] column) {
    Devex weights = new Devex(simplex, moves.unit);
    return () -> {
      Move move = best(simplex, column, weights::score);
      if (move != null) {
        weights.beforePivot(move, column);
      }
      return move;
    };
  }

  private static double improvement(Simplex simplex, double[] column, int v) {
    simplex.column(v, column);
    List<Exit> exits = simplex.exits(v, column, Ties.INDEX);
    boolean moves = !exits.isEmpty() && exits.get(0).step() * exits.get(0).size() > Tolerance.TIE;
    return moves ? simplex.gain(v) * exits.get(0).step() : 0;
  }

  /** Returns the move of the improving variable that scores most, and leaves its column. */
  private static @Nullable Move best(Simplex simplex, double[] column, IntToDoubleFunction score) {
    int best = -1;
    double top = -1;
    for (int v : simplex.lp.byNumber) {
      double value = simplex.improves(v) ? score.applyAsDouble(v) : -1;
      if (value >= 0 && value > top * (1 + Tolerance.SAME_SCORE)) {
        top = value;
        best = v;
      }
    }
    if (best < 0) {
      return null;
    }
    simplex.column(best, column);
    List<Exit> exits = simplex.exits(best, column, Ties.INDEX);
    return exits.isEmpty() ? null : exits.get(0).move();
  }
}
