package org.orthant.internal.quantified;

import java.util.Map;
import org.orthant.internal.check.Recheck;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.run.InputException;

/** Takes the moves that a caller gives to a strategy, and refuses those that are not legal. */
public final class UniversalMoves {
  private UniversalMoves() {}

  /**
   * Returns the columns before the first universal block that has no move, with the moves in their
   * places. Universal rows are checked once all their columns are known and universal.
   */
  public static double[] place(Model model, double[] moves) {
    Columns columns = model.columns();
    double[] point = new double[knownColumns(columns, moves.length)];
    for (int j = 0, k = 0; j < point.length; j++) {
      if (columns.isUniversal(j)) {
        point[j] = moves[k++];
        requireLegal(columns, j, point[j]);
      }
    }
    Rows rows = model.universalRows();
    for (int i = 0; i < rows.count(); i++) {
      boolean known = true;
      for (int entry = rows.start(i); known && entry < rows.end(i); entry++) {
        known = rows.column(entry) < point.length && columns.isUniversal(rows.column(entry));
      }
      if (known && !Recheck.usual(model).rowHolds(rows, i, point)) {
        throw new InputException("these moves are not legal: they break the row " + rows.name(i));
      }
    }
    return point;
  }

  /** Returns a nominal value by column: the one that is named, or else the centre of the range. */
  public static double[] nominal(Model model, Map<String, Double> named) {
    Columns columns = model.columns();
    double[] point = new double[columns.count()];
    for (int j = 0; j < point.length; j++) {
      if (columns.isUniversal(j)) {
        double centre = (columns.lower().get(j) + columns.upper().get(j)) / 2;
        point[j] = named.getOrDefault(columns.name(j), centre);
      }
    }
    return point;
  }

  /** Refuses nominal values for what is not a universal variable, or outside its range. */
  public static void requireNominal(Model model, Map<String, Double> named) {
    named.forEach(
        (name, value) -> {
          int column = model.columns().indexOf(name);
          if (column < 0 || !model.columns().isUniversal(column)) {
            throw new InputException(
                name + " has a nominal value, but is not a universal variable of " + model.name());
          }
          requireLegal(model.columns(), column, value);
        });
  }

  private static int knownColumns(Columns columns, int moves) {
    if (moves > columns.universalCount()) {
      throw new InputException(
          "there are %d moves for %d universal variables"
              .formatted(moves, columns.universalCount()));
    }
    int column = 0;
    for (int seen = 0; column < columns.count(); column++) {
      if (columns.isUniversal(column) && seen++ == moves) {
        break;
      }
    }
    if (column > 0 && column < columns.count() && columns.isUniversal(column - 1)) {
      throw new InputException(
          "the moves end within a block: " + columns.name(column) + " has no value yet");
    }
    return column;
  }

  private static void requireLegal(Columns columns, int column, double move) {
    double least = columns.lower().get(column);
    double most = columns.upper().get(column);
    boolean whole = !columns.isInteger(column) || move == Math.rint(move);
    if (!(least <= move && move <= most && Double.isFinite(move) && whole)) {
      throw new InputException(
          "%s = %s is not a legal move: it must %s from %s to %s"
              .formatted(
                  columns.name(column), move, whole ? "lie" : "be a whole number", least, most));
    }
  }
}
