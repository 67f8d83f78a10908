package org.orthant.internal.qlp.form;

/** The forms in which a model is solved, one after another until an answer passes its checks. */
public enum Care {
  /** The presolved and scaled model. */
  USUAL,

  /**
   * As usual, with each penalty column fixed where it costs nothing. That takes the huge costs out
   * of the game, and loses nothing if the best strategy pays no penalty.
   */
  WITHOUT_PENALTIES,

  /** No presolve, and a scaling that makes all tolerances over a hundred times tighter. */
  TIGHT
}
