package org.orthant.internal.device;

/**
 * What one item of a batch needs: the lengths of its arrays, and its cost.
 *
 * @param work a rough count of arithmetic operations, which decides whether threads or a GPU pay
 */
public record Shape(
    int inReals,
    int inInts,
    int outReals,
    int outInts,
    long scratchReals,
    long scratchInts,
    long work) {

  public Shape {
    if ((inReals | inInts | outReals | outInts | scratchReals | scratchInts | work) < 0) {
      throw new IllegalArgumentException("a negative size");
    }
  }

  /** Returns the size of the inputs and outputs. */
  long copiedBytes() {
    return ((long) inReals + outReals) * Double.BYTES + ((long) inInts + outInts) * Integer.BYTES;
  }
}
