package org.orthant.internal.format.csv;

import java.util.ArrayList;
import java.util.List;
import org.orthant.run.InputException;

/**
 * One row of a table. A cell may stand in double quotes, as in RFC 4180, and may then hold the
 * separator, a doubled quote or a line break. Blanks around a cell do not count.
 *
 * @param line the line on which the row starts, from 1
 * @param lastLine the line on which it ends
 * @param cells the cells, without the empty ones at the end
 * @param width the number of cells with those
 */
record CsvRecord(int line, int lastLine, List<Cell> cells, int width) {
  /** The text of a cell, and the line and character at which it starts, both from 1. */
  record Cell(String text, int line, int column) {
    InputException error(String file, String message) {
      return new InputException(file, line, column, message);
    }
  }

  /**
   * Splits the row that starts on a line. A blank as the separator stands for any run of blanks. A
   * quote that no line before {@code lineLimit} closes is an ordinary character.
   */
  static CsvRecord split(List<String> lines, int line, char separator, int lineLimit) {
    List<Cell> cells = new ArrayList<>();
    int last = line;
    String text = lines.get(line - 1);
    for (int at = 0; at <= text.length(); at++) {
      while (at < text.length() && isPadding(text.charAt(at), separator)) {
        at++;
      }
      int startLine = last;
      int column = at + 1;
      StringBuilder cell = new StringBuilder();
      if (text.startsWith("\"", at)) {
        int closing = last;
        int quote = closingQuote(text, at + 1);
        while (quote < 0 && closing < Math.min(lineLimit, lines.size())) {
          quote = closingQuote(lines.get(closing++), 0);
        }
        if (quote >= 0) {
          for (at++; last < closing; at = 0) {
            cell.append(text, at, text.length()).append(' ');
            text = lines.get(last++);
          }
          cell.append(text, at, quote);
          at = quote + 1;
        }
      }
      for (; at < text.length() && text.charAt(at) != separator; at++) {
        cell.append(text.charAt(at));
      }
      cells.add(new Cell(cell.toString().replace("\"\"", "\"").strip(), startLine, column));
    }
    int width = cells.size();
    while (!cells.isEmpty() && cells.get(cells.size() - 1).text().isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return new CsvRecord(line, last, cells, width);
  }

  private static boolean isPadding(char c, char separator) {
    return c == ' ' || (c == '\t' && separator != '\t');
  }

  private static int closingQuote(String text, int from) {
    int quote = text.indexOf('"', from);
    while (quote >= 0 && text.startsWith("\"", quote + 1)) {
      quote = text.indexOf('"', quote + 2);
    }
    return quote;
  }

  /** Returns a cell. Beyond the row's end it is empty. */
  Cell cell(int index) {
    return index < cells.size() ? cells.get(index) : new Cell("", line, 1);
  }

  List<String> texts() {
    return cells.stream().map(Cell::text).toList();
  }
}
