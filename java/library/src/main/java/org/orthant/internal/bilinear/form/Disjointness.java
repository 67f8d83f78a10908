package org.orthant.internal.bilinear.form;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.run.InputException;

/** Refuses a model in which rows tie two factors of a product together, and names those rows. */
final class Disjointness {
  private static final int ROWS_NAMED = 6;

  private record Row(String name, List<Integer> columns) {}

  private Disjointness() {}

  static void require(Model model, List<VariableBlock> blocks) {
    int count = model.columns().count();
    int[] blockOf = new int[count];
    Arrays.setAll(blockOf, column -> -1 - column);
    for (int k = 0; k < blocks.size(); k++) {
      for (int column : blocks.get(k).variables().get(0, count).stream().toArray()) {
        blockOf[column] = k;
      }
    }
    for (Product product : model.products()) {
      List<Integer> factors = product.columns();
      for (int a = 0; a < factors.size(); a++) {
        for (int b = 0; b < a; b++) {
          if (blockOf[factors.get(a)] == blockOf[factors.get(b)]) {
            throw refusal(model, factors, factors.get(b), factors.get(a));
          }
        }
      }
    }
  }

  private static InputException refusal(Model model, List<Integer> factors, int first, int second) {
    String term = factors.stream().map(model.columns()::name).collect(Collectors.joining(" * "));
    String start = model.name() + " is not a disjoint bilinear program: the objective has " + term;
    if (first == second) {
      return new InputException(start + ", which is a square");
    }
    List<String> chain = chain(model, first, second);
    String names = String.join(", ", chain.subList(0, Math.min(chain.size(), ROWS_NAMED)));
    return new InputException(
        "%s, but %s %s to %s; the factors of a product must share no rows"
            .formatted(
                start,
                chain.size() == 1
                    ? "row " + names + " ties"
                    : "rows " + names + (chain.size() > ROWS_NAMED ? " and more tie" : " tie"),
                model.columns().name(first),
                model.columns().name(second)));
  }

  /** Returns the fewest rows that lead from one column to another, by breadth-first search. */
  private static List<String> chain(Model model, int from, int to) {
    List<Row> rows = rowsOf(model);
    List<List<Integer>> rowsAt = new ArrayList<>();
    IntStream.range(0, model.columns().count()).forEach(column -> rowsAt.add(new ArrayList<>()));
    for (int i = 0; i < rows.size(); i++) {
      for (int column : rows.get(i).columns()) {
        rowsAt.get(column).add(i);
      }
    }
    int[] rowInto = new int[rowsAt.size()];
    int[] columnInto = new int[rows.size()];
    Arrays.fill(rowInto, -1);
    Arrays.fill(columnInto, -1);
    Deque<Integer> queue = new ArrayDeque<>(List.of(to));
    while (rowInto[from] < 0) {
      int column = queue.remove();
      for (int row : rowsAt.get(column)) {
        if (columnInto[row] < 0) {
          columnInto[row] = column;
          for (int next : rows.get(row).columns()) {
            if (rowInto[next] < 0) {
              rowInto[next] = row;
              queue.add(next);
            }
          }
        }
      }
    }
    List<String> names = new ArrayList<>();
    for (int column = from; column != to; column = columnInto[rowInto[column]]) {
      names.add(rows.get(rowInto[column]).name());
    }
    return names;
  }

  private static List<Row> rowsOf(Model model) {
    List<Row> all = new ArrayList<>();
    for (int i = 0; i < model.rows().count(); i++) {
      all.add(row(model.rows(), i, IntStream.empty()));
    }
    for (int i = 0; i < model.conditions().size(); i++) {
      all.add(row(model.indicatorRows(), i, IntStream.of(model.conditions().get(i).column())));
    }
    return all;
  }

  private static Row row(Rows rows, int row, IntStream flag) {
    IntStream entries = IntStream.range(rows.start(row), rows.end(row)).map(rows::column);
    boolean binds = rows.lower().isFinite(row) || rows.upper().isFinite(row);
    return new Row(
        rows.name(row), binds ? IntStream.concat(entries, flag).boxed().toList() : List.of());
  }
}
