package org.orthant.internal.qlp.dynamic.play;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.uncertainty.StepLattice;

/**
 * Reads the adversary's true moves as a mixture of plays on the grid, one for each r in [0, 1), as
 * {@link StepLattice} explains. Only a few intervals of r give different positions, and with a box
 * there is one.
 */
final class Rounding {
  /** An interval this short is what is left of a sum that should have been whole. */
  static final double NEGLIGIBLE = 1e-11;

  /**
   * An interval of r in one stage.
   *
   * @param before what it had spent before the stage
   * @param move the block with its lattice columns rounded
   * @param after what it has spent since, or null if that breaks a row
   */
  record Strand(
      double from, double to, List<Long> before, double[] move, @Nullable List<Long> after) {
    double weight() {
      return to - from;
    }
  }

  private final MoveGrid grid;

  /** For each lattice, the fractional part of the running sum of its steps. */
  private final Map<Integer, Double> sums = new HashMap<>();

  private List<Strand> strands = List.of(new Strand(0, 1, List.of(), new double[0], List.of()));

  Rounding(MoveGrid grid) {
    this.grid = grid;
  }

  /** Takes the next stage's block, and returns its intervals in order. */
  List<Strand> next(int t, double[] block) {
    StageForm stage = grid.form().stages().get(t);
    List<StepLattice.Axis> axes = grid.axes(t);
    double[] starts = new double[axes.size()];
    double[] ends = new double[axes.size()];
    NavigableSet<Double> breaks = new TreeSet<>();
    for (int k = 0; k < starts.length; k++) {
      StepLattice.Axis axis = axes.get(k);
      starts[k] = sums.getOrDefault(axis.group(), 0.0);
      ends[k] = starts[k] + axis.count(block[axis.column() - stage.start()]);
      sums.put(axis.group(), ends[k] - Math.floor(ends[k]));
      breaks.add(1 - starts[k]);
      breaks.add(Math.ceil(ends[k]) - ends[k]);
    }
    List<Strand> finer = new ArrayList<>();
    for (int s = 0; s < strands.size(); s++) {
      Strand strand = strands.get(s);
      double from = strand.from();
      while (s + 1 < strands.size() && Objects.equals(strands.get(s + 1).after(), strand.after())) {
        strand = strands.get(++s);
      }
      List<Long> before = strand.after();
      List<Double> cuts = new ArrayList<>(breaks.subSet(from, false, strand.to(), false));
      cuts.add(strand.to());
      for (double to : cuts) {
        if (before != null && to - from > NEGLIGIBLE) {
          double r = (from + to) / 2;
          double[] move = Arrays.copyOf(block, block.length);
          long[] steps = new long[block.length];
          for (int k = 0; k < starts.length; k++) {
            int place = axes.get(k).column() - stage.start();
            steps[place] = (long) (Math.floor(ends[k] + r) - Math.floor(starts[k] + r));
            move[place] = axes.get(k).value(steps[place]);
          }
          finer.add(new Strand(from, to, before, move, grid.spend(t, before, steps)));
        }
        from = to;
      }
    }
    strands = finer;
    return finer;
  }
}
