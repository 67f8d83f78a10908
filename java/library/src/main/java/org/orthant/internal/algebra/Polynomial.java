package org.orthant.internal.algebra;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.number.Euclid;
import org.orthant.number.Rational;

/**
 * An immutable polynomial with rational coefficients in numbered variables. Its terms are sorted
 * and none is zero, so equal functions are equal objects.
 */
public final class Polynomial {
  public static final Polynomial ZERO = new Polynomial(new Monomial[0], new Rational[0]);
  public static final Polynomial ONE = of(Rational.ONE);

  private final Monomial[] monomials;
  private final Rational[] coefficients;
  private int hash;

  private Polynomial(Monomial[] monomials, Rational[] coefficients) {
    this.monomials = monomials;
    this.coefficients = coefficients;
    assert isCanonical() : "terms are sorted, and none is zero";
  }

  private boolean isCanonical() {
    for (int t = 0; t < size(); t++) {
      if (coefficients[t].isZero() || (t > 0 && monomials[t - 1].compareTo(monomials[t]) >= 0)) {
        return false;
      }
    }
    return true;
  }

  public static Polynomial of(Rational constant) {
    return of(constant, Monomial.ONE);
  }

  public static Polynomial of(Rational coefficient, Monomial monomial) {
    return coefficient.isZero()
        ? ZERO
        : new Polynomial(new Monomial[] {monomial}, new Rational[] {coefficient});
  }

  public static Polynomial variable(int variable) {
    return of(Rational.ONE, Monomial.of(variable));
  }

  /** Returns a linear form with no constant. */
  public static Polynomial linear(int[] ascendingVariables, Rational[] coefficients) {
    Monomial[] terms = new Monomial[coefficients.length];
    Rational[] values = new Rational[coefficients.length];
    int count = 0;
    for (int k = 0; k < terms.length; k++) {
      terms[count] = Monomial.of(ascendingVariables[k]);
      values[count] = coefficients[k];
      count += coefficients[k].isZero() ? 0 : 1;
    }
    return new Polynomial(Arrays.copyOf(terms, count), Arrays.copyOf(values, count));
  }

  /** Returns the number of terms. */
  public int size() {
    return monomials.length;
  }

  public Monomial monomial(int term) {
    return monomials[term];
  }

  public Rational coefficient(int term) {
    return coefficients[term];
  }

  public int degree() {
    return isZero() ? 0 : monomials[0].degree();
  }

  /** Returns the sign of the first coefficient, or 0 if there is none. */
  public int leadingSign() {
    return isZero() ? 0 : coefficients[0].signum();
  }

  public boolean isZero() {
    return monomials.length == 0;
  }

  public boolean isConstant() {
    return degree() == 0;
  }

  /** Returns the constant term. */
  public Rational constant() {
    return isZero() || monomials[size() - 1].degree() > 0
        ? Rational.ZERO
        : coefficients[size() - 1];
  }

  /** Returns a new set of the variables that occur. */
  public BitSet variables() {
    BitSet variables = new BitSet();
    for (Monomial monomial : monomials) {
      for (int k = 0; k < monomial.degree(); k++) {
        variables.set(monomial.factor(k));
      }
    }
    return variables;
  }

  public Polynomial plus(Polynomial other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    Monomial[] terms = new Monomial[size() + other.size()];
    Rational[] values = new Rational[terms.length];
    int count = 0;
    for (int a = 0, b = 0; a < size() || b < other.size(); ) {
      int order =
          a == size() ? 1 : b == other.size() ? -1 : monomials[a].compareTo(other.monomials[b]);
      terms[count] = order <= 0 ? monomials[a] : other.monomials[b];
      Rational mine = order <= 0 ? coefficients[a++] : Rational.ZERO;
      Rational theirs = order >= 0 ? other.coefficients[b++] : Rational.ZERO;
      values[count] = order == 0 ? mine.add(theirs) : order < 0 ? mine : theirs;
      count += values[count].isZero() ? 0 : 1;
    }
    return new Polynomial(Arrays.copyOf(terms, count), Arrays.copyOf(values, count));
  }

