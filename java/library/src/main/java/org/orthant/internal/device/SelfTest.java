package org.orthant.internal.device;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.orthant.internal.run.Run;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/** Runs the same work on each GPU and on the CPU, compares the bits, and times both. */
public final class SelfTest {
  private static final int FIRST_SIZE = 5;

  /** Work grows by this factor until one side takes long enough to time. */
  private static final int GROWTH = 5;

  private static final double LONG_ENOUGH_SECONDS = 0.02;
  private static final int MOST_SIZE = 1_000_000;

  /**
   * What one GPU did.
   *
   * @param failure what ended the test early, or the empty string
   */
  public record Report(String description, List<Trial> trials, String failure) {
    public boolean passed() {
      return failure.isEmpty() && trials.stream().allMatch(Trial::agrees);
    }
  }

  /** One workload. Speeds are in its units a second, copies included. */
  public record Trial(String name, String unit, boolean agrees, double cpuSpeed, double gpuSpeed) {
    /** Returns how many times as fast as the CPU the GPU was. */
    public double ratio() {
      return gpuSpeed / cpuSpeed;
    }
  }

  private record Timed(Object[] output, double seconds) {}

  private SelfTest() {}

  /** Returns the instruction set of the CPU kernels that this machine uses. */
  public static String instructionSet() {
    return CpuKernels.HAS_AVX2 ? "avx2+fma" : "portable";
  }

  /**
   * Tests each usable GPU.
   *
   * @param last makes one more trial, from options for the CPU and for one GPU
   * @throws GpuException if there is none, naming what is missing
   */
  public static List<Report> run(
      List<Workload> workloads, BiFunction<Options, Options, Trial> last, Options options) {
    Gpus gpus = Gpus.find(options.gpus()).requireAny();
    return gpus.usable().stream().map(gpu -> test(gpu, workloads, last, options)).toList();
  }

  private static Report test(
      Gpu device,
      List<Workload> workloads,
      BiFunction<Options, Options, Trial> last,
      Options options) {
    Options forCpu = options.withDevice(Device.CPU);
    Options forGpu = options.withDevice(Device.CUDA).withGpus(List.of(device.number()));
    List<Trial> trials = new ArrayList<>();
    try {
      try (Run onCpu = Run.start(forCpu);
          Run onGpu = Run.start(forGpu);
          Kernels cpu = Kernels.open(onCpu);
          Kernels gpu = Kernels.open(onGpu)) {
        workloads.forEach(workload -> trials.add(trial(workload, cpu, gpu)));
      }
      trials.add(last.apply(forCpu, forGpu));
      return new Report(device.description(), trials, "");
    } catch (InputException e) {
      return new Report(device.description(), trials, String.valueOf(e.getMessage()));
    }
  }

  private static Trial trial(Workload workload, Kernels cpu, Kernels gpu) {
    for (int size = FIRST_SIZE; ; size *= GROWTH) {
      Timed onCpu = time(workload.setup().prepare(cpu, size));
      Timed onGpu = time(workload.setup().prepare(gpu, size));
      boolean agrees = Arrays.deepEquals(onCpu.output, onGpu.output);
      if (!agrees
          || Math.max(onCpu.seconds, onGpu.seconds) >= LONG_ENOUGH_SECONDS
          || size * GROWTH > MOST_SIZE) {
        return new Trial(
            workload.name(), workload.unit(), agrees, size / onCpu.seconds, size / onGpu.seconds);
      }
    }
  }

  /** Keeps the best of three times. The first run uploads resident data and allocates buffers. */
  private static Timed time(Workload.Job job) {
    Object[] output = {};
    long best = Long.MAX_VALUE;
    for (int attempt = 0; attempt < 3; attempt++) {
      long start = System.nanoTime();
      output = job.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    return new Timed(output, best * 1e-9);
  }
}
