package org.orthant.internal.device;

import java.util.List;

/** Consecutive items of a batch: the unit in which work goes to a thread or a GPU. */
public record Slice(Batch batch, int first, int count) {

  /** Returns the first {@code items} items. */
  public Slice head(int items) {
    return new Slice(batch, first, items);
  }

  /** Returns what follows the first {@code items} items. */
  Slice tail(int items) {
    return new Slice(batch, first + items, count - items);
  }

  static long items(Iterable<Slice> slices) {
    long items = 0;
    for (Slice slice : slices) {
      items += slice.count;
    }
    return items;
  }

  /** Returns a rough count of the arithmetic operations in {@code slices}. */
  static double work(List<Slice> slices) {
    double work = 0;
    for (Slice slice : slices) {
      work += (double) slice.count * slice.batch.shape().work();
    }
    return work;
  }
}
