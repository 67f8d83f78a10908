package org.orthant.internal.elimination;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.run.Run;
import org.orthant.run.LimitException;

/** Collects inequalities within the limits of a run. Of parallel ones it keeps the tightest. */
final class RowSet {
  private final Map<Form, DerivedRow> byDirection = new LinkedHashMap<>();
  private final Run run;
  private long bytes;
  private boolean contradictory;

  RowSet(Run run) {
    this.run = run;
  }

  /** Throws unless this many rows and bytes are allowed. */
  static void requireRoom(long rows, long bytes, Run run) {
    run.throwIfStopped();
    if (rows > run.options().sizeLimit()) {
      throw new LimitException("the limit of " + run.options().sizeLimit() + " rows came first");
    }
    if (bytes > run.options().memoryLimit()) {
      throw new LimitException(
          "the limit of " + (run.options().memoryLimit() >> 20) + " MiB of memory came first");
    }
  }

  void add(DerivedRow row) {
    if (row.form.size() == 0) {
      contradictory |= row.form.constant.signum() < 0;
      return;
    }
    DerivedRow rival = byDirection.putIfAbsent(row.direction, row);
    if (rival == null) {
      bytes += row.form.bytes();
    } else if (row.compareRoom(rival) < 0) {
      byDirection.put(row.direction, row);
      row.standIn(rival);
    } else {
      rival.standIn(row);
    }
    requireRoom(size(), bytes, run);
  }

  int size() {
    return byDirection.size();
  }

  /** Returns whether a row without columns was false. */
  boolean isContradictory() {
    return contradictory;
  }

  List<DerivedRow> toList() {
    return new ArrayList<>(byDirection.values());
  }
}
