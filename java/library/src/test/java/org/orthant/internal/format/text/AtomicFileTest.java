package org.orthant.internal.format.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.orthant.internal.format.Texts.assertFails;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @Test
  void aFailureLeavesTheOldFileAndNothingElse(@TempDir Path folder) throws IOException {
    Path path = Files.writeString(folder.resolve("a.txt"), "old");
    AtomicFile.Body failing =
        out -> {
          out.write(new byte[1 << 20]);
          throw new IOException("No space left on device");
        };
    assertFails(() -> AtomicFile.write(path, failing), "a.txt: cannot write the file: No space");
    assertEquals("old", Files.readString(path));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(path), files.toList());
    }
  }

  @Test
  void anInterruptedThreadCanStillSave(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("a.txt");
    Thread.currentThread().interrupt();
    try {
      AtomicFile.writeText(path, out -> out.write("saved"));
    } finally {
      assertTrue(Thread.interrupted());
    }
    assertEquals("saved", Files.readString(path));
  }

  @Test
  void badPathsAreNoticedEarly(@TempDir Path folder) {
    assertFails(() -> AtomicFile.requireWritable(folder), "it is a folder");
    assertFails(() -> AtomicFile.requireWritable(folder.resolve("no/a")), "does not exist");
    assertFails(() -> AtomicFile.requireWritable(folder.resolve("a".repeat(300))), "too long");
  }

  @Test
  void aReadOnlyFileIsNotReplaced(@TempDir Path folder) throws IOException {
    Path path = Files.writeString(folder.resolve("a.txt"), "old");
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("r--r--r--"));
    assumeTrue(!Files.isWritable(path), "the superuser may write anything");
    assertFails(() -> AtomicFile.writeText(path, out -> out.write("new")), "permission denied");
  }

  @Test
  void linksAndPermissionsSurvive(@TempDir Path folder) throws IOException {
    Path path = Files.writeString(folder.resolve("a.txt"), "old");
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), path.getFileName());
    AtomicFile.writeText(link, out -> out.write("new"));
    assertTrue(Files.isSymbolicLink(link));
    assertEquals("new", Files.readString(path));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(path)));
  }
}
