package org.orthant.internal.device;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The items of a launch that no device has taken yet. Each GPU takes more when it is ready, so a
 * faster GPU does more of the work.
 */
public final class Backlog {
  private final Deque<Slice> waiting;
  private final long share;

  /** Offers {@code slices} in about {@code portions} parts. */
  Backlog(List<Slice> slices, int portions) {
    this.waiting = new ArrayDeque<>(slices);
    this.share = (Slice.items(slices) + portions - 1) / portions;
  }

  /** Returns how many items to take at a time, so that all streams get some. */
  public long share() {
    return share;
  }

  /** Takes up to {@code most} items. */
  public synchronized List<Slice> take(long most) {
    List<Slice> taken = new ArrayList<>();
    for (long wanted = most; wanted > 0 && !waiting.isEmpty(); ) {
      Slice slice = waiting.removeFirst();
      int items = (int) Math.min(wanted, slice.count());
      taken.add(slice.head(items));
      if (items < slice.count()) {
        waiting.addFirst(slice.tail(items));
      }
      wanted -= items;
    }
    return taken;
  }

  public synchronized void giveBack(List<Slice> slices) {
    waiting.addAll(slices);
  }

  synchronized List<Slice> rest() {
    return List.copyOf(waiting);
  }
}
