package org.orthant.internal.qip.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * The existential rows and the cost without the columns that a local rule need not deal with. A
 * point that keeps these rows keeps the game's, whatever the adversary does with those columns.
 *
 * <p>A universal column is worth seeing only if it pulls both ways in rows that name few others.
 * Each row takes any other at its worst. A two-valued existential column stays at its lower bound
 * if propagation shows that the upper one breaks a row.
 */
final class ReducedRows {
  private static final int BOTH_WAYS = 3;

  final IntegerGame game;
  final List<IntegerRow> rows;

  /** The game's cost is at most this row's terms less its limit. */
  final IntegerRow cost;

  private final boolean[] dropped;

  ReducedRows(IntegerGame game) {
    this.game = game;
    int[] pulls = new int[game.size()];
    for (IntegerRow row : game.rows()) {
      boolean few = settingsOf(row) <= QipTuning.LOCAL_SETTINGS;
      for (int k = 0; k < row.size() && few; k++) {
        pulls[row.columns()[k]] |= row.coefficients()[k] > 0 ? 1 : 2;
      }
    }
    dropped = new boolean[game.size()];
    for (int j = 0; j < dropped.length; j++) {
      dropped[j] = game.lower(j) == game.upper(j) || (isUniversal(j) && pulls[j] != BOTH_WAYS);
    }
    probe();
    rows = game.rows().stream().map(this::reduce).toList();
    cost = reduce(game.cost());
  }

  boolean isUniversal(int column) {
    return game.isUniversal(game.levelOf(column));
  }

  boolean remains(int column) {
    return !dropped[column];
  }

  /** Returns the number of values that the adversary can give a column. */
  double choices(int column) {
    return isUniversal(column) ? game.upper(column) - game.lower(column) + 1.0 : 1;
  }

  private double settingsOf(IntegerRow row) {
    return Arrays.stream(row.columns()).mapToDouble(this::choices).reduce(1, (a, b) -> a * b);
  }

  private void probe() {
    Cdcl solver = new Cdcl();
    int[] views = new int[game.size()];
    Arrays.setAll(views, j -> solver.addDependent(game.lower(j), game.upper(j)));
    Terms terms = new Terms();
    for (IntegerRow original : game.rows()) {
      IntegerRow row = reduce(original);
      terms.clear();
      for (int k = 0; k < row.size(); k++) {
        terms.add(views[row.columns()[k]], -row.coefficients()[k]);
      }
      solver.addRow(terms, -row.limit());
    }
    int opening = game.isUniversal(0) ? 0 : game.start(1);
    for (int j = opening; j < views.length && solver.work() < QipTuning.PROBING_WORK; j++) {
      if (game.upper(j) - game.lower(j) == 1 && !isUniversal(j)) {
        solver.retract();
        solver.assume(views[j], game.upper(j));
        if (solver.solve(0) == Cdcl.Outcome.REFUTED) {
          dropped[j] = true;
          solver.addRow(terms.clear().add(views[j], -1), -game.lower(j));
        }
      }
    }
  }

  private IntegerRow reduce(IntegerRow row) {
    List<Integer> kept = new ArrayList<>();
    long limit = row.limit();
    for (int k = 0; k < row.size(); k++) {
      int j = row.columns()[k];
      long coefficient = row.coefficients()[k];
      if (dropped[j]) {
        limit -= isUniversal(j) ? game.most(j, coefficient) : coefficient * game.lower(j);
      } else {
        kept.add(k);
      }
    }
    return new IntegerRow(
        kept.stream().mapToInt(k -> row.columns()[k]).toArray(),
        kept.stream().mapToLong(k -> row.coefficients()[k]).toArray(),
        limit);
  }

  /** Returns the existential columns that remain. */
  IntStream ownColumns() {
    return IntStream.range(0, game.size()).filter(j -> remains(j) && !isUniversal(j));
  }
}
