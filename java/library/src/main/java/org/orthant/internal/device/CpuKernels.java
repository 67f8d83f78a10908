package org.orthant.internal.device;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.orthant.internal.run.Workers;
import org.orthant.presets.KernelShim;
import org.orthant.presets.Natives;
import org.orthant.run.LimitException;

/** Runs kernels on CPU threads, one native call for each slice of a batch. */
final class CpuKernels {
  /** The operations that repay waking one more thread. */
  private static final double WORK_PER_THREAD = 200_000;

  /** Items differ in cost, so each thread gets several slices. */
  private static final int SLICES_PER_THREAD = 4;

  private static final Map<Kernel, Integer> INDICES = new EnumMap<>(Kernel.class);

  static {
    Natives.load(Natives.Library.KERNELS);
    for (Kernel kernel : Kernel.values()) {
      INDICES.put(kernel, KernelShim.orthant_kernel_index(kernel.symbol()));
    }
  }

  static final boolean HAS_AVX2 = KernelShim.orthant_has_avx2() != 0;
  static final CpuKernels FASTEST = new CpuKernels(HAS_AVX2);
  static final CpuKernels PORTABLE = new CpuKernels(false);

  private static final Resident.Memory HEAP =
      new Resident.Memory() {
        @Override
        public long store(double[] reals, int[] ints) {
          long handle = KernelShim.orthant_resident_new(reals, reals.length, ints, ints.length);
          if (handle == 0) {
            throw outOfMemory(reals.length, ints.length);
          }
          return handle;
        }

        @Override
        public void release(long handle) {
          KernelShim.orthant_resident_free(handle);
        }
      };

  private final boolean avx2;

  private CpuKernels(boolean avx2) {
    this.avx2 = avx2;
  }

  void launch(Kernel kernel, List<Slice> slices, int threads, IntBuffer stopFlag) {
    int index = Objects.requireNonNull(INDICES.get(kernel));
    if (index < 0) {
      throw new IllegalStateException("the native library has no kernel " + kernel.symbol());
    }
    double work = Slice.work(slices);
    int useful = (int) Math.min(threads, work / WORK_PER_THREAD);
    if (useful <= 1) {
      slices.forEach(slice -> run(index, slice, stopFlag));
      return;
    }
    List<Slice> parts = divide(slices, work / useful / SLICES_PER_THREAD);
    Workers.forEach(useful, parts.size(), (worker, p) -> run(index, parts.get(p), stopFlag));
  }

  private static List<Slice> divide(List<Slice> slices, double workPerPart) {
    List<Slice> parts = new ArrayList<>();
    for (Slice slice : slices) {
      int items = (int) Math.ceil(workPerPart / slice.batch().shape().work());
      Slice rest = slice;
      for (; rest.count() > items; rest = rest.tail(items)) {
        parts.add(rest.head(items));
      }
      parts.add(rest);
    }
    return parts;
  }

  /** JNI copies whole arrays in and out, so a part of a batch must travel in arrays of its own. */
  private void run(int kernel, Slice slice, IntBuffer stopFlag) {
    Batch batch = slice.batch();
    Shape shape = batch.shape();
    int first = slice.first();
    int end = first + slice.count();
    boolean whole = slice.count() == batch.count();
    double[] inReals = batch.inReals();
    int[] inInts = batch.inInts();
    double[] outReals = batch.outReals();
    int[] outInts = batch.outInts();
    if (whole) {
      Arrays.fill(outReals, 0);
      Arrays.fill(outInts, 0);
    } else {
      inReals = Arrays.copyOfRange(inReals, first * shape.inReals(), end * shape.inReals());
      inInts = Arrays.copyOfRange(inInts, first * shape.inInts(), end * shape.inInts());
      outReals = new double[slice.count() * shape.outReals()];
      outInts = new int[slice.count() * shape.outInts()];
    }
    long resident = batch.resident().handleIn(HEAP);
    long began = System.nanoTime();
    int ran =
        KernelShim.orthant_launch(
            kernel,
            avx2 ? 1 : 0,
            resident,
            batch.common(),
            inReals,
            inInts,
            outReals,
            outInts,
            new int[] {shape.inReals(), shape.inInts(), shape.outReals(), shape.outInts()},
            shape.scratchReals(),
            shape.scratchInts(),
            slice.count(),
            stopFlag);
    batch.addCounts(System.nanoTime() - began, 0);
    if (ran == 0) {
      throw outOfMemory(shape.scratchReals(), shape.scratchInts());
    }
    if (!whole) {
      System.arraycopy(outReals, 0, batch.outReals(), first * shape.outReals(), outReals.length);
      System.arraycopy(outInts, 0, batch.outInts(), first * shape.outInts(), outInts.length);
    }
  }

  private static LimitException outOfMemory(long reals, long ints) {
    long bytes = reals * Double.BYTES + ints * Integer.BYTES;
    return new LimitException("out of memory: a kernel needs " + (bytes >> 20) + " MiB");
  }
}
