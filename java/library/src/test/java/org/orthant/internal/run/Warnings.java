package org.orthant.internal.run;

import java.util.List;
import org.orthant.run.Listener;

/** Lets a test hear a run's warnings. */
public final class Warnings {
  private Warnings() {}

  /** Returns a listener that adds each warning to a list. */
  public static Listener into(List<String> warnings) {
    return new Listener() {
      @Override
      public void warning(String message) {
        warnings.add(message);
      }
    };
  }
}
