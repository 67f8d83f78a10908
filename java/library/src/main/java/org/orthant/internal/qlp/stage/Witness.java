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
  record Binding(Row row, int stage, BitSet scenario, int start) implements Witness {}

  /** The scenarios of all parts, each after the same universal moves. */
  record Reply(Pattern moves, List<Witness> parts) implements Witness {}

  /** Scenarios that were too many to keep. */
  record Unknown() implements Witness {}

  /** Returns the witness that {@link #unfold} gave these patterns for. */
  static Witness of(List<Pattern> patterns) {
    List<Witness> parts = new ArrayList<>();
    for (Pattern pattern : patterns) {
      parts.add(new Reply(pattern, List.of()));
    }
    return parts.isEmpty() ? new Unknown() : new Reply(Pattern.any(), parts);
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
              ? Set.of(pattern(binding, game))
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

  private static Pattern pattern(Binding binding, StagedProgram game) {
    int end = game.moveEnd(binding.stage());
    Pattern pattern = Pattern.of(binding.scenario(), game.universals(binding.start(), end));
    Row row = binding.row();
    for (int k = row.size() - 1; k >= 0 && row.variables()[k] >= end; k--) {
      (row.coefficients()[k] > 0 ? pattern.high() : pattern.low()).set(row.variables()[k]);
    }
    return pattern;
  }
}
