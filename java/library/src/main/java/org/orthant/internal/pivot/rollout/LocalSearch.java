package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.LowerBoundSearch;
import org.orthant.internal.pivot.rollout.RolloutPlan.Edit;
import org.orthant.internal.pivot.simplex.Move;

/**
 * Shortens a path by local search. It keeps a few chains, each of which holds one path to the
 * optimum. A generation is one batch of {@link GuidedRollouts}, in which every rollout follows the
 * path of a chain with one random edit. Each chain then moves to the shortest of its results. A
 * result must be no longer than the chain's path, though now and then one pivot more is allowed, so
 * that a chain can leave a local minimum.
 *
 * <p>A kind of edit is drawn in proportion to the pivots that it has lately saved per unit of work.
 * If the best path has length L and was found in generation g, the search starts over from the
 * first path after generation {@code 2 (g + L)}.
 */
public final class LocalSearch implements AutoCloseable {

  private static final Edit[] EDITS = Edit.values();

  private final Job job;
  private final RootTableau root;
  private final SplittableRandom random;
  private final double[] gain = new double[EDITS.length];
  private final double[] work = new double[EDITS.length];
  private Chain[] chains = {};
  private final List<Move> first;
  private List<Move> overall;

  /** The shortest path since the search last began anew, and the generation that found it. */
  private List<Move> best;

  private long improvedIn;
  private int[] required = {};
  private long generation;

  /** A path and the states at its end. */
  private static final class Chain {
    final List<Move> path;
    final byte[] goal;

    Chain(List<Move> path, byte[] start) {
      this.path = path;
      goal = start.clone();
      path.forEach(move -> move.applyTo(goal));
    }

    int length() {
      return path.size();
    }
  }

  /** Takes over a root that has room for rollouts of two pivots more than {@code first}. */
  public LocalSearch(Job job, RootTableau root, List<Move> first) {
    this.job = job;
    this.root = root;
    random = new SplittableRandom(job.run().options().seed());
    this.first = first;
    overall = first;
    best = first;
    restart(first);
  }

  /** Forgets all paths but this one. */
  public void restart(List<Move> path) {
    overall = path;
    beginAt(path);
  }

  private void beginAt(List<Move> path) {
    best = path;
    generation = 0;
    improvedIn = 0;
    chains = new Chain[(int) Math.sqrt(batchSize())];
    Arrays.fill(chains, new Chain(path, job.start()));
  }

  public List<Move> best() {
    return overall;
  }

  /** Takes in what the bound search knows, while it is not running. */
  public void learnFrom(LowerBoundSearch boundSearch) {
    required = GuidedRollouts.required(boundSearch.faces, boundSearch.rankBound(), job.lp().size());
  }

  /** Runs generations for about this many columns, or until a path meets the bound. */
  public void improve(long columns, int lowerBound, int threads) {
    for (long done = 0; done < columns && overall.size() > lowerBound && !job.run().stopped(); ) {
      done += runGeneration(threads);
    }
  }

  private int batchSize() {
    long size = job.lp().size();
    long usual =
        Math.max(
            2, Math.min(TUNING.guidedBatch(), TUNING.guidedBatchWork() / (size * best.size())));
    return job.batchSize((int) usual, size + 2L * Move.INTS * best.size());
  }

  private long runGeneration(int threads) {
    Chain[] parents = chains.clone();
    int longest = Arrays.stream(parents).mapToInt(Chain::length).max().orElseThrow() + 1;
    Edit[] edits = new Edit[batchSize()];
    GuidedRollouts batch = new GuidedRollouts(root, edits.length, longest, required);
    for (int item = 0; item < edits.length; item++) {
      Chain parent = parents[item % parents.length];
      edits[item] = generation == 0 ? Edit.RESTART : drawEdit();
      RolloutPlan plan =
          generation == 0
              ? new RolloutPlan(List.of(), 0, 0)
              : RolloutPlan.of(edits[item], parent.path, parent.goal, random);
      boolean uphill =
          parent.length() <= best.size() + 1 && random.nextDouble() < TUNING.uphillChance();
      batch.set(item, plan, parent.goal, parent.length() + (uphill ? 1 : 0), random);
    }
    if (!batch.launch(job, threads)) {
      return 0;
    }
    long columns = 0;
    boolean[] moved = new boolean[parents.length];
    for (int item = 0; item < edits.length; item++) {
      int c = item % parents.length;
      boolean arrived = batch.reachedOptimum(item);
      assert !arrived || batch.length(item) <= longest : "a rollout passed its limit";
      columns += batch.work(item);
      note(edits[item], arrived ? parents[c].length() - batch.length(item) : 0, batch.work(item));
      if (arrived && (!moved[c] || batch.length(item) < chains[c].length())) {
        moved[c] |= adopt(c, batch.path(item));
      }
    }
    generation++;
    select();
    if (generation > 2 * (improvedIn + best.size())) {
      beginAt(first);
    }
    return columns;
  }

  /** Moves a chain to a path, unless it is there already. */
  private boolean adopt(int c, List<Move> path) {
    if (path.equals(chains[c].path)) {
      return false;
    }
    chains[c] = new Chain(path, job.start());
    if (path.size() < best.size()) {
      best = path;
      improvedIn = generation;
      overall = path.size() < overall.size() ? path : overall;
    }
    return true;
  }

  /** Replaces the chains that are far behind, and from time to time the worse half. */
  private void select() {
    boolean due = generation % TUNING.selectionPeriod() == 0;
    Arrays.sort(chains, Comparator.comparingInt(Chain::length));
    for (int c = 0; c < chains.length; c++) {
      if (chains[c].length() > best.size() + TUNING.maxLag() || (due && 2 * c >= chains.length)) {
        chains[c] = chains[0].length() > best.size() + 1 ? new Chain(best, job.start()) : chains[0];
      }
    }
  }

  private void note(Edit edit, int pivotsSaved, long columns) {
    for (int e = 0; e < EDITS.length; e++) {
      gain[e] *= TUNING.editDecay();
      work[e] *= TUNING.editDecay();
    }
    gain[edit.ordinal()] += Math.max(0, pivotsSaved);
    work[edit.ordinal()] += (double) columns;
  }

  private Edit drawEdit() {
    double[] yields = new double[EDITS.length];
    Arrays.setAll(yields, e -> gain[e] / (1 + work[e]));
    double left = random.nextDouble() * Arrays.stream(yields).sum();
    if (left == 0 || random.nextDouble() < TUNING.blindShare()) {
      return EDITS[random.nextInt(EDITS.length)];
    }
    int e = 0;
    for (; e < EDITS.length - 1 && left >= yields[e]; e++) {
      left -= yields[e];
    }
    return EDITS[e];
  }

  @Override
  public void close() {
    root.close();
  }
}
