package org.orthant.internal.pipeline;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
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
  private static final Pattern SHARD = Pattern.compile("part-(\\d{10})-(\\d{10})\\.[a-z]+");
  private static final Pattern SCRATCH = Pattern.compile("_joined|\\.orthant-\\w+\\.tmp");

  private final Path folder;
  private final String suffix;
  private final FileChannel lock;

  Parts(Path file, String suffix) throws IOException {
    this.suffix = suffix;
    folder = file.resolveSibling(file.getFileName() + ".parts");
    AtomicFile.createFolder(folder);
    lock = FileChannel.open(lockFile(), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      lock.close();
      throw new InputException(file + ": another run is writing it; wait, or name another file");
    }
    delete(SCRATCH);
  }

  Path folder() {
    return folder;
  }

  /** Returns the file of the models from {@code first} to just before {@code end}. */
  Path shard(int first, int end) {
    return folder.resolve(String.format(Locale.ROOT, "part-%010d-%010d%s", first, end, suffix));
  }

  /** Returns where the shards are joined, so that a kill leaves nothing outside this folder. */
  Path joined() {
    return folder.resolve("_joined");
  }

  /** Returns the end of each shard on disk by its first model. */
  NavigableMap<Integer, Integer> ranges() throws IOException {
    NavigableMap<Integer, Integer> ranges = new TreeMap<>();
    for (Path file : list()) {
      Matcher name = SHARD.matcher(String.valueOf(file.getFileName()));
      if (name.matches()) {
        ranges.put(Integer.valueOf(name.group(1)), Integer.valueOf(name.group(2)));
      }
    }
    return ranges;
  }

  List<Path> shards() throws IOException {
    return ranges().entrySet().stream().map(r -> shard(r.getKey(), r.getValue())).toList();
  }

  void deleteShards() throws IOException {
    delete(SHARD);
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

  private void delete(Pattern names) throws IOException {
    for (Path file : list()) {
      if (names.matcher(String.valueOf(file.getFileName())).matches()) {
        Files.delete(file);
      }
    }
  }

  private List<Path> list() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
