package org.orthant.internal.qlp.dynamic.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.uncertainty.SetPart;
import org.orthant.internal.qlp.uncertainty.StepLattice;
import org.orthant.internal.qlp.uncertainty.TooManyVertices;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * A finite set of moves that the adversary can be confined to, and what it must remember of them.
 *
 * <p>The cost-to-go is convex in the adversary's move, so a part of the uncertainty set that is
 * continuous and within one block needs only its vertices. A part with integers under rows, or one
 * under budgets that span blocks, moves on a {@link StepLattice}. Its rows count whole steps, and
 * the steps that each open row has counted so far are what the adversary has <em>spent</em>.
 */
public final class MoveGrid {

  private final StateForm form;
  private final int fineness;
  private final List<List<SetPart>> polytopes = new ArrayList<>();
  private final List<List<StepLattice.Axis>> axes = new ArrayList<>();

  /** For each stage, the counting rows that have begun by its end and have not ended before it. */
  private final List<List<Count>> counts = new ArrayList<>();

  private boolean exact = true;

  /**
   * A counting row within one stage.
   *
   * @param before its place in what was spent before the stage, or -1 if it begins here
   * @param weights its coefficient for each column of the block
   * @param limit the greatest sum after the stage from which the row can still be kept
   * @param open whether later stages have columns in it
   */
  private record Count(int before, long[] weights, long limit, boolean open) {}

  /** A move of the adversary: the values of its block, and the steps of those on a lattice. */
  public record Option(double[] move, long[] steps) {}

  private MoveGrid(StateForm form, int fineness) {
    this.form = form;
    this.fineness = fineness;
    for (int t = 0; t < form.stages().size(); t++) {
      polytopes.add(new ArrayList<>());
      axes.add(new ArrayList<>());
      counts.add(new ArrayList<>());
    }
  }

  /**
   * Returns the grid, unless some part is of none of these kinds.
   *
   * @see StepLattice#of
   */
  public static Optional<MoveGrid> of(StateForm form, int fineness, boolean outer) {
    MoveGrid grid = new MoveGrid(form, fineness);
    UncertaintySet set = form.set();
    int[] stageOf = new int[form.model().columns().count()];
    for (int t = 0; t < form.stages().size(); t++) {
      Arrays.fill(stageOf, form.stages().get(t).start(), form.stages().get(t).end(), t);
    }
    for (SetPart part : set.parts()) {
      int[] members = part.members();
      int stage = stageOf[set.column(members[0])];
      if (members.length == 1
          || (stage == stageOf[set.column(members[members.length - 1])]
              && Arrays.stream(members).noneMatch(set::isInteger))) {
        grid.polytopes.get(stage).add(part);
        continue;
      }
      StepLattice lattice = StepLattice.of(set, part, fineness, outer);
      if (lattice == null) {
        return Optional.empty();
      }
      grid.add(lattice, stageOf);
    }
    return Optional.of(grid);
  }

  private void add(StepLattice lattice, int[] stageOf) {
    exact &= lattice.exact();
    for (StepLattice.Axis axis : lattice.axes()) {
      axes.get(stageOf[axis.column()]).add(axis);
    }
    for (StepLattice.CountingRow row : lattice.rows()) {
      long least = 0;

      for (int k = 0; k < row.axes().size(); k++) {
        least += Math.min(0, row.weights()[k] * row.axes().get(k).steps());
      }
      int before = -1;
      for (int t = stageOf[row.axes().get(0).column()], k = 0; k < row.axes().size(); t++) {
        StageForm stage = form.stages().get(t);
        long[] weights = new long[stage.blockSize()];
        for (; k < row.axes().size() && row.axes().get(k).column() < stage.moveStart(); k++) {
          weights[row.axes().get(k).column() - stage.start()] = row.weights()[k];
          least -= Math.min(0, row.weights()[k] * row.axes().get(k).steps());
        }
        int place = (int) counts.get(t).stream().filter(Count::open).count();
        boolean open = k < row.axes().size();
        counts.get(t).add(new Count(before, weights, row.limit() - least, open));
        before = place;
      }
    }
  }