  public Polynomial plus(Rational constant) {
    return plus(of(constant));
  }

  public Polynomial minus(Polynomial other) {
    return plus(other.negate());
  }

  public Polynomial negate() {
    Rational[] values = new Rational[size()];
    for (int t = 0; t < values.length; t++) {
      values[t] = coefficients[t].negate();
    }
    return new Polynomial(monomials, values);
  }

  public Polynomial times(Rational factor) {
    if (factor.isZero() || factor.equals(Rational.ONE)) {
      return factor.isZero() ? ZERO : this;
    }
    Rational[] values = new Rational[size()];
    for (int t = 0; t < values.length; t++) {
      values[t] = coefficients[t].multiply(factor);
    }
    return new Polynomial(monomials, values);
  }

  public Polynomial times(Polynomial other) {
    if (isConstant() || other.isConstant()) {
      return isConstant() ? other.times(constant()) : times(other.constant());
    }
    return size() <= other.size()
        ? other.timesTerms(this, 0, size())
        : timesTerms(other, 0, other.size());
  }

  /**
   * Multiplying by one term keeps the order, so the product with a range of terms is a merge sort.
   */
  private Polynomial timesTerms(Polynomial other, int from, int to) {
    if (to - from > 1) {
      int middle = (from + to) >>> 1;
      return timesTerms(other, from, middle).plus(timesTerms(other, middle, to));
    }
    Monomial[] terms = new Monomial[size()];
    Arrays.setAll(terms, t -> monomials[t].times(other.monomials[from]));
    return new Polynomial(terms, times(other.coefficients[from]).coefficients);
  }

  /** Returns the terms whose monomials pass a test. */
  public Polynomial filter(Predicate<Monomial> keep) {
    Monomial[] terms = new Monomial[size()];
    Rational[] values = new Rational[size()];
    int count = 0;
    for (int t = 0; t < size(); t++) {
      if (keep.test(monomials[t])) {
        terms[count] = monomials[t];
        values[count++] = coefficients[t];
      }
    }
    return new Polynomial(Arrays.copyOf(terms, count), Arrays.copyOf(values, count));
  }

  /** Replaces variables all at once. Those for which there is no replacement stay. */
  public Polynomial substitute(IntFunction<@Nullable Polynomial> replacements) {
    Sum sum = new Sum();
    for (int t = 0; t < size(); t++) {
      Monomial staying = monomials[t];
      Polynomial replaced = ONE;
      for (int k = 0; k < monomials[t].degree(); k++) {
        Polynomial replacement = replacements.apply(monomials[t].factor(k));
        if (replacement != null) {
          staying = staying.over(monomials[t].factor(k));
          replaced = replaced.times(replacement);
        }
      }
      sum.add(coefficients[t], staying, replaced);
    }
    return sum.build();
  }

  public Polynomial substitute(int variable, Polynomial replacement) {
    Polynomial slope = derivative(variable);
    if (slope.has(variable)) {
      return substitute(other -> other == variable ? replacement : null);
    }
    return slope.isZero()
        ? this
        : filter(term -> term.power(variable) == 0).plus(slope.times(replacement));
  }

  /** Gives values to some variables. */
  public Polynomial given(Map<Integer, Rational> values) {
    return substitute(
        variable -> {
          Rational value = values.get(variable);
          return value == null ? null : of(value);
        });
  }

  private boolean has(int variable) {
    for (Monomial monomial : monomials) {
      if (monomial.power(variable) > 0) {
        return true;
      }
    }
    return false;
  }

