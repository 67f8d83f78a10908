package org.orthant.internal.pivot.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;

/**
 * The path that one pivot rule takes from the start, the objective at each of its bases, and the
 * reason why it ended.
 */
public record Walk(End end, List<Move> path, List<Double> objectives) implements Label.Trace {
  /**
   * A rule that has a memory or uses chance may repeat a basis and still end, but not this often.
   */
  private static final int MAX_VISITS = 20;

  /** The memory of one pivot: its move, its objective and its basis's visits. */
  private static final int BYTES_PER_PIVOT = 200;

  public enum End {
    OPTIMAL,
    CYCLE,
    ROUNDING,
    LIMIT
  }

  /** A rule bound to a simplex. */
  public interface Chooser {
    /** Returns the next move at a basis that is not optimal, or null if rounding left none. */
    @Nullable Move choose();
  }

  /** Follows a rule until {@code run} stops, or for as many pivots as the pivot limit. */
  public static Walk of(Job job, Run run, Function<Simplex, Chooser> rule) {
    Simplex simplex = job.atStart();
    Chooser chooser = rule.apply(simplex);
    long maxPivots =
        Math.min(
            job.options().pivotLimit().orElse(Long.MAX_VALUE),
            run.options().memoryLimit() / BYTES_PER_PIVOT);
    double[] column = new double[simplex.lp.m];
    Map<Long, Integer> visits = new HashMap<>();
    List<Move> path = new ArrayList<>();
    List<Double> objectives = new ArrayList<>();
    End end = End.ROUNDING;
    while (simplex.isFeasible()) {
      objectives.add(job.moves().objective(simplex));
      if (simplex.isOptimal() || run.stopped() || path.size() >= maxPivots) {
        end = simplex.isOptimal() ? End.OPTIMAL : End.LIMIT;
        break;
      }
      if (visits.merge(simplex.hash(), 1, Integer::sum) > MAX_VISITS) {
        end = End.CYCLE;
        break;
      }
      Move move = chooser.choose();
      if (move == null) {
        break;
      }
      simplex.column(move.entering(), column);
      simplex.pivot(move, column);
      path.add(move);
    }
    return new Walk(end, path, List.copyOf(objectives));
  }

  @Override
  public OptionalInt length() {
    return end == End.OPTIMAL ? OptionalInt.of(path.size()) : OptionalInt.empty();
  }
}
