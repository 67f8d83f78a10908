package org.orthant.internal.format.text;

import java.util.HashSet;
import java.util.Set;
import org.orthant.run.Listener;

/** Passes on the first warning of each kind, so that a large file cannot flood the listener. */
public final class Warnings {
  private final String file;
  private final Listener listener;
  private final Set<String> given = new HashSet<>();

  public Warnings(String file, Listener listener) {
    this.file = file;
    this.listener = listener;
  }

  /** Warns about some text of a line. The remark, which follows the text, tells the kind. */
  public void add(long line, String text, String remark) {
    if (given.add(remark)) {
      listener.warning(file + ":" + line + ": " + TextSource.quote(text) + " " + remark);
    }
  }
}
