package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Actions;
import org.orthant.label.LabelOptions.Reward;

/**
 * The Monte Carlo tree search of Li, Guo, Han, Li and Li, "On the optimal pivot path of simplex
 * method for linear programming based on reinforcement learning".
 *
 * <p>An execution walks from the start to the optimum. At each basis it lists the pivots that do
 * not return to an earlier basis, which the paper calls the children in a pseudo-tree. It judges
 * them by random rollouts, and takes the best. Executions differ by chance, and so find several
 * paths.
 */
public final class Mcts {

  private final Job job;
  private final LabelOptions options;
  private final boolean mayWorsen;
  private final int maxPivots;
  private final SplittableRandom random;

  /** The shortest path that any rollout completed, which stands in if no execution ends. */
  private List<Move> fallback;

  public Mcts(Job job, List<Move> first) {
    this.job = job;
    options = job.options();
    mayWorsen = options.actions() == Actions.A2;
    maxPivots = Math.max(first.size(), maxPivots(job.lp()));
    random = new SplittableRandom(job.run().options().seed());
    fallback = first;
  }

  static int maxPivots(Problem lp) {
    return (int) Math.min(1 << 24, (long) TUNING.pivotsPerVariable() * lp.size());
  }

  /** Returns the distinct paths of the executions that ended, or else the fallback. */
  public List<List<Move>> search() {
    long wanted = options.paths() == 1 ? 1 : (long) TUNING.executionsPerPath() * options.paths();
    int executions = options.executions().orElse((int) Math.min(Integer.MAX_VALUE, wanted));
    Set<List<Move>> paths = new LinkedHashSet<>();
    for (int e = 0; e < executions && !job.isSpent(1); e++) {
      execute().ifPresent(paths::add);
    }
    return paths.isEmpty() ? List.of(fallback) : List.copyOf(paths);
  }

  private Optional<List<Move>> execute() {
    Simplex node = job.atStart();
    List<Move> path = new ArrayList<>();
    List<Long> earlier = new ArrayList<>();
    while (!node.isOptimal()) {
      List<Move> children = expand(node, earlier, mayWorsen, job);
      Optional<Move> chosen =
          children.size() < 2
              ? children.stream().findFirst()
              : explore(node, children, path, earlier);
      if (chosen.isEmpty() || job.isSpent(1)) {
        return Optional.empty();
      }
      earlier.add(node.hash());
      path.add(chosen.get());
      node.pivotAndRefactorise(chosen.get());
      job.effort().addPivots(1);
      if (!node.isFeasible()) {
        return Optional.empty();
      }
    }
    return Optional.of(path);
  }

  /** Returns the actions of a node, without the edges that lead back up the pseudo-tree. */
  static List<Move> expand(Simplex node, List<Long> earlier, boolean mayWorsen, Job job) {
    Set<Long> above = Set.copyOf(earlier);
    List<Move> children = new ArrayList<>();
    double[] column = new double[node.lp.m];
    for (int v = 0; v < node.states.length && !job.run().stopped(); v++) {
      if ((mayWorsen ? Math.abs(node.gain(v)) : node.gain(v)) > node.lp.leastGain[v]) {
        node.column(v, column);
        for (Exit exit : node.exits(v, column, job.ties())) {
          if (!above.contains(State.hashAfter(node.hash(), exit.move(), node.states[v]))) {
            children.add(exit.move());
          }
        }
      }
    }
    return children;
  }

  private Optional<Move> explore(
      Simplex node, List<Move> moves, List<Move> path, List<Long> earlier) {
    Optional<RootTableau> uploaded = RootTableau.upload(node, maxPivots, job);
    if (uploaded.isEmpty()) {
      return Optional.empty();
    }
    long explorations = (long) Math.ceil(options.explorations() * node.lp.n);
    int usual =
        (int)
            Math.max(
                TUNING.mctsMinBatch(),
                Math.min(TUNING.mctsMaxBatch(), explorations / TUNING.mctsBatches()));
    int size = job.batchSize(usual, Move.INTS * (fallback.size() + 1L));
    ChildStatistics children = new ChildStatistics(moves.size(), options, random);
    try (RootTableau root = uploaded.get()) {
      for (long left = explorations; left > 0; left -= size) {
        int[] selected = new int[(int) Math.min(size, left)];
        int recorded = Math.max(0, fallback.size() - path.size());
        RandomRollouts batch =
            new RandomRollouts(root, selected.length, mayWorsen, earlier, maxPivots, recorded);
        for (int item = 0; item < selected.length; item++) {
          selected[item] = children.select();
          batch.set(item, moves.get(selected[item]), random.nextLong());
        }
        if (job.isSpent(1) || !batch.launch(job)) {
          return Optional.empty();
        }
        for (int item = 0; item < selected.length; item++) {
          children.addReward(selected[item], reward(batch, item));
          keepIfShorter(path, batch, item);
        }
      }
    }
    return Optional.of(moves.get(children.best()));
  }

  private double reward(RandomRollouts batch, int item) {
    double reward =
        options.reward() == Reward.R1
            ? -batch.length(item)
            : batch.weightedGain(item) * job.moves().scaled.costUnit;
    return batch.reachedOptimum(item) ? reward : reward - options.penalty();
  }

  private void keepIfShorter(List<Move> path, RandomRollouts batch, int item) {
    if (batch.reachedOptimum(item) && path.size() + batch.length(item) < fallback.size()) {
      fallback = new ArrayList<>(path);
      fallback.addAll(batch.path(item));
    }
  }
}
