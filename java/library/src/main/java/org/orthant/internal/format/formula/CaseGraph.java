package org.orthant.internal.format.formula;

import java.util.List;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;

/**
 * A diagram as a file gives it, with its decisions in any order.
 *
 * @param entries children before parents, which name them by index; the last is the root
 */
public record CaseGraph(List<Entry> entries) {
  /** Numbers the variables of a file. */
  @FunctionalInterface
  public interface Symbols {
    /**
     * Returns a variable's number, or throws {@code InputException} if it cannot be of this kind.
     */
    int variable(String name, boolean isBoolean);
  }

  /** A node. */
  public sealed interface Entry {}

  /** A leaf, which is infinite unless the sign {@code infinity} is 0. */
  public record Value(Polynomial value, int infinity) implements Entry {}

  /** A decision with the indices of its branches for true and false. */
  public record Fork(Question question, int high, int low) implements Entry {}

  /** What a fork asks. */
  public sealed interface Question {}

  /** Whether a boolean is true. */
  public record Flag(int variable) implements Question {}

  /** Whether a constraint holds. */
  public record Test(Constraint constraint) implements Question {}
}
