package org.orthant.internal.device;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;

/**
 * The inputs and outputs of many runs of one kernel. Each run is an item, such as one rollout. All
 * items have the same {@link Shape} and read the same {@link Resident} data.
 *
 * <p>The caller fills the inputs, launches, and reads the outputs. In each array, item {@code i}
 * starts at {@code i} times the length that the shape gives. A batch may be launched again, but by
 * one thread at a time.
 */
public final class Batch {
  /** The room that a GPU first gives an item. A square matrix of this order takes 98 KiB. */
  public static final int FIRST_ROOM = 112;

  private final Resident resident;
  private final IntFunction<Shape> shapeByRoom;
  private final Shape shape;
  private final int count;
  private final double[] inReals;
  private final int[] inInts;
  private final double[] outReals;
  private final int[] outInts;
  private final AtomicLong kernelNanos = new AtomicLong();
  private final AtomicInteger gpuItems = new AtomicInteger();
  private int[] common = {};

  public Batch(Resident resident, Shape shape, int count) {
    this(resident, room -> shape, count);
  }

  /**
   * Makes a batch of items that mostly use little of the scratch which they might need. The
   * function gives their shape for each {@code room()} of {@code native/kernels/team.h}, and only
   * its scratch may vary.
   */
  public Batch(Resident resident, IntFunction<Shape> shapeByRoom, int count) {
    this.resident = resident;
    this.shapeByRoom = shapeByRoom;
    this.shape = shapeByRoom.apply(Integer.MAX_VALUE);
    this.count = count;
    this.inReals = new double[Math.multiplyExact(count, shape.inReals())];
    this.inInts = new int[Math.multiplyExact(count, shape.inInts())];
    this.outReals = new double[Math.multiplyExact(count, shape.outReals())];
    this.outInts = new int[Math.multiplyExact(count, shape.outInts())];
  }

  /** Sets the input that all items share. The array is read at each launch. */
  public void setCommon(int[] ints) {
    common = ints;
  }

  public Resident resident() {
    return resident;
  }

  /** Returns the shape with all the room, as the CPU gives it. */
  public Shape shape() {
    return shape;
  }

  /** Returns the shape with less room. An item that outgrows it is run again, with more. */
  public Shape shapeWithin(int room) {
    return shapeByRoom.apply(room);
  }

  /** Returns the room that follows one which was too small. It about doubles the scratch. */
  static int nextRoom(int room) {
    return (int) Math.min(Integer.MAX_VALUE, room * 3L / 2);
  }

  public int count() {
    return count;
  }

  public int[] common() {
    return common;
  }

  public double[] inReals() {
    return inReals;
  }

  public int[] inInts() {
    return inInts;
  }

  public double[] outReals() {
    return outReals;
  }

  public int[] outInts() {
    return outInts;
  }

  /**
   * Returns the time that the last launch spent in kernels, summed over threads. A launch on a GPU
   * is divided among its batches by their items.
   */
  public long kernelNanos() {
    return kernelNanos.get();
  }

  /** Returns how many items of the last launch a GPU ran. */
  public int gpuItems() {
    return gpuItems.get();
  }

  void clearCounts() {
    kernelNanos.set(0);
    gpuItems.set(0);
  }

  void addCounts(long nanos, int itemsOnGpu) {
    kernelNanos.addAndGet(nanos);
    gpuItems.addAndGet(itemsOnGpu);
  }
}
