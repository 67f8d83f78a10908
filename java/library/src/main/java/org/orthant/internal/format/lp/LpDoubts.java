package org.orthant.internal.format.lp;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;

/**
 * Settles the ambiguous terms of an LP file. The term {@code 2e2} is the number 200, unless the
 * file has a variable {@code e2}, and then it is 2 times that variable. The same goes for {@code
 * 2e1x} and {@code e1x}. The variable may appear anywhere in the file, so such terms wait here
 * until its end.
 */
final class LpDoubts {
  /**
   * A term on its row's left side.
   *
   * @param word the term as it is spelt, without its sign
   * @param value the signed number, if the exponent is one
   * @param column the variable after that number, or -1
   */
  record Doubt(long line, int row, String word, boolean negative, Number value, int column) {
    private Doubt negated() {
      return new Doubt(line, row, word, !negative, ModelDraft.negated(value), column);
    }
  }

  private final ModelDraft draft;
  private final Warnings warnings;
  private final List<Doubt> doubts = new ArrayList<>();

  /** The first term such as {@code 2e+3x}, and its line. */
  private @Nullable String signedExponent;

  private long signedExponentLine;

  LpDoubts(ModelDraft draft, Warnings warnings) {
    this.draft = draft;
    this.warnings = warnings;
  }

  void add(Doubt doubt) {
    doubts.add(doubt);
  }

  /** Notes a term that is read as a number times a variable, but could be a sum of two terms. */
  void addSignedExponent(long line, String word) {
    if (signedExponent == null) {
      signedExponent = word;
      signedExponentLine = line;
    }
  }

  int count() {
    return doubts.size();
  }

  boolean anyFrom(int row) {
    return !doubts.isEmpty() && doubts.get(doubts.size() - 1).row >= row;
  }

  /** Moves a range of the doubts across their row's relation. */
  void changeSides(int from, int to) {
    doubts.subList(from, to).replaceAll(Doubt::negated);
  }

  /**
   * Decides that a range of the doubts are plain numbers, and returns their sum with a constant.
   */
  Number takeAsNumbers(int from, int to, Number constant) {
    List<Doubt> numbers = doubts.subList(from, to);
    Number sum = constant;
    for (Doubt doubt : numbers) {
      sum = ModelDraft.isInfinite(sum) ? sum : ModelDraft.sum(sum, doubt.value);
    }
    numbers.clear();
    return sum;
  }

  /** Decides each doubt, now that all names are known. */
  void settle() {
    if (signedExponent != null
        && usedColumn(String.valueOf(signedExponent.charAt(letter(signedExponent)))) >= 0) {
      warnings.add(signedExponentLine, signedExponent, "is read with an exponent; put in a blank");
    }
    int[] named = doubts.stream().mapToInt(this::namedColumn).toArray();
    for (int k = 0; k < named.length; k++) {
      Doubt doubt = doubts.get(k);
      if (named[k] < 0) {
        settle(doubt, doubt.column, doubt.value);
        continue;
      }
      if (!draft.quantified) {
        warnings.add(doubt.line, doubt.word, "is read with no exponent; put in a blank");
      }
      Number factor = NumberScanner.parse(doubt.word.substring(0, letter(doubt.word)));
      settle(doubt, named[k], doubt.negative ? ModelDraft.negated(factor) : factor);
    }
  }

  private int namedColumn(Doubt doubt) {
    return usedColumn(doubt.word.substring(letter(doubt.word)));
  }

  private int usedColumn(String name) {
    int column = draft.columnNames.find(name);
    return column >= 0 && draft.columns.get(column).line > 0 ? column : -1;
  }

  private static int letter(String word) {
    return word.replace('E', 'e').indexOf('e');
  }

  private void settle(Doubt doubt, int column, Number value) {
    String fault = ModelDraft.faultOfCoefficient(value);
    if (fault != null) {
      throw draft.error(doubt.line, TextSource.quote(doubt.word) + " " + fault);
    }
    if (column >= 0) {
      draft.use(column, doubt.line);
      draft.addTerm(doubt.row, column, value);
    } else if (doubt.row == ModelDraft.OBJECTIVE) {
      draft.constant = ModelDraft.sum(draft.constant, value);
    } else {
      ModelDraft.Row row = draft.rows.get(doubt.row);
      row.lower = ModelDraft.difference(row.lower, value);
      row.upper = ModelDraft.difference(row.upper, value);
    }
  }
}
