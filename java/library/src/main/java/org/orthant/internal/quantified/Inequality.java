package org.orthant.internal.quantified;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.number.Euclid;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/** One side of a row, exactly: the terms add up to at most the limit. */
public record Inequality(String name, List<Term> terms, Rational limit) {
  /** A nonzero multiple of a column. */
  public record Term(int column, Rational coefficient) {}

  /** Returns the finite sides of all rows. Their terms ascend by column. */
  public static List<Inequality> of(Rows rows) {
    List<Inequality> sides = new ArrayList<>();
    for (int i = 0; i < rows.count(); i++) {
      List<Term> terms = new ArrayList<>();
      for (int k = rows.start(i); k < rows.end(i); k++) {
        terms.add(new Term(rows.column(k), rows.coefficients().exact(k)));
      }
      if (rows.upper().isFinite(i)) {
        sides.add(new Inequality(rows.name(i), terms, rows.upper().exact(i)));
      }
      if (rows.lower().isFinite(i)) {
        Inequality lower = new Inequality(rows.name(i), terms, rows.lower().exact(i));
        sides.add(lower.times(Rational.ONE.negate()));
      }
      if (rows.lower().get(i) == Double.POSITIVE_INFINITY
          || rows.upper().get(i) == Double.NEGATIVE_INFINITY) {
        sides.add(new Inequality(rows.name(i), List.of(), Rational.ONE.negate()));
      }
    }
    return sides;
  }

  public int size() {
    return terms.size();
  }

  public int column(int term) {
    return terms.get(term).column;
  }

  public Rational coefficient(int term) {
    return terms.get(term).coefficient;
  }

  /** Returns the greatest number of which all coefficients are whole multiples; 1 for no terms. */
  public Rational step() {
    BigInteger numerator = terms.isEmpty() ? BigInteger.ONE : BigInteger.ZERO;
    BigInteger denominator = BigInteger.ONE;
    for (Term term : terms) {
      numerator = Euclid.gcd(numerator, term.coefficient.numerator());
      denominator = Euclid.lcm(denominator, term.coefficient.denominator());
    }
    return Rational.of(numerator, denominator);
  }

  /** Returns the inequality in whole numbers that the same integer points satisfy. */
  public Inequality whole() {
    Inequality scaled = times(step().reciprocal());
    return new Inequality(name, scaled.terms, scaled.limit.floor());
  }

  public Rational least(Box box) {
    return terms.stream()
        .map(term -> box.least(term.column, term.coefficient))
        .reduce(Rational.ZERO, Rational::add);
  }

  public Rational most(Box box) {
    return terms.stream()
        .map(term -> box.most(term.column, term.coefficient))
        .reduce(Rational.ZERO, Rational::add);
  }

  private Inequality times(Rational factor) {
    List<Term> scaled = new ArrayList<>(terms.size());
    for (Term term : terms) {
      scaled.add(new Term(term.column, term.coefficient.multiply(factor)));
    }
    return new Inequality(name, scaled, limit.multiply(factor));
  }
}
