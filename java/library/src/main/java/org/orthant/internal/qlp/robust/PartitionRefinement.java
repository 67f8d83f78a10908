package org.orthant.internal.qlp.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.orthant.internal.qlp.robust.form.PolicyProgram;
import org.orthant.internal.qlp.robust.form.PolicyProgram.Pressure;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.form.Sight;
import org.orthant.internal.qlp.robust.form.TreeProgram;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.qlp.uncertainty.UncertaintySet;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * Bounds a game of many stages under any polytope, where the adversary's best move need not be a
 * vertex. A policy that is affine on each cell of a partition bounds the cost from above, and a
 * tree of scenarios from below.
 *
 * <p>Both are refined at the <em>critical points</em>: the plays that press a binding row of the
 * policy hardest (Hadjiyiannis, Goulart and Kuhn, "A scenario approach for estimating the
 * suboptimality of linear decision rules in two-stage robust optimization"). A cell is cut between
 * its critical points (Postek and den Hertog, "Multistage adjustable robust mixed-integer
 * optimization via iterative splitting of the uncertainty set"). They also join the tree, with
 * plays that branch off them, since a history binds us only if it can go on in several ways.
 */
final class PartitionRefinement {
  /** The most scenarios that join the tree in the first round. Each round allows as many more. */
  private static final int NEW_SCENARIOS = 40;

  private final RobustBounds bounds;
  private final RobustGame game;
  private final UncertaintySet set;
  private final Runnable afterRound;
  private final Run run;
  private final Random random;
  private final List<BitSet> sight;
  private final Set<Scenario> scenarios = new LinkedHashSet<>();
  private List<Cell> cells;

  /** The most cells for which the policy's LP is not too large. */
  private int mostCells = Integer.MAX_VALUE;

  PartitionRefinement(RobustBounds bounds, Runnable afterRound, Run run) {
    this.bounds = bounds;
    this.afterRound = afterRound;
    this.run = run;
    game = bounds.game;
    set = game.set();
    random = new Random(run.options().seed());
    sight = Sight.of(game, RobustTuning.POLICY_COEFFICIENTS);
    cells = List.of(set.box());
  }

  /** Refines until the bounds meet, or neither moves any more. */
  void solve() {
    scenarios.addAll(bounds.seeds);
    scenarios.add(bounds.legal);
    double[] ones = new double[set.size()];
    Arrays.fill(ones, 1);
    scenarios.add(set.worst(ones, run));
    for (int round = 1, idle = 0; idle < RobustTuning.IDLE_ROUNDS; round++) {
      double lower = bounds.lower;
      double upper = bounds.upper;
      Rational[] move;
      List<Scenario> roots;
      try (TreeProgram tree = new TreeProgram(game, bounds.exact)) {
        scenarios.stream()
            .takeWhile(any -> tree.size() < RobustTuning.LARGEST_PROGRAM)
            .forEach(tree::add);
        move = bounds.raiseBy(tree, run);
        if (move == null || bounds.isClosed()) {
          return;
        }
        roots = new ArrayList<>(tree.bindingScenarios());
      }
      if (scenarios.size() > 3 * NEW_SCENARIOS * round / 2) {
        scenarios.retainAll(Set.copyOf(roots));
      }
      Map<Cell, List<Scenario>> critical = improvePolicy(move);
      if (bounds.isClosed()) {
        return;
      }
      critical.values().forEach(roots::addAll);
      grow(new ArrayList<>(new LinkedHashSet<>(roots)), NEW_SCENARIOS * round);
      critical.forEach(this::split);
      afterRound.run();
      boolean moved = hasMoved(lower, bounds.lower) || hasMoved(upper, bounds.upper);
      idle = moved ? 0 : idle + 1;
    }
  }

  private boolean hasMoved(double before, double after) {
    return before != after && !(Math.abs(after - before) <= bounds.gap(after) / 10);
  }

  /** Offers the best policy on the cells, and returns the critical points of those that bind. */
  private Map<Cell, List<Scenario>> improvePolicy(Rational[] integers) {
    Map<Cell, List<Scenario>> critical = new LinkedHashMap<>();
    List<Pressure> pressures = new ArrayList<>();
    try (PolicyProgram policy =
        new PolicyProgram(game, cells, sight, integers, bounds.exact, run)) {
      mostCells = (int) ((long) RobustTuning.LARGEST_PROGRAM * cells.size() / policy.size());
      if (policy.solve(run) == Status.OPTIMAL) {
        if (policy.cost() < bounds.upper) {
          bounds.offer(policy.cost(), policy.firstMove(), policy.rules(), "affine");
        }
        pressures = policy.pressures();
      }
    }
    for (int c = pressures.isEmpty() ? 0 : cells.size(); c < cells.size(); c++) {
      double[] slopes = random.doubles(set.size(), -1, 1).toArray();
      pressures.add(new Pressure(c, slopes));
      pressures.add(new Pressure(c, Arrays.stream(slopes).map(slope -> -slope).toArray()));
    }
    for (Pressure pressure : pressures) {
      Cell cell = cells.get(pressure.cell());
      Scenario point = set.worst(pressure.slopes(), cell, run);
      if (point != null) {
        critical.computeIfAbsent(cell, any -> new ArrayList<>()).add(point);
      }
    }
    return critical;
  }

  /**
   * Adds some plays to the tree, with others that leave them for the end of a coordinate's range.
   */
  private void grow(List<Scenario> roots, int most) {
    Collections.shuffle(roots, random);
    int perRoot = Math.max(4, most / roots.size());
    int goal = scenarios.size() + most;
    for (int r = 0; r < roots.size() && scenarios.size() < goal; r++) {
      scenarios.add(roots.get(r));
      boolean all = perRoot >= 2 * set.size();
      for (int b = 0; b < Math.min(perRoot, 2 * set.size()); b++) {
        int branch = all ? b : random.nextInt(2 * set.size());
        addBranch(roots.get(r), branch / 2, branch % 2 == 0 ? 1 : -1);
      }
    }
  }

  private void addBranch(Scenario root, int coordinate, int direction) {
    Cell future = set.box().copy();
    double[] slopes = new double[set.size()];
    int past = game.seenBy(game.stageOfCoordinate(coordinate) - 1);
    for (int k = 0; k < set.size(); k++) {
      double width = future.width(k).doubleValue();
      double share = root.get(k).subtract(future.lower(k)).doubleValue() / width;
      slopes[k] = width == 0 ? 0 : (k == coordinate ? 1e3 * direction : share - 0.25) / width;
      if (k < past) {
        future.fix(k, root.get(k));
      }
    }
    Scenario branch = set.worst(slopes, future, run);
    if (branch != null) {
      scenarios.add(branch);
    }
  }

  /**
   * Cuts a cell along the coordinate in which its critical points differ most. All cells that share
   * its past up to that coordinate's stage are cut with it, so that pasts stay equal or apart.
   */
  private void split(Cell cell, List<Scenario> points) {
    int best = -1;
    double bestSpread = 0;
    Rational cut = Rational.ZERO;
    for (int k = 0; k < game.seenBy(game.lastMove()); k++) {
      int coordinate = k;
      List<Rational> values = points.stream().map(point -> point.get(coordinate)).toList();
      Rational least = Collections.min(values);
      Rational most = Collections.max(values);
      double spread = most.subtract(least).doubleValue() + cell.width(k).doubleValue() / 4;
      if (!cell.isFixed(k) && spread / set.box().width(k).doubleValue() > bestSpread) {
        best = k;
        bestSpread = spread / set.box().width(k).doubleValue();
        cut =
            (least.equals(most) ? cell.lower(k).add(cell.upper(k)) : least.add(most))
                .divide(Rational.of(2));
      }
    }
    if (best < 0 || !cells.contains(cell) || cells.size() >= mostCells) {
      return;
    }
    int seen = game.seenBy(game.stageOfCoordinate(best));
    List<Cell> finer = new ArrayList<>();
    for (Cell other : cells) {
      if (other.prefix(seen).equals(cell.prefix(seen))) {
        boolean whole = set.isInteger(best);
        addPiece(finer, other, best, other.lower(best), whole ? cut.floor() : cut);
        addPiece(
            finer, other, best, whole ? cut.floor().add(Rational.ONE) : cut, other.upper(best));
      } else {
        finer.add(other);
      }
    }
    cells = finer;
  }

  private void addPiece(
      List<Cell> finer, Cell cell, int coordinate, Rational least, Rational most) {
    Cell piece = cell.copy();
    piece.set(coordinate, least, most);
    if (set.anyIn(piece, run) != null) {
      finer.add(piece);
    }
  }
}
