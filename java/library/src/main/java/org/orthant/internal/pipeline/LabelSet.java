package org.orthant.internal.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.pivot.FoundLabel;
import org.orthant.label.LabelledModel;
import org.orthant.run.InputException;

/**
 * A training set that is being written. Records go into shards, each written atomically, and when
 * no model is missing the shards are joined into the one file that the user named. So that file is
 * always a whole set, and a run that was killed goes on from its shards. A shard is verified when a
 * run resumes from it, and again just before it is joined.
 */
public final class LabelSet implements AutoCloseable {
  private static final long SHARD_BYTES = Math.min(8L << 20, Runtime.getRuntime().maxMemory() / 32);

  /** A kill loses at most this share of a run's time, within the two bounds below. */
  private static final int SHARE_AT_RISK = 20;

  private static final long SHORTEST_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Path file;
  private final SetFormat format;
  private final Parts parts;
  private final int writers;
  private final long began = System.nanoTime();
  private final Deque<CompletableFuture<Void>> writing = new ArrayDeque<>();

  /** The end of each range of models that earlier runs stored, by its first model. */
  private final NavigableMap<Integer, Integer> earlier = new TreeMap<>();

  private final List<String> warnings = new ArrayList<>();

  private Header header;
  private boolean whole;
  private int stored;
  private List<LabelRecord> shard = new ArrayList<>();
  private long shardBytes;
  private long shardBegan = began;
  private int first;
  private int end;

  private LabelSet(Path file, SetFormat format, Header header, int threads) throws IOException {
    this.file = Files.exists(file) ? file.toRealPath() : file;
    this.format = format;
    this.header = header;
    parts = new Parts(this.file);
    writers = threads - 1;
  }

