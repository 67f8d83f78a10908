package org.orthant.internal.qlp.dynamic.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * A game rewritten as stages that see nothing of the past but a short vector, the state.
 *
 * <p>A row is <em>open</em> after a stage if some of its columns have been played and some have
 * not. All that the future needs of the past is the partial sum of each open row. These sums are
 * often dependent: a hundred rows that each add up all earlier orders have the same partial sum.
 * The state is a basis of them, so its dimension is the rank of the block of the matrix that links
 * played columns to open rows.
 *
 * @param stages the stages in playing order, of which the first has no universal block
 */
public record StateForm(Model model, UncertaintySet set, List<StageForm> stages) {
  /** Returns the form, unless the set is empty or some state has over {@code widest} dimensions. */
  public static Optional<StateForm> of(Model model, int widest, Run run) {
    UncertaintySet set = UncertaintySet.of(model, run);
    if (set == null) {
      return Optional.empty();
    }
    Columns columns = model.columns();
    double[] least = new double[columns.count()];
    double[] most = new double[columns.count()];
    Arrays.setAll(least, columns.lower()::get);
    Arrays.setAll(most, columns.upper()::get);
    for (int k = 0; k < set.size(); k++) {
      least[set.column(k)] = set.box().lower(k).doubleValue();
      most[set.column(k)] = set.box().upper(k).doubleValue();
    }
    List<OpenRow> waiting = new ArrayList<>();
    for (int i = 0; i < model.rows().count(); i++) {
      waiting.add(new OpenRow(model.rows(), i));
    }
    waiting.sort(Comparator.comparingInt(OpenRow::nextColumn).reversed());
    List<StageForm> stages = new ArrayList<>();
    List<OpenRow> open = new ArrayList<>();
    int end = 0;
    while (stages.isEmpty() || end < columns.count()) {
      run.throwIfStopped();
      int start = end;
      int moveStart = stages.isEmpty() ? 0 : blockEnd(columns, start, true);
      end = blockEnd(columns, moveStart, false);
      while (!waiting.isEmpty() && waiting.get(waiting.size() - 1).nextColumn() < end) {
        open.add(waiting.remove(waiting.size() - 1));
      }
      int stateSize = stages.isEmpty() ? 0 : stages.get(stages.size() - 1).nextSize();
      StageForm stage = emptyStage(model, least, most, start, moveStart, end, stateSize);
      open = closeRows(stage, open);
      if (!chooseState(stage, open, widest)) {
        return Optional.empty();
      }
      stages.add(stage);
    }
    return Optional.of(new StateForm(model, set, List.copyOf(stages)));
  }

  /** Turns a minimised cost into the model's objective. */
  public double objective(double cost) {
    return model.sense().sign() * cost + model.constant().doubleValue();
  }

  private static int blockEnd(Columns columns, int start, boolean universal) {
    int end = start;
    while (end < columns.count() && columns.isUniversal(end) == universal) {
      end++;
    }
    return end;
  }

  private static StageForm emptyStage(
      Model model,
      double[] least,
      double[] most,
      int start,
      int moveStart,
      int end,
      int stateSize) {
    int size = stateSize + end - start;
    double[] costs = new double[size];
    double[] lower = new double[size];
    double[] upper = new double[size];
    for (int v = 0; v < size; v++) {
      int j = start + v - stateSize;
      costs[v] = j < start ? 0 : model.sense().sign() * model.columns().cost().get(j);
      lower[v] = j < start ? Double.NEGATIVE_INFINITY : least[j];
      upper[v] = j < start ? Double.POSITIVE_INFINITY : most[j];
    }
    return new StageForm(
        start,
        moveStart,
        end,
        stateSize,
        costs,
        lower,
        upper,
        new ArrayList<>(),
        new ArrayList<>());
  }

  /** Gives the stage the rows that end in it, and returns the others. */
  private static List<OpenRow> closeRows(StageForm stage, List<OpenRow> rows) {
    List<OpenRow> open = new ArrayList<>();
    for (OpenRow row : rows) {
      row.read(stage);
      if (row.entry < row.rows.end(row.row)) {
        open.add(row);
      } else {
        // A row is only ever scaled up, so that no tolerance grows in the model's own units.
        double scale = Math.max(1, row.scale());
        double lower = scale * row.rows.lower().get(row.row);
        double upper = scale * row.rows.upper().get(row.row);
        stage.rows().add(new StageForm.StageRow(row.row, scale, row.form(scale), lower, upper));
      }
    }
    return open;
  }

  /** Sparse partial sums go first, since they are the quantities that a modeller had in mind. */
  private static boolean chooseState(StageForm stage, List<OpenRow> open, int widest) {
    open.sort(Comparator.<OpenRow>comparingInt(row -> row.sum.size()).thenComparingInt(r -> r.row));
    RowSpan span = new RowSpan();
    List<Rational> scales = new ArrayList<>();
    for (OpenRow row : open) {
      NavigableMap<Integer, Rational> combination = span.expressOrAdd(row.sum);
      if (combination == null) {
        if (span.size() > widest) {
          return false;
        }
        stage.next().add(new StageForm.Coordinate(row.row, row.scale(), row.form(row.scale())));
        scales.add(Rational.ofBinary(row.scale()));
        combination = new TreeMap<>(Map.of(span.size() - 1, Rational.ONE));
      }
      combination.replaceAll((coordinate, factor) -> factor.divide(scales.get(coordinate)));
      row.sum = combination;
    }
    return true;
  }

  /** A row with the sum of its entries so far, in terms of the current stage's variables. */
  private static final class OpenRow {
    final Rows rows;
    final int row;
    int entry;
    double largest;
    NavigableMap<Integer, Rational> sum = new TreeMap<>();

    OpenRow(Rows rows, int row) {
      this.rows = rows;
      this.row = row;
      entry = rows.start(row);
    }

    /** An empty row belongs to the first stage. */
    int nextColumn() {
      return entry < rows.end(row) ? rows.column(entry) : -1;
    }

    void read(StageForm stage) {
      for (; entry < rows.end(row) && rows.column(entry) < stage.end(); entry++) {
        int variable = stage.stateSize() + rows.column(entry) - stage.start();
        sum.put(variable, rows.coefficients().exact(entry));
        largest = Math.max(largest, Math.abs(rows.coefficients().get(entry)));
      }
    }

    /** Returns the power of two that brings the largest coefficient so far between 1 and 2. */
    double scale() {
      return largest == 0 ? 1 : Math.scalb(1.0, Math.min(200, -Math.getExponent(largest)));
    }

    LinearForm form(double scale) {
      int[] variables = new int[sum.size()];
      double[] coefficients = new double[variables.length];
      int k = 0;
      for (Map.Entry<Integer, Rational> term : sum.entrySet()) {
        variables[k] = term.getKey();
        coefficients[k++] = scale * term.getValue().doubleValue();
      }
      return new LinearForm(variables, coefficients);
    }
  }
}
