package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jcuda.JCudaVersion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.cuda.CudaProvider;
import org.orthant.internal.device.GpuException;

/** Machines and builds that lack something, and jobs too small for a GPU. */
class WithoutGpuTest {
  private static final String LP = "examples/workshop.lp";

  @Test
  void withoutADriverCudaExitsWithTwoAndSaysSo() {
    assumeTrue(Stream.of("/dev/nvidiactl", "/dev/dxg").map(Path::of).noneMatch(Files::exists));
    Program refused =
        Program.orthant(Map.of("LD_LIBRARY_PATH", ""), "-ea", "solve", LP, "--device", "cuda");
    assertEquals(2, refused.code());
    assertTrue(refused.output().contains("NVIDIA driver"), refused.output());
    assertFalse(refused.output().contains("Exception"), refused.output());
  }

  @Test
  @ExtendWith(EmulatedDriver.class)
  void aSmallJobLoadsNoCudaThoughThereIsAGpu() {
    Map<String, String> driver = Map.of("LD_LIBRARY_PATH", EmulatedDriver.FOLDER.toString());
    Program small = Program.orthant(driver, "-verbose:class", "label", LP, "--method", "mcts");
    assertEquals(0, small.code());
    assertTrue(small.output().contains("org.orthant.internal.device.CpuKernels"));
    assertFalse(small.output().contains("jcuda."));
    assertFalse(small.output().contains("org.orthant.internal.cuda."));
  }

  @Test
  void withoutNvccTheBuildSaysSoAndSucceeds(@TempDir Path folder) {
    Program build =
        Program.run(
            Map.of("NVCC", folder.resolve("nvcc").toString()),
            List.of("cuda/build", folder.toString()));
    assertEquals(0, build.code());
    assertTrue(build.output().contains("no nvcc"), build.output());
  }

  @Test
  void anNvccThatRefusesThisMachineGivesTheCpuProductAndAMessage(@TempDir Path folder)
      throws IOException {
    Path nvcc =
        Files.writeString(
            folder.resolve("nvcc"),
            """
            #!/bin/sh
            [ "$1" = --version ] && echo "Cuda compilation tools, release 11.4, V11.4.48" && exit
            echo "nvcc fatal   : Unsupported gpu architecture 'sm_90'" >&2
            exit 1
            """);
    assertTrue(nvcc.toFile().setExecutable(true));
    Program build =
        Program.run(Map.of("NVCC", nvcc.toString()), List.of("cuda/build", folder.toString()));
    assertEquals(0, build.code());
    assertTrue(build.output().startsWith("orthant: nvcc 11.4 does not work"), build.output());
    assertTrue(build.output().contains("Unsupported gpu architecture"), build.output());
    assertFalse(Files.exists(folder.resolve("org/orthant/internal/cuda")));
  }

  @Test
  @ExtendWith(EmulatedDriver.class)
  void aDamagedCopyOfJCudasLibraryIsNeverLoadedAndNoneIsLeft(@TempDir Path folder)
      throws IOException {
    String name = "libJCudaDriver-" + JCudaVersion.get() + "-linux-x86_64.so";
    try (InputStream library = CudaProvider.class.getResourceAsStream("/lib/" + name)) {
      Files.write(folder.resolve(name), library.readNBytes(200_000));
    }
    Program run = onGpu("-Djava.io.tmpdir=" + folder);
    assertEquals(0, run.code(), run.output());
    assertArrayEquals(new String[] {name}, folder.toFile().list());
  }

  @Test
  @ExtendWith(EmulatedDriver.class)
  void aTemporaryFolderThatCannotBeUsedIsNamed(@TempDir Path folder) {
    Program run = onGpu("-Djava.io.tmpdir=" + folder.resolve("absent"));
    assertEquals(2, run.code(), run.output());
    assertTrue(run.output().contains("java.io.tmpdir must name a folder"), run.output());
  }

  @Test
  void aBuildWithoutKernelsSaysSo() throws IOException, ReflectiveOperationException {
    try (URLClassLoader loader = new WithoutResources()) {
      Method find =
          loader.loadClass("org.orthant.internal.cuda.KernelImage").getDeclaredMethod("find");
      find.setAccessible(true);
      Throwable missing =
          assertThrows(InvocationTargetException.class, () -> find.invoke(null)).getCause();
      assertInstanceOf(GpuException.class, missing);
      assertTrue(missing.getMessage().contains("were not built"), missing.getMessage());
    }
  }

  private static Program onGpu(String jvmOption) {
    Map<String, String> driver = Map.of("LD_LIBRARY_PATH", EmulatedDriver.FOLDER.toString());
    return Program.orthant(driver, jvmOption, "label", LP, "--method", "mcts", "--device", "cuda");
  }

  /** Loads the CUDA module's classes afresh, and hides its resources from them. */
  private static final class WithoutResources extends URLClassLoader {
    WithoutResources() {
      super(
          new URL[] {CudaProvider.class.getProtectionDomain().getCodeSource().getLocation()},
          CudaProvider.class.getClassLoader());
    }

    @Override
    public Class<?> loadClass(String name) throws ClassNotFoundException {
      return name.startsWith(CudaProvider.class.getPackageName())
          ? findClass(name)
          : super.loadClass(name);
    }

    @Override
    public URL getResource(String name) {
      return null;
    }
  }
}
