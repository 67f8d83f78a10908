package org.orthant.internal.device;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates stored cuts and regions at many scenarios, so that an LP is solved only for those that
 * need one. A cut is an affine function of the scenario that bounds its value from below. A region
 * is the set of scenarios in which one basis stays feasible.
 *
 * <p>The kernel is {@code native/kernels/scenario_screen.h}. It is fastest when neighbours in the
 * list of points share most coordinates, as in counting order or a Gray code.
 */
public final class Screen implements AutoCloseable {
  private static final int TILE_POINTS = 256;

  private final Kernels kernels;
  private final int width;
  private final List<double[]> cuts = new ArrayList<>();
  private final List<double[]> regions = new ArrayList<>();
  private int tallestRegion;

  /** Null after a change, until the next {@link #apply}. */
  private @Nullable Resident resident;

  /**
   * What is known of each point.
   *
   * @param region the first region that holds it, or -1
   * @param cut the first of its highest cuts, or -1
   * @param value that cut's value, or negative infinity
   */
  public record Verdicts(int[] region, int[] cut, double[] value) {}

  Screen(Kernels kernels, int width) {
    this.kernels = kernels;
    this.width = width;
  }

  /** Stores the function {@code constant + slopes . point}, and returns its number. */
  public synchronized int addCut(double constant, double[] slopes) {
    dropResident();
    cuts.add(DoubleBuffer.allocate(1 + width).put(constant).put(slopes, 0, width).array());
    return cuts.size() - 1;
  }

  /**
   * Stores the region {@code lower <= rows . point <= upper}, and returns its number. The rows are
   * dense and lie one after another. There is no tolerance but what the bounds include.
   */
  public synchronized int addRegion(double[] rows, double[] lower, double[] upper) {
    dropResident();
    int height = lower.length;
    DoubleBuffer packed = DoubleBuffer.allocate(Math.multiplyExact(height, width + 2));
    packed.put(lower).put(upper, 0, height);
    for (int k = 0; k < width; k++) {
      for (int i = 0; i < height; i++) {
        packed.put(rows[i * width + k]);
      }
    }
    regions.add(packed.array());
    tallestRegion = Math.max(tallestRegion, height);
    return regions.size() - 1;
  }

  /** Holds {@code count} points, whose coordinates are finite, against all that is stored. */
  public synchronized Verdicts apply(int count, double[] points) {
    if (resident == null) {
      resident = upload();
    }
    Tiling tiling = Tiling.of(count, TILE_POINTS);
    Batch batch = tiling.batch(resident, shape(tiling.room(), resident), points, width);
    batch.setCommon(new int[] {tiling.room()});
    kernels.complete(Kernel.SCENARIO_SCREEN, batch);
    return new Verdicts(
        tiling.gather(batch.outInts(), 1, 2, 1, new int[count]),
        tiling.gather(batch.outInts(), 0, 2, 1, new int[count]),
        tiling.gather(batch.outReals(), 0, 1, 1, new double[count]));
  }

  /** Forgets all cuts and regions. */
  public synchronized void clear() {
    dropResident();
    cuts.clear();
    regions.clear();
    tallestRegion = 0;
  }

  @Override
  public void close() {
    clear();
  }

  private Shape shape(int room, Resident stored) {
    // A region costs two corners, and about one row for every point.
    long work = 2L * stored.realCount() + (1L + cuts.size() + regions.size()) * room * width;
    return new Shape(
        Math.multiplyExact(room, width),
        1,
        room,
        2 * room,
        (room + 2L) * width + 2L * tallestRegion,
        (long) room + tallestRegion,
        work);
  }

  private Resident upload() {
    int[] ints = new int[4 + regions.size()];
    ints[0] = width;
    ints[1] = cuts.size();
    ints[2] = regions.size();
    int size = Math.multiplyExact(cuts.size(), 1 + width);
    for (int r = 0; r < regions.size(); r++) {
      ints[4 + r] = ints[3 + r] + regions.get(r).length / (width + 2);
      size = Math.addExact(size, regions.get(r).length);
    }
    DoubleBuffer reals = DoubleBuffer.allocate(size);
    cuts.forEach(reals::put);
    regions.forEach(reals::put);
    return kernels.upload(reals.array(), ints);
  }

  private void dropResident() {
    if (resident != null) {
      resident.close();
      resident = null;
    }
  }
}
