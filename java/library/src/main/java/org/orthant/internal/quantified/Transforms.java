package org.orthant.internal.quantified;

import java.util.List;
import org.orthant.model.Model;
import org.orthant.model.UncertainCoefficient;
import org.orthant.run.InputException;

/** The transformations that {@code convert} and {@code yasol} offer. */
public final class Transforms {
  private Transforms() {}

  /** Refuses a game with uncertain coefficients on behalf of a task that would lose them. */
  public static void requireCertainCoefficients(Model model, String task) {
    if (!model.hasUncertainCoefficients()) {
      return;
    }
    List<Integer> factors;
    if (model.products().isEmpty()) {
      UncertainCoefficient term = model.uncertainCoefficients().get(0);
      factors = List.of(term.universal(), term.existential());
    } else {
      factors = model.products().get(0).columns();
    }
    throw new InputException(
        "%s cannot handle the uncertain coefficient in %s * %s; only solving by method auto can"
            .formatted(
                task, model.columns().name(factors.get(0)), model.columns().name(factors.get(1))));
  }

  /** Returns a model of the same status and value whose integers are all binary. */
  public static Model binarize(Model model) {
    return Binarization.of(model).model();
  }

  /**
   * Returns a game of the same value with no universal rows. A forfeit becomes an optimum that is
   * better than any point within the original's bounds.
   */
  public static Model reduce(Model model) {
    return UncertaintyRemoval.of(model).model();
  }
}
