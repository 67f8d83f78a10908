package org.orthant.internal.device;

/**
 * Groups {@code count} scenarios into tiles of at most {@code room} each. A tile is one item of a
 * batch, because one scenario is too little work for a GPU's block. The first input int of a tile
 * is its number of scenarios.
 */
record Tiling(int count, int room) {
  /** Returns tiles of nearly equal size, none above {@code most}. */
  static Tiling of(int count, int most) {
    int tiles = Math.max(1, ceilDiv(count, most));
    return new Tiling(count, Math.max(1, ceilDiv(count, tiles)));
  }

  int tiles() {
    return ceilDiv(count, room);
  }

  int size(int tile) {
    return Math.min(room, count - tile * room);
  }

  /** Returns a batch that holds each tile's size and points. */
  Batch batch(Resident resident, Shape shape, double[] points, int width) {
    Batch batch = new Batch(resident, shape, tiles());
    System.arraycopy(points, 0, batch.inReals(), 0, count * width);
    for (int tile = 0; tile < tiles(); tile++) {
      batch.inInts()[tile * shape.inInts()] = size(tile);
    }
    return batch;
  }

  /**
   * Gathers {@code each} values a scenario from an array that holds {@code fields} such runs for
   * each tile, and returns {@code into}.
   */
  <T> T gather(T tiled, int field, int fields, int each, T into) {
    for (int tile = 0; tile < tiles(); tile++) {
      int from = (tile * fields + field) * room * each;
      System.arraycopy(tiled, from, into, tile * room * each, size(tile) * each);
    }
    return into;
  }

  private static int ceilDiv(int a, int b) {
    return -Math.floorDiv(-a, b);
  }
}
