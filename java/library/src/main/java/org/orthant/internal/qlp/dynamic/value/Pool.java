package org.orthant.internal.qlp.dynamic.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The cuts or the points of one cost-to-go function. Both are vectors, and all that an LP asks of
 * either is which one has the largest product with a given direction. They are stored coordinate by
 * coordinate, so that this scan runs on vector instructions.
 */
public final class Pool<T extends Pool.Member> {
  /** The vector {@code (coordinates, weight, height)}. */
  public interface Member {
    double[] coordinates();

    double weight();

    double height();
  }

  private final List<T> members = new ArrayList<>();
  private final double[][] byCoordinate;

  public Pool(int dimension) {
    byCoordinate = new double[dimension + 2][2];
  }

  public List<T> members() {
    return Collections.unmodifiableList(members);
  }

  public int size() {
    return members.size();
  }

  public void add(T member) {
    int index = members.size();
    if (index == byCoordinate[0].length) {
      Arrays.setAll(byCoordinate, k -> Arrays.copyOf(byCoordinate[k], 2 * index));
    }
    members.add(member);
    int dimension = byCoordinate.length - 2;
    for (int k = 0; k < dimension; k++) {
      byCoordinate[k][index] = member.coordinates()[k];
    }
    byCoordinate[dimension][index] = member.weight();
    byCoordinate[dimension + 1][index] = member.height();
  }

  void retain(Predicate<T> keep) {
    List<T> kept = members.stream().filter(keep).toList();
    members.clear();
    kept.forEach(this::add);
  }

  /** Returns the member with the largest product, if that is positive beyond rounding. */
  @Nullable T best(double[] direction, Meter meter) {
    int count = members.size();
    double[] sums = meter.startScan(count, byCoordinate.length);
    for (int k = 0; k < byCoordinate.length; k++) {
      double factor = direction[k];
      double[] line = byCoordinate[k];
      if (factor != 0) {
        for (int index = 0; index < count; index++) {
          sums[index] += factor * line[index];
        }
      }
    }
    int best = -1;
    double most = 0;
    for (int index = 0; index < count; index++) {
      if (sums[index] > most && sums[index] > noise(index, direction)) {
        most = sums[index];
        best = index;
      }
    }
    return best < 0 ? null : members.get(best);
  }

  private double noise(int index, double[] direction) {
    double size = 0;
    for (int k = 0; k < byCoordinate.length; k++) {
      size += Math.abs(direction[k] * byCoordinate[k][index]);
    }
    return 2 * Tolerances.tight(size);
  }
}
