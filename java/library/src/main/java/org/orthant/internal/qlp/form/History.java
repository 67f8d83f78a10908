package org.orthant.internal.qlp.form;

import java.util.BitSet;

/** What the existential player has seen when it makes a stage's move. */
public record History(int stage, BitSet moves) {
  public static History of(StagedProgram game, int stage, BitSet scenario) {
    return new History(stage, scenario.get(0, game.moveStart(stage)));
  }

  // Written out, because linking a record's own methods takes longer than a small solve.
  @Override
  public boolean equals(Object other) {
    return other instanceof History that && stage == that.stage && moves.equals(that.moves);
  }

  @Override
  public int hashCode() {
    return 31 * moves.hashCode() + stage;
  }
}
