package org.orthant.internal.qlp.policy;

import org.orthant.internal.qlp.form.Row;

/**
 * How to play from some position on: a tree that asks for universal variables one at a time, with
 * moves along its branches and a policy at each leaf. It covers the corners. Between them the
 * branches are mixed, which keeps every row, since rows are linear.
 *
 * <p>Solvers number a plan by the game's variables, and a strategy by the model's columns. In both,
 * a universal variable is its share of its range.
 */
public sealed interface Plan {
  /** The one {@link Recourse}. */
  Plan RECOURSE = new Recourse();

  /** Returns roughly how many bytes the plan takes. */
  long bytes();

  /** Goes one way if a universal variable is at its lower bound, and the other way at its upper. */
  record Split(int variable, Plan low, Plan high, long bytes) implements Plan {
    public Split(int variable, Plan low, Plan high) {
      this(variable, low, high, 32 + low.bytes() + high.bytes());
    }
  }

  /** Plays the existential move of a stage. */
  record Move(int stage, double[] values, Plan next, long bytes) implements Plan {
    public Move(int stage, double[] values, Plan next) {
      this(stage, values, next, 48 + 8L * values.length + next.bytes());
    }
  }

  /**
   * Plays the moves from a stage on by an affine policy.
   *
   * @param intercept the variables from that stage's move on, if those not yet asked for are all 0
   * @param slopes for each universal variable not yet asked for, what it adds to each later
   *     existential one. Many leaves share one table.
   */
  record Affine(int stage, double[] intercept, Row[] slopes) implements Plan {
    @Override
    public long bytes() {
      return 48 + 8L * intercept.length;
    }
  }

  /** Leaves the last move to be found by an LP when its time comes. */
  record Recourse() implements Plan {
    @Override
    public long bytes() {
      return 0;
    }
  }
}
