package org.orthant.internal.qip.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * For each row and level, the sum of the row's terms up to that level. The rest of a game depends
 * on earlier moves only through these sums. Rows whose first terms are multiples of each other
 * share one sum.
 *
 * <p>The cost is one more row, {@code -threshold + cost <= 0}. As the threshold is part of its
 * sums, what is learnt under one threshold holds under all.
 */
final class PartialSums {
  final List<Sum> all = new ArrayList<>();
  final List<Demand> existential = new ArrayList<>();
  final List<Demand> universal = new ArrayList<>();
  final Demand cost;
  final Sum threshold;

  private final IntegerGame game;
  private final List<List<Sum>> byLevel = new ArrayList<>();
  private final Map<Sum, Sum> known = new HashMap<>();

  /** A multiple of an earlier sum, plus terms of one level. */
  static final class Sum {
    final @Nullable Sum parent;
    final long factor;
    final IntegerRow terms;
    final int level;
    int id;
    long least;
    long most;

    /** The sum in the present position. */
    long value;

    private Sum(@Nullable Sum parent, long factor, IntegerRow terms, int level) {
      this.parent = parent;
      this.factor = factor;
      this.terms = terms;
      this.level = level;
    }

    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Sum other
          && parentId() == other.parentId()
          && factor == other.factor
          && Arrays.equals(terms.columns(), other.terms.columns())
          && Arrays.equals(terms.coefficients(), other.terms.coefficients());
    }

    @Override
    public int hashCode() {
      int hash = 8191 * Arrays.hashCode(terms.columns()) + Arrays.hashCode(terms.coefficients());
      return 524287 * parentId() + hash;
    }

    private int parentId() {
      return parent == null ? -1 : parent.id;
    }
  }

  /**
   * A row of one player.
   *
   * @param due the first level of its owner at which all its columns are set
   * @param sums by entry, the sum of all entries on earlier levels; one more holds the whole row
   * @param factors what each of those sums is multiplied by
   */
  record Demand(IntegerRow row, int due, @Nullable Sum[] sums, long[] factors) {}

  PartialSums(IntegerGame game) {
    this.game = game;
    for (int level = 0; level < game.levels(); level++) {
      byLevel.add(new ArrayList<>());
    }
    threshold = new Sum(null, 0, new IntegerRow(new int[0], new long[0], 0), -1);
    threshold.least = game.forfeit();
    threshold.most = game.loss() - 1;
    all.add(threshold);
    for (IntegerRow row : game.rows()) {
      existential.add(split(row, dueLevel(row, false), null));
    }
    for (IntegerRow row : game.universalRows()) {
      universal.add(split(row, dueLevel(row, true), null));
    }
    cost = split(game.cost(), game.levels() - 1, threshold);
    existential.add(cost);
    known.clear();
  }

  private int dueLevel(IntegerRow row, boolean ofAdversary) {
    int last = row.size() == 0 ? 0 : game.levelOf(row.columns()[row.size() - 1]);
    return game.isUniversal(last) == ofAdversary ? last : last + 1;
  }

  private Demand split(IntegerRow row, int due, @Nullable Sum start) {
    @Nullable Sum[] sums = new Sum[row.size() + 1];
    long[] factors = new long[row.size() + 1];
    sums[0] = start;
    factors[0] = start == null ? 0 : -1;
    for (int from = 0, to; from < row.size(); from = to) {
      int level = game.levelOf(row.columns()[from]);
      to = row.entryFrom(game.start(level + 1));
      if (level < due) {
        long factor = factors[from];
        long divisor = IntegerRow.divisor(factor, row.coefficients(), from, to);
        factors[to] = (factor == 0 ? row.coefficients()[from] : factor) > 0 ? divisor : -divisor;
        long[] coefficients = Arrays.copyOfRange(row.coefficients(), from, to);
        for (int k = 0; k < coefficients.length; k++) {
          coefficients[k] /= factors[to];
        }
        IntegerRow terms =
            new IntegerRow(Arrays.copyOfRange(row.columns(), from, to), coefficients, 0);
        sums[to] = share(new Sum(sums[from], factor / factors[to], terms, level));
      }
    }
    return new Demand(row, due, sums, factors);
  }

  private Sum share(Sum sum) {
    Sum equal = known.putIfAbsent(sum, sum);
    if (equal != null) {
      return equal;
    }
    if (sum.parent != null) {
      sum.least = sum.factor * sum.parent.least;
      sum.most = sum.factor * sum.parent.most;
    }
    for (int k = 0; k < sum.terms.size(); k++) {
      sum.least += game.least(sum.terms.columns()[k], sum.terms.coefficients()[k]);
      sum.most += game.most(sum.terms.columns()[k], sum.terms.coefficients()[k]);
    }
    sum.id = all.size();
    all.add(sum);
    byLevel.get(sum.level).add(sum);
    return sum;
  }

  /** Brings the sums that end on a level up to date, and returns the steps that it took. */
  long evaluate(int level, long[] position) {
    long steps = 0;
    for (Sum sum : byLevel.get(level)) {
      long earlier = sum.parent == null ? 0 : sum.factor * sum.parent.value;
      sum.value = earlier + sum.terms.activity(0, position);
      steps += 1 + (sum.terms.size() >> 2);
    }
    return steps;
  }
}
