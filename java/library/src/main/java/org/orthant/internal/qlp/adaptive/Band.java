package org.orthant.internal.qlp.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * A row of the game together with the one just before it, if that bounds the same terms from below.
 * An LP can treat the two as one.
 *
 * @param opposite the place of that other row, or -1
 */
record Band(int row, int opposite, boolean isEquality) {
  /** Returns the bands in the order of their rows, so the objective is last. */
  static List<Band> all(StagedProgram game) {
    List<Band> bands = new ArrayList<>();
    int count = game.rowsFrom(0).size();
    for (int i = 0; i < count; i++) {
      if (i + 1 < count && game.row(i).isOpposite(game.row(i + 1))) {
        bands.add(new Band(i + 1, i, game.row(i).upper() == -game.row(i + 1).upper()));
        i++;
      } else {
        bands.add(new Band(i, -1, false));
      }
    }
    return bands;
  }

  boolean hasOpposite() {
    return opposite >= 0;
  }
}
