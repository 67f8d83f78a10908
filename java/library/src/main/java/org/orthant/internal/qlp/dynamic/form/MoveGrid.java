package org.orthant.internal.qlp.dynamic.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Rows;

/**
 * A finite set of moves that the adversary can be confined to, and what it must remember of them.
 *
 * <p>The universal rows divide the universal columns into groups. The cost-to-go is convex in the
 * adversary's move, so a continuous group within one block needs only the vertices of its polytope;
 * a box is the case of no rows. A group of integers, or one under budgets that span blocks, moves
 * on a {@link StepLattice}. Its rows count whole steps, and the steps that each open row has
 * counted so far are what the adversary has <em>spent</em>.
 */
public final class MoveGrid {
  /** The fineness that asks for the lattice on which every side is whole. */
  public static final int EXACT = 0;

  private final StateForm form;
  private final int fineness;
  private final List<List<BlockPolytope>> polytopes = new ArrayList<>();
  private final List<List<StepLattice.Axis>> axes = new ArrayList<>();

  /** For each stage, the counting rows that have begun by its end and have not ended before it. */
  private final List<List<Count>> counts = new ArrayList<>();

  private boolean exact = true;

  /**
   * A counting row within one stage.
   *
   * @param before its place in what was spent before the stage, or -1 if it begins here
   * @param weights its coefficient for each column of the block
   * @param lower the least sum after the stage from which the row can still be kept
   * @param upper the greatest such sum
   * @param open whether later stages have columns in it
   */
  private record Count(int before, long[] weights, long lower, long upper, boolean open) {}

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
   * Returns the grid, unless some group is of none of these kinds.
   *
   * @param fineness see {@link StepLattice#ofBudgets}
   * @param outer whether a side that is not whole is rounded in the adversary's favour
   */
  public static Optional<MoveGrid> of(StateForm form, int fineness, boolean outer) {
    MoveGrid grid = new MoveGrid(form, fineness);
    Columns columns = form.model().columns();
    Rows rows = form.model().universalRows();
    int[] stageOf = new int[columns.count()];
    for (int t = 0; t < form.stages().size(); t++) {
      Arrays.fill(stageOf, form.stages().get(t).start(), form.stages().get(t).end(), t);
    }
    if (IntStream.range(0, rows.count()).anyMatch(i -> !isOnUniversals(columns, rows, i))) {
      return Optional.empty();
    }
    int[] labels = Partition.ofRows(columns.count(), List.of(rows)).labels();
    Map<Integer, List<Integer>> rowsOf =
        IntStream.range(0, rows.count())
            .boxed()
            .collect(Collectors.groupingBy(i -> labels[rows.column(rows.start(i))]));
    Map<Integer, List<Integer>> groups =
        IntStream.range(0, columns.count())
            .filter(columns::isUniversal)
            .boxed()
            .collect(Collectors.groupingBy(j -> labels[j], TreeMap::new, Collectors.toList()));
    for (List<Integer> members : groups.values()) {
      int[] group = members.stream().mapToInt(Integer::intValue).toArray();
      List<Integer> own = rowsOf.getOrDefault(labels[group[0]], List.of());
      boolean integer = Arrays.stream(group).anyMatch(columns::isInteger);
      if (!integer && stageOf[group[0]] == stageOf[group[group.length - 1]]) {
        grid.polytopes.get(stageOf[group[0]]).add(new BlockPolytope(group, own));
        continue;
      }
      StepLattice lattice =
          integer
              ? StepLattice.ofIntegers(form.model(), group, own)
              : StepLattice.ofBudgets(form.model(), group, own, fineness, outer);
      if (lattice == null) {
        return Optional.empty();
      }
      grid.add(lattice, stageOf);
    }
    return Optional.of(grid);
  }

  private static boolean isOnUniversals(Columns columns, Rows rows, int row) {
    return rows.start(row) < rows.end(row)
        && IntStream.range(rows.start(row), rows.end(row))
            .allMatch(entry -> columns.isUniversal(rows.column(entry)));
  }

  private void add(StepLattice lattice, int[] stageOf) {
    exact &= lattice.exact();
    for (StepLattice.Axis axis : lattice.axes()) {
      axes.get(stageOf[axis.column()]).add(axis);
    }
    for (StepLattice.CountingRow row : lattice.rows()) {
      long least = 0;
      long most = 0;
      for (int k = 0; k < row.axes().size(); k++) {
        least += Math.min(0, row.weights()[k] * row.axes().get(k).steps());
        most += Math.max(0, row.weights()[k] * row.axes().get(k).steps());
      }
      int before = -1;
      for (int t = stageOf[row.axes().get(0).column()], k = 0; k < row.axes().size(); t++) {
        StageForm stage = form.stages().get(t);
        long[] weights = new long[stage.blockSize()];
        for (; k < row.axes().size() && row.axes().get(k).column() < stage.moveStart(); k++) {
          weights[row.axes().get(k).column() - stage.start()] = row.weights()[k];
          least -= Math.min(0, row.weights()[k] * row.axes().get(k).steps());
          most -= Math.max(0, row.weights()[k] * row.axes().get(k).steps());
        }
        int place = (int) counts.get(t).stream().filter(Count::open).count();
        boolean open = k < row.axes().size();
        counts
            .get(t)
            .add(new Count(before, weights, row.lower() - most, row.upper() - least, open));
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
      if (sum < count.lower() || sum > count.upper()) {
        return null;
      }
      if (count.open()) {
        after.add(sum);
      }
    }
    return after;
  }

  /** Lists a stage's moves, or returns null if there are more than {@code most} or no end. */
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
    for (BlockPolytope polytope : polytopes.get(stage)) {
      List<double[]> vertices = polytope.vertices(form.model(), most, run);
      if (vertices == null || (long) vertices.size() * options.size() > most) {
        return null;
      }
      options = combine(options, polytope.columns(), vertices, shape.start());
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
      long most = least;
      for (StepLattice.Axis axis : unset) {
        least += Math.min(0, count.weights()[axis.column() - start] * axis.steps());
        most += Math.max(0, count.weights()[axis.column() - start] * axis.steps());
      }
      if (count.before() < 0 && (least > count.upper() || most < count.lower())) {
        return false;
      }
    }
    return true;
  }

  /** Every second run is reversed, so that neighbours differ little and warm starts pay. */
  private static List<Option> combine(
      List<Option> options, int[] group, List<double[]> vertices, int start) {
    List<Option> combined = new ArrayList<>();
    for (int v = 0; v < vertices.size(); v++) {
      for (int k = 0; k < options.size(); k++) {
        Option option = options.get(v % 2 == 0 ? k : options.size() - 1 - k);
        double[] move = option.move().clone();
        for (int member = 0; member < group.length; member++) {
          move[group[member] - start] = vertices.get(v)[member];
        }
        combined.add(new Option(move, option.steps()));
      }
    }
    return combined;
  }
}
