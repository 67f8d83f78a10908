package org.orthant.internal.qlp.stage;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * The scenarios whose rows imply a cut or a bound. A cut is a weighted sum of rows and of cuts from
 * the next stage, so its witness points to theirs. Witnesses thus form an acyclic graph, which is
 * unfolded into a list of scenarios only when one is needed.
 */
public sealed interface Witness {
  /** A row of a stage, in a scenario whose variables matter from {@code start} on. */
  record Binding(Row row, int stage, BitSet scenario, int start) implements Witness {
    Pattern pattern(StagedProgram game) {
      int end = game.moveEnd(stage);
      Pattern pattern = Pattern.of(scenario, game.universals(start, end));
      for (int k = row.size() - 1; k >= 0 && row.variables()[k] >= end; k--) {
        (row.coefficients()[k] > 0 ? pattern.high() : pattern.low()).set(row.variables()[k]);
      }
      return pattern;
    }
  }

  /** A weighted sum of parts, each after the same universal moves. */
  record Reply(Pattern moves, List<Witness> parts, double[] weights) implements Witness {
    /** Returns a multiple of the same sum, after other moves. */
    Reply after(Pattern otherMoves, double factor) {
      double[] scaled = weights.clone();
      for (int k = 0; k < scaled.length; k++) {
        scaled[k] *= factor;
      }
      return new Reply(otherMoves, parts, scaled);
    }
  }

  /** Scenarios that were too many to keep. */
  record Unknown() implements Witness {}

  /** Returns the witness that {@link #unfold} gave these patterns for, without its rows. */
  static Witness of(List<Pattern> patterns) {
    List<Witness> parts = new ArrayList<>();
    for (Pattern pattern : patterns) {
      parts.add(new Reply(pattern, List.of(), new double[0]));
    }
    return parts.isEmpty()
        ? new Unknown()
        : new Reply(Pattern.any(), parts, new double[parts.size()]);
  }

  /** Returns the patterns of the scenarios, or none if they number more than {@code limit}. */
  default Set<Pattern> unfold(StagedProgram game, int limit) {
    return unfold(this, game, limit, new IdentityHashMap<>());
  }

  private static Set<Pattern> unfold(
      Witness witness, StagedProgram game, int limit, Map<Witness, Set<Pattern>> known) {
    Set<Pattern> patterns = known.get(witness);
    if (patterns == null) {
      patterns =
          witness instanceof Binding binding
              ? Set.of(binding.pattern(game))
              : witness instanceof Reply reply ? patterns(reply, game, limit, known) : Set.of();
      known.put(witness, patterns);
    }
    return patterns;
  }

  private static Set<Pattern> patterns(
      Reply reply, StagedProgram game, int limit, Map<Witness, Set<Pattern>> known) {
    Set<Pattern> patterns = new LinkedHashSet<>();
    for (Witness part : reply.parts()) {
      Set<Pattern> after = unfold(part, game, limit, known);
      for (Pattern pattern : after) {
        patterns.add(reply.moves().and(pattern));
      }
      if (after.isEmpty() || patterns.size() > limit) {
        return Set.of();
      }
    }
    return patterns.isEmpty() ? Set.of(reply.moves()) : patterns;
  }
}
