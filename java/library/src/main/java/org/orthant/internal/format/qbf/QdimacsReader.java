package org.orthant.internal.format.qbf;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Model;

/**
 * Reads a quantified Boolean formula as a game with no objective. Variable 7 becomes the binary
 * {@code x7}, and the clause {@code 1 -2 0} the row {@code x1 - x2 >= 0}.
 *
 * <p>After the problem line, a file is a series of lists of numbers, each closed by 0 wherever the
 * lines may break: first the blocks, which open with {@code e} or {@code a}, and then the clauses.
 * A variable in no block is existential and outermost, so a plain DIMACS file is a formula too.
 */
public final class QdimacsReader {
  /** What comes before a variable's number in its name. */
  static final String PREFIX = "x";

  private static final Set<String> KINDS = Set.of("cnf", "qcnf");

  /** The kind of list that awaits its 0. */
  private enum Open {
    NOTHING,
    EXISTENTIAL_BLOCK,
    UNIVERSAL_BLOCK,
    CLAUSE
  }

  private final TextSource in;
  private final ModelDraft draft;
  private final Warnings warnings;
  private final Map<Integer, Integer> columnOfVariable = new HashMap<>();
  private Set<Integer> clause = new LinkedHashSet<>();
  private Open open = Open.NOTHING;
  private long openLine;
  private int quantifiedCount;
  private long clauseCount;
  private int statedVariables;

  private QdimacsReader(TextSource in, ModelDraft draft, Warnings warnings) {
    this.in = in;
    this.draft = draft;
    this.warnings = warnings;
  }

  /** Returns whether the current line is a problem line. */
  public static boolean opens(TextSource in) {
    return in.split(separator(in)) >= 2
        && in.field(0).equalsIgnoreCase("p")
        && KINDS.contains(in.field(1).toLowerCase(Locale.ROOT));
  }

  /** A spreadsheet writes commas or semicolons for the blanks, and the problem line shows which. */
  private static char separator(TextSource in) {
    int second = in.skipBlanks(in.start()) + 1;
    char found = second < in.end() ? (char) in.bytes()[second] : ' ';
    return found == ',' || found == ';' ? found : ' ';
  }

  /** Returns whether a line without its leading blanks is a comment, perhaps in quotes. */
  public static boolean isComment(String line) {
    return line.regionMatches(true, line.startsWith("\"") ? 1 : 0, "c", 0, 1)
        || line.startsWith("#");
  }

  /** Reads a formula whose problem line is the current line. */
  public static Model read(TextSource in, ModelDraft draft, Warnings warnings) {
    return new QdimacsReader(in, draft, warnings).read();
  }

  private Model read() {
    char separator = separator(in);
    if (in.split(separator) != 4) {
      throw in.errorAtField(4, "expected 'p cnf VARIABLES CLAUSES', with two counts");
    }
    String problem = in.line().strip();
    long problemLine = in.lineNumber();
    statedVariables = in.integer(2, 0, Integer.MAX_VALUE);
    int statedClauses = in.integer(3, 0, Integer.MAX_VALUE);
    while (in.nextLine()) {
      readLine(in.split(separator));
    }
    if (open == Open.CLAUSE && clauseCount + 1 == statedClauses) {
      warnings.add(openLine, "0", "is missing after the last clause; is the file cut off?");
      closeClause();
    } else if (open != Open.NOTHING) {
      throw draft.error(openLine, "the file ends before the 0 that closes this; is it cut off?");
    }
    if (clauseCount != statedClauses) {
      String doubt = clauseCount < statedClauses ? "; is it cut off?" : "; all of them count";
      warnings.add(
          problemLine, problem, "miscounts the clauses: the file has " + clauseCount + doubt);
    }
    draft.quantified = true;
    return draft.build(orderOfPlay());
  }

  private void readLine(int fields) {
    if (fields == 0 || isComment(in.field(0))) {
      return;
    }
    if (in.field(0).equals("%")) {
      skipTrailer();
      return;
    }
    int first = 1;
    switch (in.field(0)) {
      case "e", "E" -> openBlock(Open.EXISTENTIAL_BLOCK);
      case "a", "A" -> openBlock(Open.UNIVERSAL_BLOCK);
      case "p", "P" -> throw in.error("a second problem line; a file holds one formula");
      case "d", "D" -> throw in.error("dependency lines (DQDIMACS) are not supported");
      case "r", "R" -> throw in.error("random quantifiers (SDIMACS) are not supported");
      default -> first = 0;
    }
    for (int field = first; field < fields && !isComment(in.field(field)); field++) {
      readNumber(field);
    }
  }

