package org.orthant.internal.quantified;

import org.orthant.model.Model;

/** The transformations that {@code convert} and {@code yasol} offer. */
public final class Transforms {
  private Transforms() {}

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
