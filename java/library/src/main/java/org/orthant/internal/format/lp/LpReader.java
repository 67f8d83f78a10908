package org.orthant.internal.format.lp;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.lp.LpLexer.Token;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.model.Model;
import org.orthant.model.Sense;

/**
 * Reads CPLEX LP files, and QLP files, which add sections for quantifiers (Ederer, Hartisch,
 * Lorenz, Opfer and Wolf, Yasol). docs/formats.md defines both.
 */
public final class LpReader {
  private static final String BOUND_RELATIONS =
      "'<=', '>=', '=' or 'free', as a bound holds one variable alone,";

  private final LpLexer lexer;
  private final ModelDraft draft;
  private final Warnings warnings;
  private final LpDoubts doubts;
  private final LpTerms terms;
  private final LpRows rows;
  private final Quantifiers quantifiers;
  private final BitSet binary = new BitSet();
  private @Nullable String loneAfterSense;
  private boolean started;
  private int firstStray = -1;

  private LpReader(TextSource in, ModelDraft draft, Warnings warnings) {
    this.draft = draft;
    this.warnings = warnings;
    lexer = new LpLexer(in, draft, warnings);
    doubts = new LpDoubts(draft, warnings);
    terms = new LpTerms(lexer, draft, doubts);
    rows = new LpRows(lexer, terms, doubts, draft, warnings);
    quantifiers = new Quantifiers(lexer, draft);
  }

  /** Reads from the current line, which starts a section. A QLP file must show that it is whole. */
  public static Model read(TextSource in, ModelDraft draft, Warnings warnings, boolean namedQlp) {
    LpReader reader = new LpReader(in, draft, warnings);
    if (!reader.readSections() && !draft.quantified) {
      if (namedQlp) {
        throw in.error("the file has neither ORDER nor END; it is cut off, or they are missing");
      }
      warnings.add(in.lineNumber(), "End", "is missing; the file may be cut off");
    }
    return reader.finish();
  }

  /** Returns whether the file has its last section. */
  private boolean readSections() {
    while (lexer.token() == Token.SECTION) {
      LpSection section = lexer.section();
      if (section.isObjective() && started) {
        throw lexer.fault("must come first, and once; Orthant solves one objective");
      }
      started = true;
      String header = lexer.text();
      lexer.advance();
      if (section == LpSection.END) {
        if (lexer.token() != Token.END_OF_FILE) {
          throw lexer.fault("comes after End; remove it, or move End to the end");
        }
        return true;
      }
      readSection(section, header);
    }
    return false;
  }

  private void readSection(LpSection section, String header) {
    draft.quantified |= section == LpSection.UNCERTAINTY || Quantifiers.owns(section);
    readRestOfHeading(section, header);
    if (section.isObjective()) {
      readObjective(section);
    }
    while (!lexer.endsSection()) {
      switch (section) {
        case ROWS, MORE_ROWS, UNCERTAINTY -> rows.readRow(section == LpSection.UNCERTAINTY);
        case BOUNDS -> readBound();
        case GENERALS, BINARIES, SEMICONTINUOUS -> readType(section);
        case EXISTS, ALL, ORDER -> quantifiers.readName(section);
        case REFUSED -> throw lexer.error("Orthant does not solve models with a section " + header);
        default -> throw lexer.expected("'+', '-' or a section such as Subject To");
      }
    }
  }

  /**
   * A sum may start on its heading's line and run on. So a lone word or number after a heading
   * would slip into the next line's sum, as a variable or as the coefficient of its first term.
   */
  private void readRestOfHeading(LpSection section, String header) {
    if (lexer.endsSection() || lexer.startsLine()) {
      return;
    }
    boolean rowsFollow =
        section == LpSection.ROWS
            || section == LpSection.MORE_ROWS
            || section == LpSection.UNCERTAINTY;
    if (lexer.token() == Token.NUMBER && lexer.endsLine() && section == LpSection.MORE_ROWS) {
      lexer.advance(); // This is Gurobi's level of laziness, which changes no solution.
    } else if (lexer.token() == Token.NUMBER
        && rowsFollow
        && (lexer.endsLine() || section == LpSection.MORE_ROWS)) {
      throw lexer.fault("follows the heading " + header + "; start the row on a line of its own");
    } else if (lexer.token() == Token.NAME && rowsFollow && lexer.endsLine()) {
      warnings.add(
          lexer.line(),
          lexer.text(),
          "follows a heading, and is read as the first variable of a row");
    } else if (section.isObjective()
        && lexer.endsLine()
        && (lexer.token() == Token.NUMBER || lexer.token() == Token.NAME)) {
      loneAfterSense = lexer.text();
    }
  }

