package org.orthant.cli.solve;

import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.model.Status;
import org.orthant.run.InputException;

/**
 * A formula's result as QBF solvers give it: the line {@code s cnf TRUTH VARIABLES CLAUSES}, a
 * {@code V} line for each variable of the outermost block if its player wins, and an exit code.
 */
final class QdimacsAnswer {
  private static final int TRUE_CODE = 10;
  private static final int FALSE_CODE = 20;

  private QdimacsAnswer() {}

  /** Throws unless the answer can take this form, which needs the names of a QDIMACS file. */
  static void requireFormula(String file, Model model, boolean json) {
    if (json) {
      throw new InputException("--qdimacs and --json are two forms of the result; choose one");
    }
    Columns columns = model.columns();
    if (!model.isQuantified()
        || model.universalRows().count() > 0
        || !IntStream.range(0, columns.count()).allMatch(j -> isVariable(columns, j))) {
      throw new InputException(file + " is not a QDIMACS formula; solve it without --qdimacs");
    }
  }

  private static boolean isVariable(Columns columns, int j) {
    return columns.name(j).matches("x[1-9][0-9]{0,9}")
        && columns.isInteger(j)
        && columns.lower().get(j) == 0
        && columns.upper().get(j) == 1
        && columns.cost().get(j) == 0;
  }

  static String of(Result result) {
    Columns columns = result.model().columns();
    int truth = result.status() == Status.LIMIT ? -1 : result.status() == Status.OPTIMAL ? 1 : 0;
    long largest =
        IntStream.range(0, columns.count()).mapToLong(j -> number(columns.name(j))).max().orElse(0);
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    lines.add("s cnf " + truth + " " + largest + " " + result.model().rows().count());
    if (columns.count() > 0 && truth == (columns.isUniversal(0) ? 0 : 1)) {
      result
          .values()
          .forEach(
              (name, value) -> lines.add("V " + (value == 0 ? "-" : "") + number(name) + " 0"));
    }
    return lines.toString();
  }

  /** Returns the exit code of a result that is not a limit. */
  static int exitCode(Result result) {
    return result.status() == Status.OPTIMAL ? TRUE_CODE : FALSE_CODE;
  }

  private static long number(String name) {
    return Long.parseLong(name.substring(1));
  }
}
