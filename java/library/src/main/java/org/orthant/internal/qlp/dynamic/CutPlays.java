package org.orthant.internal.qlp.dynamic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.dynamic.play.StateStrategy;
import org.orthant.internal.qlp.dynamic.value.StateCut;

/** Reads the adversary's plays off the proof of a cut, which is a graph of replies and cuts. */
final class CutPlays {
  /** The walk that lists scenarios gives up after this many steps. */
  private static final int MOST_STEPS = 100_000;

  /** A cut that is reached by a line of replies. */
  private record Step(StateCut.Proof proof, @Nullable Step before) {}

  private CutPlays() {}

  /** Lists the plays on which a cut of the first stage rests, or none if they are too many. */
  static List<double[]> scenarios(StateCut root) {
    Set<List<Double>> scenarios = new LinkedHashSet<>();
    Deque<Step> open = new ArrayDeque<>();
    if (root.proof() != null) {
      open.push(new Step(root.proof(), null));
    }
    for (int steps = 0; !open.isEmpty(); steps++) {
      Step step = open.pop();
      int waiting = open.size();
      for (StateCut cut : step.proof().cuts()) {
        if (cut.proof() != null) {
          open.push(new Step(cut.proof(), step));
        }
      }
      if (open.size() == waiting) {
        List<Double> scenario = complete(step);
        scenarios.add(scenario);
        steps += scenario.size();
      }
      if (steps > MOST_STEPS) {
        return List.of();
      }
    }
    return scenarios.stream()
        .map(s -> s.stream().mapToDouble(Double::doubleValue).toArray())
        .toList();
  }

  /** A proof of infeasibility may end early, and then any legal moves complete its play. */
  private static List<Double> complete(Step last) {
    Deque<double[]> moves = new ArrayDeque<>();
    for (Step step = last; step != null; step = step.before()) {
      moves.push(step.proof().reply().move());
    }
    for (var at = last.proof().reply().target();
        !at.replies().isEmpty();
        at = at.replies().get(0).target()) {
      moves.addLast(at.replies().get(0).move());
    }
    return moves.stream().flatMapToDouble(DoubleStream::of).boxed().toList();
  }

  /**
   * Returns a play in which a strategy pays at least what the cuts of its first position promise.
   * After each move the adversary follows the highest of the cuts that its last one rested on.
   */
  static double[] variation(GameGraph graph, StateStrategy strategy, @Nullable StateCut root) {
    List<StateCut> candidates = new ArrayList<>(graph.root().cuts().members());
    if (root != null && root.proof() != null) {
      candidates.addAll(root.proof().cuts());
    }
    return strategy.playAgainst(
        state -> {
          StateCut highest = null;
          for (StateCut cut : candidates) {
            if (cut.weight() > 0 && (highest == null || cut.at(state) > highest.at(state))) {
              highest = cut;
            }
          }
          StateCut.Proof proof = Objects.requireNonNull(Objects.requireNonNull(highest).proof());
          candidates.clear();
          candidates.addAll(proof.cuts());
          return proof.reply().move();
        });
  }
}
