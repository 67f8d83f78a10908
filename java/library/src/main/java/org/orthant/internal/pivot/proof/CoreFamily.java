package org.orthant.internal.pivot.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.orthant.internal.pivot.simplex.Effort;

/**
 * The known cores of one kind: sets of variables of which at least one must enter, or sets of which
 * at least one must leave. It finds how many variables must do so, by the implicit hitting set
 * method of Davies and Bacchus, "Solving MAXSAT by Solving a Sequence of Simpler SAT Instances":
 * take the fewest variables that meet all known cores, and look for cores that they miss.
 */
final class CoreFamily {
  final List<int[]> known = new ArrayList<>();

  private final Function<boolean[], int[]> oracle;
  private final Effort effort;
  private final HittingSet fewest;
  private boolean finished;
  private long work;

  /** The oracle returns a core without the given variables, or an empty array if it finds none. */
  CoreFamily(int variables, Function<boolean[], int[]> oracle, Effort effort) {
    fewest = new HittingSet(variables);
    this.oracle = oracle;
    this.effort = effort;
  }

  /** Returns how many variables must change at least, besides the required ones. */
  int least() {
    return fewest.size();
  }

  /** Returns whether {@link #refine} can raise that no further. */
  boolean isFinished() {
    return finished;
  }

  /** Returns the columns that {@link #refine} has taken. */
  long work() {
    return work;
  }

  /** Makes one round of the method, and returns whether it found that no core is missed. */
  boolean refine(boolean[] required) {
    long began = effort.proofWork();
    boolean[] changed = required.clone();
    fewest.choice().stream().forEach(v -> changed[v] = true);
    boolean met = !addMissed(changed);
    long steps = fewest.steps();
    finished = met || !fewest.meet(known);
    effort.addProofWork(1 + fewest.steps() - steps);
    work += effort.proofWork() - began;
    return met;
  }

  /**
   * Adds cores that miss the changed variables and each other, and returns whether there were any.
   */
  boolean addMissed(boolean[] changed) {
    boolean[] released = changed.clone();
    int before = known.size();
    for (int[] core = oracle.apply(released); core.length > 0; core = oracle.apply(released)) {
      known.add(core);
      for (int v : core) {
        released[v] = true;
      }
    }
    return known.size() > before;
  }
}
