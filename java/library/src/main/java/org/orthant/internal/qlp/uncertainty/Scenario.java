package org.orthant.internal.qlp.uncertainty;

import java.util.List;
import org.orthant.number.Rational;

/**
 * One whole play of the adversary.
 *
 * @param moves the value of each universal column, in order
 */
public record Scenario(List<Rational> moves) {
  public Scenario {
    moves = List.copyOf(moves);
  }

  public static Scenario of(Rational[] moves) {
    return new Scenario(List.of(moves));
  }

  public Rational get(int coordinate) {
    return moves.get(coordinate);
  }

  public double[] toDoubles() {
    return moves.stream().mapToDouble(Rational::doubleValue).toArray();
  }
}
