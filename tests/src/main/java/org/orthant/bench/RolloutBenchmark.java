package org.orthant.bench;

import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.pivot.rollout.SlackRollouts;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.Device;
import org.orthant.run.Options;

/**
 * Random rollouts on a square uniform LP: the native batches on one and two threads, and a plain
 * dense tableau in Java. Compare the rows named {@code :pivots}, which are pivots per second.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class RolloutBenchmark {
  private static final int BATCH = 512;

  /** The rows, and the columns. */
  @Param({"300", "500"})
  public int size;

  private final SplittableRandom random = new SplittableRandom(0);
  private DenseTableau dense;
  private Run run;
  private Run twoThreadRun;
  private SlackRollouts oneThread;
  private SlackRollouts twoThreads;

  /** What JMH reports per second beside the calls. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.OPERATIONS)
  public static class Counter {
    public long pivots;
  }

  @Setup
  public void open() {
    Model model = RandomLps.uniform(size, size, 0);
    Options options = Options.defaults().withDevice(Device.CPU);
    dense = new DenseTableau(model);
    run = Run.start(options.withThreads(1));
    twoThreadRun = Run.start(options.withThreads(2));
    oneThread = new SlackRollouts(model, BATCH, run);
    twoThreads = new SlackRollouts(model, BATCH, twoThreadRun);
  }

  @TearDown
  public void close() {
    oneThread.close();
    twoThreads.close();
    run.close();
    twoThreadRun.close();
  }

  @Benchmark
  public void denseJava(Counter counter) {
    counter.pivots += dense.rollout(random);
  }

  @Benchmark
  public void nativeOneThread(Counter counter) {
    counter.pivots += oneThread.launch();
  }

  @Benchmark
  public void nativeTwoThreads(Counter counter) {
    counter.pivots += twoThreads.launch();
  }
}