  /** The files of SATLIB end with a percent sign and then a 0 that is no clause. */
  private void skipTrailer() {
    do {
      if (!in.line().matches("[%0,;\\s]*")) {
        throw in.error("'%' ends a formula, but more follows; start a comment with 'c'");
      }
    } while (in.nextLine());
  }

  private void openBlock(Open block) {
    if (open != Open.NOTHING) {
      throw in.error("a block starts before the 0 that closes line " + openLine + "; add the 0");
    }
    if (clauseCount > 0) {
      throw in.error("a block follows a clause; move all 'e' and 'a' lines before the clauses");
    }
    open = block;
    openLine = in.lineNumber();
  }

  private void readNumber(int field) {
    int literal = literalAt(field);
    if (open == Open.NOTHING) {
      open = Open.CLAUSE;
      openLine = in.lineNumber();
    }
    if (open == Open.CLAUSE && literal == 0) {
      closeClause();
    } else if (open == Open.CLAUSE) {
      column(Math.abs(literal));
      clause.add(literal);
    } else if (literal == 0) {
      open = Open.NOTHING;
    } else {
      quantify(literal, field);
    }
  }

  private int literalAt(int field) {
    try {
      int literal = Integer.parseInt(in.field(field));
      return literal < 0 ? -Math.negateExact(literal) : literal;
    } catch (NumberFormatException | ArithmeticException e) {
      throw in.errorAtField(
          field,
          "expected a variable's number below 2^31, or 0, but found "
              + TextSource.quote(in.field(field)));
    }
  }

  private void quantify(int variable, int field) {
    String doubt = openLine < in.lineNumber() ? "; is a 0 missing on line " + openLine + "?" : "";
    if (variable < 0) {
      throw in.errorAtField(field, "a block lists variables without signs" + doubt);
    }
    ModelDraft.Column column = draft.columns.get(column(variable));
    if (draft.columns.size() == quantifiedCount) {
      throw in.errorAtField(
          field, "variable " + variable + " is already quantified on line " + column.line + doubt);
    }
    column.universal = open == Open.UNIVERSAL_BLOCK;
    quantifiedCount++;
  }

  private int column(int variable) {
    return columnOfVariable.computeIfAbsent(variable, this::addColumn);
  }

  private int addColumn(int variable) {
    if (variable > statedVariables) {
      warnings.add(
          in.lineNumber(), "" + variable, "is beyond the problem line's count of variables");
    }
    ModelDraft.Column column = new ModelDraft.Column();
    column.line = in.lineNumber();
    column.upper = ModelDraft.ONE;
    column.integer = true;
    draft.columns.add(column);
    return draft.columnNames.add(PREFIX + variable);
  }

  /** A clause that holds a variable with both signs is always true, and gets no row. */
  private void closeClause() {
    if (clause.isEmpty()) {
      warnings.add(openLine, "0", "is an empty clause, which makes the formula false");
    }
    if (clause.stream().noneMatch(literal -> clause.contains(-literal))) {
      int negated = 0;
      for (int literal : clause) {
        draft.entries.add(draft.rows.size(), column(Math.abs(literal)), Integer.signum(literal), 0);
        negated += literal < 0 ? 1 : 0;
      }
      ModelDraft.Row row = new ModelDraft.Row();
      row.line = openLine;
      row.name = "c" + (draft.rows.size() + 1);
      row.lower = 1.0 - negated;
      draft.rows.add(row);
    }
    clause = new LinkedHashSet<>();
    clauseCount++;
    open = Open.NOTHING;
  }

  /** Returns the free variables by their numbers, and then the blocks. */
  private int[] orderOfPlay() {
    IntStream free =
        columnOfVariable.keySet().stream()
            .filter(variable -> column(variable) >= quantifiedCount)
            .sorted()
            .mapToInt(this::column);
    return IntStream.concat(free, IntStream.range(0, quantifiedCount)).toArray();
  }
}
