package org.orthant.internal.format.lp;

import org.jspecify.annotations.Nullable;

/**
 * Decides what counts as a name in an LP file. A name may hold the characters that CPLEX allows,
 * any letter beyond ASCII, and subscripts in square brackets as Gurobi writes them. Under these
 * rules some mistyped arithmetic would pass for a name, so this class refuses text of those shapes.
 */
public final class LpNames {
  private static final boolean[] LETTERS = new boolean[256];

  static {
    for (int c = 0; c < LETTERS.length; c++) {
      LETTERS[c] = c >= 0x80 || Character.isLetterOrDigit(c) || isSymbol(c);
    }
  }

  private LpNames() {}

  static boolean isSymbol(int c) {
    return "!\"#$%&()/,.;?@_`'{}|~".indexOf(c) >= 0;
  }

  public static boolean continues(byte b) {
    return LETTERS[b & 0xFF];
  }

  static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  static boolean startsComment(byte[] text, int at, int to) {
    return text[at] == '\\'
        || (text[at] == '/' && at + 1 < to && (text[at + 1] == '/' || text[at + 1] == '*'));
  }

  /** Returns the end of the name that starts at an offset. */
  static int end(byte[] text, int from, int to) {
    int at = from;
    while (at < to) {
      if (continues(text[at]) && (text[at] != '/' || !startsComment(text, at, to))) {
        at++;
      } else if (text[at] == '[' && at > from && subscriptEnd(text, at, to) > at) {
        at = subscriptEnd(text, at, to);
      } else {
        break;
      }
    }
    return at;
  }

  private static int subscriptEnd(byte[] text, int from, int to) {
    for (int at = from + 1; at < to && (continues(text[at]) || text[at] == '-'); at++) {
      if (at + 1 < to && text[at + 1] == ']') {
        return at + 2;
      }
    }
    return from;
  }

  /** Returns why a run of name letters is surely not meant as a name, or null. */
  public static @Nullable String fault(String name) {
    if (name.endsWith(";")) {
      return "ends in a semicolon, as in lp_solve's dialect, which Orthant does not read;"
          + " write CPLEX LP, or convert the file with lp_solve -wfmps";
    }
    if (name.startsWith(",") || name.endsWith(",")) {
      return "has a stray comma; write a decimal point, no thousands separator,"
          + " and blanks between names";
    }
    if (name.indexOf('(') >= 0 != name.indexOf(')') >= 0) {
      return "has an unmatched parenthesis; multiply the expression out";
    }
    return name.equalsIgnoreCase("nan") ? "is not a number; mend the data behind it" : null;
  }
}
