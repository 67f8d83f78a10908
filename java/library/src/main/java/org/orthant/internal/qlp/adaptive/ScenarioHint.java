package org.orthant.internal.qlp.adaptive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.orthant.internal.qlp.form.Pattern;

/**
 * What the duals of an affine LP say about one binding row or bound: the mean of the scenarios in
 * which it binds. Rounded means are good scenarios for a lower bound (Hadjiyiannis, Goulart and
 * Kuhn, A Scenario Approach for Estimating the Suboptimality of Linear Decision Rules). A
 * fractional mean is a mixture of scenarios, of which the two extremes are a guess.
 */
final class ScenarioHint {
  /** A mean this near to 0 or 1 is taken to be there. */
  private static final double INTEGRAL = 1e-6;

  /** What a guessed scenario weighs against one that the duals name exactly. */
  private static final double GUESS = 1e-3;

  private final double weight;
  private final Pattern roundedUp = Pattern.any();
  private final Pattern roundedDown = Pattern.any();

  /** Takes the multiplier of the row or bound, which is positive. */
  ScenarioHint(double weight) {
    this.weight = weight;
  }

  /** Takes the part of the multiplier that falls on scenarios in which a variable is at 1. */
  void note(int universal, double part) {
    (part / weight > INTEGRAL ? roundedUp.high() : roundedUp.low()).set(universal);
    (part / weight > 1 - INTEGRAL ? roundedDown.high() : roundedDown.low()).set(universal);
  }

  /** Returns the scenarios that some hints name, the weightiest first. */
  static List<Pattern> scenarios(List<ScenarioHint> hints) {
    List<ScenarioHint> sorted = new ArrayList<>(hints);
    sorted.sort(Comparator.comparingDouble(ScenarioHint::rank).reversed());
    Set<Pattern> patterns = new LinkedHashSet<>();
    for (ScenarioHint hint : sorted) {
      patterns.add(hint.roundedUp);
      patterns.add(hint.roundedDown);
    }
    return List.copyOf(patterns);
  }

  private double rank() {
    return roundedUp.equals(roundedDown) ? weight : GUESS * weight;
  }
}
