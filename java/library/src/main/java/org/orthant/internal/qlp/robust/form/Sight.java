package org.orthant.internal.qlp.robust.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.algebra.Polynomial;

/**
 * Chooses the coordinates on which each column of a policy may depend. All earlier ones give the
 * best policy. Where that makes too large an LP, a column sees only the coordinates near it: first
 * those in its own rows, then those that its rows' other columns see, and so on while they fit.
 */
public final class Sight {
  private Sight() {}

  /** Returns each column's coordinates, with at most so many in all. */
  public static List<BitSet> of(RobustGame game, long most) {
    int[] seen = new int[game.horizon() + 1];
    for (int t = 0; t < seen.length; t++) {
      seen[t] = game.seenBy(t);
    }
    int[] limits = new int[game.columnCount()];
    for (int j = 0; j < limits.length; j++) {
      limits[j] = game.column(j).isUniversal() ? 0 : seen[game.column(j).stage()];
    }
    game.rows().forEach(row -> blindMultiplied(row.terms(), limits));
    blindMultiplied(game.cost(), limits);
    List<BitSet> sight = new ArrayList<>();
    boolean all = Arrays.stream(limits).asLongStream().sum() <= most;
    for (int limit : limits) {
      sight.add(new BitSet());
      sight.get(sight.size() - 1).set(0, all ? limit : 0);
    }
    while (!all) {
      List<BitSet> wider = widened(game, sight, limits);
      if (wider.equals(sight) || wider.stream().mapToLong(BitSet::cardinality).sum() > most) {
        break;
      }
      sight = wider;
    }
    return sight;
  }

  private static void blindMultiplied(Polynomial form, int[] limits) {
    for (int t = 0; t < form.size() && form.monomial(t).degree() == 2; t++) {
      limits[form.monomial(t).factor(0)] = 0;
      limits[form.monomial(t).factor(1)] = 0;
    }
  }

  private static List<BitSet> widened(RobustGame game, List<BitSet> sight, int[] limits) {
    List<BitSet> wider = sight.stream().map(seen -> (BitSet) seen.clone()).toList();
    for (GameRow row : game.rows()) {
      int[] columns = row.terms().variables().stream().toArray();
      BitSet near = new BitSet();
      for (int j : columns) {
        near.or(sight.get(j));
        if (game.column(j).isUniversal()) {
          near.set(game.column(j).coordinate());
        }
      }
      for (int j : columns) {
        wider.get(j).or(near.get(0, limits[j]));
      }
    }
    return wider;
  }
}
