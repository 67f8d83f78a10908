package org.orthant.internal.format.csv;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.csv.CsvRecord.Cell;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;

/**
 * The two ways in which spreadsheets write numbers: 1,234.5 and 1.234,5. A file keeps to one, and
 * any number that only one of them can read tells which.
 */
enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private static final Pattern ACCOUNTING = Pattern.compile("\\((.+)\\)|(.+)-");

  private final char mark;
  private final Pattern grouping;
  private final Pattern number;

  DecimalMark(char mark, char thousands) {
    this.mark = mark;
    String group = "[ '" + thousands + "]";
    grouping = Pattern.compile(group);
    number =
        Pattern.compile(
            "[-+]?(?:[1-9]\\d{0,2}(?:%s\\d{3}){1,6}|\\d*+)(?:[%c]\\d*+)?(?:[eE][-+]?\\d++)?"
                .formatted(group, mark));
  }

  /**
   * Returns the mark that these cells use.
   *
   * @param pointIsUsual whether 1.234 may be taken for a decimal when no cell tells
   */
  static DecimalMark of(String file, List<Cell> cells, boolean pointIsUsual) {
    Cell telling = null;
    Cell doubtful = null;
    DecimalMark told = POINT;
    for (Cell cell : cells) {
      String text = cell.text();
      DecimalMark own = onlyReader(text);
      if (own != null && telling != null && own != told) {
        throw cell.error(
            file,
            "%s and %s on line %d have different decimal marks; use one of them throughout"
                .formatted(
                    TextSource.quote(text), TextSource.quote(telling.text()), telling.line()));
      }
      if (own != null && telling == null) {
        telling = cell;
        told = own;
      }
      boolean marked = text.contains(",") || (!pointIsUsual && text.contains("."));
      if (doubtful == null && marked && POINT.reads(text)) {
        doubtful = cell;
      }
    }
    if (telling == null && doubtful != null) {
      throw doubtful.error(
          file,
          TextSource.quote(doubtful.text())
              + " is ambiguous, as its mark may start decimals or group thousands;"
              + " add a 0 to the decimals, or leave out the thousands separator");
    }
    return told;
  }

  /** Returns whether a text is a number under either mark. */
  static boolean isNumber(String text) {
    return POINT.reads(text) || COMMA.reads(text);
  }

  private static @Nullable DecimalMark onlyReader(String text) {
    boolean point = POINT.reads(text);
    return point == COMMA.reads(text) ? null : point ? POINT : COMMA;
  }

  private boolean reads(String text) {
    return text.chars().anyMatch(Character::isDigit) && number.matcher(signFirst(text)).matches();
  }

  /** Accounts write a negative number as (3.25) or 3.25-. */
  private static String signFirst(String text) {
    Matcher negative = ACCOUNTING.matcher(text);
    return negative.matches()
        ? "-" + Objects.requireNonNullElse(negative.group(1), negative.group(2))
        : text;
  }

  /** Returns the value of a cell, which may also be a fraction. */
  double parse(String file, Cell cell) {
    String text = cell.text();
    String plain =
        reads(text) ? grouping.matcher(signFirst(text)).replaceAll("").replace(mark, '.') : text;
    try {
      return NumberScanner.parseRational(plain).doubleValue();
    } catch (NumberFormatException e) {
      throw cell.error(file, String.valueOf(e.getMessage()));
    }
  }
}
