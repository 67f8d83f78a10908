package org.orthant.internal.qlp.dynamic;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.qlp.dynamic.form.MoveGrid;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.form.StateForm;
import org.orthant.internal.qlp.dynamic.play.StateStrategy;
import org.orthant.internal.qlp.dynamic.play.UpperPictures;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.StateCut;
import org.orthant.internal.qlp.uncertainty.StepLattice;
import org.orthant.internal.quantified.UniversalMoves;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Status;

/**
 * The method {@code rddp} on one game, a step at a time.
 *
 * <p>Mostly one graph has the game's value. If a budget is not a whole number of steps, one graph
 * rounds it down and gives the lower bound, and another rounds it up and gives the strategy. When
 * the two have settled apart, the steps are halved.
 */
public final class DynamicSolver {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** What a reply takes of the memory limit, with its share of a position's LPs. */
  private static final int REPLY_BYTES = 400;

  /** Two graphs have settled when their own gaps are this share of the gap between them. */
  private static final double SETTLED = 0.1;

  /** The share of the cost by which rounding may put the upper bound below the lower. */
  private static final double CONTRADICTION = 1e-8;

  private final StateForm form;
  private final boolean byName;
  private final Meter meter;

  /** Whether no LP was bounded, so that the graphs have no costs and can only refute the game. */
  private final boolean costless;

  private GraphSolver below;
  private GraphSolver above;
  private GraphSolver bestBelow;
  private GraphSolver bestAbove;
  private boolean finest;

  /** The graphs of one fineness, which are one if it is exact. */
  private record Graphs(GraphSolver below, GraphSolver above) {}

  private DynamicSolver(
      StateForm form, boolean byName, Meter meter, boolean costless, Graphs graphs) {
    this.form = form;
    this.byName = byName;
    this.meter = meter;
    this.costless = costless;
    below = graphs.below();
    above = graphs.above();
    bestBelow = below;
    bestAbove = above;
  }

  /** Returns whether a game has enough stages for {@code auto} to try this method. */
  public static boolean isLong(Model model) {
    long blocks = model.blocks().stream().filter(block -> block.universal()).count();
    return blocks >= (model.universalRows().count() == 0 ? DynamicTuning.FEWEST_STAGES : 2);
  }

