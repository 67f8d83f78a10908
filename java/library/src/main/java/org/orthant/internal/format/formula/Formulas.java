package org.orthant.internal.format.formula;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.format.formula.Tokens.Kind;
import org.orthant.internal.format.formula.Tokens.Token;
import org.orthant.internal.format.text.Limits;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Reads polynomials and comparisons as SymPy and the XADD libraries write them: {@code + - * /},
 * {@code **} or {@code ^} with a whole exponent, and parentheses. Decimals are exact.
 */
public final class Formulas {
  private static final Pattern PLAIN_NAME = Pattern.compile(Tokens.NAME);
  private static final Set<String> RELATIONS = Set.of("<", "<=", ">", ">=", "=", "==", "!=", "~=");
  private static final Map<String, Integer> INFINITIES =
      Map.of(
          "oo", 1, "inf", 1, "infinity", 1, "pos-inf", 1, "illegal", 1, "neg-inf", -1, "legal", -1);

  /** A product's coefficients may be a little longer than the longest number that is read. */
  private static final int MOST_BITS = 4 * Limits.DIGITS;

  private final Tokens tokens;
  private final ToIntFunction<String> variables;
  private int depth;

  /** A comparison, which for "not equal" is the complement of its constraint. */
  record Comparison(Constraint constraint, boolean complemented) {}

  /** The function numbers a variable, or throws {@link InputException} with the reason why not. */
  Formulas(Tokens tokens, ToIntFunction<String> variables) {
    this.tokens = tokens;
    this.variables = variables;
  }

  /** Returns a name as a formula must spell it: between backquotes unless it is a plain word. */
  public static String spelling(String name) {
    return PLAIN_NAME.matcher(name).matches() && !isReserved(name) ? name : "`" + name + "`";
  }

  private static boolean isReserved(String word) {
    return INFINITIES.containsKey(word.toLowerCase(Locale.ROOT)) || word.equalsIgnoreCase("nan");
  }

  /** Takes an infinity if one is next and returns its sign, or else returns 0. */
  int infinity() {
    boolean minus = tokens.peek(0).is("-");
    int at = minus || tokens.peek(0).is("+") ? 1 : 0;
    Token word = tokens.peek(at);
    int sign =
        word.kind() == Kind.NAME
            ? INFINITIES.getOrDefault(word.text().toLowerCase(Locale.ROOT), 0)
            : 0;
    for (int k = 0; sign != 0 && k <= at; k++) {
      tokens.next();
    }
    return minus ? -sign : sign;
  }

  boolean atRelation() {
    return tokens.peek(0).kind() == Kind.SIGN && RELATIONS.contains(tokens.peek(0).text());
  }

  /** Reads the rest of a comparison. */
  Comparison comparison(Polynomial left) {
    if (!atRelation()) {
      throw tokens.unexpected("a comparison such as <=");
    }
    String relation = tokens.next().text();
    Polynomial excess = left.minus(sum());
    Constraint constraint =
        switch (relation) {
          case ">=" -> Constraint.atLeastZero(excess);
          case ">" -> Constraint.aboveZero(excess);
          case "<=" -> Constraint.atLeastZero(excess.negate());
          case "<" -> Constraint.aboveZero(excess.negate());
          default -> Constraint.zero(excess);
        };
    return new Comparison(constraint, relation.equals("!=") || relation.equals("~="));
  }

  Polynomial sum() {
    Polynomial.Sum sum = new Polynomial.Sum().add(product());
    while (tokens.peek(0).is("+") || tokens.peek(0).is("-")) {
      sum.add(product());
    }
    return sum.build();
  }

  private Polynomial product() {
    Polynomial product = signed();
    for (Token sign = tokens.peek(0); sign.is("*") || sign.is("/"); sign = tokens.peek(0)) {
      tokens.next();
      Polynomial factor = signed();
      if (sign.is("/") && (!factor.isConstant() || factor.isZero())) {
        throw tokens.error(sign, "a divisor must be a number other than zero");
      }
      product =
          sign.is("/")
              ? times(product, Polynomial.of(factor.constant().reciprocal()), sign)
              : times(product, factor, sign);
    }
    return product;
  }

  private Polynomial signed() {
    if (++depth > Limits.NESTING) {
      throw tokens.error(tokens.peek(0), "a formula nests deeper than " + Limits.NESTING);
    }
    boolean negative = false;
    while (tokens.peek(0).is("+") || tokens.peek(0).is("-")) {
      negative ^= tokens.next().is("-");
    }
    Polynomial value = atom();
    Token sign = tokens.peek(0);
    if (tokens.skip("**") || tokens.skip("^")) {
      value = power(value, signed(), sign);
    }
    depth--;
    return negative ? value.negate() : value;
  }

  private Polynomial power(Polynomial base, Polynomial exponent, Token sign) {
    Rational times = exponent.constant();
    boolean inverse = times.signum() < 0;
    if (!exponent.isConstant()
        || !times.isInteger()
        || times.abs().compareTo(Rational.of(Limits.DEGREE)) > 0
        || (inverse && (!base.isConstant() || base.isZero()))) {
      throw tokens.error(sign, "an exponent must be a whole number from 0 to " + Limits.DEGREE);
    }
    Polynomial result = Polynomial.ONE;
    for (int k = times.abs().intValue(); k > 0; k--) {
      result = times(result, base, sign);
    }
    return inverse ? Polynomial.of(result.constant().reciprocal()) : result;
  }

  private Polynomial times(Polynomial a, Polynomial b, Token sign) {
    if ((long) a.size() * b.size() > Limits.TERMS
        || a.degree() + b.degree() > Limits.DEGREE
        || bits(a) + bits(b) > MOST_BITS) {
      throw tokens.error(
          sign,
          "this product is past the limit of degree %s, %s terms or %s digits"
              .formatted(Limits.DEGREE, Limits.TERMS, Limits.DIGITS));
    }
    return a.times(b);
  }

  private static int bits(Polynomial form) {
    int bits = 0;
    for (int t = 0; t < form.size(); t++) {
      Rational value = form.coefficient(t);
      bits = Math.max(bits, value.numerator().bitLength() + value.denominator().bitLength());
    }
    return bits;
  }

  private Polynomial atom() {
    Token token = tokens.peek(0);
    if (tokens.skip("(")) {
      Polynomial inner = sum();
      tokens.expect(")");
      return inner;
    }
    if (token.kind() != Kind.NUMBER && !token.isName()) {
      throw tokens.unexpected("a number, a variable or '('");
    }
    tokens.next();
    if (token.kind() == Kind.NAME && isReserved(token.text())) {
      throw tokens.error(token, token.text() + " is no number; only a whole leaf can be infinite");
    }
    if (token.kind() == Kind.NAME && tokens.peek(0).is("(")) {
      throw tokens.error(token, "the function " + token.text() + " is not a polynomial");
    }
    try {
      return token.isName()
          ? Polynomial.variable(variables.applyAsInt(token.text()))
          : Polynomial.of(NumberScanner.parseRational(token.text()));
    } catch (InputException | NumberFormatException e) {
      throw tokens.error(token, String.valueOf(e.getMessage()));
    }
  }
}
