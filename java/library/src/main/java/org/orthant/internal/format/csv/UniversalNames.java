package org.orthant.internal.format.csv;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.orthant.internal.format.csv.CsvRecord.Cell;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Columns;

/** Recognises the names of a game's universal variables in the cells of a table. */
final class UniversalNames {
  private final String file;
  private final Columns columns;
  private final Map<String, List<Integer>> byLooseName = new HashMap<>();

  UniversalNames(String file, Columns columns) {
    this.file = file;
    this.columns = columns;
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isUniversal(j)) {
        byLooseName.computeIfAbsent(loose(columns.name(j)), name -> new ArrayList<>()).add(j);
      }
    }
  }

  /** People change the case of a name, and write blanks for its underscores. */
  static String loose(String name) {
    return name.toLowerCase(Locale.ROOT).replace(' ', '_');
  }

  /** The exact name of one of our own variables is never taken for the adversary's. */
  boolean has(Cell cell) {
    int column = columns.indexOf(cell.text());
    return column >= 0 ? columns.isUniversal(column) : byLooseName.containsKey(loose(cell.text()));
  }

  /** Returns the cells of a row that are names. */
  List<Cell> in(CsvRecord row) {
    return row.cells().stream().filter(this::has).toList();
  }

  /** Files a value under the column that a cell names, which must be clear and not yet named. */
  <T> void put(Map<Integer, T> byColumn, Cell name, T value) {
    int column = columns.indexOf(name.text());
    if (column < 0) {
      List<Integer> similar = byLooseName.getOrDefault(loose(name.text()), List.of());
      if (similar.size() > 1) {
        throw name.error(
            file,
            "%s may be %s or %s; spell it as the model does"
                .formatted(
                    TextSource.quote(name.text()),
                    columns.name(similar.get(0)),
                    columns.name(similar.get(1))));
      }
      column = similar.get(0);
    }
    if (byColumn.put(column, value) != null) {
      throw name.error(file, columns.name(column) + " is named twice");
    }
  }
}
