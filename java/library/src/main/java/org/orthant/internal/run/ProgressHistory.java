package org.orthant.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.orthant.run.Progress;

/**
 * Records how a run's objective and bound change over time. When it is full it drops every second
 * point, so its memory is bounded.
 */
final class ProgressHistory {
  private static final int CAPACITY = 512;

  private final List<Progress> points = new ArrayList<>();

  synchronized void add(Progress point) {
    if (!points.isEmpty()) {
      Progress last = points.get(points.size() - 1);
      if (last.objective().equals(point.objective()) && last.bound().equals(point.bound())) {
        return;
      }
    }
    if (points.size() == CAPACITY) {
      for (int k = 0; k < CAPACITY / 2; k++) {
        points.set(k, points.get(2 * k));
      }
      points.subList(CAPACITY / 2, CAPACITY).clear();
    }
    points.add(point);
  }

  synchronized List<Progress> points() {
    return List.copyOf(points);
  }
}
