package org.orthant.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Immutable settings of a call. Start from {@link #defaults} and change one at a time. Unless a
 * time limit cuts it short, a call gives the same answer on any thread count and device.
 */
public final class Options {
  private static final int MAX_THREADS = 4096;

  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /** Returns method {@code auto} on all cores, with seed 0, a gap of 1e-7 and no time limit. */
  public static Options defaults() {
    return new Options(new Values());
  }

  /** Picks a method by its command-line name, such as {@code ab-nbd} or {@code mcts}. */
  public Options withMethod(String method) {
    return with(copy -> copy.method = method);
  }

  /** Limits the wall time per model. */
  public Options withTimeLimit(Duration limit) {
    require(!limit.isNegative(), "the time limit cannot be negative");
    return with(copy -> copy.timeLimit = limit);
  }

  /** Sets how many threads may work at once. */
  public Options withThreads(int threads) {
    require(1 <= threads && threads <= MAX_THREADS, "threads must be from 1 to " + MAX_THREADS);
    return with(copy -> copy.threads = threads);
  }

  /** Sets the seed of every random choice. */
  public Options withSeed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /** Sets where kernels run. */
  public Options withDevice(Device device) {
    return with(copy -> copy.device = device);
  }

  /** Keeps kernels to the GPUs with these CUDA device numbers. Default: none named, so all. */
  public Options withGpus(List<Integer> gpus) {
    require(gpus.stream().allMatch(gpu -> gpu >= 0), "GPUs are numbered from 0");
    return with(copy -> copy.gpus = List.copyOf(gpus));
  }

  /** Sets how near objective and bound must be, relative to max(1, |objective|), to be optimal. */
  public Options withGap(double gap) {
    require(gap >= 0 && gap < Double.POSITIVE_INFINITY, "the gap must be zero or more");
    return with(copy -> copy.gap = gap);
  }

  /** Asks for the optimum as a fraction. */
  public Options withExact(boolean exact) {
    return with(copy -> copy.exact = exact);
  }

  /** Asks an elimination to tell the listener each of its steps. */
  public Options withExplanation(boolean explanation) {
    return with(copy -> copy.explanation = explanation);
  }

  /** Sets the most memory that search tables, learnt rows and eliminations may take, in bytes. */
  public Options withMemoryLimit(long bytes) {
    require(bytes > 0, "the memory limit must be positive");
    return with(copy -> copy.memoryLimit = bytes);
  }

  /** Sets the most scenarios of an equivalent, rows of an elimination or nodes of a diagram. */
  public Options withSizeLimit(long size) {
    require(size > 0, "the size limit must be positive");
    return with(copy -> copy.sizeLimit = size);
  }

  /**
   * Saves a QLP's search to this file from time to time, and resumes from it if it exists. Null
   * means no file.
   */
  public Options withCheckpoint(@Nullable Path file) {
    return with(copy -> copy.checkpoint = file);
  }

  /**
   * Asks for a strategy that is as cheap as it can be when the adversary plays these values,
   * without giving up any of its worst case. A universal variable that is not named plays the
   * centre of its range, so an empty map will do.
   */
  public Options withNominal(Map<String, ? extends Number> values) {
    return with(copy -> copy.nominal = copyOf(values));
  }

  /**
   * Gives a QIP's search a first move to start from, such as the {@code values} of an earlier
   * result. It must name every variable of the first block; those of later blocks are ignored.
   */
  public Options withStart(Map<String, ? extends Number> move) {
    move.forEach(
        (name, value) ->
            require(Double.isFinite(value.doubleValue()), name + " needs a finite start"));
    return with(copy -> copy.start = copyOf(move));
  }

  /**
   * Has a QIP's search look only for strategies that are at least as good as this objective. If
   * there is none, it may end with the status {@code LIMIT} and a bound that is worse.
   */
  public Options withCutoff(double objective) {
    require(Double.isFinite(objective), "the cutoff must be finite");
    return with(copy -> copy.cutoff = OptionalDouble.of(objective));
  }

  /** Sets who hears of progress and warnings. */
  public Options withListener(Listener listener) {
    return with(copy -> copy.listener = listener);
  }

  /**
   * Stops the call, as a time limit would, once {@code cancelled} returns true. It is polled from
   * another thread and must be quick. Interrupting the calling thread has the same effect.
   */
  public Options withCancellation(BooleanSupplier cancelled) {
    return with(copy -> copy.cancellation = cancelled);
  }

  /** Returns what {@link #withMethod} set. */
  public String method() {
    return values.method;
  }

  /** Returns what {@link #withTimeLimit} set. */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(values.timeLimit);
  }

  /** Returns what {@link #withThreads} set. */
  public int threads() {
    return values.threads;
  }

  /** Returns what {@link #withSeed} set. */
  public long seed() {
    return values.seed;
  }

  /** Returns what {@link #withDevice} set. */
  public Device device() {
    return values.device;
  }

  /** Returns what {@link #withGpus} set. */
  public List<Integer> gpus() {
    return values.gpus;
  }

  /** Returns what {@link #withGap} set. */
  public double gap() {
    return values.gap;
  }

  /** Returns what {@link #withExact} set. */
  public boolean exact() {
    return values.exact;
  }

  /** Returns what {@link #withExplanation} set. */
  public boolean explanation() {
    return values.explanation;
  }

  /** Returns what {@link #withMemoryLimit} set: by default 1 GiB, or half of a smaller heap. */
  public long memoryLimit() {
    return values.memoryLimit;
  }

  /** Returns what {@link #withSizeLimit} set: by default five million. */
  public long sizeLimit() {
    return values.sizeLimit;
  }

  /** Returns what {@link #withCheckpoint} set. */
  public Optional<Path> checkpoint() {
    return Optional.ofNullable(values.checkpoint);
  }

  /** Returns what {@link #withNominal} set. */
  public Optional<Map<String, Double>> nominal() {
    return Optional.ofNullable(values.nominal);
  }

  /** Returns what {@link #withStart} set. */
  public Optional<Map<String, Double>> start() {
    return Optional.ofNullable(values.start);
  }

  /** Returns what {@link #withCutoff} set. */
  public OptionalDouble cutoff() {
    return values.cutoff;
  }

  /** Returns what {@link #withListener} set. */
  public Listener listener() {
    return values.listener;
  }

  /** Returns what {@link #withCancellation} set. */
  public BooleanSupplier cancellation() {
    return values.cancellation;
  }

  private Options with(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new Options(copy);
  }

  private static Map<String, Double> copyOf(Map<String, ? extends Number> values) {
    Map<String, Double> numbers = new TreeMap<>();
    values.forEach((name, value) -> numbers.put(name, value.doubleValue()));
    return Collections.unmodifiableMap(numbers);
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }

  /** Every setting with its default. Never changed once an {@link Options} holds it. */
  private static final class Values implements Cloneable {
    String method = "auto";
    @Nullable Duration timeLimit;
    int threads = Runtime.getRuntime().availableProcessors();
    long seed;
    Device device = Device.AUTO;
    List<Integer> gpus = List.of();
    double gap = 1e-7;
    boolean exact;
    boolean explanation;
    long memoryLimit = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 2);
    long sizeLimit = 5_000_000;
    @Nullable Path checkpoint;
    @Nullable Map<String, Double> nominal;
    @Nullable Map<String, Double> start;
    OptionalDouble cutoff = OptionalDouble.empty();
    Listener listener = Listener.SILENT;
    BooleanSupplier cancellation = () -> false;

    Values copy() {
      try {
        return (Values) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
