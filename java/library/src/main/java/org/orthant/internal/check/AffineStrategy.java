package org.orthant.internal.check;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Verifies a QLP's strategy that is affine in the adversary's moves. Let {@code x0} be its play
 * when every universal column is at its lower bound, and {@code xk} its play when only column k is
 * at its upper bound. Every play is then {@code x0 + sum tk (xk - x0)} with each {@code tk} in [0,
 * 1]. So the greatest value of a row {@code a} is {@code a x0} plus the positive terms among {@code
 * a (xk - x0)}, and its least value takes the negative terms.
 */
final class AffineStrategy {
  private final Model model;
  private final Columns columns;
  private final List<BigInteger[]> plays = new ArrayList<>();
  private final BigInteger denominator;

  AffineStrategy(Model model, JsonValue json) {
    this.model = model;
    columns = model.columns();
    if (model.kind() != Kind.QLP || model.hasUncertainCoefficients()) {
      throw new Rejection("only a QLP with certain coefficients has affine strategies");
    }
    int[] universal = IntStream.range(0, columns.count()).filter(columns::isUniversal).toArray();
    List<Rational> all = new ArrayList<>();
    Rational[] base = Scaled.numbers(json.get(0), columns.count());
    for (int k = 0; k <= universal.length; k++) {
      Rational[] play = Scaled.numbers(json.get(k), columns.count());
      requireShape(play, base, k == 0 ? -1 : universal[k - 1]);
      all.addAll(List.of(play));
    }
    Scaled whole = Scaled.of(all.toArray(Rational[]::new));
    denominator = whole.denominator;
    for (int k = 0; k <= universal.length; k++) {
      plays.add(
          Arrays.copyOfRange(whole.numerators, k * columns.count(), (k + 1) * columns.count()));
    }
  }

  private void requireShape(Rational[] play, Rational[] base, int raised) {
    for (int j = 0; j < columns.count(); j++) {
      Numbers bounds = j == raised ? columns.upper() : columns.lower();
      if (columns.isUniversal(j) && !(bounds.isFinite(j) && play[j].equals(bounds.exact(j)))) {
        throw new Rejection("an affine play has " + columns.name(j) + " off its bound");
      }
      if (j < raised && !play[j].equals(base[j])) {
        throw new Rejection(columns.name(j) + " depends on the later " + columns.name(raised));
      }
    }
  }

  /** Returns the worst minimised objective. */
  Rational verify(Points points, Ledger ledger, Run run) {
    for (int j = 0; j < columns.count(); j++) {
      int column = j;
      for (BigInteger end : range(play -> play[column])) {
        ledger.allowWithin(end, denominator, columns.lower(), columns.upper(), j, columns.name(j));
      }
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      run.throwIfStopped();
      Linear row = points.rows.get(i);
      BigInteger bottom = row.denominator.multiply(denominator);
      for (BigInteger end : range(row::dot)) {
        ledger.allowWithin(end, bottom, rows.lower(), rows.upper(), i, "row " + rows.name(i));
      }
    }
    return Rational.of(
        range(points.costs::dot).get(1), points.costs.denominator.multiply(denominator));
  }

  /** Returns the least and the greatest value of a linear function of the play. */
  private List<BigInteger> range(Function<BigInteger[], BigInteger> function) {
    BigInteger base = function.apply(plays.get(0));
    BigInteger least = base;
    BigInteger most = base;
    for (BigInteger[] play : plays) {
      BigInteger change = function.apply(play).subtract(base);
      least = least.add(change.min(BigInteger.ZERO));
      most = most.add(change.max(BigInteger.ZERO));
    }
    return List.of(least, most);
  }
}
