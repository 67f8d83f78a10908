package org.orthant.internal.doctor;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.orthant.internal.device.SelfTest.Trial;
import org.orthant.internal.generate.RandomLps;
import org.orthant.internal.pipeline.Pipeline;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.model.Model;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * A short labelling job by the default method, on the CPU and on a GPU. It is timed as a user would
 * time it, with all the work that stays on the host. The job grows until it is long enough to time.
 */
final class LabellingTrial {
  private static final int ROWS = 60;
  private static final int COLUMNS = 90;
  private static final LabelOptions OPTIONS = LabelOptions.defaults().withPivotLimit(10_000);

  private static final int FIRST_COUNT = 8;
  private static final int GROWTH = 4;
  private static final int MOST_COUNT = 2048;
  private static final double LONG_ENOUGH_SECONDS = 1;

  /** A GPU is slow on the first small jobs, so it is given up later than the CPU. */
  private static final double TOO_LONG_SECONDS = 5;

  private record Timed(List<Object> labels, double seconds) {}

  private LabellingTrial() {}

  static Trial run(Options cpu, Options gpu) {
    label(FIRST_COUNT, cpu); // The JIT compiler should favour neither side.
    for (int count = FIRST_COUNT; ; count *= GROWTH) {
      Timed onCpu = label(count, cpu);
      Timed onGpu = label(count, gpu);
      boolean agrees = onCpu.labels.equals(onGpu.labels);
      if (!agrees
          || onCpu.seconds >= LONG_ENOUGH_SECONDS
          || onGpu.seconds >= TOO_LONG_SECONDS
          || count >= MOST_COUNT) {
        return new Trial(
            "labelling", "models", agrees, count / onCpu.seconds, count / onGpu.seconds);
      }
    }
  }

  private static Timed label(int count, Options options) {
    List<Model> models =
        IntStream.range(0, count).mapToObj(seed -> RandomLps.packing(ROWS, COLUMNS, seed)).toList();
    long began = System.nanoTime();
    try (Stream<LabelledModel> labelled = new Pipeline(OPTIONS, options).stream(models.stream())) {
      List<Object> labels = labelled.map(LabellingTrial::essence).toList();
      if (labels.size() < count || options.cancellation().getAsBoolean()) {
        throw new LimitException("cancelled");
      }
      return new Timed(labels, (System.nanoTime() - began) * 1e-9);
    }
  }

  /** The count of pivots tells even of a rollout that differed and was not kept. */
  private static Object essence(LabelledModel result) {
    return result.label().map(label -> List.of(label.paths(), label.lowerBound(), label.pivots()));
  }
}
