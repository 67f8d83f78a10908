package org.orthant.internal.pivot.rollout;

import static org.orthant.internal.pivot.simplex.Tuning.TUNING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.rollout.GuidedRollouts.Orders;
import org.orthant.internal.pivot.simplex.Move;

/**
 * Shortens a path by local search. It keeps a few chains, each of which holds one path to the
 * optimum. A generation is one launch of {@link GuidedRollouts}, in which every rollout edits a
 * part of the path of one chain. Each chain then merges what its rollouts changed.
 *
 * <p>A style of rollout is drawn in proportion to the pivots that it has lately saved per unit of
 * work, and half of the rollouts take over {@link Tactics} that lately did. When the best path has
 * stood for longer than it took to find, the search starts over from the first path.
 */
public final class LocalSearch {
  /** A kind of edit, and how far its trials may fall behind. */
  private record Style(Edit edit, int lag) {}

  /** What was drawn for one rollout. */
  private record Choice(Style style, Tactics tactics) {}

  private static final Style FIRST_STYLE = new Style(Edit.AIM, GuidedRollouts.ANY_LAG);

  private static final List<Style> STYLES =
      Arrays.stream(Edit.values())
          .filter(edit -> edit != Edit.AIM)
          .flatMap(
              edit ->
                  IntStream.of(1, 3, 8, GuidedRollouts.ANY_LAG)
                      .mapToObj(lag -> new Style(edit, lag)))
          .toList();

  private final Guide guide;
  private final Job job;
  private final SplittableRandom random;
  private final NearGoals goals;
  private final double[] gain = new double[STYLES.size()];
  private final double[] work = new double[STYLES.size()];

  /** The tactics of the latest rollouts that saved a pivot. */
  private final List<Tactics> proven = new ArrayList<>();

  private Route[] chains = {};
  private final Route first;
  private Route overall;

  /** The shortest path since the search last began anew, and the generation that found it. */
  private Route best;

  private long improvedIn;
  private long generation;

  /** The rollouts of all generations. */
  private long launched;

  /** The guide must have room for two pivots more than {@code first}. */
  public LocalSearch(Guide guide, List<Move> first) {
    this.guide = guide;
    job = guide.job;
    random = new SplittableRandom(job.run().options().seed());
    this.first = new Route(job.start(), first);
    goals = new NearGoals(job, Move.after(job.start(), first), random.split());
    overall = this.first;
    best = this.first;
    beginAt(this.first);
  }

  /** Forgets all paths but this one. */
  public void restart(List<Move> path) {
    overall = new Route(job.start(), path);
    beginAt(overall);
  }

  private void beginAt(Route route) {
    best = route;
    generation = 0;
    improvedIn = 0;
    chains = new Route[] {route};
  }

  public List<Move> best() {
    return overall.moves;
  }

  /** Runs generations for about this many columns, or until a path meets the bound. */
  public void improve(long columns, int lowerBound, int threads) {
    for (long done = 0; done < columns && overall.length() > lowerBound && !job.run().stopped(); ) {
      done += runGeneration(threads);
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
      batches.add(prepare(chains[c], choices[c]));
    }
    if (!Rollouts.launch(batches, job, threads)) {
      return 0;
    }
    long columns = 0;
    for (int c = 0; c < chains.length; c++) {
      GuidedRollouts batch = batches.get(c);
      for (int item = 0; item < count; item++) {
        columns += batch.work(item);
        note(choices[c][item], chains[c].length() - batch.length(item), batch.work(item));
      }
      adopt(c, batch);
    }
    generation++;
    launched += (long) count * chains.length;
    select();
    if (generation > 2 * improvedIn + best.length() / TUNING.restartRatio()) {
      beginAt(first);
    }
    return columns;
  }

  /**
   * Spreads a chain's rollouts evenly over its path, and writes what it draws for each. The first
   * generation improvises whole paths, each chain towards a near goal of its own.
   */
  private GuidedRollouts prepare(Route chain, Choice[] choices) {
    int length = chain.length();
    int limit = Math.max(length, Math.min(guide.longest, best.length() + TUNING.maxUphill()));
    int columns = TUNING.columnsPerPivot() * length;
    GuidedRollouts batch = new GuidedRollouts(guide, chain.moves, choices.length, limit, columns);
    if (generation == 0) {
      batch.aimAt(
          goals.next(TUNING.goalSteps() * Math.min(length, overall.length()) / chains.length + 1));
    }
    double offset = random.nextDouble();
    for (int item = 0; item < choices.length; item++) {
      int fork = Math.min(length - 1, (int) ((item + offset) / choices.length * length));
      Orders orders;
      if (generation == 0) {
        choices[item] = new Choice(FIRST_STYLE, Tactics.thorough(random));
        orders = new Orders(FIRST_STYLE.edit, 0, 1, limit, FIRST_STYLE.lag);
      } else {
        Style style = drawStyle();
        choices[item] = new Choice(style, drawTactics());
        orders = new Orders(style.edit, fork, columns, limit, style.lag);
      }
      batch.set(item, orders, choices[item].tactics, random.nextLong());
    }
    return batch;
  }

  /** Moves a chain to the shortest of its results, merged with the others. */
  private void adopt(int c, GuidedRollouts batch) {
    chains[c] = batch.merged(chains[c]).orElse(chains[c]);
    if (chains[c].length() < best.length()) {
      best = chains[c];
      improvedIn = generation;
      overall = best.length() < overall.length() ? best : overall;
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

  private Tactics drawTactics() {
    return proven.isEmpty() || random.nextBoolean()
        ? Tactics.draw(random)
        : proven.get(random.nextInt(proven.size()));
  }

  private void note(Choice choice, int pivotsSaved, long columns) {

    if (generation == 0) {
      return;
    }
    for (int s = 0; s < gain.length; s++) {
      gain[s] *= TUNING.editDecay();
      work[s] *= TUNING.editDecay();
    }
    int style = STYLES.indexOf(choice.style);
    gain[style] += Math.max(0, pivotsSaved);
    work[style] += (double) columns;
    if (pivotsSaved > 0) {
      proven.add(choice.tactics);
      proven.subList(0, Math.max(0, proven.size() - TUNING.provenTactics())).clear();
    }
  }

  private Style drawStyle() {
    double[] yields = new double[gain.length];
    Arrays.setAll(yields, s -> gain[s] / (1 + work[s]));
    double left = random.nextDouble() * Arrays.stream(yields).sum();
    if (left == 0 || random.nextDouble() < TUNING.blindShare()) {
      return STYLES.get(random.nextInt(yields.length));
    }
    int s = 0;
    for (; s < yields.length - 1 && left >= yields[s]; s++) {
      left -= yields[s];
    }
    return STYLES.get(s);
  }
}
