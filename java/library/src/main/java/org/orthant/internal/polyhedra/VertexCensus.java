package org.orthant.internal.polyhedra;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Estimates how many generators a {@link VertexWalk} will give, in about the square root of that
 * many pivots.
 *
 * <p>A random walk visits all N bases equally often, so two visits that are far apart meet the same
 * basis with probability 1 / N. N is therefore about the number of pairs of visits over the number
 * of such meetings (Katzir, Liberty and Somekh, "Estimating sizes of social networks via biased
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
  private final ExactDictionary dictionary;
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
    dictionary = new ExactDictionary(polyhedron);
    columns =
        IntStream.range(ExactDictionary.FIRST, dictionary.nonbasic.length)
            .filter(column -> dictionary.nonbasic[column] >= 0)
            .toArray();
  }

  /** Walks on for at most about this much work. Until it has met a basis again it guesses low. */
  public double estimate(long work) {
    long end = dictionary.meter.work() + work;
    while (columns.length > 0
        && meetings < ENOUGH_MEETINGS
        && steps < MOST_STEPS
        && dictionary.meter.work() < end) {
      step();
    }
    double generatorsPerBasis = (1.0 + moves + (double) rays * columns.length) / (1 + steps);
    return Math.max(1, generatorsPerBasis * pairs / (meetings + 0.5));
  }

  private void step() {
    int column = columns[random.nextInt(columns.length)];
    int row = walk.leaving(dictionary, column);
    if (row < 0) {
      rays++;
    } else {
      moves += dictionary.slacks[row].sign(ExactDictionary.CONSTANT);
      basis ^= hash(dictionary.nonbasic[column]) ^ hash(dictionary.basic[row]);
      dictionary.pivot(row, column);
    }
    dictionary.meter.spend(100);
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