  public StateForm form() {
    return form;
  }

  public int fineness() {
    return fineness;
  }

  /** Returns whether no side was rounded, so that the game on the grid has the model's value. */
  public boolean isExact() {
    return exact;
  }

  /** Returns the columns of a stage's block that move on a lattice. */
  public List<StepLattice.Axis> axes(int stage) {
    return axes.get(stage);
  }

  /** Returns what is spent after a stage, or null if some row can no longer be kept. */
  public @Nullable List<Long> spend(int stage, List<Long> spent, long[] steps) {
    List<Long> after = new ArrayList<>();
    for (Count count : counts.get(stage)) {
      long sum = count.before() < 0 ? 0 : spent.get(count.before());
      for (int k = 0; k < steps.length; k++) {
        sum += count.weights()[k] * steps[k];
      }
      if (sum > count.limit()) {
        return null;
      }
      if (count.open()) {
        after.add(sum);
      }
    }
    return after;
  }

  /** Lists a stage's moves, or returns null if there are more than {@code most}. */
  public @Nullable List<Option> options(int stage, int most, Run run) {
    StageForm shape = form.stages().get(stage);
    int size = shape.blockSize();
    List<Option> options = List.of(new Option(new double[size], new long[size]));
    List<StepLattice.Axis> left = new ArrayList<>(axes.get(stage));
    while (!left.isEmpty()) {
      StepLattice.Axis axis = left.remove(0);
      if (axis.steps() >= most) {
        return null;
      }
      List<Option> longer = new ArrayList<>();
      for (Option option : options) {
        for (long steps = 0; steps <= axis.steps(); steps++) {
          Option next = new Option(option.move().clone(), option.steps().clone());
          next.move()[axis.column() - shape.start()] = axis.value(steps);
          next.steps()[axis.column() - shape.start()] = steps;
          if (mayBeLegal(stage, next.steps(), left)) {
            longer.add(next);
          }
        }
        if (longer.size() > most) {
          return null;
        }
      }
      options = longer;
    }
    try {
      for (SetPart part : polytopes.get(stage)) {
        var vertices = part.vertices(form.set().box(), most, run);
        if ((long) vertices.size() * options.size() > most) {
          return null;
        }
        options = combine(options, part, vertices, shape.start());
      }
    } catch (TooManyVertices e) {
      return null;
    }
    return options;
  }

  /** Tests the rows that begin in this stage, while some of its lattice columns are still unset. */
  private boolean mayBeLegal(int stage, long[] steps, List<StepLattice.Axis> unset) {
    int start = form.stages().get(stage).start();
    for (Count count : counts.get(stage)) {
      long least = 0;
      for (int k = 0; k < steps.length; k++) {
        least += count.weights()[k] * steps[k];
      }

      for (StepLattice.Axis axis : unset) {
        least += Math.min(0, count.weights()[axis.column() - start] * axis.steps());
      }
      if (count.before() < 0 && least > count.limit()) {
        return false;
      }
    }
    return true;
  }

  /** Every second run is reversed, so that neighbours differ little and warm starts pay. */
  private List<Option> combine(
      List<Option> options, SetPart part, Set<List<Rational>> vertices, int start) {
    List<Option> combined = new ArrayList<>();
    boolean reversed = false;
    for (List<Rational> vertex : vertices) {
      double[] values = vertex.stream().mapToDouble(Rational::doubleValue).toArray();
      for (int k = 0; k < options.size(); k++) {
        Option option = options.get(reversed ? options.size() - 1 - k : k);
        double[] move = option.move().clone();
        for (int m = 0; m < values.length; m++) {
          move[form.set().column(part.members()[m]) - start] = values[m];
        }
        combined.add(new Option(move, option.steps()));
      }
      reversed = !reversed;
    }
    return combined;
  }
}
