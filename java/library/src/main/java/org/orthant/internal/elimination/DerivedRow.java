package org.orthant.internal.elimination;

import java.util.Arrays;

/** A row {@code form >= 0} of a running elimination, with what is known about it. */
final class DerivedRow {
  final Form form;
  final Form direction;

  /** The ascending numbers of the starting rows that this one sums, or a subset of them. */
  int[] history;

  /** Whether it is proved that the row cannot be left out. */
  boolean facet;

  DerivedRow(Form form, int[] history) {
    this.form = form;
    this.direction = form.direction();
    this.history = history;
  }

  /** Compares the room that two rows of one direction leave. */
  int compareRoom(DerivedRow parallel) {
    return form.constant
        .multiply(parallel.form.values[0].abs())
        .compareTo(parallel.form.constant.multiply(form.values[0].abs()));
  }

  /**
   * Takes over from a dropped row that this one helps to imply. Wherever that row's descendants
   * would have passed the rules, those of this row now do. Only a row that is known to keep clear
   * of a nonempty polyhedron needs no stand-in, because no facet descends from it.
   */
  void standIn(DerivedRow dropped) {
    history =
        Arrays.stream(history).filter(k -> Arrays.binarySearch(dropped.history, k) >= 0).toArray();
  }
}
