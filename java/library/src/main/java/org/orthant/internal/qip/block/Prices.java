package org.orthant.internal.qip.block;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * A price for each existential row, and a scenario: one value for each later universal column. The
 * adversary may play the scenario wherever it is legal, so for any prices {@code y >= 0}
 *
 * <pre>{@code cost to come >= least of  cost + sum of y[i] * (use of row i - slack of row i)}</pre>
 *
 * <p>where the least is taken over the bounds of the existential columns alone. The right side is
 * linear in the slacks and in the next move. So the duals of one LP bound every position, at the
 * expense of one pass over the priced rows. Poor prices make the bound weak, but not wrong.
 *
 * <p>One scenario lets her see the future. But the adversary may choose among several after her
 * move, so any weighted mean of their bounds holds too, and the least is then taken over one move
 * for them all. Such a {@link #mix} can be part of a mix on the level before, so that prices come
 * to stand for a whole tree of scenarios, as the cuts of nested Benders decomposition do.
 */
final class Prices {
  final double[] byRow;

  /** By column, the value that the LP gave it. */
  final double[] hints;

  /**
   * The sum of the sizes of all terms of a bound, to which its rounding errors are in proportion.
   */
  final double size;

  private final Schedule schedule;
  private final long @Nullable [] scenario;
  private final int[] pricedRows;
  private final @Nullable Outlook[] outlooks;

  /** What a mix keeps of the levels after its own. Its scenario ends before that level. */
  private final Horizon horizon;

  /**
   * @param constant what the later levels add to the bound
   * @param needs by row, the most slack that any of the scenarios needs from the level on
   * @param heir the prices that stand in for the mix on later levels
   */
  private record Horizon(int level, double constant, long[] needs, @Nullable Prices heir) {}

  /**
   * What the rows that go on after a level add to the bound there: {@code constant + slopes *
   * move}, less the price of their slack.
   *
   * @param later the part of the constant that comes from later levels
   * @param reaches the reach of each of these rows from the level on, which caps its slack
   * @param needs the slack that the scenario needs in each of the {@code universalRows}
   */
  record Outlook(
      double constant,
      double later,
      double[] slopes,
      int[] rows,
      long[] reaches,
      int[] universalRows,
      long[] needs) {

    boolean isLegal(long[] slack) {
      for (int k = 0; k < needs.length; k++) {
        if (slack[universalRows[k]] < needs[k]) {
          return false;
        }
      }
      return true;
    }
  }

  /** Without a scenario, the bound lets the existential player choose the adversary's columns. */
  Prices(Schedule schedule, double[] byRow, long @Nullable [] scenario, double[] hints) {
    this(
        schedule,
        byRow,
        scenario,
        hints,
        new Horizon(schedule.levels.length - 1, 0, new long[byRow.length], null));
  }

  private Prices(
      Schedule schedule,
      double[] byRow,
      long @Nullable [] scenario,
      double[] hints,
      Horizon horizon) {
    this.horizon = horizon;
    this.schedule = schedule;
    this.byRow = byRow;
    this.scenario = scenario;
    this.hints = hints;
    pricedRows = IntStream.range(0, byRow.length).filter(i -> byRow[i] > 0).toArray();
    outlooks = new Outlook[schedule.levels.length];
    double sum = (double) (schedule.game.loss() - schedule.game.forfeit());
    for (int row : pricedRows) {
      sum += byRow[row] * (double) schedule.reachFrom(row, 0);
    }
    size = sum + Math.abs(horizon.constant);
  }

  /** Returns the prices that bound the cost by its own least value. */
  static Prices none(Schedule schedule) {
    return new Prices(
        schedule, new double[schedule.rows.size()], null, new double[schedule.range.length]);
  }

  /**
   * Returns these prices plus a weighted sum of others, as seen from a level. The weights add up to
   * at most 1, and each of the others {@link #canBeMixed}.
   */
  Prices mix(int level, List<Prices> others, double[] weights) {
    double[] sum = byRow.clone();
    long[] needs = new long[sum.length];
    double constant = 0;
    int heaviest = 0;
    for (int k = 0; k < weights.length; k++) {
      heaviest = weights[k] > weights[heaviest] ? k : heaviest;
    }
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] > 0 || k == heaviest) {
        Prices other = others.get(k);
        Outlook outlook = other.from(level);
        double rounding = 4 * Math.ulp(other.size) * (schedule.operations + weights.length);
        constant += weights[k] * (outlook.later - rounding);
        for (int row : outlook.rows) {
          sum[row] += weights[k] * other.byRow[row];
        }
        for (int n = 0; n < outlook.needs.length; n++) {
          int row = outlook.universalRows[n];
          needs[row] = Math.max(needs[row], outlook.needs[n]);
        }
      }
    }
    Prices heir = others.get(heaviest).on(level + 2);
    return new Prices(schedule, sum, scenario, hints, new Horizon(level, constant, needs, heir));
  }

  /** Returns whether these prices have scenarios, which the adversary can play in a position. */
  boolean canBeMixed(int level, long[] slack) {
    return scenario != null && from(level).isLegal(slack);
  }

  /** Returns these prices, or on a level after a mix's own those of its heaviest part. */
  Prices on(int level) {
    return level <= horizon.level || horizon.heir == null ? this : horizon.heir.on(level);
  }

  /** Returns the outlook from an existential level, which must be one that these prices are on. */
  Outlook from(int level) {
    assert level <= horizon.level;
    Outlook outlook = outlooks[level];
    if (outlook == null) {
      outlook = look(level);
      outlooks[level] = outlook;
    }
    return outlook;
  }

  /** Returns an outlook's constant, less the price of the slack that a position has. */
  double constantAt(Outlook outlook, long[] slack) {
    double constant = outlook.constant;
    for (int k = 0; k < outlook.rows.length; k++) {
      int row = outlook.rows[k];
      constant -= byRow[row] * (double) Math.min(slack[row], outlook.reaches[k]);
    }
    return constant;
  }

  private Outlook look(int from) {
    int[] rows = Arrays.stream(pricedRows).filter(i -> schedule.closing[i] > from).toArray();
    double[] slopes = {};
    double constant = horizon.constant;
    double later = constant;
    for (int number = horizon.level; number >= from; number--) {
      later = constant;
      Level level = schedule.levels[number];
      slopes = new double[level.columns().length];
      for (int place = 0; place < slopes.length; place++) {
        slopes[place] = (double) level.cost()[place];
        constant += (double) Schedule.use(level.cost()[place], level.range()[place], 0);
      }
      for (Part part : level.parts()) {
        if (byRow[part.row()] > 0 && schedule.closing[part.row()] > from) {
          constant += addPart(level, part, byRow[part.row()], slopes);
        }
      }
      for (int place = 0; place < slopes.length && number > from; place++) {
        constant +=
            scenario != null && schedule.game.isUniversal(number)
                ? slopes[place] * (double) scenario[level.columns()[place]]
                : Math.min(0, slopes[place] * (double) level.range()[place]);
      }
    }
    long[] reaches = Arrays.stream(rows).mapToLong(i -> schedule.reachFrom(i, from)).toArray();
    int[] universalRows =
        IntStream.range(schedule.firstUniversalRow, byRow.length)
            .filter(i -> need(i, from) > 0)
            .toArray();
    long[] needs = Arrays.stream(universalRows).mapToLong(i -> need(i, from)).toArray();
    return new Outlook(constant, later, slopes, rows, reaches, universalRows, needs);
  }

  private long need(int row, int from) {
    return horizon.needs[row]
        + need(schedule, scenario, row, from)
        - need(schedule, scenario, row, horizon.level);
  }

  /** Adds the priced uses of a part to the slopes, and returns their value at the lower bounds. */
  static double addPart(Level level, Part part, double price, double[] slopes) {
    long atLower = 0;
    for (int k = 0; k < part.places().length; k++) {
      int place = part.places()[k];
      slopes[place] += price * (double) part.coefficients()[k];
      atLower += Schedule.use(part.coefficients()[k], level.range()[place], 0);
    }
    return price * (double) atLower;
  }

  /** Returns what a scenario uses of a universal row from a level on, whatever her columns do. */
  static long need(Schedule schedule, long @Nullable [] scenario, int row, int from) {
    IntegerRow terms = schedule.rows.get(row);
    long need = 0;
    for (int k = 0; k < terms.size() && scenario != null; k++) {
      int column = terms.columns()[k];
      long coefficient = terms.coefficients()[k];
      if (schedule.levelOf[column] >= from) {
        need +=
            schedule.game.isUniversal(schedule.levelOf[column])
                ? Schedule.use(coefficient, schedule.range[column], scenario[column])
                : Math.abs(coefficient) * schedule.range[column];
      }
    }
    return need;
  }
}
