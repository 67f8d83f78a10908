package org.orthant.internal.qlp.program;

/** Says that floating point has failed a check, so that the work must be redone in rationals. */
public final class Imprecision extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Imprecision(String message) {
    super(message);
  }
}
