package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.rollout.GuidedRollouts.Orders;
import org.orthant.internal.pivot.rollout.Styles.Choice;
import org.orthant.internal.pivot.simplex.Move;

/**
 * Shortens a path by local search. It keeps a few chains, each of which holds one path to the
 * optimum. A generation is one launch of {@link GuidedRollouts}, in which every rollout edits a
 * part of the path of one chain. Each chain then merges what its rollouts changed.
 *
 * <p>The first generation improvises whole paths, and later ones draw their edits from {@link
 * Styles}. When the best path has stood for longer than it took to find, the search starts over. On
 * a large LP whole paths take long, so single scouts that look at fewer columns come before them.
 */
public final class LocalSearch {
  private final Guide guide;
  private final Job job;
  private final SplittableRandom random;
  private final NearGoals goals;
  private final Styles styles;

  private Route[] chains = {};
  private Route first;
  private Route overall;

  /** The shortest path since the search last began anew, and the generation that found it. */
  private Route best;

  private long improvedIn;
  private long generation;

  /** The rollouts of all generations. */
  private long launched;

  /** Those that it took to find the shortest path. */
  private long launchedForBest;

  /** The guide must have room for two pivots more than {@code first}. */
  public LocalSearch(Guide guide, List<Move> first) {
    this.guide = guide;
    job = guide.job;
    random = new SplittableRandom(job.run().options().seed());
    this.first = new Route(job.start(), first);
    goals = new NearGoals(job, Move.after(job.start(), first), random.split());
    styles = new Styles(random);
    overall = this.first;
    best = this.first;
    beginAt(this.first);
  }

  /** Forgets all paths but this one. */
  public void restart(List<Move> path) {
    overall = new Route(job.start(), path);
    first = first.length() < overall.length() ? overall : first;
    beginAt(overall);
  }

  /** Begins anew towards an optimal basis, unless it promises no shorter path. */
  public void consider(byte[] basis) {
    if (goals.jumpTo(basis, overall.length())) {
      beginAt(first);
    }
  }

  private void beginAt(Route route) {
    best = route;
    generation = 0;
    improvedIn = 0;
    chains = new Route[] {route};
  }

  public List<Move> best() {
    return overall.moves();
  }

  /** Returns whether the next generation improvises whole paths, which takes far longer. */
  public boolean isBeginning() {
    return generation == 0;
  }

  /** Returns whether the shortest path has stood for several times as long as it took to find. */
  public boolean isStale() {
    return launched > 4 * (launchedForBest + batchSize());
  }

  /** Runs generations for about this many columns, or until a path meets the bound. */
  public void improve(long columns, int lowerBound, int threads) {
    for (long done = 0; done < columns && overall.length() > lowerBound && !job.run().stopped(); ) {
      done += runGeneration(threads);
    }
  }

  /**
   * Returns whether even the fewest rollouts along a path are more work than a generation should
   * be.
   */
  public static boolean isLarge(Job job, List<Move> path) {
    long work = (long) TUNING.rolloutsPerChain() * path.size() * job.lp().size();
    return work > TUNING.guidedBatchWork();
  }

  /** Finds a fair path quickly, by one rollout after another, each broader than the last. */
  public void scout() {
    for (int breadth = TUNING.scoutBreadth(); breadth < TUNING.maxBreadth(); breadth *= 3) {
      GuidedRollouts batch = improvise(first, 1, breadth);
      if (!batch.launch(job)) {
        return;
      }
      adopt(0, batch);
      first = best;
    }
  }

  /** A launch that a limit cuts short is lost, so a user's large batch is reached by doubling. */
  private int batchSize() {
    long pivots = TUNING.guidedBatchWork() / job.lp().size();
    int usual =
        (int)
            Math.max(
                TUNING.rolloutsPerChain(), Math.min(TUNING.guidedBatch(), pivots / best.length()));
    int full = job.batchSize(usual, (long) Move.INTS * best.length());
    return (int) Math.min(full, Math.max(usual, launched));
  }

