package org.orthant.internal.format.lp;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.lp.LpLexer.Token;
import org.orthant.internal.format.text.NameTable;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Condition;

/** Reads the rows of an LP file: plain, two-sided and indicator rows. */
public final class LpRows {
  /** Ends the name of the second of two rows that spell a two-sided one for other readers. */
  public static final String UPPER_HALF = "~upper";

  private final LpLexer lexer;
  private final LpTerms terms;
  private final LpDoubts doubts;
  private final ModelDraft draft;
  private final Warnings warnings;

  LpRows(LpLexer lexer, LpTerms terms, LpDoubts doubts, ModelDraft draft, Warnings warnings) {
    this.lexer = lexer;
    this.terms = terms;
    this.doubts = doubts;
    this.draft = draft;
    this.warnings = warnings;
  }

  void readRow(boolean universal) {
    ModelDraft.Row row = new ModelDraft.Row();
    row.line = lexer.line();
    row.universal = universal;
    refuseSet();
    if (lexer.token() == Token.LABEL) {
      row.name = lexer.text();
      lexer.advance();
      refuseSet();
    }
    draft.rows.add(row);
    int entriesBefore = draft.entries.size();
    readRelation(row, draft.rows.size() - 1);
    if (!lexer.startsLine() && lexer.token() != Token.LABEL) {
      throw lexer.expected("the end of the row; start each row on a new line,");
    }
    if (row.name.endsWith(UPPER_HALF) && draft.rows.size() > 1) {
      joinHalves(draft.rows.get(draft.rows.size() - 2), row, draft.entries.size() - entriesBefore);
    }
  }

  /** Some writers put a set among the rows, as in {@code pick: S1:: x:1 y:2}. */
  private void refuseSet() {
    if (lexer.token() == Token.LABEL
        && lexer.isSecondColonNext()
        && lexer.text().matches("[Ss][12]")) {
      throw lexer.fault("starts a special ordered set (SOS), which Orthant does not solve");
    }
  }

  private void joinHalves(ModelDraft.Row first, ModelDraft.Row second, int entryCount) {
    if (second.name.equals(first.name + UPPER_HALF)
        && ModelDraft.isInfinite(first.upper)
        && ModelDraft.isInfinite(second.lower)
        && first.universal == second.universal
        && Objects.equals(first.condition, second.condition)
        && Objects.equals(first.products, second.products)
        && !doubts.anyFrom(draft.rows.size() - 2)
        && draft.entries.repeatsRow(draft.rows.size() - 2, entryCount)) {
      first.upper = second.upper;
      draft.rows.remove(draft.rows.size() - 1);
      draft.entries.removeLast(entryCount);
    }
  }

  private void readRelation(ModelDraft.Row row, int index) {
    int firstDoubt = doubts.count();
    boolean variablesLeft = terms.readLeft(index);
    int lone = terms.loneColumn();
    Number left = terms.takeConstant();
    Token relation = lexer.takeRelation("'+', '-', '<=', '>=' or '='");
    boolean variablesRight = terms.readRight(index, variablesLeft);
    if (lexer.token() == Token.IMPLIES) {
      double value = terms.takeConstant().doubleValue();
      boolean simple = lone >= 0 && relation == Token.EQUALS && !variablesRight;
      if (!simple || (value != 0 && value != 1) || row.condition != null) {
        throw lexer.fault("must follow a condition such as 'b = 1' or 'b = 0'");
      }
      draft.entries.removeLast(1);
      row.condition = new Condition(lone, value == 1);
      lexer.advance();
      readRelation(row, index);
    } else if (variablesRight && !variablesLeft) {
      readMiddle(row, index, left, relation, firstDoubt);
    } else {
      if (variablesRight) {
        warnings.add(row.line, terms.lastName(), "is on the right, and is read as a variable");
      }
      bound(row, relation, terms.takeConstant(), left);
    }
  }

  /** Reads the rest of {@code 3 <= x + y} or of {@code 3 <= x + y <= 8}. */
  private void readMiddle(
      ModelDraft.Row row, int index, Number left, Token relation, int firstDoubt) {
    int endDoubt = doubts.count();
    if (lexer.isSign()) {
      if (row.name.isEmpty()) {
        warnings.add(lexer.line(), lexer.text(), "continues the row above; name rows to part them");
      }
      terms.readLeft(index);
    }
    Number middle = terms.takeConstant();
    if (!lexer.isRelation()) {
      doubts.changeSides(firstDoubt, endDoubt);
      bound(row, mirrored(relation), left, middle);
      return;
    }
    if (lexer.token() != relation || relation == Token.EQUALS) {
      throw lexer.fault("cannot end a two-sided row; write it like 3 <= x + y <= 8");
    }
    bound(row, mirrored(relation), doubts.takeAsNumbers(firstDoubt, endDoubt, left), middle);
    lexer.advance();
    if (terms.readRight(index, true)) {
      throw draft.error(row.line, "a two-sided row has variables only in the middle; split it");
    }
    bound(row, relation, terms.takeConstant(), middle);
  }

  static Token mirrored(Token relation) {
    return switch (relation) {
      case AT_MOST -> Token.AT_LEAST;
      case AT_LEAST -> Token.AT_MOST;
      default -> relation;
    };
  }

  private void bound(ModelDraft.Row row, Token relation, Number side, Number constant) {
    if (ModelDraft.isInfinite(constant)) {
      throw draft.error(row.line, "this row adds an infinite number to its variables; remove it");
    }
    Number bound = ModelDraft.difference(side, constant);
    row.lower = relation == Token.AT_MOST ? row.lower : bound;
    row.upper = relation == Token.AT_LEAST ? row.upper : bound;
  }

  /** Gives each row a name of its own. Given names go first, so that made-up ones yield to them. */
  void finish() {
    NameTable taken = new NameTable();
    List<Integer> nameless = new ArrayList<>();
    for (int i = 0; i < draft.rows.size(); i++) {
      ModelDraft.Row row = draft.rows.get(i);
      row.universal |= draft.quantified && row.name.startsWith("U_");
      if (row.name.isEmpty() || taken.find(row.name) >= 0) {
        nameless.add(i);
      } else {
        taken.add(row.name);
      }
    }
    for (int i : nameless) {
      ModelDraft.Row row = draft.rows.get(i);
      if (!row.name.isEmpty()) {
        warnings.add(row.line, row.name, "names more than one row; the later ones get a number");
      }
      row.name = taken.addUnlike((row.name.isEmpty() ? "c" : row.name + "_") + (i + 1));
    }
  }
}
