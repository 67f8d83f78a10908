package org.orthant.internal.qlp.robust.form;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Holds a first move to the rows that no later move can mend, each in its own worst case. The
 * arithmetic is exact, and shares nothing with the dual that an LP may have used for the row.
 */
public final class FirstMoveCheck {
  /** A row that a move breaks, and the scenario in which it misses most. */
  public record Breach(GameRow row, Scenario scenario) {}

  private FirstMoveCheck() {}

  /**
   * Returns the rows that miss by more than a share of the sum of 1 and their terms' sizes.
   *
   * @param legal any legal play, which supplies the coordinates that a row does not name
   */
  public static List<Breach> breaches(
      RobustGame game, Rational[] move, Scenario legal, double share, Run run) {
    List<Breach> breaches = new ArrayList<>();
    for (GameRow row : game.rows()) {
      if (row.moved() > 0) {
        continue;
      }
      Polynomial given = game.inCoordinates(row.terms(), move);
      for (int direction = -1; direction <= 1; direction += 2) {
        Rational side = row.side(direction);
        if (side != null) {
          Polynomial excess = row.excess(given, side, direction);
          Scenario worst = excess.isConstant() ? legal : game.set().worst(excess, legal, run);
          double miss = excess.evaluate(worst::get).doubleValue();
          if (miss > 0 && miss > share * size(game, row.terms(), move, worst)) {
            breaches.add(new Breach(row, worst));
          }
        }
      }
    }
    return breaches;
  }

  private static double size(
      RobustGame game, Polynomial terms, Rational[] move, Scenario scenario) {
    double size = 1;
    for (int t = 0; t < terms.size(); t++) {
      double term = terms.coefficient(t).doubleValue();
      for (int f = 0; f < terms.monomial(t).degree(); f++) {
        int j = terms.monomial(t).factor(f);
        term *=
            (game.column(j).isUniversal() ? scenario.get(game.column(j).coordinate()) : move[j])
                .doubleValue();
      }
      size += Math.abs(term);
    }
    return size;
  }
}
