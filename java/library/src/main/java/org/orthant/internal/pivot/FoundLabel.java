package org.orthant.internal.pivot;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.label.Basis;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.label.Pivot;
import org.orthant.run.Options;

/**
 * The result of labelling one LP, and the only implementation of {@link Label}. It keeps the
 * options that it was made with, for the header of a label set.
 */
public record FoundLabel(
    Status status,
    Variant simplex,
    int lowerBound,
    Optional<Basis> start,
    int phaseOneLength,
    Optional<Basis> end,
    List<List<Pivot>> paths,
    Optional<BigInteger> pathCount,
    List<Double> objectives,
    Map<String, Trace> rules,
    List<Step> states,
    double seconds,
    long pivots,
    long rollouts,
    long gpuRollouts,
    double kernelSeconds,
    OptionalInt ruleStoppedAfter,
    LabelOptions labelOptions,
    Options options)
    implements Label {

  static FoundLabel withoutPath(
      Moves moves,
      Opening opening,
      LabelOptions labelOptions,
      Options options,
      double seconds,
      Effort effort) {
    return new FoundLabel(
        Status.valueOf(opening.status().name()),
        moves.variant(),
        0,
        opening.start().map(moves::basis),
        opening.phaseOneLength(),
        Optional.empty(),
        List.of(),
        Optional.empty(),
        List.of(),
        Map.of(),
        List.of(),
        seconds,
        effort.pivots(),
        0,
        0,
        0,
        OptionalInt.empty(),
        labelOptions,
        options);
  }

  @Override
  public int length() {
    return states.size();
  }

  @Override
  public OptionalDouble objective() {
    return paths.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(objectives.get(length()));
  }

  @Override
  public String toString() {
    return paths.isEmpty()
        ? status.name()
        : status + ": " + length() + " pivots, at least " + lowerBound;
  }
}
