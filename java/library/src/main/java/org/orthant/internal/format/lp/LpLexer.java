package org.orthant.internal.format.lp;

import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.FractionComments;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.format.text.Warnings;
import org.orthant.run.InputException;

/** Cuts an LP or QLP file into tokens, one at a time and without copying them. */
final class LpLexer {
  enum Token {
    NAME,
    /** A name and the colon after it. */
    LABEL,
    NUMBER,
    INFINITY,
    PLUS,
    MINUS,
    AT_MOST,
    AT_LEAST,
    EQUALS,
    IMPLIES,
    TIMES,
    OVER,
    POWER,
    OPEN,
    CLOSE,
    SECTION,
    END_OF_FILE
  }

  final NumberScanner scanner = new NumberScanner();

  private final TextSource in;
  private final ModelDraft draft;
  private final Warnings warnings;
  private final FractionComments fractions = new FractionComments();
  private Token token = Token.SECTION;
  private @Nullable LpSection section;
  private int start;
  private int end;
  private int position;
  private boolean startsLine = true;

  /** Starts at the source's current line. */
  LpLexer(TextSource in, ModelDraft draft, Warnings warnings) {
    this.in = in;
    this.draft = draft;
    this.warnings = warnings;
    position = in.start();
    advance();
  }

  Token token() {
    return token;
  }

  /** Returns the section of the last header. */
  LpSection section() {
    return section == null ? LpSection.END : section;
  }

  boolean startsLine() {
    return startsLine;
  }

  /** Returns whether only blanks and comments follow the current token on its line. */
  boolean endsLine() {
    int next = in.skipBlanks(position);
    return next == in.end() || LpNames.startsComment(in.bytes(), next, in.end());
  }

  long line() {
    return in.lineNumber();
  }

  boolean endsSection() {
    return token == Token.SECTION || token == Token.END_OF_FILE;
  }

  boolean isRelation() {
    return token == Token.AT_MOST || token == Token.AT_LEAST || token == Token.EQUALS;
  }

  /** Passes a relation and returns it. Anything else is an error, which says what was wanted. */
  Token takeRelation(String wanted) {
    Token relation = token;
    if (!isRelation()) {
      throw expected(wanted);
    }
    advance();
    return relation;
  }

  boolean isSign() {
    return token == Token.PLUS || token == Token.MINUS;
  }

  /** Passes over signs, and returns whether they amount to a minus. */
  boolean skipSigns() {
    boolean negative = false;
    for (; isSign(); advance()) {
      negative ^= token == Token.MINUS;
    }
    return negative;
  }

  /** Passes over the current token if it is of this kind, and returns whether it was. */
  boolean skip(Token kind) {
    boolean found = token == kind;
    if (found) {
      advance();
    }
    return found;
  }

  String text() {
    return in.text(start, end);
  }

  boolean isFollowedBy(String letters) {
    int to = Math.min(in.end(), end + letters.length());
    return in.text(end, to).equalsIgnoreCase(letters);
  }

  /** Returns whether the current label's colon is followed by another. */
  boolean isSecondColonNext() {
    int next = in.skipBlanks(position);
    return next < in.end() && in.bytes()[next] == ':';
  }

  Number number() {
    return fractions.restore(scanner.number());
  }

  /** Returns the current number with the name letters that follow it, if it has an exponent. */
  @Nullable String exponentWord() {
    byte[] text = in.bytes();
    for (int at = start + 1; at < end; at++) {
      if (text[at] > '9') {
        return in.text(start, LpNames.end(text, end, in.end()));
      }
    }
    return null;
  }

  /** Returns the column of the current name, which is added if it is new but not marked as used. */
  int column() {
    if (token != Token.NAME) {
      throw expected("a variable");
    }
    int column = draft.columnNames.find(in.bytes(), start, end);
    if (column >= 0) {
      return column;
    }
    in.requireName(start, end);
    String name = text();
    String fault = LpNames.fault(name);
    if (fault != null) {
      throw fault(fault);
    }
    int slash = name.lastIndexOf('/');
    if (slash >= 0 && slash + 1 < name.length() && Character.isDigit(name.charAt(slash + 1))) {
      warnings.add(line(), name, "is read as one name; to divide, write the fraction first");
    }
    return draft.addColumn(in.bytes(), start, end);
  }

  /** Returns the column of the current name, marks it as used, and passes over the name. */
  int takeColumn() {

    int known = draft.columnNames.size();
    int column = column();
    if (column == known || draft.hasUnusedColumns) {
      draft.use(column, line());
    }
    advance();
    return column;
  }

  void advance() {
    boolean afterOperator = isSign() || isRelation() || token == Token.TIMES;
    startsLine = section == null;
    if (!skipToToken()) {
      token = Token.END_OF_FILE;
      return;
    }
    start = position;
    byte first = in.bytes()[start];
    if (startsLine && first >= 'A' && !afterOperator && readHeader()) {
      return;
    }
    if (LpNames.isDigit(first) || first == '.') {
      readNumber();
    } else if (first != '/' && LpNames.continues(first)) {
      readName();
    } else {
      token = readOperator(first);
      end = position;
    }
  }

