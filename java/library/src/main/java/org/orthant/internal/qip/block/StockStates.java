package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.orthant.internal.qip.form.Budgets;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * The states of a game whose rounds are tied together only by <i>stocks</i>: sums of her columns
 * with positive weights, each with an upper limit and perhaps a lower one. A state is what is left
 * of all stocks, packed into one number. Only the states that play can reach are listed.
 */
final class StockStates {
  private final IntegerGame game;
  private final Budgets stocks;

  /** By stock, the most that may be left at the end. */
  private final long[] mostLeft;

  /** By column, what one unit of it takes from the stocks. */
  final long[] draws;

  /** The states in ascending order, so a draw always leads to an earlier one. */
  private long[] states;

  /** The draws that are known to lead to no new state. */
  private final Set<Long> closed = new HashSet<>();

  private final Map<Long, int[]> arcs = new HashMap<>();
  private long arcBytes;

  private StockStates(IntegerGame game, Budgets stocks, long[] mostLeft) {
    this.game = game;
    this.stocks = stocks;
    this.mostLeft = mostLeft;
    states = new long[] {stocks.full()};
    long[] play = IntStream.range(0, game.size()).mapToLong(j -> game.lower(j) + 1).toArray();
    draws = new long[game.size()];
    Arrays.setAll(draws, j -> stocks.useOf(new int[] {j}, play));
  }

  /** Returns the stocks of some rows, if each has weights of one sign and all fit into a number. */
  static Optional<StockStates> of(IntegerGame game, List<IntegerRow> rows) {
    Map<List<Long>, Stock> bySum = new LinkedHashMap<>();
    for (IntegerRow row : rows) {
      if (Arrays.stream(row.coefficients()).map(Long::signum).distinct().count() != 1) {
        return Optional.empty();
      }
      List<Long> sum = new ArrayList<>();
      for (int k = 0; k < row.size(); k++) {
        sum.addAll(List.of((long) row.columns()[k], Math.abs(row.coefficients()[k])));
      }
      bySum.computeIfAbsent(sum, key -> new Stock(game, row)).limitBy(row);
    }
    Budgets stocks = new Budgets(game, bySum.values().stream().map(Stock::upperRow).toList());
    long[] mostLeft = bySum.values().stream().mapToLong(s -> s.upper - s.lower).toArray();
    return stocks.fit() ? Optional.of(new StockStates(game, stocks, mostLeft)) : Optional.empty();
  }

  /** A sum with the tightest limits of the rows that name it. */
  private static final class Stock {
    final int[] columns;
    final long[] weights;
    long lower;
    long upper;

    Stock(IntegerGame game, IntegerRow row) {
      columns = row.columns();
      weights = Arrays.stream(row.coefficients()).map(Math::abs).toArray();
      for (int k = 0; k < columns.length; k++) {
        lower += game.least(columns[k], weights[k]);
        upper += game.most(columns[k], weights[k]);
      }
    }

    void limitBy(IntegerRow row) {
      if (row.coefficients()[0] > 0) {
        upper = Math.min(upper, row.limit());
      } else {
        lower = Math.max(lower, -row.limit());
      }
    }

    IntegerRow upperRow() {
      return new IntegerRow(columns, weights, upper);
    }
  }

  int count() {
    return states.length;
  }

  /** Returns roughly the bytes held, with those that one more step of growth may need. */
  long bytes() {
    return 40L * states.length + arcBytes;
  }

  /** Adds the states that one more draw leads to, and returns the steps that it took. */
  long grow(long draw) {
    assert arcs.isEmpty() : "arcs name states by their rank";
    if (closed.contains(draw)) {
      return 1;
    }
    long[] merged = new long[2 * states.length];
    int size = 0;
    int copied = 0;
    for (long state : states) {
      long next = stocks.take(state, draw);
      if (next != Budgets.OVERDRAWN) {
        while (states[copied] < next) {
          merged[size++] = states[copied++];
        }
        merged[size] = next;
        size += states[copied] == next ? 0 : 1;
      }
    }
    if (size == copied) {
      closed.add(draw);
    } else {
      closed.clear();
      System.arraycopy(states, copied, merged, size, states.length - copied);
      states = Arrays.copyOf(merged, size + states.length - copied);
    }
    return 2L * states.length;
  }

  /** Returns the ranks of the states before and after a draw, in ascending pairs. */
  int[] arcs(long draw) {
    return arcs.computeIfAbsent(draw, this::findArcs);
  }

  private int[] findArcs(long draw) {
    int[] pairs = new int[2 * states.length];
    int size = 0;
    for (int from = 0, to = 0; from < states.length; from++) {
      long next = stocks.take(states[from], draw);
      while (states[to] < next) {
        to++;
      }
      if (states[to] == next) {
        pairs[size++] = from;
        pairs[size++] = to;
      }
    }
    arcBytes += 4L * size;
    return Arrays.copyOf(pairs, size);
  }

  /** Returns the rank of the state that a draw leads to. */
  int after(int rank, long draw) {
    return Arrays.binarySearch(states, stocks.take(states[rank], draw));
  }

  /** Returns the rank of the state before a level, in a play that has overdrawn no stock. */
  int rankAt(int level, long[] play) {
    long use = stocks.useOf(IntStream.range(0, game.start(level)).toArray(), play);
    return after(states.length - 1, use);
  }

  /** Returns whether a game that ends in a state has kept every lower limit. */
  boolean isFinal(int rank) {
    for (int stock = 0; stock < mostLeft.length; stock++) {
      if (stocks.amount(states[rank], stock) > mostLeft[stock]) {
        return false;
      }
    }
    return true;
  }
}
