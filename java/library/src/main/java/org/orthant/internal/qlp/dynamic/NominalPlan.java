package org.orthant.internal.qlp.dynamic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.play.StateStrategy;
import org.orthant.internal.qlp.dynamic.play.UpperPictures;
import org.orthant.internal.qlp.dynamic.value.Anchor;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Pool;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.StateCut;
import org.orthant.internal.qlp.dynamic.value.UpperLp;
import org.orthant.internal.qlp.uncertainty.StepLattice;

/**
 * Among the strategies that keep a worst case, finds one that is cheap at nominal values.
 *
 * <p>A nominal play belongs to such a strategy exactly if, after each stage, the cost-to-go of its
 * state is within the <em>allowance</em>: the worst case less all that has been paid. With cuts for
 * the cost-to-go the cheapest such play is one LP, and a lower bound. With anchors it is one LP
 * too, and can be played. The pictures are refined along the first play until the two agree.
 *
 * <p>The strategy then carries the allowance as one more coordinate of the state. An anchor (p, h)
 * becomes the anchor ((p, h), h): given an allowance of h at p, the nominal cost is at most h too.
 * The states of the nominal play join them with their much lower heights, and draw every play near.
 */
final class NominalPlan {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final GraphSolver solver;
  private final Meter meter;
  private final double worstCase;
  private final List<Position> path;
  private final List<double[]> moves;
  private final List<StageForm> stages;

  private NominalPlan(GraphSolver solver, Meter meter, List<Position> path, List<double[]> moves) {
    this.solver = solver;
    this.meter = meter;
    this.path = path;
    this.moves = moves;
    worstCase = solver.upper();
    stages = path.stream().map(position -> position.stage().withAllowance()).toList();
  }

  /**
   * Returns the strategy, unless the nominal play is off the grid or no LP could be solved.
   *
   * @param nominal a value for each universal column, by column
   */
  static Optional<StateStrategy> of(GraphSolver solver, double[] nominal, Meter meter) {
    GameGraph graph = solver.graph();
    List<Position> path = new ArrayList<>(List.of(graph.root()));
    List<double[]> moves = new ArrayList<>(List.of(new double[0]));
    for (int t = 1; t <= graph.lastLevel(); t++) {
      StageForm stage = graph.levels().get(t).get(0).stage();
      moves.add(Arrays.copyOfRange(nominal, stage.start(), stage.moveStart()));
      Position next = follow(graph, path.get(t - 1), nominal);
      if (next == null) {
        return Optional.empty();
      }
      path.add(next);
    }
    return new NominalPlan(solver, meter, path, moves).solve();
  }

  private static @Nullable Position follow(GameGraph graph, Position from, double[] nominal) {
    MoveGrid grid = graph.grid();
    int t = from.level() + 1;
    StageForm stage = grid.form().stages().get(t);
    long[] steps = new long[stage.blockSize()];
    for (StepLattice.Axis axis : grid.axes(t)) {
      long count = Math.round(axis.count(nominal[axis.column()]));
      if (axis.value(count) != nominal[axis.column()]) {
        return null;
      }
      steps[axis.column() - stage.start()] = count;
    }
    List<Long> spent = grid.spend(t, from.spent(), steps);
    return graph.levels().get(t).stream()
        .filter(p -> p.spent().equals(spent))
        .findAny()
        .orElse(null);
  }

  private Optional<StateStrategy> solve() {
    PathLp playable = solvePath(false);
    double tolerance = DynamicTuning.NOMINAL_GAP * Math.max(1, Math.abs(worstCase));
    for (int round = 0; round < DynamicTuning.NOMINAL_ROUNDS && !meter.run().stopped(); round++) {
      PathLp hoped = solvePath(true);
      if (hoped == null
          || (playable != null && playable.objective() <= hoped.objective() + tolerance)) {
        break;
      }
      refineAlong(hoped.states());
      PathLp better = solvePath(false);
      playable = better == null ? playable : better;
    }
    return playable == null ? Optional.empty() : strategy(playable.states());
  }

