package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.e2e.EmulatedDriver.count;
import static org.orthant.e2e.EmulatedDriver.set;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import jcuda.driver.CUresult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.orthant.e2e.EmulatedDriver.Setting;
import org.orthant.internal.device.Batch;
import org.orthant.internal.device.Kernel;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.device.LaunchQueue;
import org.orthant.internal.device.Resident;
import org.orthant.internal.device.Shape;
import org.orthant.internal.device.Workload;
import org.orthant.internal.run.Run;
import org.orthant.internal.run.Workers;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/** The real host code and the real CUDA sources, launch by launch. */
@ExtendWith(EmulatedDriver.class)
class GpuLaunchTest {
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  /** Lengths around a warp and its multiples. */
  private static final int[] LENGTHS = {0, 1, 31, 33, 64, 100, 257, 1100};

  private static final long TICK = 1 << 20;

  @Test
  void aWarpGivesTheBitsOfTheCpuInBothThreadOrders() {
    Function<Kernels, Object[]> job = kernels -> reduce(kernels, 3, LENGTHS);
    assertSameOnGpu(job);
    set(Setting.REVERSED, 1);
    set(Setting.MULTIPROCESSORS, 1); // Each warp then takes several items.
    assertSameOnGpu(job);
  }

  @Test
  void theScenarioKernelsGiveTheBitsOfTheCpuInBothThreadOrders() {
    for (Workload workload : Workload.basic()) {
      int size = workload.name().equals("screening") ? 601 : 11;
      Function<Kernels, Object[]> job = kernels -> workload.setup().prepare(kernels, size).run();
      assertSameOnGpu(job);
      if (EmulatedDriver.isActive()) {
        set(Setting.REVERSED, 1);
        assertSameOnGpu(job);
        set(Setting.REVERSED, 0);
      }
    }
  }

  /** A multiprocessor has 65,536 registers, which are 128 for each thread of 16 warps. */
  @Test
  void sixteenWarpsFitAMultiprocessorAndNoneWaitsForAnother() throws IOException {
    String usage = Files.readString(Path.of("build/cuda/org/orthant/internal/cuda/usage.txt"));
    List<Integer> registers =
        Pattern.compile("Used (\\d+) registers")
            .matcher(usage)
            .results()
            .map(match -> Integer.valueOf(match.group(1)))
            .toList();
    assertTrue(registers.size() >= Kernel.values().length, usage);
    assertTrue(Collections.max(registers) <= 128, usage);
    assertFalse(Pattern.compile("smem|[1-9]\\d* barriers").matcher(usage).find(), usage);
  }

  @Test
  void takingOutAnyBarrierIsNoticed() throws IOException {
    List<String> source = Files.readAllLines(Path.of("cuda/warp_team.cuh"));
    int[] barriers =
        IntStream.rangeClosed(1, source.size())
            .filter(line -> source.get(line - 1).contains("__syncwarp()"))
            .toArray();
    Function<Kernels, Object[]> job = kernels -> reduce(kernels, 4, 301);
    Object[] expected = on(Device.CPU, job);

    assertTrue(barriers.length >= 2);
    for (int line : barriers) {
      boolean noticed = false;
      for (int reversed = 0; reversed < 2; reversed++) {
        set(Setting.SKIPPED_BARRIER, line);
        set(Setting.REVERSED, reversed);
        noticed |= !Arrays.deepEquals(expected, on(Device.AUTO, job));
        noticed |= !EmulatedDriver.faults().isEmpty();
        EmulatedDriver.reset();
      }
      assertTrue(noticed, "no test needs the barrier in line " + line);
    }
  }

  @Test
  void aLargeLaunchUsesBothGpusAndTwoStreamsAndMixesBatches() {
    set(Setting.DEVICES, 2);
    set(Setting.MULTIPROCESSORS, 1);
    assertSameOnGpu(kernels -> reduce(kernels, 75, 5, 40, 7));
    assertTrue(count("launches on 0") > 0 && count("launches on 1") > 0);
    assertEquals(2, count("most launches in flight"));
    assertTrue(count("most parts") > 1);
  }

