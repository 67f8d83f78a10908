package org.orthant.internal.qlp.uncertainty;

/** Says that a polytope has more vertices than its caller can use. */
public final class TooManyVertices extends RuntimeException {
  private static final long serialVersionUID = 1;

  TooManyVertices() {
    super("the uncertainty set has too many vertices to list");
  }
}
