package org.orthant.internal.format.mps;

import java.util.Set;
import java.util.function.BooleanSupplier;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;

/** The sections of an MPS file that describe columns: COLUMNS and BOUNDS. */
final class MpsColumns {
  static final String UNKNOWN = "is not a column; check its spelling, or list it under COLUMNS";

  private static final Set<String> WITH_VALUE = Set.of("UP", "LO", "FX", "LI", "UI");
  private static final Set<String> VALUE_OPTIONAL = Set.of("FR", "MI", "PL", "BV", "SC", "SI");
  private static final Set<String> INTEGER_TYPES = Set.of("BV", "LI", "UI", "SI");

  private final TextSource in;
  private final MpsCard card;
  private final ModelDraft draft;
  private final MpsRows rows;
  private final Warnings warnings;
  private final BooleanSupplier holdsEntries = this::findRows;

  /**
   * For each row, its place in the draft and then the last column with an entry in it, plus one.
   * They lie side by side because a large file visits the rows at random.
   */
  private int[] rowStates = new int[0];

  private int firstRow;
  private int secondRow;
  private int column = -1;
  private boolean marked;
  private String boundType = "";
  private int boundField;

  MpsColumns(TextSource in, MpsCard card, ModelDraft draft, MpsRows rows, Warnings warnings) {
    this.in = in;
    this.card = card;
    this.draft = draft;
    this.rows = rows;
    this.warnings = warnings;
  }

  void readEntries() {
    card.dropComment(rows.names);
    if (!card.settle(holdsEntries)) {
      readMarker();
      return;
    }
    if (column < 0 || !card.spells(0, draft.columnNames, column)) {
      startColumn();
    }
    readEntry(firstRow, 1);
    if (card.count() == 5) {
      readEntry(secondRow, 3);
    }
  }

  private boolean findRows() {
    if (card.count() != 3 && card.count() != 5) {
      return false;
    }
    firstRow = card.find(1, rows.names);
    secondRow = card.count() == 5 ? card.find(3, rows.names) : 0;
    return firstRow >= 0 && secondRow >= 0;
  }

  private void readMarker() {
    int last = card.count() - 1;
    if (last < 1 || !unquoted(last - 1).equals("MARKER")) {
      throw rows.badPairs(1, "a column");
    }
    switch (unquoted(last)) {
      case "INTORG" -> marked = true;
      case "INTEND" -> marked = false;
      case "SOSORG", "SOSEND" ->
          throw card.fault(last, "marks a special ordered set (SOS), which Orthant does not solve");
      default -> throw card.fault(last, "is no marker; write 'INTORG' or 'INTEND'");
    }
  }

  private String unquoted(int field) {
    return card.keyword(field).replace("'", "").replace("\"", "");
  }

  private void startColumn() {
    if (card.find(0, draft.columnNames) >= 0) {
      throw card.fault(0, "appears again after other columns; keep a column's lines together");
    }
    column = card.addColumn(0, draft);
    draft.columns.get(column).line = in.lineNumber();
    draft.columns.get(column).integer = marked;
  }

  private void readEntry(int row, int field) {
    if (2 * row >= rowStates.length) {
      listRows(field);
    }
    if (rowStates[2 * row + 1] == column + 1) {
      throw card.fault(field, "already has an entry in this column; add the two up or remove one");
    }
    rowStates[2 * row + 1] = column + 1;
    int place = rowStates[2 * row];
    if (place >= 0 && card.scanCompact(field + 1)) {
      draft.entries.add(place, column, card.scanner.digits(), card.scanner.scale());
      return;
    }
    Number value = card.coefficient(field + 1);
    if (place >= 0) {
      draft.entries.add(place, column, value);
    } else if (place == ModelDraft.OBJECTIVE) {
      draft.columns.get(column).cost = value;
    }
  }

  private void listRows(int field) {
    if (rowStates.length > 0) {
      throw card.fault(field, "is declared after COLUMNS began; declare all rows before it");
    }
    rowStates = new int[2 * rows.names.size()];
    for (int row = 0; row < rows.names.size(); row++) {
      rowStates[2 * row] = rows.place(row);
    }
  }

  /** Splits a line of BOUNDS, and returns its set's name, which may be empty. */
  String settleBound() {
    boundType = card.keyword(0);
    if (!WITH_VALUE.contains(boundType) && !VALUE_OPTIONAL.contains(boundType)) {
      throw card.fault(0, "is no bound type; write UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI");
    }
    card.dropComment(draft.columnNames);
    if (card.settle(this::findBoundedColumn)) {
      return boundField == 2 ? card.text(1) : "";
    }
    if (card.count() > 1 && card.count() <= 4 && card.find(2, draft.columnNames) < 0) {
      throw card.fault(Math.min(boundField, card.count() - 1), UNKNOWN);
    }
    throw card.expected("a type, a set, a column and a number");
  }

  private boolean findBoundedColumn() {
    boolean valued = WITH_VALUE.contains(boundType);
    boolean withSet =
        card.count() == 4
            || (card.count() == 3
                && !valued
                && (card.find(2, draft.columnNames) >= 0 || card.find(1, draft.columnNames) < 0));
    boundField = withSet ? 2 : 1;
    return card.count() <= 4
        && card.count() > boundField + (valued ? 1 : 0)
        && card.find(boundField, draft.columnNames) >= 0;
  }

  void readBound() {
    ModelDraft.Column bounded = draft.columns.get(card.find(boundField, draft.columnNames));
    Number value =
        boundField + 1 < card.count() ? card.number(boundField + 1) : ModelDraft.ABOVE_ALL;
    bounded.line = in.lineNumber();
    switch (boundType) {
      case "UP", "UI", "SC", "SI" -> bounded.upper = value;
      case "LO", "LI" -> bounded.lower = value;
      case "MI" -> bounded.lower = ModelDraft.BELOW_ALL;
      case "PL" -> bounded.upper = ModelDraft.ABOVE_ALL;
      case "FR" -> setBoth(bounded, ModelDraft.BELOW_ALL, ModelDraft.ABOVE_ALL);
      case "BV" -> setBoth(bounded, ModelDraft.ZERO, ModelDraft.ONE);
      default -> setBoth(bounded, value, value);
    }
    bounded.integer |= INTEGER_TYPES.contains(boundType);
    bounded.semicontinuous |= boundType.startsWith("S");
  }

  private static void setBoth(ModelDraft.Column column, Number lower, Number upper) {
    column.lower = lower;
    column.upper = upper;
  }

  /** Applies the defaults on which readers of MPS disagree, and says so. */
  void finish() {
    for (int j = 0; j < draft.columns.size(); j++) {
      ModelDraft.Column each = draft.columns.get(j);
      if (each.lower == null && each.upper == null && each.integer) {
        each.upper = ModelDraft.ONE;
        warnings.add(
            each.line,
            draft.columnNames.name(j),
            "is integer with no bounds, so it is binary, as is any like it; a PL bound lifts that");
      } else if (each.lower == null && each.upper != null && each.upper.doubleValue() < 0) {
        each.lower = ModelDraft.BELOW_ALL;
        warnings.add(
            each.line,
            draft.columnNames.name(j),
            "has a negative upper bound alone, so its lower bound is -inf; give it LO or MI");
      }
    }
  }
}