  @Test
  void aGpuThatAnotherProgramHasIsLeftOut() {
    set(Setting.DEVICES, 2);
    set(Setting.MULTIPROCESSORS, 1);
    set(Setting.FAILING_LAUNCH, 2); // So that no context is kept from an earlier test.
    Function<Kernels, Object[]> job = kernels -> reduce(kernels, 75, 5, 40, 7);
    on(Device.AUTO, job);
    EmulatedDriver.reset();
    warnings.clear();

    set(Setting.DEVICES, 2);
    set(Setting.MULTIPROCESSORS, 1);
    set(Setting.BUSY_DEVICE, 0);
    assertSameOnGpu(job);
    assertEquals(3 * 75, count("items done"));
    assertEquals(0, count("launches on 0"));
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).contains("GPU 0 does not open"), warnings.get(0));
  }

  @Test
  void aLaunchEndsInTimeAndLeavesItsOtherItemsToTheNext() {
    set(Setting.MULTIPROCESSORS, 1);
    set(Setting.CYCLES_PER_MEETING, 2 * TICK); // One item then uses up a launch's time.
    set(Setting.WATCHDOG_CYCLES, 300 * TICK);
    assertSameOnGpu(kernels -> reduce(kernels, 100, 40));
    assertEquals(100, count("items done"));
    assertTrue(count("items not begun") > 0);
  }

  @Test
  void underAWatchdogAnItemThatTakesTooLongGoesToTheCpu() {
    Function<Kernels, Object[]> job = kernels -> reduce(kernels, 2, 5, 6000);
    set(Setting.CYCLES_PER_MEETING, 2 * TICK);
    assertSameOnGpu(job);
    assertEquals(0, count("items abandoned"));

    set(Setting.WATCHDOG_CYCLES, 2000 * TICK);
    assertSameOnGpu(job);
    assertEquals(2, count("items abandoned"));
    assertEquals(List.of(), warnings);
  }

  @Test
  void aRunKeepsToTheGpusThatItsOptionsName() {
    set(Setting.DEVICES, 2);
    try (Run run = Run.start(options(Device.CUDA).withGpus(List.of(1)));
        Kernels kernels = Kernels.open(run)) {
      reduce(kernels, 75, 5, 40, 7);
    }
    assertEquals(0, count("launches on 0"));
    assertTrue(count("launches on 1") > 0);
  }

  @Test
  void threadsCanShareTheGpus() {
    assertSameOnGpu(
        kernels -> {
          Object[] outputs = new Object[12];
          Workers.forEach(4, 12, (worker, i) -> outputs[i] = reduce(kernels, 9, 10 + i));
          return outputs;
        });
  }

  @Test
  void launchesShrinkToTheFreeMemory() {
    set(Setting.MEMORY_BYTES, 50_000); // The resident data and one item, but not two.
    assertSameOnGpu(kernels -> reduce(kernels, 5, 1100));
    assertEquals(5, count("launches"));
  }

  @Test
  void residentDataMakesWayWhenTheDeviceIsFull() {
    set(Setting.MEMORY_BYTES, 60_000);
    int[] lengths = IntStream.range(1090, 1100).toArray();
    assertSameOnGpu(kernels -> reduce(kernels, 2, lengths));
    assertEquals(20, count("items done"));
  }

  @Test
  void anItemThatNeverFitsIsRefusedUnderCudaAndGoesToTheCpuUnderAuto() {
    Function<Kernels, Object[]> job = kernels -> reduce(kernels, 2, 1100);
    for (int bytes : new int[] {1_000, 20_000}) {
      set(Setting.MEMORY_BYTES, bytes);
      InputException refusal = assertThrows(InputException.class, () -> on(Device.CUDA, job));
      assertTrue(refusal.getMessage().contains("no room"), refusal.getMessage());
      assertArrayEquals(on(Device.CPU, job), on(Device.AUTO, job));
    }
    assertEquals(2, warnings.size());
  }

  @Test
  void underAutoNoFailureOfAnyDriverCallLosesWorkOrMemory() {
    Function<Kernels, Object[]> job =
        kernels -> new Object[] {reduce(kernels, 9, 3, 4), reduce(kernels, 1, 5)};
    Object[] expected = on(Device.CPU, job);
    int fallbacks = 0;
    for (int status :
        new int[] {CUresult.CUDA_ERROR_OUT_OF_MEMORY, CUresult.CUDA_ERROR_LAUNCH_FAILED}) {
      for (int call = 1; call == 1 || count("injected failures") > 0; call++) {
        set(Setting.FAILING_CALL, 0);
        EmulatedDriver.reset();
        set(Setting.FAILING_CALL, call);
        set(Setting.CALL_STATUS, status);
        warnings.clear();
        assertArrayEquals(expected, on(Device.AUTO, job), "call " + call);
        assertEquals("", EmulatedDriver.faults(), "call " + call);
        assertTrue(warnings.size() <= 1);
        fallbacks += warnings.size();
      }
    }
    assertTrue(fallbacks > 50, "only " + fallbacks + " failures reached a launch");
  }

  @Test
  void aKernelThatDiesWarnsOnceAndTheGpuIsLostUntilTheProcessEnds() {
    Function<Kernels, Object[]> job =
        kernels -> new Object[] {reduce(kernels, 40, 9), reduce(kernels, 40, 8)};
    set(Setting.FAILING_LAUNCH, 2);
    assertArrayEquals(on(Device.CPU, job), on(Device.AUTO, job));
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).contains("CUDA_ERROR_LAUNCH_FAILED"), warnings.get(0));

    assertArrayEquals(on(Device.CPU, job), on(Device.AUTO, job));
    InputException refusal = assertThrows(InputException.class, () -> on(Device.CUDA, job));
    assertTrue(refusal.getMessage().contains("until the process ends"), refusal.getMessage());
  }

  @Test
  void cancellationReachesKernelsInFlight() {
    set(Setting.CYCLES_PER_MEETING, TICK / 16);
    Options options = options(Device.CUDA).withCancellation(() -> count("launches") > 0);
    try (Run run = Run.start(options);
        Kernels kernels = Kernels.open(run)) {
      assertFalse(kernels.launch(Kernel.TEAM_CHECK, batch(kernels, 60_000, 1)));
    }
    assertTrue(count("items abandoned") > 0);
  }

  @Test
  void aStopReachesOnlyItsOwnBatchesInASharedLaunch() {
    set(Setting.MULTIPROCESSORS, 108);
    set(Setting.CYCLES_PER_MEETING, TICK / 16);
    Options plain = options(Device.CUDA).withThreads(1);
    Options stopping = plain.withCancellation(() -> count("launches") > 0);
    int items = 700;
    try (LaunchQueue queue = LaunchQueue.open(plain)) {
      Function<Options, Supplier<Batch>> model =
          options -> () -> queue.serve(() -> launchAlone(options, items));
      CompletableFuture<Batch> going;
      CompletableFuture<Batch> stopped;
      synchronized (queue.cores()) { // Neither launches before both have been handed in.
        going = CompletableFuture.supplyAsync(model.apply(plain), queue.cores());
        stopped = CompletableFuture.supplyAsync(model.apply(stopping), queue.cores());
      }
      assertEquals(items, going.join().gpuItems());
      assertTrue(stopped.join().gpuItems() < items);
      assertArrayEquals(
          launchAlone(options(Device.CPU), items).outReals(), going.join().outReals());
    }
    assertEquals(2, count("most parts"));
  }

  private static Batch launchAlone(Options options, int items) {
    try (Run run = Run.start(options);
        Kernels kernels = Kernels.open(run)) {
      Batch batch = batch(kernels, items, 100);
      kernels.launch(Kernel.TEAM_CHECK, batch);
      return batch;
    }
  }

  private void assertSameOnGpu(Function<Kernels, Object[]> job) {
    assertArrayEquals(on(Device.CPU, job), on(Device.CUDA, job));
  }

  private Object[] on(Device device, Function<Kernels, Object[]> job) {
    try (Run run = Run.start(options(device));
        Kernels kernels = Kernels.open(run)) {
      return job.apply(kernels);
    }
  }

  private Options options(Device device) {
    Listener listener =
        new Listener() {
          @Override
          public void warning(String message) {
            warnings.add(message);
          }
        };
    return Options.defaults().withDevice(device).withListener(listener);
  }

  /** Puts all team operations to work on vectors of each length, in one launch. */
  private static Object[] reduce(Kernels kernels, int items, int... lengths) {
    List<Batch> batches = Arrays.stream(lengths).mapToObj(n -> batch(kernels, items, n)).toList();
    assertTrue(kernels.launch(Kernel.TEAM_CHECK, batches, 1));
    List<Object> outputs = new ArrayList<>();
    batches.forEach(batch -> outputs.addAll(List.of(batch.outReals(), batch.outInts())));
    return outputs.toArray();
  }

  private static Batch batch(Kernels kernels, int items, int n) {
    SplittableRandom random = new SplittableRandom(n);
    Resident weights = kernels.upload(random.doubles(n, -1, 1).toArray(), new int[] {n});
    Batch batch = new Batch(weights, new Shape(n, 0, 5, 3 + n, 2L * n, 0, 1), items);
    batch.setCommon(new int[] {n, 1});
    Arrays.setAll(batch.inReals(), i -> random.nextInt(-n, n + 1) / 7.0);
    return batch;
  }
}
