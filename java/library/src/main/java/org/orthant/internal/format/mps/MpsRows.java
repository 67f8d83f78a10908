package org.orthant.internal.format.mps;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.NameTable;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Condition;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/** The sections of an MPS file that describe rows: ROWS, RHS, RANGES and INDICATORS. */
final class MpsRows {
  /** The place of an N row that is not the objective. */
  static final int DROPPED = -2;

  private static final class Stated {
    final char type;
    final int place;
    @Nullable Number side;
    @Nullable Number range;

    Stated(char type, int place) {
      this.type = type;
      this.place = place;
    }
  }

  final NameTable names = new NameTable();

  private final TextSource in;
  private final MpsCard card;
  private final ModelDraft draft;
  private final Warnings warnings;
  private final List<Stated> stated = new ArrayList<>();
  private @Nullable String chosenObjective;
  private int objective = -1;

  MpsRows(TextSource in, MpsCard card, ModelDraft draft, Warnings warnings) {
    this.in = in;
    this.card = card;
    this.draft = draft;
    this.warnings = warnings;
  }

  void chooseObjective(String name) {
    chosenObjective = name;
  }

  boolean isObjective(int field) {
    return objective >= 0 && card.find(field, names) == objective;
  }

  /** Returns a row's number in the draft, {@link ModelDraft#OBJECTIVE} or {@link #DROPPED}. */
  int place(int row) {
    return stated.get(row).place;
  }

  void readRow() {
    card.dropComment(names);
    if (!card.settle(() -> card.count() == 2)) {
      throw card.expected("a type and a name, as in 'L limit',");
    }
    String type = card.keyword(0);
    if (type.length() != 1 || !"NLGE".contains(type)) {
      throw card.fault(0, "is no row type; write N, L, G or E");
    }
    if (card.find(1, names) >= 0) {
      throw card.fault(1, "is declared twice; rename one of the rows");
    }
    int index = card.add(1, names);
    stated.add(new Stated(type.charAt(0), type.equals("N") ? placeFree(index) : placeBounded()));
  }

  private int placeFree(int index) {
    if (objective < 0 && (chosenObjective == null || chosenObjective.equals(card.text(1)))) {
      objective = index;
      return ModelDraft.OBJECTIVE;
    }
    warnings.add(in.lineNumber(), card.text(1), "is an N row but not the objective; it is dropped");
    return DROPPED;
  }

  private int placeBounded() {
    ModelDraft.Row row = new ModelDraft.Row();
    row.name = card.text(1);
    row.line = in.lineNumber();
    draft.rows.add(row);
    return draft.rows.size() - 1;
  }

  /** Splits a line of RHS or RANGES, and returns its set's name, which may be empty. */
  String settleValues() {
    card.dropComment(names);
    if (!card.settle(this::holdsPairs)) {
      throw badPairs(card.count() % 2 == 0 && card.find(1, names) < 0 ? 0 : 1, "a set");
    }
    return card.count() % 2 == 0 ? "" : card.text(0);
  }

  private boolean holdsPairs() {
    int first = card.count() % 2;
    return card.count() >= 2
        && card.count() <= 5
        && card.find(first, names) >= 0
        && (card.count() < 4 || card.find(first + 2, names) >= 0);
  }

  /** Returns what is wrong with a line that should hold rows and numbers from a field on. */
  InputException badPairs(int first, String owner) {
    for (int field = first; field + 1 < card.count() && field < first + 4; field += 2) {
      if (card.find(field, names) < 0) {
        return card.fault(field, "is not a row; check its spelling, or declare it under ROWS");
      }
    }
    return card.expected(owner + " and then one or two rows, each with a number,");
  }

  void readValues(boolean ranges) {
    for (int field = card.count() % 2; field < card.count(); field += 2) {
      Stated row = stated.get(card.find(field, names));
      if ((ranges ? row.range : row.side) != null) {
        throw card.fault(field, "already has a value in this section; remove one of the two");
      }
      if (row.place >= 0) {
        draft.rows.get(row.place).line = in.lineNumber();
      }
      if (ranges) {
        row.range = card.number(field + 1);
        if (row.place < 0) {
          warnings.add(in.lineNumber(), card.text(field), "is an N row; its range is ignored");
        }
      } else {
        row.side =
            row.place == ModelDraft.OBJECTIVE
                ? card.coefficient(field + 1)
                : card.number(field + 1);
      }
    }
  }

  void readIndicator() {
    if (!card.settle(() -> card.count() == 4) || !card.keyword(0).equals("IF")) {
      throw card.expected("IF, a row, a binary column and 0 or 1");
    }
    int row = card.find(1, names);
    int column = card.find(2, draft.columnNames);
    double value = card.number(3).doubleValue();
    if (row < 0 || place(row) < 0 || draft.rows.get(place(row)).condition != null) {
      throw card.fault(1, "must be an L, G or E row with no other indicator");
    }
    if (column < 0) {
      throw card.fault(2, MpsColumns.UNKNOWN);
    }
    if (value != 0 && value != 1) {
      throw card.fault(3, "cannot be the value of a binary column; write 0 or 1");
    }
    draft.rows.get(place(row)).condition = new Condition(column, value == 1);
  }

  void finish() {
    if (chosenObjective != null && objective < 0) {
      throw in.error(
          "OBJNAME names " + TextSource.quote(chosenObjective) + ", but no N row has that name");
    }
    for (Stated row : stated) {
      Number side = row.side == null ? ModelDraft.ZERO : row.side;
      if (row.place == ModelDraft.OBJECTIVE) {
        draft.constant = NumberScanner.exact(side).negate();
      } else if (row.place >= 0) {
        setBounds(draft.rows.get(row.place), row.type, side, row.range);
      }
    }
  }

  private static void setBounds(
      ModelDraft.Row row, char type, Number side, @Nullable Number range) {
    row.lower = type == 'L' ? ModelDraft.BELOW_ALL : side;
    row.upper = type == 'G' ? ModelDraft.ABOVE_ALL : side;
    if (range == null || ModelDraft.isInfinite(side)) {
      return;
    }
    boolean downward = type == 'L' || (type == 'E' && range.doubleValue() < 0);
    if (Double.isInfinite(range.doubleValue())) {
      row.lower = downward ? ModelDraft.BELOW_ALL : side;
      row.upper = downward ? side : ModelDraft.ABOVE_ALL;
      return;
    }
    Rational width = NumberScanner.exact(range).abs();
    row.lower = downward ? ModelDraft.sum(side, width.negate()) : side;
    row.upper = downward ? side : ModelDraft.sum(side, width);
  }
}