  /**
   * Opens a set of {@code count} models, with what an earlier run of the same header stored.
   *
   * @param overwrite whether to replace a finished file, and shards of another header
   * @throws InputException if the file or its shards come from other options or inputs
   */
  public static LabelSet open(Path file, Header header, int count, int threads, boolean overwrite) {
    SetFormat format = SetFormat.of(file);
    AtomicFile.requireWritable(file);
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new InputException(file + ": a label set needs a regular file");
    }
    try {
      LabelSet set = new LabelSet(file, format, header, threads);
      try {
        set.resume(count, overwrite);
        return set;
      } catch (IOException | RuntimeException e) {
        set.parts.close();
        throw e;
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** Writes a whole set, in place of any file of that name. */
  public static void write(Stream<LabelledModel> labels, Path file) {
    Header header = new Header(Map.of(), "stream:" + UUID.randomUUID());
    try (LabelSet set = open(file, header, 0, 1, true)) {
      Set<String> names = new HashSet<>();
      for (Iterator<LabelledModel> all = labels.iterator(); all.hasNext(); ) {
        LabelledModel each = all.next();
        if (!names.add(each.model().name())) {
          throw new InputException(
              "%s: model %s is named '%s', as an earlier one is; a state finds its model by the name"
                  .formatted(file, names.size() + 1, each.model().name()));
        }
        if (each.label().orElse(null) instanceof FoundLabel label) {
          set.header = set.header.including(Settings.of(label));
        }
        set.add(names.size() - 1, records(each));
      }
      set.finish(names.size());
    }
  }

  /** Returns whether an earlier run stored the model at this place. */
  public boolean has(int index) {
    Map.Entry<Integer, Integer> range = earlier.floorEntry(index);
    return range != null && index < range.getValue();
  }

  /** Returns how many models the set holds. */
  public int stored() {
    return stored;
  }

  /** Returns a sentence for each damaged shard that was discarded, and for an older version. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Returns the folder of the shards. */
  public Path parts() {
    return parts.folder();
  }

  /** Adds the records of a model that the set lacks. Places must ascend. */
  public void add(int index, List<LabelRecord> records) {
    assert index >= end && !has(index) : "model " + index + " is out of order or stored twice";
    if (index != end) {
      cutShard();
      first = index;
    }
    end = index + 1;
    stored++;
    records.get(0).put(Field.VERSION, header.version());
    shard.addAll(records);
    shardBytes += LabelRecord.bytes(records);
    long now = System.nanoTime();
    long patience =
        Math.min(Math.max(SHORTEST_NANOS, (now - began) / SHARE_AT_RISK), LONGEST_NANOS);
    if (shardBytes >= SHARD_BYTES || now - shardBegan >= patience) {
      cutShard();
    }
  }

  /** Makes the file if all {@code count} models are stored, and returns whether they are. */
  public boolean finish(int count) {
    flush();
    if (stored < count) {
      return false;
    }
    try {
      if (!whole) {
        List<Path> shards = verifiedShards(count);
        AtomicFile.write(parts.joined(), out -> format.join(out, header, shards));
        Files.move(parts.joined(), file, StandardCopyOption.ATOMIC_MOVE);
        whole = true;
      }
      parts.deleteShards();
      return true;
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** Stores what was added, for a later run to go on from. */
  @Override
  public void close() {
    try {
      try {
        flush();
      } finally {
        parts.close();
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** Nothing is deleted until it is clear that the run may go on. */
  private void resume(int count, boolean overwrite) throws IOException {
    whole = !overwrite && Files.exists(file) && Files.size(file) > 0;
    if (whole) {
      refuse(objection(file));
      refuse(format.damage(file, count).map(damage -> file + " is damaged: " + damage));
    }
    List<Path> discarded = new ArrayList<>();
    for (Shard old : parts.shards()) {
      Optional<String> damage = old.damage(format);
      Optional<String> objection = damage.isPresent() ? Optional.empty() : objection(old.file());
      if (!overwrite) {
        refuse(objection);
      }
      if (damage.isPresent() && !whole) {
        warnings.add(
            "%s is damaged (%s); models %s to %s are labelled again"
                .formatted(old.file(), damage.get(), old.first() + 1, old.end()));
      }
      if (damage.isPresent() || objection.isPresent() || has(old.first()) || old.end() > count) {
        discarded.add(old.file());
      } else {
        earlier.put(old.first(), old.end());
      }
    }
    for (Path old : discarded) {
      Files.delete(old);
    }
    if (whole) {
      earlier.clear();
      earlier.put(0, count);
    } else if (header.version() < Field.SCHEMA_VERSION) {
      warnings.add(
          "%s was begun in version %s of the schema, and gets no later field; remove %s to start anew"
              .formatted(file, header.version(), parts.folder()));
    }
    earlier.forEach((from, to) -> stored += to - from);
  }

  /** Returns the shards' files, or throws if one was damaged or lost during this run. */
  private List<Path> verifiedShards(int count) throws IOException {
    List<Path> files = new ArrayList<>();
    int next = 0;
    for (Shard each : parts.shards()) {
      if (each.first() == next && each.damage(format).isEmpty()) {
        files.add(each.file());
        next = each.end();
      }
    }
    if (next != count) {
      throw new InputException(
          "%s: the shard of model %s is damaged or lost; run the same command again to replace it"
              .formatted(parts.folder(), next + 1));
    }
    return files;
  }

  private static void refuse(Optional<String> objection) {
    if (objection.isPresent()) {
      throw new InputException(objection.get() + "; name another file, or add --overwrite");
    }
  }

  /** The first file that this run can go on from decides the version of the schema. */
  private Optional<String> objection(Path old) {
    try {
      Header found = Header.parse(old.toString(), format.header(old));
      Optional<String> difference = found.differenceFrom(header);
      if (difference.isEmpty() && earlier.isEmpty()) {
        header = new Header(found.version(), header.options(), header.inputs());
      } else if (difference.isEmpty() && found.version() != header.version()) {
        difference = Optional.of("by another release than the shards before it");
      }
      return difference.map(how -> old + " was made " + how);
    } catch (IOException e) {
      return Optional.of(old + " exists and is no label set: " + e.getMessage());
    } catch (InputException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Encoding can cost as much as labelling, so shards are written side by side. */
  private void cutShard() {
    if (first < end) {
      int from = first;
      int to = end;
      List<LabelRecord> records = shard;
      shard = new ArrayList<>();
      shardBytes = 0;
      first = end;
      writing.add(
          CompletableFuture.runAsync(
              () -> writeShard(from, to, records),
              writers == 0 ? Runnable::run : task -> InOrder.daemon(task).start()));
    }
    shardBegan = System.nanoTime();
    while (writing.size() > writers || (!writing.isEmpty() && writing.element().isDone())) {
      InOrder.join(writing.remove());
    }
  }

  private void writeShard(int from, int to, List<LabelRecord> records) {
    try {
      Shard.write(
          parts.folder(), from, to, format.suffix(), out -> format.write(out, header, records));
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  private void flush() {
    cutShard();
    while (!writing.isEmpty()) {
      InOrder.join(writing.remove());
    }
  }

  private static List<LabelRecord> records(LabelledModel each) {
    String name = each.model().name();
    return each.label()
        .map(label -> Records.of(name, each.model(), label, () -> false))
        .orElseGet(() -> List.of(Records.error(name, each.error().orElseThrow())));
  }

  private static InputException unwritable(Path file, IOException e) {
    return new InputException(file + ": cannot write the label set: " + e, e);
  }
}
