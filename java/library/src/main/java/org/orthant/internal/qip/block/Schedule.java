package org.orthant.internal.qip.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * Says on which level each column is set, and cuts the rows into their parts on each level.
 *
 * <p>Models often keep the cost of each round in a variable of the last block, as in {@code z >=
 * price * bought - M * (1 - scenario)}. Once the other columns of its rows are set, such a variable
 * has one best value, and nothing that is played later can change it. So it is set, and its cost
 * charged, on the first existential level by which its rows close. Those rows then leave the state,
 * and plays that differ only in what they have paid meet in the transposition table.
 *
 * <p>In this package a column's value is counted from its lower bound. A term's <i>use</i> is its
 * excess over its least value, a row's <i>reach</i> is the most that some of its terms can use, and
 * its <i>slack</i> is what is left to use. Costs are counted as uses too, so none is negative.
 */
final class Schedule {
  final IntegerGame game;

  /** The existential rows, and from {@link #firstUniversalRow} on the adversary's. */
  final List<IntegerRow> rows = new ArrayList<>();

  final int firstUniversalRow;
  final long[] range;
  final long[] cost;
  final int[] levelOf;

  /** By row, the first and the last level that it has a column on. */
  final int[] opening;

  final int[] closing;

  final long[] firstSlack;

  /** The columns that take their best value once the others of their level are set. */
  final BitSet charged = new BitSet();

  final Level[] levels;

  /** A bound on the roundings that any term of a sum over all rows and columns goes through. */
  final int operations;

  /** The columns of a level, with their ranges and costs, and the rows' parts on it. */
  record Level(int number, int[] columns, long[] range, long[] cost, Part[] parts) {
    /** Returns the cost of a move, which is given by place. */
    long costOf(long[] values) {
      long sum = 0;
      for (int place = 0; place < values.length; place++) {
        sum += use(cost[place], range[place], values[place]);
      }
      return sum;
    }

    /** Returns what a move uses of one part. */
    long useOf(Part part, long[] values) {
      long sum = 0;
      for (int k = 0; k < part.places.length; k++) {
        sum += use(part.coefficients[k], range[part.places[k]], values[part.places[k]]);
      }
      return sum;
    }
  }

  /**
   * The terms of a row on one level.
   *
   * @param places the positions of the terms' columns in the level
   * @param widest the greatest reach of one term
   */
  record Part(
      int row, int[] places, long[] coefficients, long widest, long reach, long laterReach) {}

  Schedule(IntegerGame game) {
    this.game = game;
    rows.addAll(game.rows());
    firstUniversalRow = rows.size();
    rows.addAll(game.universalRows());
    range = new long[game.size()];
    Arrays.setAll(range, j -> game.upper(j) - game.lower(j));
    cost = game.costsByColumn();
    levelOf = earliestLevels(game);
    opening = new int[rows.size()];
    closing = new int[rows.size()];
    firstSlack = new long[rows.size()];
    for (int j = 0; j < game.size(); j++) {
      charged.set(j, levelOf[j] < game.levelOf(j));
    }
    for (int i = 0; i < rows.size(); i++) {
      measure(i);
    }
    chargeInPlace();
    levels = split();
    operations = 2 * (rows.size() + game.size()) + 8;
  }

  /** Returns the use of a term whose column has a range and a value. */
  static long use(long coefficient, long range, long value) {
    return coefficient * (coefficient > 0 ? value : value - range);
  }

  /**
   * Takes a level's move in a position from the slack, and returns its cost. A column from {@code
   * end} on has moved here from a later level, and first gets its best value.
   */
  long replay(int number, int end, long[] position, long[] slack) {
    Level level = levels[number];
    long[] lowest = new long[level.columns.length];
    long[] highest = level.range.clone();
    for (Part part : level.parts) {
      for (int k = 0; k < part.places.length; k++) {
        int place = part.places[k];
        int column = level.columns[place];
        long coefficient = part.coefficients[k];
        long steps = Math.max(0, slack[part.row]) / Math.abs(coefficient);
        if (column < end) {
          slack[part.row] -= use(coefficient, range[column], position[column] - game.lower(column));
        } else if (coefficient > 0) {
          highest[place] = Math.min(highest[place], steps);
        } else {
          lowest[place] = Math.max(lowest[place], range[column] - steps);
        }
      }
    }
    long spent = 0;
    for (int place = 0; place < lowest.length; place++) {
      int column = level.columns[place];
      if (column >= end) {
        position[column] = game.lower(column) + (cost[column] < 0 ? highest : lowest)[place];
      }
      spent += use(cost[column], range[column], position[column] - game.lower(column));
    }
    for (Part part : level.parts) {
      int last = part.places.length - 1;
      int column = level.columns[part.places[last]];
      if (column >= end) {
        long value = position[column] - game.lower(column);
        slack[part.row] -= use(part.coefficients[last], range[column], value);
      }
    }
    return spent;
  }

  /** Writes the values of a level, by place, into a position of the game. */
  void write(Level level, long[] values, long[] position) {
    for (int place = 0; place < values.length; place++) {
      position[level.columns[place]] = game.lower(level.columns[place]) + values[place];
    }
  }

