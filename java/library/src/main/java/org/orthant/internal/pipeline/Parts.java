package org.orthant.internal.pipeline;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.run.InputException;

/**
 * The folder of an unfinished label set, locked by one run at a time. A shard's name says which
 * models it holds, so there is no index that a kill could leave out of step. Readers of Parquet
 * folders skip the other files, whose names begin with an underscore or a dot.
 */
final class Parts {
  private static final Pattern SCRATCH =
      Pattern.compile("_joined|_part-\\d+|\\.orthant-\\w+\\.tmp");

  private final Path folder;
  private final FileChannel lock;

  Parts(Path file) throws IOException {
    folder = file.resolveSibling(file.getFileName() + ".parts");
    AtomicFile.createFolder(folder);
    lock = FileChannel.open(lockFile(), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      lock.close();
      throw new InputException(file + ": another run is writing it; wait, or name another file");
    }
    for (Path left : list()) {
      if (SCRATCH.matcher(String.valueOf(left.getFileName())).matches()) {
        Files.delete(left);
      }
    }
  }

  Path folder() {
    return folder;
  }

  /** Returns where the shards are joined, so that a kill leaves nothing outside this folder. */
  Path joined() {
    return folder.resolve("_joined");
  }

  /** Returns the shards on disk, in the order of their models. */
  List<Shard> shards() throws IOException {
    return list().stream().sorted().flatMap(file -> Shard.named(file).stream()).toList();
  }

  void deleteShards() throws IOException {
    for (Shard shard : shards()) {
      Files.delete(shard.file());
    }
  }

  /** Releases the lock, and removes the folder if nothing else is in it. */
  void close() throws IOException {
    try (lock) {
      if (list().equals(List.of(lockFile()))) {
        Files.delete(lockFile());
        Files.delete(folder);
      }
    } catch (DirectoryNotEmptyException e) {
      // A new run has taken the folder over.
    }
  }

  private Path lockFile() {
    return folder.resolve("_lock");
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  private List<Path> list() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