  private void readObjective(LpSection section) {
    draft.sense = section == LpSection.MAXIMIZE ? Sense.MAXIMIZE : Sense.MINIMIZE;
    if (lexer.token() == Token.NAME && lexer.isFollowedBy("-objective")) {
      throw lexer.error("Orthant does not solve multi-objective models; keep one objective");
    }
    lexer.skip(Token.LABEL);
    long line = lexer.line();
    terms.readLeft(ModelDraft.OBJECTIVE);
    if (lexer.token() == Token.LABEL) {
      throw lexer.fault(
          "starts a second objective, or a row before Subject To; Orthant does not solve models with several objectives");
    }
    if (loneAfterSense != null && terms.lastLine() > line) {
      warnings.add(
          line,
          loneAfterSense,
          "follows the sense, and is read as part of the objective's sum; a name needs a colon");
    }
    Number constant = terms.takeConstant();
    if (ModelDraft.isInfinite(constant)) {
      throw draft.error(line, "the objective's constant must be below 1e20; rescale the model");
    }
    draft.constant = NumberScanner.exact(constant);
  }

  private void readBound() {
    if (lexer.token() == Token.NAME) {
      ModelDraft.Column column = takeBounded();
      if (lexer.token() == Token.NAME && lexer.text().equalsIgnoreCase("free")) {
        column.lower = ModelDraft.BELOW_ALL;
        column.upper = ModelDraft.ABOVE_ALL;
        lexer.advance();
      } else {
        bound(column, lexer.takeRelation(BOUND_RELATIONS), readValue());
      }
      return;
    }
    Number value = readValue();
    Token relation = lexer.takeRelation(BOUND_RELATIONS);
    ModelDraft.Column column = takeBounded();
    bound(column, LpRows.mirrored(relation), value);
    if (lexer.isRelation()) {
      if (lexer.token() != relation || relation == Token.EQUALS) {
        throw lexer.fault("cannot end a two-sided bound; write it like 0 <= x <= 8");
      }
      bound(column, lexer.takeRelation(BOUND_RELATIONS), readValue());
    }
  }

  private ModelDraft.Column takeBounded() {
    long line = lexer.line();
    ModelDraft.Column column = draft.columns.get(takeDeclared());
    column.line = line;
    return column;
  }

  /** A misspelt name in a late section would quietly make a new variable. */
  private int takeDeclared() {
    int known = draft.columns.size();
    int column = lexer.takeColumn();
    if (column == known && firstStray < 0) {
      firstStray = column;
    }
    return column;
  }

  private Number readValue() {
    boolean negative = lexer.skipSigns();
    Number value = lexer.skip(Token.INFINITY) ? ModelDraft.ABOVE_ALL : terms.readNumber();
    return negative ? ModelDraft.negated(value) : value;
  }

  private static void bound(ModelDraft.Column column, Token relation, Number value) {
    column.lower = relation == Token.AT_MOST ? column.lower : value;
    column.upper = relation == Token.AT_LEAST ? column.upper : value;
  }

  private void readType(LpSection section) {
    int column = takeDeclared();
    if (section == LpSection.SEMICONTINUOUS) {
      draft.columns.get(column).semicontinuous = true;
    } else {
      draft.columns.get(column).integer = true;
      binary.set(column, binary.get(column) || section == LpSection.BINARIES);
    }
  }

  private Model finish() {
    doubts.settle();
    rows.finish();
    for (int j = 0; j < draft.columns.size(); j++) {
      if (draft.columns.get(j).line > 0) {
        applyDefaults(j, draft.columns.get(j));
      }
    }
    if (draft.quantified) {
      return draft.build(quantifiers.order());
    }
    if (firstStray >= 0) {
      warn(firstStray, "is in no row and not in the objective; check its spelling");
    }
    return draft.build();
  }

  private void applyDefaults(int j, ModelDraft.Column column) {
    if (binary.get(j)) {
      column.lower = column.lower == null || column.lower.doubleValue() < 0 ? null : column.lower;
      boolean loose = column.upper == null || column.upper.doubleValue() > 1;
      column.upper = loose ? ModelDraft.ONE : column.upper;
    } else if (column.lower == null && column.upper == null && draft.quantified) {
      column.lower = ModelDraft.BELOW_ALL;
      warn(j, "has no bounds, so in a quantified file it is free, as is any like it");
    } else if (column.lower == null && column.upper != null && column.upper.doubleValue() < 0) {
      warn(j, "has a negative upper bound alone and keeps its lower bound of 0; give it -inf");
    } else if (column.lower == null && draft.quantified) {
      warn(j, "has an upper bound alone, so its lower bound is 0, as for any like it");
    }
  }

  private void warn(int column, String remark) {
    warnings.add(draft.columns.get(column).line, draft.columnNames.name(column), remark);
  }
}
