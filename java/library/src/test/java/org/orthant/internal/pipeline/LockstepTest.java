package org.orthant.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.orthant.Orthant;
import org.orthant.label.BatchRule;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelledModel;
import org.orthant.label.PivotRule;
import org.orthant.model.Model;
import org.orthant.run.Options;

class LockstepTest {
  private static final Options TWO = Options.defaults().withThreads(2);
  private static final PivotRule FIRST = state -> state.candidates().get(0);

  @Test
  void oneCallServesManyModelsAndEachGetsTheLabelThatItWouldAlone() {
    Thread caller = Thread.currentThread();
    List<Integer> sizes = new ArrayList<>();
    BatchRule rule =
        states -> {
          assertEquals(caller, Thread.currentThread());
          sizes.add(states.size());
          return states.stream().map(FIRST::choose).toList();
        };
    Model game = Orthant.read(Path.of("examples/inventory.qlp"));
    List<LabelledModel> labels =
        labels(Stream.concat(Stream.of(game), endless()), rule, TWO).limit(140).toList();
    assertTrue(labels.get(0).error().isPresent());
    assertEquals(127, sizes.get(0));
    for (LabelledModel each : labels.subList(1, 140)) {
      assertEquals(
          Orthant.label(each.model(), LabelOptions.defaults().withRule(FIRST), TWO).paths(),
          each.label().orElseThrow().paths());
    }
  }

  @Test
  void aFaultOfTheRuleReachesTheCaller() {
    BatchRule silent = states -> List.of();
    assertThrows(
        IllegalArgumentException.class, () -> labels(endless().limit(3), silent, TWO).toList());
    BatchRule broken =
        states -> {
          throw new ArithmeticException();
        };
    assertThrows(ArithmeticException.class, () -> labels(endless().limit(3), broken, TWO).toList());
  }

  @Test
  void cancellationEndsTheStream() {
    AtomicBoolean cancelled = new AtomicBoolean();
    BatchRule rule =
        states -> {
          cancelled.set(true);
          return states.stream().map(FIRST::choose).toList();
        };
    assertEquals(128, labels(endless(), rule, TWO.withCancellation(cancelled::get)).count());
  }

  private static Stream<LabelledModel> labels(Stream<Model> lps, BatchRule rule, Options options) {
    return Orthant.labelAll(lps, LabelOptions.defaults().withRule(rule), options);
  }

  private static Stream<Model> endless() {
    return Stream.iterate(0, seed -> seed + 1)
        .map(seed -> Orthant.generateLp("auction", 5, 8, seed));
  }
}
