package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * Verifies that the states which a certificate names hold all that later stages need of the past.
 *
 * <p>A stage is a universal block and the existential block after it; the first stage has only the
 * latter. A row is open after a stage if some of its columns have been played and some have not.
 * The certificate names some open rows, whose scaled partial sums are the state. Elimination then
 * writes the partial sum of every open row in terms of the state, or rejects the certificate.
 */
final class StateSpace {
  /**
   * A stage numbers its own variables: the state that it receives, and then its columns. Its linear
   * forms map such numbers to coefficients.
   *
   * @param start the first column of its universal block
   * @param moveStart the first column of its existential block
   * @param end the column after that block
   * @param costs the minimised cost of its columns
   * @param closing by row, the activities of the rows whose last column is in this stage
   * @param next the coordinates of the state that it passes on
   * @param open by row, the partial sums of the open rows, in terms of those coordinates
   */
  record Stage(
      int start,
      int moveStart,
      int end,
      int stateSize,
      Map<Integer, Rational> costs,
      SortedMap<Integer, TreeMap<Integer, Rational>> closing,
      List<TreeMap<Integer, Rational>> next,
      Map<Integer, TreeMap<Integer, Rational>> open) {
    int variables() {
      return variable(end);
    }

    int variable(int column) {
      return stateSize + column - start;
    }
  }

  /** A form in echelon order, and the combination of coordinates that equals it. */
  private record Pivot(TreeMap<Integer, Rational> form, TreeMap<Integer, Rational> combination) {}

  final List<Stage> stages = new ArrayList<>();
  private final Rows rows;
  private final Run run;

  /** For each row, the first entry that no stage has read yet. */
  private final int[] unread;

  StateSpace(Model model, JsonValue states, Run run) {
    if (!Checker.isLinearGame(model)) {
      throw new Rejection("states prove nothing for a model of this kind");
    }
    this.run = run;
    rows = model.rows();
    unread = IntStream.range(0, rows.count()).map(rows::start).toArray();
    Columns columns = model.columns();
    TreeMap<Integer, List<Integer>> byFirstColumn = new TreeMap<>();
    for (int i = 0; i < rows.count(); i++) {
      int first = rows.start(i) < rows.end(i) ? rows.column(rows.start(i)) : -1;
      byFirstColumn.computeIfAbsent(first, column -> new ArrayList<>()).add(i);
    }
    Stage last = new Stage(0, 0, 0, 0, Map.of(), new TreeMap<>(), List.of(), Map.of());
    while (stages.isEmpty() || last.end() < columns.count()) {
      int moveStart = stages.isEmpty() ? 0 : blockEnd(columns, last.end(), true);
      int end = blockEnd(columns, moveStart, false);
      Stage stage =
          new Stage(
              last.end(),
              moveStart,
              end,
              last.next().size(),
              new TreeMap<>(),
              new TreeMap<>(),
              new ArrayList<>(),
              new HashMap<>());
      for (int j = stage.start(); j < end; j++) {
        Rational cost = columns.cost().exact(j);
        stage.costs().put(stage.variable(j), model.sense().sign() > 0 ? cost : cost.negate());
      }
      last.open().forEach((row, sum) -> read(stage, row, sum));
      Map<Integer, List<Integer>> beginning = byFirstColumn.headMap(end);
      beginning.values().forEach(own -> own.forEach(row -> read(stage, row, Map.of())));
      beginning.clear();
      express(stage, states.get(stages.size()));
      stages.add(stage);
      last = stage;
    }
    requireOneEach(states);
  }

  /** Returns an array that must have one element for each stage. */
  List<JsonValue> requireOneEach(JsonValue array) {
    if (array.asList().size() != stages.size()) {
      throw array.error("the model has " + stages.size() + " stages");
    }
    return array.asList();
  }

  private static int blockEnd(Columns columns, int start, boolean universal) {
    int end = start;
    while (end < columns.count() && columns.isUniversal(end) == universal) {
      end++;
    }
    return end;
  }

  private void read(Stage stage, int row, Map<Integer, Rational> before) {
    TreeMap<Integer, Rational> sum = new TreeMap<>(before);
    for (; unread[row] < rows.end(row) && rows.column(unread[row]) < stage.end(); unread[row]++) {
      Rational coefficient = rows.coefficients().exact(unread[row]);
      if (!coefficient.isZero()) {
        sum.put(stage.variable(rows.column(unread[row])), coefficient);
      }
    }
    (unread[row] < rows.end(row) ? stage.open() : stage.closing()).put(row, sum);
  }

  /** Reads the next state's coordinates, and rewrites the open rows in terms of them. */
  private void express(Stage stage, JsonValue coordinates) {
    Map<Integer, Pivot> pivots = new HashMap<>();
    for (JsonValue coordinate : coordinates.asList()) {
      TreeMap<Integer, Rational> sum = stage.open().get(coordinate.get(0).asInt());
      if (sum == null) {
        throw coordinate.error("this row is not open after stage " + stages.size());
      }
      TreeMap<Integer, Rational> form = new TreeMap<>();
      addMultiple(form, coordinate.get(1).asRational(), sum);
      Pivot rest = reduce(form, pivots);
      rest.combination().replaceAll((k, factor) -> factor.negate());
      rest.combination().put(stage.next().size(), Rational.ONE);
      if (!rest.form().isEmpty()) {
        pivots.put(rest.form().firstKey(), rest);
      }
      stage.next().add(form);
    }
    stage
        .open()
        .replaceAll(
            (row, sum) -> {
              Pivot rest = reduce(sum, pivots);
              if (!rest.form().isEmpty()) {
                throw new Rejection(
                    "the state after stage %d forgets part of row %s"
                        .formatted(stages.size(), rows.name(row)));
              }
              return rest.combination();
            });
  }

  /** Returns what the pivots leave of a form, and the combination that they took away. */
  private Pivot reduce(Map<Integer, Rational> form, Map<Integer, Pivot> pivots) {
    TreeMap<Integer, Rational> rest = new TreeMap<>(form);
    TreeMap<Integer, Rational> taken = new TreeMap<>();
    while (!rest.isEmpty()) {
      run.throwIfStopped();
      Pivot pivot = pivots.get(rest.firstKey());
      if (pivot == null) {
        break;
      }
      Rational factor = rest.firstEntry().getValue().divide(pivot.form().firstEntry().getValue());
      addMultiple(rest, factor.negate(), pivot.form());
      addMultiple(taken, factor, pivot.combination());
    }
    return new Pivot(rest, taken);
  }

  /** Adds a multiple of one sparse vector to another, which keeps no zero. */
  static void addMultiple(
      Map<Integer, Rational> total, Rational factor, Map<Integer, Rational> vector) {
    vector.forEach(
        (key, coefficient) -> {
          if (total.merge(key, factor.multiply(coefficient), Rational::add).isZero()) {
            total.remove(key);
          }
        });
  }
}