  private boolean skipToToken() {
    while (true) {
      position = in.skipBlanks(position);
      if (position == in.end()) {
        startsLine = true;
        if (!in.nextLine()) {
          return false;
        }
        position = in.start();
      } else if (LpNames.startsComment(in.bytes(), position, in.end())) {
        skipComment();
      } else {
        return true;
      }
    }
  }

  private void skipComment() {
    byte[] text = in.bytes();
    if (text[position] == '\\') {
      fractions.announce(in.text(position + 1, in.end()));
    } else if (text[position + 1] == '*') {
      for (int at = position + 2; at + 1 < in.end(); at++) {
        if (text[at] == '*' && text[at + 1] == '/') {
          position = at + 2;
          return;
        }
      }
    }
    position = in.end();
  }

  private boolean readHeader() {
    LpHeader header = LpHeader.at(in, start);
    if (header == null) {
      return false;
    }
    end = header.end();
    int next = in.skipBlanks(end);
    boolean colon = next < in.end() && in.bytes()[next] == ':';
    int rest = colon ? in.skipBlanks(next + 1) : next;
    if (section != null && !isMeantAsHeader(header.section(), colon, rest)) {
      return false;
    }
    position = rest;
    section = header.section();
    token = Token.SECTION;
    return true;
  }

  /** Rows and variables may be called {@code order} or {@code bin}, so the context must tell. */
  private boolean isMeantAsHeader(LpSection spelt, boolean colon, int rest) {
    byte[] text = in.bytes();
    boolean alone = rest == in.end() || LpNames.startsComment(text, rest, in.end());
    if (spelt == LpSection.ROWS && (section().isObjective() || text().contains(" "))) {
      return true;
    }
    if (draft.columnNames.find(text, start, end) >= 0) {
      if (alone) {
        warnings.add(line(), text(), "is a variable where indented, else a section; rename it");
      }
      return alone && start == in.start();
    }
    if (spelt.isObjective() || spelt == LpSection.ROWS || spelt == LpSection.END) {
      return alone && !colon;
    }
    return alone || text().contains(" ") || (!colon && "+-*^<>=".indexOf(text[rest]) < 0);
  }

  private void readNumber() {
    try {
      end = scanner.scan(in.bytes(), start, in.end(), false);
    } catch (NumberFormatException e) {
      end = LpNames.end(in.bytes(), start, in.end());
      throw fault("cannot be read: " + e.getMessage());
    }
    if (end == start) {
      readName();
      return;
    }
    if (end + 1 < in.end()
        && ",.'_".indexOf(in.bytes()[end]) >= 0
        && LpNames.isDigit(in.bytes()[end + 1])
        && exponentWord() == null) {
      end = LpNames.end(in.bytes(), start, in.end());
      throw fault("is ambiguous; write a decimal point, not a comma, and no thousands separator");
    }
    position = end;
    token = Token.NUMBER;
  }

  private void readName() {
    byte[] text = in.bytes();
    end = LpNames.end(text, start, in.end());
    position = in.skipBlanks(end);
    token = Token.NAME;
    if (position < in.end() && text[position] == ':') {
      in.requireName(start, end);
      token = Token.LABEL;
      position++;
    } else if ((text[start] | 0x20) == 'i'
        && (end - start == 3 || end - start == 8)
        && NumberScanner.isInfinity(text())) {
      token = Token.INFINITY;
    }
  }

  private Token readOperator(byte first) {
    position++;
    return switch (first) {
      case '+' -> Token.PLUS;
      case '-' -> take('>') ? Token.IMPLIES : Token.MINUS;
      case '<', '>' -> readInequality(first);
      case '=' -> take('<') ? Token.AT_MOST : take('>') ? Token.AT_LEAST : readEquality();
      case '*' -> Token.TIMES;
      case '/' -> Token.OVER;
      case '^' -> Token.POWER;
      case '[' -> Token.OPEN;
      case ']' -> Token.CLOSE;
      default -> {
        end = position;
        throw fault("has no meaning here; a row's name starts with a letter and has no blanks");
      }
    };
  }

  private Token readInequality(byte first) {
    if (first == '<' && take('-') && take('>')) {
      end = position;
      throw fault("makes a two-way indicator, which Orthant does not solve; write two with '->'");
    }
    position = start + 1;
    take('=');
    return first == '<' ? Token.AT_MOST : Token.AT_LEAST;
  }

  private Token readEquality() {
    take('=');
    return Token.EQUALS;
  }

  private boolean take(char letter) {
    boolean found = position < in.end() && in.bytes()[position] == letter;
    position += found ? 1 : 0;
    return found;
  }

  /** Returns an error that quotes the current token and goes on with a remark. */
  InputException fault(String remark) {
    return error(TextSource.quote(text()) + " " + remark);
  }

  InputException expected(String what) {
    if (token == Token.END_OF_FILE) {
      return in.error("expected " + what + " but the file ends; it may be cut off");
    }
    String fault = token == Token.NAME ? LpNames.fault(text()) : null;
    return fault != null
        ? fault(fault)
        : error("expected " + what + " but found " + TextSource.quote(text()));
  }

  InputException error(String message) {
    return in.error(token == Token.END_OF_FILE ? 1 : in.column(start), message);
  }
}