  /**
   * Prepares the search, unless the game is not one for this method.
   *
   * @param byName whether the user asked for it, so that only memory limits the size of a stage
   */
  public static Optional<DynamicSolver> of(Model model, boolean byName, Run run) {
    Optional<StateForm> form =
        StateForm.of(model, byName ? Integer.MAX_VALUE : DynamicTuning.WIDEST_STATE, run);
    if (form.isEmpty() || !hasContinuousRecourse(form.get()) || !fits(form.get(), byName, run)) {
      return Optional.empty();
    }
    Meter meter = new Meter(run);
    for (boolean costless : new boolean[] {false, true}) {
      for (int fineness : new int[] {StepLattice.EXACT, 1}) {
        Graphs graphs = graphs(form.get(), fineness, costless, byName, meter);
        if (graphs != null) {
          return Optional.of(new DynamicSolver(form.get(), byName, meter, costless, graphs));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean hasContinuousRecourse(StateForm form) {
    Columns columns = form.model().columns();
    return IntStream.range(form.stages().get(0).end(), columns.count())
        .noneMatch(j -> columns.isInteger(j) && !columns.isUniversal(j));
  }

  /** Each stage has two dense LPs, and each of those a matrix and a dictionary. */
  private static boolean fits(StateForm form, boolean byName, Run run) {
    double total = 0;
    for (StageForm stage : form.stages()) {
      double entries =
          (stage.rows().size() + 2.0 * stage.nextSize())
              * (stage.variables() + 2 * stage.nextSize());
      total += entries;
      if (!byName && entries > DynamicTuning.LARGEST_STAGE) {
        return false;
      }
    }
    return 4 * Double.BYTES * total <= run.options().memoryLimit();
  }

  private static @Nullable Graphs graphs(
      StateForm form, int fineness, boolean costless, boolean byName, Meter meter) {
    GraphSolver above = solver(form, fineness, true, costless, byName, meter);
    if (above == null || above.graph().grid().isExact()) {
      return above == null ? null : new Graphs(above, above);
    }
    GraphSolver below = solver(form, fineness, false, costless, byName, meter);
    return below == null ? null : new Graphs(below, above);
  }

  private static @Nullable GraphSolver solver(
      StateForm form, int fineness, boolean outer, boolean costless, boolean byName, Meter meter) {
    Run run = meter.run();
    List<StageForm> stages =
        costless ? form.stages().stream().map(StageForm::withoutCosts).toList() : form.stages();
    int mostReplies = byName ? DynamicTuning.MOST_REPLIES_BY_NAME : DynamicTuning.MOST_REPLIES;
    long mostEdges = run.options().memoryLimit() / REPLY_BYTES;
    if (fineness == StepLattice.EXACT
        && !MoveGrid.of(form, 1, true).map(MoveGrid::isExact).orElse(true)) {
      mostEdges = Math.min(mostEdges, DynamicTuning.EXACT_LATTICE_REPLIES);
    }
    long edges = mostEdges;
    GameGraph graph =
        MoveGrid.of(form, fineness, outer)
            .flatMap(grid -> GameGraph.of(grid, stages, mostReplies, edges, run))
            .orElse(null);
    if (graph == null
        || !((!costless && FirstPictures.addCutsFromOneScenario(graph, meter))
            || FirstPictures.addCutsFromBounds(graph))) {
      return null;
    }
    FirstPictures.addRays(graph, meter);
    FirstPictures.addCorners(graph, meter);
    return new GraphSolver(graph, meter);
  }

  /** Returns the proved bound on the minimised cost, without the model's constant. */
  public double lower() {
    return costless && bestBelow.lower() < INFINITY ? -INFINITY : bestBelow.lower();
  }

  /** Returns the worst cost of the strategy in hand. */
  public double upper() {
    return costless || isContradictory() ? INFINITY : bestAbove.upper();
  }

  /** Returns whether there is neither a plan nor a refutation yet. */
  public boolean lacksPlan() {
    return lower() < INFINITY && upper() == INFINITY;
  }

  /** Returns whether more steps will not help, so that another method should take over. */
  public boolean isStuck() {
    boolean patient = byName || above.visitsPerPosition() < DynamicTuning.VISITS_FOR_A_PLAN;
    return finest
        || isContradictory()
        || below.isStalled()
        || above.isStalled()
        || (costless && above.upper() < INFINITY)
        || (lacksPlan() && !patient);
  }

  /** The cuts are rigorous, so anchors that undercut them owe that to rows that they miss. */
  private boolean isContradictory() {
    double upper = bestAbove.upper();
    return upper < bestBelow.lower() - CONTRADICTION * Math.max(1, Math.abs(upper));
  }

  /** Returns the work so far, in units of about one multiplication. */
  public long work() {
    return meter.work();
  }

  /** Takes one step towards an absolute gap of {@code enough}. */
  public void step(double enough) {
    double apart = Math.max(enough, SETTLED * (above.lower() - below.upper()));
    if (below == above) {
      above.step(enough);
    } else if (isOpen(above, apart / 2)
        && (above.upper() == INFINITY || gap(above) >= gap(below))) {
      above.step(apart / 2);
    } else if (isOpen(below, apart / 2)) {
      below.step(apart / 2);
    } else if (isOpen(above, apart / 2)) {
      above.step(apart / 2);
    } else {
      refineGrid(2 * above.graph().grid().fineness());
    }
    bestBelow = below.lower() >= bestBelow.lower() ? below : bestBelow;
    bestAbove = above.upper() <= bestAbove.upper() ? above : bestAbove;
  }

  private static double gap(GraphSolver solver) {
    return solver.lower() == INFINITY ? 0 : solver.upper() - solver.lower();
  }

  private static boolean isOpen(GraphSolver solver, double enough) {
    return gap(solver) == INFINITY || gap(solver) > enough;
  }

  private void refineGrid(int fineness) {
    releaseLps();
    Graphs finer = graphs(form, fineness, costless, byName, meter);
    finest = finer == null;
    if (finer != null) {
      below = finer.below();
      above = finer.above();
    }
  }

  /** Gives back the memory that only the next step would use. */
  public void releaseLps() {
    below.releaseLps();
    above.releaseLps();
  }

  /** Returns what {@link #resume} reads. */
  public Map<String, Object> snapshot() {
    return Json.object(
        "fineness", above.graph().grid().fineness(),
        "above", GraphFile.write(above.graph()),
        "below", below == above ? List.of() : GraphFile.write(below.graph()));
  }

  /** Takes up the pictures of an earlier run. */
  public void resume(JsonValue snapshot) {
    int fineness = snapshot.get("fineness").asInt(0, Integer.MAX_VALUE);
    if (fineness != above.graph().grid().fineness()) {
      refineGrid(fineness);
    }
    if (!finest) {
      GraphFile.read(above.graph(), snapshot.get("above"), meter);
      if (below != above) {
        GraphFile.read(below.graph(), snapshot.get("below"), meter);
      }
    }
    finest = false;
  }

  /**
   * Returns the bounds so far with their strategy and a worst play. The status is a limit unless
   * the game is lost, since only the caller knows the gap that its whole game allows this part.
   */
  public Answer answer() {
    StateCut proof = bestBelow.proof();
    Answer answer = new Answer(lower() == INFINITY ? Status.INFEASIBLE : Status.LIMIT);
    answer.evidence(
        new StateEvidence(bestBelow.graph(), proof, bestAbove.graph(), bestAbove.bestMove()));
    if (proof != null && proof.at(new double[0]) >= lower() && lower() > -INFINITY) {
      answer.scenarios(CutPlays.scenarios(proof));
    }
    if (lower() == INFINITY) {
      return answer;
    }
    answer.bounds(form.objective(upper()), form.objective(Math.min(lower(), upper())));
    double[] move = bestAbove.bestMove();
    if (move != null && upper() < INFINITY) {
      StateStrategy strategy = strategy(move);
      answer.strategy(strategy).values(strategy.firstMove());
      answer.play(CutPlays.variation(bestBelow.graph(), strategy, proof));
    }
    return answer;
  }

  private StateStrategy strategy(double[] firstMove) {
    GameGraph graph = bestAbove.graph();
    Run run = meter.run();
    Optional<Map<String, Double>> nominal = run.options().nominal();
    if (nominal.isPresent()) {
      double[] values = UniversalMoves.nominal(form.model(), nominal.get());
      Optional<StateStrategy> cheap =
          Arrays.stream(values).allMatch(Double::isFinite)
              ? NominalPlan.of(bestAbove, values, meter)
              : Optional.empty();
      if (cheap.isPresent()) {
        return cheap.get();
      }
      run.warn(
          "the strategy ignores the nominal values: "
              + (run.stopped()
                  ? "no time was left"
                  : "they are not a play on the adversary's grid"));
    }
    UpperPictures pictures = UpperPictures.of(graph.levels(), Position::anchors);
    return new StateStrategy(graph.grid(), pictures, firstMove, upper(), false);
  }
}
