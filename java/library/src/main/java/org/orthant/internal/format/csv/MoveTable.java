package org.orthant.internal.format.csv;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.csv.CsvRecord.Cell;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

/**
 * Reads values of a game's universal variables from a CSV file. Either a header names the variables
 * and each row below it is a play, or each row holds a name and a value, and together they are one
 * play.
 *
 * <p>The names are known from the model, so nothing is guessed from the look of the file: the
 * header and the separator are those that give the most names. What stands above is a title.
 */
public final class MoveTable {
  /** A blank comes last, because it also stands within titles and numbers. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|', ' ');

  /** The header must be among this many lines that are not empty. */
  private static final int TITLE_LINES = 100;

  /** A quoted cell may run over this many lines. */
  private static final int CELL_LINES = 50;

  /** A play, with a cell for each universal column that the file names. */
  private record Play(String name, int line, Map<Integer, Cell> cells) {}

  private final String file;
  private final Columns columns;
  private final int[] universal;
  private final UniversalNames known;
  private final List<String> lines = new ArrayList<>();
  private final List<Play> plays = new ArrayList<>();
  private final List<Cell> unknownNames = new ArrayList<>();
  private char separator;
  private int headerLine;

  /** Reads a whole file about a model. */
  public MoveTable(TextSource in, Model model) {
    file = in.name();
    columns = model.columns();
    universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    if (universal.length == 0) {
      throw new InputException(file + ": the model has no universal variable to take a value");
    }
    known = new UniversalNames(file, columns);
    while (in.nextLine()) {
      lines.add(in.line());
    }
    CsvRecord header = findHeader();
    headerLine = header.line();
    if (hasOneNameARow(header)) {
      readNamesAndValues();
    } else {
      readRows(header);
    }
    if (plays.isEmpty()) {
      throw error(header.cell(0), "no row of values follows this header");
    }
  }

