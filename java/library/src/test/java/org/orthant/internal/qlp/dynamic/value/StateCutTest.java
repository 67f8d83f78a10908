package org.orthant.internal.qlp.dynamic.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.orthant.internal.qlp.dynamic.form.LinearForm;
import org.orthant.internal.qlp.dynamic.form.StageForm;

class StateCutTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The last stage covers the state s by x at 6e-7 a unit, beside a move that costs 20. */
  private static StateCut cut(double multiplier) {
    LinearForm cover = new LinearForm(new int[] {0, 1}, new double[] {-1, 1});
    StageForm stage =
        new StageForm(
            0,
            0,
            2,
            1,
            new double[] {0, 6e-7, 20},
            new double[] {-INFINITY, 0, 0},
            new double[] {INFINITY, INFINITY, 1},
            List.of(new StageForm.StageRow(0, 1, cover, 0, INFINITY)),
            List.of());
    Reply reply = new Reply(new double[0], new Position(stage, 1, List.of()));
    return StateCut.of(
        new StateCut.Proof(
            reply, new double[] {multiplier}, List.of(StateCut.END), new double[] {1}));
  }

  /** Such a cut was once thrown away, and the search then went on in rationals. */
  @Test
  void noiseInTheMultiplierOfATinyCostIsMended() {
    assertEquals(6e-4, cut(6e-7 + 1e-15).at(new double[] {1000}), 1e-18);
  }

  @Test
  void aMultiplierThatIsReallyTooLargeGivesNoCut() {
    assertNull(cut(7e-7));
  }
}
