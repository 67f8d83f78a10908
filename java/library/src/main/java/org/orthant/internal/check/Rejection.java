package org.orthant.internal.check;

/** Ends a check at the first piece of evidence that does not hold. The message says which. */
final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1;

  Rejection(String reason) {
    super(reason);
  }
}
