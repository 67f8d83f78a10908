package org.orthant.internal.qlp.stage;

/** A search cannot go on, for the reason in the message. The bounds found so far stay valid. */
public final class SearchStalled extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean byRounding;

  public SearchStalled(String message) {
    this(message, false);
  }

  private SearchStalled(String message, boolean byRounding) {
    super(message);
    this.byRounding = byRounding;
  }

  public static SearchStalled memory() {
    return new SearchStalled("the strategy outgrew the memory limit");
  }

  public static SearchStalled rounding() {
    return new SearchStalled(
        "rounding errors keep the bounds from meeting; rescale the model", true);
  }

  /** Returns whether a more careful solve might get further. */
  public boolean isByRounding() {
    return byRounding;
  }
}
