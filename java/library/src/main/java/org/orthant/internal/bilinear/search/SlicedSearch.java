package org.orthant.internal.bilinear.search;

import org.orthant.internal.bilinear.form.SearchBounds;

/** A minimisation that proceeds in slices of work, so that several can take turns. */
public interface SlicedSearch {
  /** Goes on for about this much work, in the units of {@code WorkMeter}. */
  void advance(long work);

  /** Returns what is known, also after a limit has cut a slice short. */
  SearchBounds bounds();
}