  /** Returns the values of a level, by place, in a position of the game. */
  long[] read(Level level, long[] position) {
    long[] values = new long[level.columns.length];
    for (int place = 0; place < values.length; place++) {
      values[place] = position[level.columns[place]] - game.lower(level.columns[place]);
    }
    return values;
  }

  /** Returns the reach of a row's terms from a level on. */
  long reachFrom(int row, int level) {
    IntegerRow terms = rows.get(row);
    long reach = 0;
    for (int k = 0; k < terms.size(); k++) {
      int column = terms.columns()[k];
      reach += levelOf[column] >= level ? Math.abs(terms.coefficients()[k]) * range[column] : 0;
    }
    return reach;
  }

  /**
   * Returns the rows from {@code first} on that have columns both before a level and from it on.
   */
  int[] openRows(int level, int first) {
    int[] open = new int[rows.size() - first];
    int count = 0;
    for (int i = first; i < rows.size(); i++) {
      if (opening[i] < level && closing[i] >= level) {
        open[count++] = i;
      }
    }
    return Arrays.copyOf(open, count);
  }

  /**
   * Returns, by column, the first level of its owner's by which all other columns of its rows are
   * set, or its own level if that is no later. The adversary's columns stay where they are, and so
   * do those that its rows name.
   */
  static int[] earliestLevels(IntegerGame game) {
    int[] levels = new int[game.size()];
    for (IntegerRow row : game.rows()) {
      int[] columns = row.columns();
      for (int k = 0, last = columns.length - 1; k <= last && last > 0; k++) {
        int partner = columns[k < last ? last : last - 1];
        levels[columns[k]] = Math.max(levels[columns[k]], game.levelOf(partner));
      }
    }
    for (IntegerRow row : game.universalRows()) {
      Arrays.stream(row.columns()).forEach(j -> levels[j] = game.levelOf(j));
    }
    for (int j = 0; j < levels.length; j++) {
      int own = game.levelOf(j);
      int earliest = levels[j] + (game.isUniversal(levels[j]) ? 1 : 0);
      levels[j] = game.isUniversal(own) ? own : Math.min(own, earliest);
    }
    return levels;
  }

  private void measure(int i) {
    IntegerRow row = rows.get(i);
    opening[i] = game.levels();
    firstSlack[i] = row.limit();
    for (int k = 0; k < row.size(); k++) {
      int column = row.columns()[k];
      opening[i] = Math.min(opening[i], levelOf[column]);
      closing[i] = Math.max(closing[i], levelOf[column]);
      firstSlack[i] -= game.least(column, row.coefficients()[k]);
    }
  }

  /** Charges the columns with a cost that stand last in each of their rows, and have not moved. */
  private void chargeInPlace() {
    BitSet barred = new BitSet();
    for (int i = 0; i < rows.size(); i++) {
      int[] columns = rows.get(i).columns();
      for (int k = 0; k < columns.length - (i < firstUniversalRow ? 1 : 0); k++) {
        barred.set(columns[k]);
      }
    }
    for (int j = 0; j < game.size(); j++) {
      if (cost[j] != 0 && !barred.get(j) && !game.isUniversal(levelOf[j])) {
        charged.set(j);
      }
    }
  }

  private Level[] split() {
    int[] sizes = new int[game.levels()];
    int[] place = new int[game.size()];
    for (int j = 0; j < place.length; j++) {
      place[j] = sizes[levelOf[j]]++;
    }
    List<List<Part>> parts = new ArrayList<>();
    int[][] columns = new int[sizes.length][];
    for (int level = 0; level < sizes.length; level++) {
      parts.add(new ArrayList<>());
      columns[level] = new int[sizes[level]];
    }
    for (int j = 0; j < place.length; j++) {
      columns[levelOf[j]][place[j]] = j;
    }
    for (int i = 0; i < rows.size(); i++) {
      splitRow(i, place, parts);
    }
    Level[] split = new Level[sizes.length];
    for (int level = 0; level < split.length; level++) {
      split[level] =
          new Level(
              level,
              columns[level],
              Arrays.stream(columns[level]).mapToLong(j -> range[j]).toArray(),
              Arrays.stream(columns[level]).mapToLong(j -> cost[j]).toArray(),
              parts.get(level).toArray(new Part[0]));
    }
    return split;
  }

  /** A column that has moved is the last of its rows and passed no other, so levels ascend. */
  private void splitRow(int i, int[] place, List<List<Part>> parts) {
    IntegerRow row = rows.get(i);
    long laterReach = 0;
    for (int end = row.size(), start = end; end > 0; end = start) {
      int level = levelOf[row.columns()[end - 1]];
      while (start > 0 && levelOf[row.columns()[start - 1]] == level) {
        start--;
      }
      assert start == 0 || levelOf[row.columns()[start - 1]] < level;
      int[] places = new int[end - start];
      long widest = 0;
      long reach = 0;
      for (int k = start; k < end; k++) {
        places[k - start] = place[row.columns()[k]];
        long term = Math.abs(row.coefficients()[k]) * range[row.columns()[k]];
        widest = Math.max(widest, term);
        reach += term;
      }
      long[] coefficients = Arrays.copyOfRange(row.coefficients(), start, end);
      parts.get(level).add(new Part(i, places, coefficients, widest, reach, laterReach));
      laterReach += reach;
    }
  }
}
