package org.orthant.internal.format.lp;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.lp.LpLexer.Token;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.model.Product;
import org.orthant.number.Rational;

/** Reads the sums of an LP file: the objective, and either side of a row. */
final class LpTerms {
  private final LpLexer lexer;
  private final ModelDraft draft;
  private final LpDoubts doubts;

  /** The constant of the sums since {@link #takeConstant}. */
  private Number constant = ModelDraft.ZERO;

  private int variableCount;
  private int lastColumn;
  private boolean bare;
  private long lastLine;

  LpTerms(LpLexer lexer, ModelDraft draft, LpDoubts doubts) {
    this.lexer = lexer;
    this.draft = draft;
    this.doubts = doubts;
  }

  /** Returns the constant so far, and starts a new one. */
  Number takeConstant() {
    Number taken = constant;
    constant = ModelDraft.ZERO;
    return taken;
  }

  /** Returns the column if the last sum was a name and nothing else, or else -1. */
  int loneColumn() {
    return variableCount == 1 && bare ? lastColumn : -1;
  }

  /** Returns the line of the last variable of a linear term. */
  long lastLine() {
    return lastLine;
  }

  String lastName() {
    return draft.columnNames.name(lastColumn);
  }

  /** Reads a sum, over any number of lines, and returns whether it may hold a variable. */
  boolean readLeft(int row) {
    variableCount = 0;
    bare = lexer.token() == Token.NAME;
    if (!lexer.isRelation() && !lexer.endsSection()) {
      readTerm(row, false, false);
    }
    while (lexer.isSign()) {
      bare = false;
      readTerm(row, false, false);
    }
    return variableCount > 0;
  }

  /**
   * Reads a sum that ends with its line, because the next row may start with a sign. Its variables
   * are negated if they must change sides. Returns whether it holds a variable.
   */
  boolean readRight(int row, boolean changeSides) {
    variableCount = 0;
    do {
      readTerm(row, true, changeSides);
    } while (lexer.isSign() && !lexer.startsLine());
    return variableCount > 0;
  }

  private void readTerm(int row, boolean right, boolean changeSides) {
    boolean negative = lexer.skipSigns();
    switch (lexer.token()) {
      case NAME -> addTerm(row, takeVariable(row), negative != changeSides ? -1 : 1, 0);
      case NUMBER -> readNumbered(row, negative, right, changeSides);
      case INFINITY -> {
        addConstant(negative ? ModelDraft.BELOW_ALL : ModelDraft.ABOVE_ALL);
        lexer.advance();
      }
      case OPEN -> readProducts(row, negative != changeSides);
      default -> throw lexer.expected("a number or a variable");
    }
  }

  private void readNumbered(int row, boolean negative, boolean right, boolean changeSides) {
    long digits = lexer.scanner.digits();
    int scale = lexer.scanner.scale();
    Number other = lexer.scanner.isModerate() ? null : lexer.number();
    String word = right ? null : lexer.exponentWord();
    boolean glued = word != null && word.length() > lexer.text().length();
    long line = lexer.line();
    lexer.advance();
    if (lexer.token() == Token.OVER) {
      other = readQuotient(other == null ? NumberScanner.number(digits, scale) : other);
      word = null;
    }
    boolean named = lexer.skip(Token.TIMES) || lexer.token() == Token.NAME;
    named &= !right || !lexer.startsLine();
    boolean doubtful = word != null && (glued || !named) && isWholeName(word);
    if (glued && word != null && !doubtful) {
      doubts.addSignedExponent(line, word);
    }
    if (named && other == null && !doubtful) {
      addTerm(row, takeVariable(row), negative != changeSides ? -digits : digits, scale);
      return;
    }
    Number value = other == null ? NumberScanner.number(digits, scale) : other;
    value = negative != (named && changeSides) ? ModelDraft.negated(value) : value;
    if (doubtful && word != null) {
      doubts.add(new LpDoubts.Doubt(line, row, word, negative, value, named ? takeDoubtful() : -1));
    } else if (named) {
      requireCoefficient(value);
      draft.addTerm(row, takeVariable(row), value);
    } else {
      addConstant(value);
    }
  }

  private static boolean isWholeName(String word) {
    return word.indexOf('+') < 0 && word.indexOf('-') < 0;
  }