  private long runGeneration(int threads) {
    int wanted =
        (int)
            Math.min(Math.sqrt(batchSize()), Math.max(1, batchSize() / TUNING.rolloutsPerChain()));
    if (wanted > chains.length) {
      Route[] few = chains;
      chains = new Route[wanted];
      Arrays.setAll(chains, c -> few[c % few.length]);
    }
    int count = Math.max(1, batchSize() / chains.length);
    Choice[][] choices = new Choice[chains.length][count];
    List<GuidedRollouts> batches = new ArrayList<>();
    for (int c = 0; c < chains.length; c++) {
      batches.add(
          generation == 0
              ? improvise(chains[c], count, TUNING.maxBreadth())
              : edit(chains[c], choices[c]));
    }
    if (!Rollouts.launch(batches, job, threads)) {
      return 0;
    }
    long columns = 0;
    for (int c = 0; c < chains.length; c++) {
      GuidedRollouts batch = batches.get(c);
      columns += batch.work();
      for (int item = 0; item < count && generation > 0; item++) {
        styles.note(choices[c][item], chains[c].length() - batch.length(item), batch.work(item));
      }
      adopt(c, batch);
    }
    styles.update();
    generation++;
    launched += (long) count * chains.length;
    select();
    if (generation > 2 * improvedIn + best.length() / TUNING.restartRatio()) {
      beginAt(first);
    }
    return columns;
  }

  /** Prepares rollouts that improvise whole paths, towards a near goal of the chain's own. */
  private GuidedRollouts improvise(Route chain, int count, int breadth) {
    int limit = limit(chain);
    GuidedRollouts batch = new GuidedRollouts(guide, chain.moves(), count, limit, columns(chain));
    int pivots = Math.min(chain.length(), overall.length());
    batch.aimAt(goals.next(TUNING.goalSteps() * pivots / chains.length + 1));
    Orders orders = new Orders(Edit.AIM, 0, 1, limit, GuidedRollouts.ANY_LAG);
    for (int item = 0; item < count; item++) {
      batch.set(item, orders, Tactics.forWholePath(breadth, random), random.nextLong());
    }
    return batch;
  }

  /** Spreads a chain's rollouts evenly over its path, and writes what it draws for each. */
  private GuidedRollouts edit(Route chain, Choice[] choices) {
    int length = chain.length();
    int limit = limit(chain);
    GuidedRollouts batch =
        new GuidedRollouts(guide, chain.moves(), choices.length, limit, columns(chain));
    double offset = random.nextDouble();
    for (int item = 0; item < choices.length; item++) {
      int fork = Math.min(length - 1, (int) ((item + offset) / choices.length * length));
      Choice choice = styles.draw();
      choices[item] = choice;
      Orders orders = new Orders(choice.edit(), fork, columns(chain), limit, choice.lag());
      batch.set(item, orders, choice.tactics(), random.nextLong());
    }
    return batch;
  }

  /** Returns the most pivots to which a rollout may lengthen a chain's path. */
  private int limit(Route chain) {
    return Math.max(chain.length(), Math.min(guide.longest, best.length() + TUNING.maxUphill()));
  }

  private static int columns(Route chain) {
    return TUNING.columnsPerPivot() * chain.length();
  }

  /** Moves a chain to the shortest of its results, merged with the others. */
  private void adopt(int c, GuidedRollouts batch) {
    chains[c] = batch.merged(chains[c]).orElse(chains[c]);
    if (chains[c].length() < best.length()) {
      best = chains[c];
      improvedIn = generation;
      if (best.length() < overall.length()) {
        overall = best;
        launchedForBest = launched;
      }
    }
  }

  /** Replaces the chains that are far behind, and from time to time the worse half. */
  private void select() {
    boolean due = generation % TUNING.selectionPeriod() == 0;
    Arrays.sort(chains, Comparator.comparingInt(Route::length));
    for (int c = 0; c < chains.length; c++) {
      if (chains[c].length() > best.length() + TUNING.maxLag() || (due && 2 * c >= chains.length)) {
        chains[c] = chains[0].length() > best.length() + 1 ? best : chains[0];
      }
    }
  }
}
