package org.orthant.internal.qlp.stage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * Multiplies out a {@link Witness}, so that each row of the game has one weight in each scenario.
 * These weights are a dual solution of the scenarios' equivalent.
 */
public final class RowWeights {
  /** Cuts that are made of cuts can share their parts so often that listing them never ends. */
  private static final int MOST_PARTS = 2_000_000;

  private record Part(Witness witness, Pattern before, double weight) {}

  private RowWeights() {}

  /**
   * Returns the weights for each of some scenarios, or an empty list if they do not cover the
   * witness or it is too large.
   */
  public static List<Map<Row, Double>> of(
      Witness witness, StagedProgram game, List<BitSet> scenarios) {
    List<Map<Row, Double>> weights = new ArrayList<>();
    for (int s = 0; s < scenarios.size(); s++) {
      weights.add(new IdentityHashMap<>());
    }
    Map<Pattern, Integer> homes = new HashMap<>();
    Deque<Part> open = new ArrayDeque<>(List.of(new Part(witness, Pattern.any(), 1)));
    for (int seen = 0; !open.isEmpty(); seen++) {
      Part part = open.pop();
      if (part.witness instanceof Witness.Reply reply && seen < MOST_PARTS) {
        Pattern before = part.before.and(reply.moves());
        for (int k = 0; k < reply.parts().size(); k++) {
          open.push(new Part(reply.parts().get(k), before, part.weight * reply.weights()[k]));
        }
      } else if (part.witness instanceof Witness.Binding binding) {
        Pattern pattern = part.before.and(binding.pattern(game));
        Integer known = homes.get(pattern);
        int home = known != null ? known : pattern.firstMeeting(scenarios);
        if (home < 0) {
          return List.of();
        }
        homes.put(pattern, home);
        Map<Row, Double> byRow = weights.get(home);
        byRow.put(binding.row(), byRow.getOrDefault(binding.row(), 0.0) + part.weight);
      } else {
        return List.of();
      }
    }
    return weights;
  }
}