  /**
   * Passes on each play's name and its values of all universal columns, in the model's order. If
   * the action refuses a play, its message is given the play's line.
   */
  public void forEachPlay(Listener listener, BiConsumer<String, double[]> action) {
    for (int j : universal) {
      if (!plays.get(0).cells().containsKey(j)) {
        String fault = "a play needs every universal variable, and %s is missing";
        throw new InputException(file, headerLine, 1, fault.formatted(columns.name(j)));
      }
    }
    if (!unknownNames.isEmpty()) {
      Cell first = unknownNames.get(0);
      listener.warning(file + ":" + first.line() + ": " + notUniversal(first) + ", and is ignored");
    }
    DecimalMark mark = decimalMark();
    List<double[]> moves = new ArrayList<>();
    for (Play play : plays) {
      moves.add(IntStream.of(universal).mapToDouble(j -> value(play, j, mark)).toArray());
    }
    for (int p = 0; p < plays.size(); p++) {
      try {
        action.accept(plays.get(p).name(), moves.get(p));
      } catch (InputException e) {
        throw new InputException(file, plays.get(p).line(), 1, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Returns the values of a file that holds one play, which may leave variables out. */
  public Map<String, Double> onlyPlay() {
    Play play = plays.get(0);
    // A misspelt name must not pass for a variable that was left out.
    if (!unknownNames.isEmpty() && play.cells().size() < universal.length) {
      throw error(unknownNames.get(0), notUniversal(unknownNames.get(0)));
    }
    DecimalMark mark = decimalMark();
    Map<String, Double> values = new LinkedHashMap<>();
    play.cells().keySet().forEach(j -> values.put(columns.name(j), value(play, j, mark)));
    if (plays.size() > 1) {
      throw new InputException(
          file, plays.get(1).line(), 1, "this is a second row of values, and only one is wanted");
    }
    return values;
  }

  /** Takes the earliest row with the most names, and of those one with the fewest other cells. */
  private CsvRecord findHeader() {
    CsvRecord best = null;
    long bestNames = 0;
    for (int line = 1, seen = 0; line <= lines.size() && seen < TITLE_LINES; line++) {
      seen += lines.get(line - 1).isBlank() ? 0 : 1;
      for (char candidate : SEPARATORS) {
        CsvRecord row = CsvRecord.split(lines, line, candidate, line + CELL_LINES);
        long names = known.in(row).size();
        if (names > bestNames
            || (names == bestNames && best != null && row.cells().size() < best.cells().size())) {
          best = row;
          bestNames = names;
          separator = candidate;
        }
      }
    }
    if (best == null) {
      String fault = "no line names a universal variable; start with a header such as '%s'";
      List<String> names = IntStream.of(universal).limit(3).mapToObj(columns::name).toList();
      throw new InputException(file, 1, 1, fault.formatted(String.join(",", names)));
    }
    return best;
  }

  /** Returns whether the names run down the file, given a row that has as many as any. */
  private boolean hasOneNameARow(CsvRecord row) {
    List<Cell> names = known.in(row);
    if (names.size() > 1) {
      return false;
    }
    List<CsvRecord> rows = rowsFrom(1);
    List<Cell> filled = filled(row);
    int next = filled.indexOf(names.get(0)) + 1;
    boolean last = rows.isEmpty() || rows.get(rows.size() - 1).line() <= row.line();
    return (next == 1 && next < filled.size() && looksLikeNumber(filled.get(next)))
        || (last && filled.stream().anyMatch(MoveTable::looksLikeNumber))
        || rows.stream().anyMatch(other -> namesAnother(other, names.get(0)));
  }

  private boolean namesAnother(CsvRecord row, Cell name) {
    return known.in(row).stream()
        .anyMatch(
            other -> !UniversalNames.loose(other.text()).equals(UniversalNames.loose(name.text())));
  }

  private void readNamesAndValues() {
    Map<Integer, Cell> cells = new LinkedHashMap<>();
    CsvRecord header = null;
    for (CsvRecord row : rowsFrom(1)) {
      List<Cell> names = known.in(row);
      List<Cell> filled = filled(row);
      if (names.size() > 1) {
        throw error(names.get(1), "a second name in this row; give each name a row of its own");
      } else if (!names.isEmpty()) {
        known.put(cells, names.get(0), valueBeside(names.get(0), row, header));
      } else if (cells.isEmpty() && valueColumn(row) >= 0) {
        header = row;
      } else if (!cells.isEmpty()
          || (filled.size() > 1 && filled.stream().anyMatch(MoveTable::isNumber))) {
        unknownNames.add(
            filled.stream().filter(cell -> !isNumber(cell)).findFirst().orElse(filled.get(0)));
      }
    }
    plays.add(new Play("1", headerLine, cells));
  }

  /** Returns the cell below the header's {@code value}, or else the only one that can be meant. */
  private Cell valueBeside(Cell name, CsvRecord row, @Nullable CsvRecord header) {
    List<Cell> others = new ArrayList<>(filled(row));
    others.remove(name);
    // Runs of blanks and tabs may only line the cells up, so there a header's places mean nothing.
    if (header != null && (others.size() > 1 || !Character.isWhitespace(separator))) {
      requireWidth(row, header);
      return row.cell(valueColumn(header));
    }
    List<Cell> numbers = others.stream().filter(MoveTable::looksLikeNumber).toList();
    if (numbers.size() > 1) {
      throw error(
          name,
          "expected a name and one value; put decimal commas in quotes, head the column to read"
              + " 'value', or write many plays one a row, below a header of names");
    }
    List<Cell> meant = numbers.isEmpty() ? others : numbers;
    return meant.isEmpty() ? row.cell(row.cells().size()) : meant.get(0);
  }

  private static int valueColumn(CsvRecord row) {
    return row.texts().stream().map(UniversalNames::loose).toList().indexOf("value");
  }

  private static boolean isNumber(Cell cell) {
    return DecimalMark.isNumber(cell.text());
  }

  private static boolean looksLikeNumber(Cell cell) {
    return cell.text().matches("[-+.,(]*\\d.*");
  }

  /** The first column that is no variable's names the plays. */
  private void readRows(CsvRecord header) {
    Map<Integer, Integer> places = new LinkedHashMap<>();
    List<CsvRecord> rows = new ArrayList<>(rowsFrom(header.lastLine() + 1));
    rows.removeIf(row -> row.texts().equals(header.texts()));
    Integer labels = null;
    for (int k = 0; k < header.cells().size(); k++) {
      Cell name = header.cell(k);
      int place = k;
      if (known.has(name)) {
        known.put(places, name, k);
      } else if (rows.stream().anyMatch(row -> !row.cell(place).text().isEmpty())) {
        boolean numbers =
            rows.stream().allMatch(row -> DecimalMark.isNumber(row.cell(place).text()));
        boolean naming = labels == null && (!numbers || rows.size() > 1);
        labels = naming ? Integer.valueOf(k) : labels;
        if (!naming && numbers && !name.text().isEmpty()) {
          unknownNames.add(name);
        }
      }
    }
    requireNoValuesAbove(header);
    rows.forEach(row -> requireWidth(row, header));
    if (!rows.isEmpty() && name(rows.get(rows.size() - 1), labels).matches("(?i)(total|sum):?")) {
      rows.remove(rows.size() - 1);
    }
    for (CsvRecord row : rows) {
      Map<Integer, Cell> cells = new LinkedHashMap<>();
      places.forEach((column, place) -> cells.put(column, row.cell(place)));
      plays.add(new Play(name(row, labels), row.line(), cells));
    }
  }

  private String name(CsvRecord row, @Nullable Integer labels) {
    String label = labels == null ? "" : row.cell(labels).text();
    return label.isEmpty() ? String.valueOf(plays.size() + 1) : label;
  }

  private void requireNoValuesAbove(CsvRecord header) {
    for (int line = 1; line < header.line(); line++) {
      CsvRecord row = CsvRecord.split(lines, line, separator, line);
      if (row.cells().size() == header.cells().size()
          && row.texts().stream().allMatch(DecimalMark::isNumber)) {
        throw error(row.cell(0), "these values stand above the header, on line " + header.line());
      }
    }
  }

  private void requireWidth(CsvRecord row, CsvRecord header) {
    int width = header.cells().size();
    // A decimal comma without quotes can also push its decimals into a column that is left empty.
    Cell last = row.cell(row.cells().size() - 1);
    boolean pushed =
        separator == ','
            && row.width() > header.width()
            && row.cells().size() > 1
            && last.text().matches("\\d+")
            && !isRead(header.cell(row.cells().size() - 1));
    if (row.cells().size() > width || pushed) {
      throw error(
          pushed ? last : row.cell(width),
          "this row has %d cells, and the header %d"
                  .formatted(pushed ? row.width() : row.cells().size(), width)
              + (separator == ',' ? "; put decimal commas in quotes, or write points" : ""));
    }
  }

  private boolean isRead(Cell heading) {
    return known.has(heading) || UniversalNames.loose(heading.text()).equals("value");
  }

  /** Returns the rows from a line on that are neither empty nor comments. */
  private List<CsvRecord> rowsFrom(int first) {
    List<CsvRecord> rows = new ArrayList<>();
    for (int line = first; line <= lines.size(); ) {
      CsvRecord row = CsvRecord.split(lines, line, separator, line + CELL_LINES);
      if (!row.cells().isEmpty() && !isComment(row)) {
        rows.add(row);
      }
      line = row.lastLine() + 1;
    }
    return rows;
  }

  /**
   * A play may be called #1, and a spreadsheet writes #N/A for a value that it lacks. Markdown
   * fences a table in.
   */
  private static boolean isComment(CsvRecord row) {
    String first = row.cell(0).text();
    return first.startsWith("# ") || first.equals("#") || first.startsWith("```");
  }

  private static List<Cell> filled(CsvRecord row) {
    return row.cells().stream().filter(cell -> !cell.text().isEmpty()).toList();
  }

  /** Semicolons are what spreadsheets write where a point groups thousands. */
  private DecimalMark decimalMark() {
    List<Cell> cells = plays.stream().flatMap(play -> play.cells().values().stream()).toList();
    return DecimalMark.of(file, cells, separator != ';');
  }

  private double value(Play play, int column, DecimalMark mark) {
    Cell cell = play.cells().getOrDefault(column, new Cell("", play.line(), 1));
    String name = columns.name(column);
    if (cell.text().isEmpty()) {
      throw error(cell, name + " has no value in this row");
    }
    double value = mark.parse(file, cell);
    double least = columns.lower().get(column);
    double most = columns.upper().get(column);
    if (value < least || value > most) {
      throw error(
          cell,
          "%s = %s is not a legal move: it must lie from %s to %s"
              .formatted(name, value, least, most));
    }
    return value;
  }

  private static String notUniversal(Cell name) {
    return TextSource.quote(name.text()) + " is not a universal variable of the model";
  }

  private InputException error(Cell cell, String message) {
    return cell.error(file, message);
  }
}
