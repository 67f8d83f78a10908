package org.orthant.internal.qlp.stage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.ScenarioTree;
import org.orthant.internal.qlp.form.ScenarioTree.Node;
import org.orthant.internal.qlp.form.StagedProgram;

/**
 * A relaxation of the game from one stage's move on: the equivalent of some scenarios, and cuts.
 * What was played before only shifts its right-hand sides, so all nodes of a stage share one such
 * LP and learn from each other. It holds at least one whole scenario, which keeps it bounded.
 *
 * <p>A <em>point</em> has a value for each variable, of which those before the move are read.
 */
public final class StageLp implements AutoCloseable {
  private final SharedState shared;
  private final StagedProgram game;
  private final int stage;
  private ScenarioTree tree;
  private final ElasticLp lp;
  private final List<Line> lines;
  private int stampedNodes;
  private int settledRows;
  private int cutCount;
  private long clock;

  /**
   * A row of the LP.
   *
   * @param source the row of the game, or the cut, whose terms in the history shift the side
   * @param lastUse when a cut was last seen to bind
   */
  private record Line(
      Row source,
      double side,
      @Nullable Node node,
      Witness witness,
      @Nullable Cut cut,
      long lastUse) {}

  /** Starts with some scenarios, or if there are none with the one in which all variables are 0. */
  public StageLp(SharedState shared, int stage, List<BitSet> scenarios) {
    this(
        shared,
        new ScenarioTree(shared.game(), stage, ElasticLp.FIRST_COLUMN),
        new ElasticLp(shared.run()),
        new ArrayList<>());
    add(scenarios.isEmpty() ? List.of(new BitSet()) : scenarios);
    settle();
  }

  private StageLp(SharedState shared, ScenarioTree tree, ElasticLp lp, List<Line> lines) {
    this.shared = shared;
    this.game = shared.game();
    this.stage = tree.root().stage();
    this.tree = tree;
    this.lp = lp;
    this.lines = lines;
  }

  /**
   * Returns the violation up to which a stage counts as feasible. It grows from stage to stage, so
   * that a move within tolerance always violates the cut of a reply that is not.
   */
  public static double tolerance(int stage) {
    return 3 * ElasticLp.PRECISION * (stage + 1);
  }

  /** Returns an independent LP in the same state. This one must be closed. */
  public StageLp copy() {
    StageLp copy = new StageLp(shared, tree.copy(), lp.copy(), new ArrayList<>(lines));
    copy.stampedNodes = stampedNodes;
    copy.settledRows = settledRows;
    copy.cutCount = cutCount;
    copy.clock = clock;
    return copy;
  }

  public ScenarioTree tree() {
    return tree;
  }

  public int rowCount() {
    return lines.size();
  }

  /** Takes the tree's present size as the one to measure its growth from. */
  public void settle() {
    settledRows = treeRows();
  }

  /** Returns what {@link #treeRows} was at first, or at the last {@link #settle}. */
  public int settledRows() {
    return settledRows;
  }

  /** Returns the number of rows that are not cuts. */
  public int treeRows() {
    return lines.size() - cutCount;
  }

  public long work() {
    return lp.work();
  }

  public List<Cut> cuts() {
    List<Cut> cuts = new ArrayList<>();
    for (Line line : lines) {
      if (line.cut() != null) {
        cuts.add(line.cut());
      }
    }
    return cuts;
  }

  /** Adds the moves and rows of more scenarios. */
  public void add(List<BitSet> scenarios) {
    for (BitSet scenario : scenarios) {
      tree.add(scenario);
    }
    List<List<Node>> byStage = new ArrayList<>();
    for (Node node : tree.nodes().subList(stampedNodes, tree.nodes().size())) {
      while (byStage.size() <= node.stage()) {
        byStage.add(new ArrayList<>());
      }
      byStage.get(node.stage()).add(node);
      for (int v = game.moveStart(node.stage()); v < game.moveEnd(node.stage()); v++) {
        lp.addColumn(game.lower(v), game.upper(v));
      }
    }
    int solvedNodes = stampedNodes;
    stampedNodes = tree.nodes().size();
    for (List<Node> nodes : byStage) {
      if (!nodes.isEmpty()) {
        stamp(nodes);
      }
    }
    if (stampedNodes > solvedNodes && lp.hasBasis()) {
      startFrom(park(solvedNodes));
    }
  }

  private void stamp(List<Node> nodes) {
    List<Row> sources = game.rows(nodes.get(0).stage());
    List<Row> rows = shared.equivalent().rows(nodes);
    for (int i = 0; i < rows.size(); i++) {
      Node node = nodes.get(i / sources.size());
      Row source = sources.get(i % sources.size());
      lp.addRow(rows.get(i));
      lines.add(line(source, rows.get(i).upper(), node));
    }
  }

