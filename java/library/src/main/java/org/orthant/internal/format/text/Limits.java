package org.orthant.internal.format.text;

/** The limits of every reader, as docs/limits.md lists them. */
public final class Limits {
  /** The most bytes of a file, before or after decompression. */
  public static final long FILE_BYTES = 64L << 30;

  /** How many times its size a gzip file may expand. Large models expand 5 to 50 times. */
  static final int EXPANSION = 400;

  /** The decompressed size up to which {@link #EXPANSION} does not apply. */
  public static final long EXPANSION_GRACE_BYTES = 256L << 20;

  /** The most bytes of one line. Growing its buffer must not exhaust a small heap. */
  public static final int LINE_BYTES =
      (int) Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 8);

  /** The most bytes of a row's or column's name. */
  public static final int NAME_BYTES = 10_000;

  /** The most digits of one number. */
  public static final int DIGITS = 100_000;

  /** The largest size of a number's decimal exponent. */
  static final int EXPONENT = 1_000;

  /** The deepest nesting of brackets, which readers may follow by recursion. */
  public static final int NESTING = 500;

  /** The highest degree of a formula. */
  public static final int DEGREE = 200;

  /** The most terms of a product of two formulas, which a short line could make fill the memory. */
  public static final int TERMS = 1_000_000;

  /** The most columns that a file may ask for by their number alone. */
  public static final int COUNTED_COLUMNS = 1_000_000;

  private Limits() {}
}
