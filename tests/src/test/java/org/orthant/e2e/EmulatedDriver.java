package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.orthant.internal.cuda.CudaProvider;
import org.orthant.presets.KernelShim;
import org.orthant.presets.Natives;

/**
 * Gives a test a GPU: the machine's own if it has a driver, and otherwise the emulated one in
 * {@code tests/driver}. That one must end each test with nothing misused or leaked.
 */
final class EmulatedDriver implements BeforeEachCallback, AfterEachCallback {
  static final Path FOLDER = Path.of("build/driver").toAbsolutePath();

  private static final String THRESHOLD = "org.orthant.gpuThreshold";

  private static boolean prepared;
  private static boolean emulated;

  /** The fields of {@code Settings} in {@code tests/driver/machine.h}. */
  enum Setting {
    DEVICES,
    MULTIPROCESSORS,
    CAPABILITY,
    MEMORY_BYTES,
    DRIVER_VERSION,
    WATCHDOG_CYCLES,
    CYCLES_PER_MEETING,
    NATIVE,
    REVERSED,
    SKIPPED_BARRIER,
    FAILING_CALL,
    CALL_STATUS,
    FAILING_LAUNCH,
    BUSY_DEVICE
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    assumeTrue(CudaProvider.class.getResource("kernels.fatbin") != null, "built without nvcc");
    assumeTrue(System.getProperty("os.arch").equals("amd64"), "JCuda is bound for x86-64");
    if (!prepared) {
      prepare();
      prepared = true;
    }
    setThreshold(0); // Device auto then offers even small launches.
    if (emulated) {
      reset();
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    System.clearProperty(THRESHOLD);
    if (emulated) {
      String faults = faults();
      reset();
      set(Setting.DEVICES, 0); // The other tests in this JVM should find no GPU.
      assertEquals("", faults);
    }
  }

  private static void prepare() throws IOException {
    Program build = Program.run(Map.of(), List.of("tests/driver/build", FOLDER.toString()));
    assertEquals(0, build.code(), build.output());
    Natives.load(Natives.Library.KERNELS);
    Path library = FOLDER.resolve("libcuda.so.1").toRealPath();
    emulated =
        KernelShim.orthant_has_cuda_driver() == 0
            || Files.readString(Path.of("/proc/self/maps")).contains(library.toString());
    if (emulated) {
      System.load(library.toString());
    }
  }

  static void setThreshold(long operations) {
    System.setProperty(THRESHOLD, Long.toString(operations));
  }

  /** Lets device auto choose as it does for users. */
  static void useDefaultThreshold() {
    System.clearProperty(THRESHOLD);
  }

  static boolean isActive() {
    return emulated;
  }

  /** Changes a setting. A test that needs one is skipped on a real GPU. */
  static void set(Setting setting, long value) {
    assumeTrue(emulated, "only the emulated driver can do this");
    assertTrue(set(setting.name().toLowerCase(Locale.ROOT), value));
  }

  private static native boolean set(String setting, long value);

  /** Restores the default settings, and forgets counts, misuses and lasting errors. */
  static native void reset();

  /** Returns one of the counters that {@code tests/driver} keeps by name. */
  static native long count(String counter);

  /** Returns each misuse since the last reset, and what is still allocated, one a line. */
  static native String faults();
}