  private Line line(Row source, double side, Node node) {
    Witness witness =
        new Witness.Binding(source, node.stage(), node.scenario(), game.moveEnd(stage));
    return new Line(source, side, node, witness, null, 0);
  }

  /** Returns whether the LP holds one scenario and no cuts. */
  public boolean isPath() {
    return tree.scenarios().size() == 1 && cutCount == 0;
  }

  /** Replaces the scenario of a {@link #isPath path}, which only changes its sides. */
  public void moveTo(BitSet scenario) {
    assert isPath();
    tree = new ScenarioTree(game, stage, ElasticLp.FIRST_COLUMN);
    tree.add(scenario);
    lines.clear();
    for (Node node : tree.nodes()) {
      List<Row> sources = game.rows(node.stage());
      List<Row> rows = shared.equivalent().rows(List.of(node));
      for (int i = 0; i < rows.size(); i++) {
        lines.add(line(sources.get(i), rows.get(i).upper(), node));
      }
    }
  }

  /** Returns the scenario in which a path's last duals give the highest bound. */
  public BitSet steepestCorner() {
    double[] weights = lp.weights();
    double[] slopes = new double[game.size()];
    for (int i = 0; i < weights.length; i++) {
      Row row = lines.get(i).source();
      int seen = game.moveStart(Objects.requireNonNull(lines.get(i).node()).stage());
      for (int k = 0; weights[i] > 0 && k < row.size() && row.variables()[k] < seen; k++) {
        slopes[row.variables()[k]] += weights[i] * row.coefficients()[k];
      }
    }
    BitSet corner = (BitSet) tree.scenarios().get(0).clone();
    for (int v = game.moveEnd(stage); v < slopes.length; v++) {
      if (game.isUniversal(v) && Math.abs(slopes[v]) > ElasticLp.PRECISION) {
        corner.set(v, slopes[v] > 0);
      }
    }
    return corner;
  }

  public void add(Cut cut) {
    Row row = cut.row();
    double[] local = new double[ElasticLp.FIRST_COLUMN + game.moveSize(stage)];
    local[StagedProgram.VALUE] = row.coefficientOf(StagedProgram.VALUE);
    for (int k = row.size() - 1; k >= 0 && row.variables()[k] >= game.moveStart(stage); k--) {
      local[ElasticLp.FIRST_COLUMN + row.variables()[k] - game.moveStart(stage)] =
          row.coefficients()[k];
    }
    lp.addRow(Row.of(local, row.upper()));
    lines.add(new Line(row, row.upper(), null, cut.witness(), cut, ++clock));
    cutCount++;
  }

