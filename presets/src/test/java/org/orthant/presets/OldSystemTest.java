package org.orthant.presets;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script tests/old-system checks the same messages under real loaders. */
class OldSystemTest {
  @Test
  void namesWhatIsTooOldAndNothingElse(@TempDir Path folder) throws IOException {
    Path c = Files.writeString(folder.resolve("libc-2.9.so"), "stable release version 2.9.\n");
    Path cxx = Files.writeString(folder.resolve("libstdc++.so.6"), "GLIBCXX_3.4.25\0GLIBCXX_3.4.9");
    String paths = cxx + ": a version is not found\n7f00-7f10 r-xp " + c;
    assertEquals(
        List.of(
            "glibc 2.34, and this system has 2.9",
            "libstdc++ with GLIBCXX_3.4.29, and this system has 3.4.25"),
        OldSystem.shortfalls("GLIBC_2.34\nGLIBCXX_3.4.29\n", paths));
    assertEquals(List.of(), OldSystem.shortfalls("GLIBC_2.9\nGLIBCXX_3.4.21\n", paths));
  }

  @Test
  void readsTheVersionOfTheRealGlibc() throws IOException {
    String maps = Files.readString(Path.of("/proc/self/maps"));
    assertEquals(1, OldSystem.shortfalls("GLIBC_99.0", maps).size());
    assertEquals(List.of(), OldSystem.shortfalls("GLIBC_2.2.5", maps));
  }
}
