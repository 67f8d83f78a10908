package org.orthant.internal.polyhedra;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Guesses how many generators a {@link VertexWalk} will give, in about the square root of that many
 * pivots. A random walk visits all bases equally often, so their number follows from how often it
 * meets one again (Katzir, Liberty and Somekh, "Estimating sizes of social networks via biased
 * sampling"). Sampling the search tree does not work, because a few branches hold most of it.
 */
public final class VertexCensus {
  /** After this many meetings the guess is good enough. */
  private static final int ENOUGH_MEETINGS = 100;

  /** With this many steps the guess is beyond any walk that could end. */
  private static final int MOST_STEPS = 100_000;

  /** Visits are taken as independent if they are this many steps apart for each dimension. */
  private static final int MIXING = 4;

  private final VertexWalk walk;
  private final ExactDictionary tableau;
  private final int[] columns;
  private final SplittableRandom random = new SplittableRandom(0);

  /** Hashes of the bases that were visited lately, and the visits to those before. */
  private final Deque<Long> recent = new ArrayDeque<>();

  private final Map<Long, Integer> earlier = new HashMap<>();
  private long basis;
  private int steps;
  private int moves;
  private int rays;
  private long pairs;
  private long meetings;

  public VertexCensus(ExactDictionary polyhedron) {
    walk = new VertexWalk(polyhedron, new int[0]);
    tableau = new ExactDictionary(polyhedron);
    columns =
        IntStream.range(ExactDictionary.FIRST, tableau.nonbasic.length)
            .filter(column -> tableau.nonbasic[column] >= 0)
            .toArray();
  }

  /** Walks on for at most about this much work. Until it has met a basis again it guesses low. */
  public double estimate(long work) {
    long end = tableau.effort.work() + work;
    while (columns.length > 0
        && meetings < ENOUGH_MEETINGS
        && steps < MOST_STEPS
        && tableau.effort.work() < end) {
      step();
    }
    double generatorsPerBasis = (1.0 + moves + (double) rays * columns.length) / (1 + steps);
    return Math.max(1, generatorsPerBasis * pairs / (meetings + 0.5));
  }

  private void step() {
    int column = columns[random.nextInt(columns.length)];
    int row = walk.leaving(tableau, column);
    if (row < 0) {
      rays++;
    } else {
      moves += tableau.slacks[row].sign(ExactDictionary.CONSTANT);
      basis ^= hash(tableau.nonbasic[column]) ^ hash(tableau.basic[row]);
      tableau.pivot(row, column);
    }
    tableau.effort.spend(100);
    steps++;
    meetings += earlier.getOrDefault(basis, 0);
    pairs += steps - 1 - recent.size();
    recent.add(basis);
    if (recent.size() > MIXING * columns.length) {
      earlier.merge(recent.remove(), 1, Integer::sum);
    }
  }

  private static long hash(int inequality) {
    return new SplittableRandom(inequality).nextLong();
  }
}