  public Polynomial derivative(int variable) {
    if (!has(variable)) {
      return ZERO;
    }
    // Dividing by one variable keeps the order of the monomials that have it.
    Monomial[] terms = new Monomial[size()];
    Rational[] values = new Rational[size()];
    int count = 0;
    for (int t = 0; t < size(); t++) {
      int power = monomials[t].power(variable);
      if (power > 0) {
        terms[count] = monomials[t].over(variable);
        values[count++] = coefficients[t].multiply(Rational.of(power));
      }
    }
    return new Polynomial(Arrays.copyOf(terms, count), Arrays.copyOf(values, count));
  }

  /** Returns the antiderivative that is zero where the variable is. */
  public Polynomial antiderivative(int variable) {
    Sum sum = new Sum();
    for (int t = 0; t < size(); t++) {
      int power = monomials[t].power(variable) + 1;
      sum.add(
          coefficients[t].divide(Rational.of(power)), monomials[t].times(Monomial.of(variable)));
    }
    return sum.build();
  }

  public Rational evaluate(IntFunction<Rational> point) {
    Rational sum = Rational.ZERO;
    for (int t = 0; t < size(); t++) {
      Rational term = coefficients[t];
      for (int k = 0; k < monomials[t].degree(); k++) {
        term = term.multiply(point.apply(monomials[t].factor(k)));
      }
      sum = sum.add(term);
    }
    return sum;
  }

  /** Returns the positive multiple whose coefficients are integers with no common divisor. */
  public Polynomial primitive() {
    BigInteger top = BigInteger.ZERO;
    BigInteger bottom = BigInteger.ONE;
    for (Rational value : coefficients) {
      top = top.equals(BigInteger.ONE) ? top : Euclid.gcd(top, value.numerator());
      bottom = value.isInteger() ? bottom : Euclid.lcm(bottom, value.denominator());
    }
    return isZero() ? this : times(Rational.of(bottom, top));
  }

  /** Returns text such as {@code 2*x*y - 1/3*x + 4}. */
  public String toText(IntFunction<String> names) {
    StringBuilder text = new StringBuilder();
    for (int t = 0; t < size(); t++) {
      boolean negative = coefficients[t].signum() < 0;
      text.append(t == 0 ? (negative ? "-" : "") : (negative ? " - " : " + "));
      Rational size = coefficients[t].abs();
      boolean shown = monomials[t].degree() == 0 || !size.equals(Rational.ONE);
      text.append(shown ? size.toString() : "");
      for (int k = 0; k < monomials[t].degree(); k++) {
        text.append(shown || k > 0 ? "*" : "").append(names.apply(monomials[t].factor(k)));
      }
    }
    return isZero() ? "0" : text.toString();
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Polynomial other
        && hashCode() == other.hashCode()
        && Arrays.equals(coefficients, other.coefficients)
        && Arrays.equals(monomials, other.monomials);
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = 31 * Arrays.hashCode(monomials) + Arrays.hashCode(coefficients);
    }
    return hash;
  }

  @Override
  public String toString() {
    return toText(variable -> "v" + variable);
  }

  /** Collects terms in any order. */
  public static final class Sum {
    private final Map<Monomial, Rational> terms = new HashMap<>();

    public Sum add(Rational coefficient, Monomial monomial) {
      terms.merge(monomial, coefficient, Rational::add);
      return this;
    }

    public Sum add(Polynomial polynomial) {
      add(Rational.ONE, Monomial.ONE, polynomial);
      return this;
    }

    private void add(Rational coefficient, Monomial monomial, Polynomial factor) {
      for (int t = 0; t < factor.size(); t++) {
        add(coefficient.multiply(factor.coefficients[t]), monomial.times(factor.monomials[t]));
      }
    }

    public Polynomial build() {
      terms.values().removeIf(Rational::isZero);
      Monomial[] monomials = terms.keySet().toArray(new Monomial[0]);
      Arrays.sort(monomials);
      Rational[] coefficients = new Rational[monomials.length];
      Arrays.setAll(coefficients, t -> terms.get(monomials[t]));
      return new Polynomial(monomials, coefficients);
    }
  }
}