  /** Passes over a name that may be only the tail of another, and so does not mark it as used. */
  private int takeDoubtful() {

    int column = lexer.column();
    draft.hasUnusedColumns = true;
    variableCount++;
    lexer.advance();
    return column;
  }

  /** Reads a number or a quotient, with no sign. */
  Number readNumber() {
    if (lexer.token() != Token.NUMBER) {
      throw lexer.expected("a number");
    }
    Number value = lexer.number();
    lexer.advance();
    return lexer.token() == Token.OVER ? readQuotient(value) : value;
  }

  private Rational readQuotient(Number numerator) {
    lexer.advance();
    if (lexer.token() != Token.NUMBER) {
      throw lexer.expected("a number after '/'");
    }
    Number divisor = lexer.number();
    if (NumberScanner.exact(divisor).isZero()) {
      throw lexer.fault("cannot divide; mend the fraction");
    }
    lexer.advance();
    return NumberScanner.quotient(numerator, divisor);
  }

  private int takeVariable(int row) {
    lastLine = lexer.line();
    lastColumn = lexer.takeColumn();
    variableCount++;
    if (lexer.token() == Token.TIMES || lexer.token() == Token.POWER) {
      throw lexer.fault(
          row == ModelDraft.OBJECTIVE
              ? "follows a variable; put a number first, and products in brackets: [ 2 x * y ] / 2"
              : "follows a variable; put a number first. Orthant solves no quadratic row, and an uncertain coefficient stands in brackets: [ 2 u * x ]");
    }
    return lastColumn;
  }

  private void addTerm(int row, int column, long digits, int scale) {
    if (row == ModelDraft.OBJECTIVE) {
      draft.columns.get(column).addCost(NumberScanner.number(digits, scale));
    } else {
      draft.entries.add(row, column, digits, scale);
    }
  }

  private void requireCoefficient(Number value) {
    String fault = ModelDraft.faultOfCoefficient(value);
    if (fault != null) {
      throw lexer.error("the number before this " + fault);
    }
  }

  private void addConstant(Number value) {
    if (constant.doubleValue() == 0) {
      constant = value;
    } else if (ModelDraft.isInfinite(constant) || ModelDraft.isInfinite(value)) {
      throw lexer.error("the sum before this holds an infinite number; let it stand alone");
    } else {
      constant = ModelDraft.sum(constant, value);
    }
  }

  private void readProducts(int row, boolean negative) {
    lexer.advance();
    List<Product> products = new ArrayList<>();
    while (lexer.token() != Token.CLOSE) {
      if (!products.isEmpty() && !lexer.isSign()) {
        throw lexer.expected("'+', '-' or ']'");
      }
      products.add(readProduct());
    }
    lexer.advance();
    Rational factor = negative ? Rational.ONE.negate() : Rational.ONE;
    factor = lexer.token() == Token.OVER ? readQuotient(factor) : factor;
    List<Product> all = row == ModelDraft.OBJECTIVE ? draft.products : productsOf(row);
    for (Product product : products) {
      all.add(new Product(product.coefficient().multiply(factor), product.columns()));
    }
    variableCount += 2 * products.size();
  }

  private List<Product> productsOf(int row) {
    ModelDraft.Row drafted = draft.rows.get(row);
    if (drafted.products == null) {
      drafted.products = new ArrayList<>();
    }
    return drafted.products;
  }

  private Product readProduct() {
    boolean negative = lexer.skipSigns();
    Number value = ModelDraft.ONE;
    if (lexer.token() == Token.NUMBER) {
      value = readNumber();
      requireCoefficient(value);
      lexer.skip(Token.TIMES);
    }
    List<Integer> factors = new ArrayList<>();
    do {
      lastColumn = lexer.takeColumn();
      factors.add(lastColumn);
      if (lexer.skip(Token.POWER)) {
        if (lexer.token() != Token.NUMBER || lexer.number().doubleValue() != 2) {
          throw lexer.expected("the power 2");
        }
        factors.add(factors.get(factors.size() - 1));
        lexer.advance();
      }
    } while (lexer.skip(Token.TIMES));
    if (factors.size() < 2) {
      throw lexer.expected("'*' or '^', as linear terms stand outside the brackets,");
    }
    return new Product(NumberScanner.exact(negative ? ModelDraft.negated(value) : value), factors);
  }
}