  /** The tolerance is fine, because the allowance of a binding stage has no room to spare. */
  private void refineAlong(List<double[]> states) {
    double tolerance =
        Math.max(1e-9, meter.run().options().gap()) * Math.max(1, Math.abs(worstCase));
    long workEnd = meter.work() + DynamicTuning.SLICE;
    for (int t = path.size() - 2; t >= 0; t--) {
      double[] state = Arrays.copyOf(states.get(t), path.get(t).stage().nextSize());
      solver.search().refine(path.get(t), state, tolerance, workEnd, Long.MAX_VALUE);
    }
  }

  private @Nullable PathLp solvePath(boolean byCuts) {
    PathLp lp = new PathLp(stages, new double[] {worstCase}, moves);
    double[] first = solver.bestMove();
    for (int j = 0;
        first != null && FirstStage.isInteger(solver.graph()) && j < first.length;
        j++) {
      lp.program().setColumnBounds(j + 1, first[j], first[j]);
    }
    for (int t = 0; t < path.size(); t++) {
      if (byCuts) {
        addCuts(lp, t);
      } else {
        addAnchors(lp, t);
      }
    }
    return lp.solve(meter.run()) == LpStatus.OPTIMAL ? lp : null;
  }

  private void addCuts(PathLp lp, int t) {
    int dimension = path.get(t).stage().nextSize();
    for (StateCut cut : path.get(t).cuts().members()) {
      for (int k = 0; k < dimension; k++) {
        lp.program().addEntry(lp.stateColumn(t, k), -cut.coordinates()[k]);
      }
      lp.program().addEntry(lp.stateColumn(t, dimension), cut.weight());
      lp.program().endRow(cut.height(), INFINITY);
    }
  }

  private void addAnchors(PathLp lp, int t) {
    LinearProgram program = lp.program();
    List<Anchor> anchors = withAllowance(path.get(t)).members();
    int first = program.columnCount();
    anchors.forEach(anchor -> program.addColumn(0, INFINITY, 0));
    int dimension = stages.get(t).nextSize();
    for (int k = 0; k <= dimension; k++) {
      for (int a = 0; a < anchors.size(); a++) {
        Anchor anchor = anchors.get(a);
        program.addEntry(first + a, k < dimension ? anchor.coordinates()[k] : anchor.weight());
      }
      if (k < dimension) {
        program.addEntry(lp.stateColumn(t, k), -1);
      }
      program.endRow(k < dimension ? 0 : 1, k < dimension ? 0 : 1);
    }
  }

  private static Pool<Anchor> withAllowance(Position position) {
    int dimension = position.stage().nextSize();
    Pool<Anchor> pool = new Pool<>(dimension + 1);
    for (Anchor anchor : position.anchors().members()) {
      double[] longer = Arrays.copyOf(anchor.coordinates(), dimension + 1);
      longer[dimension] = anchor.height();
      pool.add(new Anchor(longer, anchor.weight(), anchor.height()));
    }
    double[] spare = new double[dimension + 1];
    spare[dimension] = 1;
    pool.add(Anchor.ray(spare, 0));
    return pool;
  }

  /** CLP only proposes the states. What each allows and costs is worked out by the stages' LPs. */
  private Optional<StateStrategy> strategy(List<double[]> states) {
    UpperPictures pictures = UpperPictures.of(solver.graph().levels(), NominalPlan::withAllowance);
    for (int t = path.size() - 2; t >= 0; t--) {
      Position position = path.get(t);
      int dimension = position.stage().nextSize();
      double[] state = states.get(t);
      double needed = position.addPoint(Arrays.copyOf(state, dimension), meter);
      state[dimension] = Math.max(state[dimension], needed);
      if (needed < INFINITY) {
        UpperLp next = new UpperLp(stages.get(t + 1), pictures.at(path.get(t + 1)));
        double height = next.solve(state, moves.get(t + 1), meter);
        if (height < INFINITY) {
          pictures.at(position).add(Anchor.point(state, height));
        }
      }
    }
    double[] first = solver.bestMove();
    if (!FirstStage.isInteger(solver.graph())) {
      UpperLp opening = new UpperLp(stages.get(0), pictures.at(path.get(0)));
      double cost = opening.solve(new double[] {worstCase}, moves.get(0), meter);
      first =
          cost < INFINITY ? Arrays.copyOfRange(opening.point(), 1, opening.point().length) : null;
    }
    MoveGrid grid = solver.graph().grid();
    return Optional.ofNullable(first)
        .map(move -> new StateStrategy(grid, pictures, move, worstCase, true));
  }
}