  /** If there are more than {@code limit} cuts, drops the quarter that has been idle longest. */
  public void forgetCutsBeyond(int limit) {
    if (cutCount <= limit) {
      return;
    }
    List<Integer> cuts = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).cut() != null) {
        cuts.add(i);
      }
    }
    cuts.sort(Comparator.comparingLong(i -> lines.get(i).lastUse()));
    int[] doomed = new int[cutCount - limit * 3 / 4];
    Arrays.setAll(doomed, cuts::get);
    Arrays.sort(doomed);
    lp.deleteRows(doomed);
    for (int k = doomed.length - 1; k >= 0; k--) {
      lines.remove(doomed[k]);
    }
    cutCount -= doomed.length;
  }

  /**
   * Closes this LP, and returns one with its cuts and its last optimum but fewer scenarios. A node
   * stays if a row of it binds, or if the basis would not survive its loss.
   */
  public StageLp pruned() {
    double[] weights = lp.weights();
    TreeBasis basis = park(tree.nodes().size());
    Set<Node> binding = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        binding.add(lines.get(i).node());
      }
    }
    ScenarioTree kept = new ScenarioTree(game, stage, ElasticLp.FIRST_COLUMN);
    for (int k = tree.nodes().size() - 1; k > 0; k--) {
      Node node = tree.nodes().get(k);
      if ((binding.contains(node) || basis.isCoupled(node)) && !kept.hasNodeLike(node)) {
        kept.add(node.scenario());
      }
    }
    StageLp pruned = new StageLp(shared, stage, kept.scenarios());
    for (Cut cut : cuts()) {
      pruned.add(cut);
    }
    pruned.startFrom(basis);
    return pruned;
  }

  /** Closes the LP, of which the first nodes have been solved, and returns their basis. */
  private TreeBasis park(int solvedNodes) {
    return new TreeBasis(game, tree.nodes().subList(0, solvedNodes), owners(), lp.park());
  }

  /** Makes the next solve start from a {@link #basis}, or afresh if that is empty. */
  public void startFrom(byte[] basis) {
    lp.startFrom(basis);
  }

  private void startFrom(TreeBasis basis) {
    lp.startFrom(basis.fit(tree.nodes(), owners(), lp.slackBasis()));
  }

  private List<@Nullable Node> owners() {
    List<@Nullable Node> owners = new ArrayList<>();
    for (Line line : lines) {
      owners.add(line.node());
    }
    return owners;
  }

  /** Finds the move of least violation at the point's value, and returns that violation. */
  public double minimizeViolation(double[] point) {
    shiftSides(point);
    double violation = lp.minimizeViolation(point[StagedProgram.VALUE]);
    noteBindingCuts();
    return violation;
  }

  /** Finds the move of least value, and returns what {@link ElasticLp#minimizeValue} does. */
  public double minimizeValue(double[] point) {
    shiftSides(point);
    double violation = leastValue();
    noteBindingCuts();
    return violation;
  }

  /** As {@link #minimizeValue(double[])}, for the last stage with sides that are already known. */
  public double minimizeValue(double[] sides, int start) {
    for (int i = 0; i < lines.size(); i++) {
      lp.setSide(i, sides[start + i]);
    }
    return leastValue();
  }

  private double leastValue() {
    double violation = lp.minimizeValue(tolerance(stage));
    if (violation == Double.NEGATIVE_INFINITY) {
      throw SearchStalled.rounding();
    }
    return violation;
  }

  private void shiftSides(double[] point) {
    assert lines.size() == lp.rowCount();
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      lp.setSide(i, line.side() - line.source().activity(point, 1, game.moveStart(stage)));
    }
  }

  private void noteBindingCuts() {
    if (cutCount > 0) {
      double[] weights = lp.weights();
      clock++;
      for (int i = 0; i < weights.length; i++) {
        Line line = lines.get(i);
        if (weights[i] > 0 && line.cut() != null) {
          lines.set(
              i, new Line(line.source(), line.side(), null, line.witness(), line.cut(), clock));
        }
      }
    }
  }

  /** Returns the last solution's status of each column, and then of each row. */
  public byte[] basis() {
    return lp.basis();
  }

  /** Returns the value in the last solution. */
  public double value() {
    return lp.values()[StagedProgram.VALUE];
  }

  /** Returns the violation in the last solution. */
  public double violation() {
    return lp.values()[ElasticLp.VIOLATION];
  }

  /** Returns the last solution's move at a node of the tree. */
  public double[] move(Node node) {
    int first = node.firstColumn();
    return Arrays.copyOfRange(lp.values(), first, first + game.moveSize(node.stage()));
  }

  /** Writes the last solution's move into a point, and returns it. */
  public double[] play(double[] point) {
    double[] move = move(tree.root());
    System.arraycopy(move, 0, point, game.moveStart(stage), move.length);
    return move;
  }

  /** Solves a first stage of one scenario, and returns by variable a ray if it is unbounded. */
  public Optional<double[]> improvingRay() {
    if (lp.minimizeValue(tolerance(stage)) > Double.NEGATIVE_INFINITY) {
      return Optional.empty();
    }
    double[] byColumn = lp.ray();
    double[] ray = new double[game.size()];
    for (Node node : tree.nodes()) {
      int t = node.stage();
      System.arraycopy(byColumn, node.firstColumn(), ray, game.moveStart(t), game.moveSize(t));
    }
    return Optional.of(ray);
  }

  /** Returns the scenarios that alone give the last optimum. */
  public Witness witness() {
    return binding(lp.weights());
  }

  private Witness.Reply binding(double[] weights) {
    double[] positive = new double[weights.length];
    List<Witness> parts = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        positive[parts.size()] = weights[i];
        parts.add(lines.get(i).witness());
      }
    }
    return new Witness.Reply(Pattern.any(), parts, Arrays.copyOf(positive, parts.size()));
  }

  /** Returns the Benders cut of the last solve, which was at this point. */
  public Cut cut(double[] point) {
    double[] weights = lp.weights();
    double[] slopes = historySlopes(weights);
    double side = lp.impliedSide(weights);
    for (int v = 1; v < slopes.length; v++) {
      side += slopes[v] * point[v];
    }
    return Cut.of(game, stage, slopes, side, point, binding(weights));
  }

  private double[] historySlopes(double[] weights) {
    double[] slopes = new double[game.moveStart(stage)];
    double[] sizes = new double[slopes.length];
    for (int i = 0; i < weights.length; i++) {
      Row row = lines.get(i).source();
      for (int k = 0; weights[i] > 0 && k < row.size() && row.variables()[k] < slopes.length; k++) {
        double term = weights[i] * row.coefficients()[k];
        slopes[row.variables()[k]] += term;
        sizes[row.variables()[k]] += Math.abs(term);
      }
    }
    for (int v = 0; v < slopes.length; v++) {
      if (Math.abs(slopes[v]) < Row.CANCELLATION * sizes[v]) {
        slopes[v] = 0;
      }
    }
    return slopes;
  }

  /** Frees the native LP. The next solve makes it anew, from the same basis. */
  @Override
  public void close() {
    lp.close();
  }
}
