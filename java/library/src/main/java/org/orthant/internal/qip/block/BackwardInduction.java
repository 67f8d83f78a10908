package org.orthant.internal.qip.block;

import static org.orthant.internal.qip.block.MoveSearch.LOST;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.block.AdversaryMoves.Listing;
import org.orthant.internal.qip.block.AdversaryMoves.Move;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.Schedule.Part;
import org.orthant.internal.qip.form.Budgets;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;

/**
 * Bellman's dynamic program, for a game whose rounds are tied together only by {@link StockStates
 * stocks}, and in which each of the adversary's moves makes an {@link Offer}. It works out the cost
 * to come in every state, from the last round to the first.
 *
 * <p>A search meets each state through very many moves. Here a move is made one unit of one column
 * at a time, as in the dynamic program for a knapsack, so the work for each offer is the number of
 * states times the number of columns. The engine gives up as soon as a game proves not to fit.
 */
public final class BackwardInduction implements Engine {
  /** This many updates of a state take as long as one step of a learning engine's. */
  private static final long PACE = 4;

  private final IntegerGame game;
  private final Schedule schedule;
  private final StockStates stocks;
  private final long memory;

  /** By existential level, the adversary's moves before it; one empty move if there is no level. */
  private final List<List<Round>> rounds = new ArrayList<>();

  /** By existential level and state, the cost to come after that level. */
  private final long[][] costsAfter;

  /** What remains to be done before any question can be answered. */
  private final Deque<Runnable> tasks = new ArrayDeque<>();

  /** The rounds that a question has come to, with the choices that their costs rest on. */
  private final Map<Round, Solution> solutions = new HashMap<>();

  private long roundBytes;
  private long solutionBytes;
  private long credit;
  private boolean unfit;
  private int level;
  private long[] position = {};
  private long threshold;

  /** A move of the adversary's, its own cost, and the existential level that answers it. */
  private record Round(long[] attack, long cost, Level answer, Offer offer) {}

  /** By state, the cost to come; and by unit of a column, the states in which to take it. */
  private record Solution(long[] costs, List<BitSet> taken) {}

  private BackwardInduction(Schedule schedule, StockStates stocks, long memory) {
    this.schedule = schedule;
    this.stocks = stocks;
    this.memory = memory;
    game = schedule.game;
    costsAfter = new long[game.levels()][];
    for (Level each : schedule.levels) {
      rounds.add(new ArrayList<>());
      if (!game.isUniversal(each.number())) {
        tasks.add(() -> listRounds(each));
      }
    }
    for (int j = 0; j < game.size(); j++) {
      long draw = stocks.draws[j];
      for (long unit = isDrawn(j) ? schedule.range[j] : 0; unit > 0; unit--) {
        tasks.add(() -> credit -= stocks.grow(draw));
      }
    }
    tasks.add(this::planTables);
  }

  /**
   * Returns a maker of the engine from its bytes of memory, if the rows of a game may fit. The game
   * must have no tail and no forfeit.
   */
  public static Optional<LongFunction<Engine>> of(IntegerGame game) {
    Schedule schedule = new Schedule(game);
    List<IntegerRow> stockRows = new ArrayList<>();
    for (int i = 0; i < schedule.rows.size(); i++) {
      IntegerRow row = schedule.rows.get(i);
      int opening = schedule.opening[i];
      int span = schedule.closing[i] - opening;
      boolean fits;
      if (i >= schedule.firstUniversalRow) {
        fits = span == 0 && game.isUniversal(opening);
      } else if (namesAdversary(game, row)) {
        fits = span == 1 && game.isUniversal(opening);
      } else {
        fits = Arrays.stream(row.columns()).allMatch(j -> canBeStocked(schedule, j));
        stockRows.add(row);
      }
      if (!fits) {
        return Optional.empty();
      }
    }
    return StockStates.of(game, stockRows)
        .map(stocks -> memory -> new BackwardInduction(schedule, stocks, memory));
  }

  private static boolean namesAdversary(IntegerGame game, IntegerRow row) {
    return Arrays.stream(row.columns()).anyMatch(j -> game.isUniversal(game.levelOf(j)));
  }

  private static boolean canBeStocked(Schedule schedule, int column) {
    return schedule.levelOf[column] == schedule.game.levelOf(column)
        && schedule.range[column] <= QipTuning.MOST_UNITS;
  }

  private boolean isDrawn(int column) {
    return stocks.draws[column] != 0 && stocks.draws[column] != Budgets.OVERDRAWN;
  }

  private void listRounds(Level answer) {
    int number = answer.number();
    if (number == 0) {
      addRound(new long[0], 0, answer, schedule.firstSlack);
      return;
    }
    AdversaryMoves moves = new AdversaryMoves(schedule, schedule.levels[number - 1]);
    Listing listing = moves.at(schedule.firstSlack);
    while (!listing.isComplete() && !unfit) {
      listing.extend(new long[0], QipTuning.SHARED_ROUND);
      unfit = moves.work > QipTuning.LISTING_WORK || moves.bytes > memory / 16;
    }
    credit -= moves.work;
    for (int k = 0; k < listing.moves.size() && !unfit; k++) {
      Move move = listing.moves.get(k);
      long[] slack = schedule.firstSlack.clone();
      move.make(slack);
      addRound(moves.valuesOf(move), move.cost(), answer, slack);
    }
  }

  private void addRound(long[] attack, long cost, Level answer, long[] slack) {
    List<Part> parts =
        Arrays.stream(answer.parts())
            .filter(part -> game.isUniversal(schedule.opening[part.row()]))
            .toList();
    credit -= slack.length + 4L * answer.columns().length;
    roundBytes += 200 + 8L * attack.length + 16L * answer.columns().length;
    Optional<Offer> offer = Offer.of(schedule, answer, parts, slack);
    int[] columns = answer.columns();
    if (offer.isEmpty()
        || IntStream.range(0, columns.length)
            .anyMatch(place -> stocks.draws[columns[place]] != 0 && offer.get().isBill(place))) {
      unfit = true;
    } else {
      rounds.get(answer.number()).add(new Round(attack, cost, answer, offer.get()));
    }
  }

  /** Once the states are known, lines up the work on the arcs and on every round. */
  private void planTables() {
    IntStream.range(0, game.size())
        .filter(this::isDrawn)
        .mapToLong(j -> stocks.draws[j])
        .distinct()
        .forEach(draw -> tasks.add(() -> credit -= stocks.count() + stocks.arcs(draw).length));
    int last = game.levels() - 1;
    costsAfter[last] = new long[stocks.count()];
    Arrays.setAll(costsAfter[last], rank -> stocks.isFinal(rank) ? 0 : LOST);
    for (int number = last; number >= 2; number -= 2) {
      long[] worst = new long[stocks.count()];
      costsAfter[number - 2] = worst;
      for (Round round : rounds.get(number)) {
        tasks.add(() -> raise(worst, solve(round, false).costs, round.cost));
      }
    }
  }

  private static void raise(long[] worst, long[] costs, long more) {
    Arrays.setAll(worst, rank -> Math.max(worst[rank], Math.min(LOST, costs[rank] + more)));
  }

  /** Returns how many units of a column can be taken one by one. */
  private long units(Round round, int place) {
    return isDrawn(round.answer.columns()[place]) ? round.offer.supply[place] : 0;
  }

  /** Returns the value of a column that no stock bears on, and else 0. */
  private long freeValue(Round round, int place) {
    boolean free = stocks.draws[round.answer.columns()[place]] == 0;
    return free && round.offer.prices[place] < 0 ? round.offer.supply[place] : 0;
  }

  /** Works out the cost to come after a round's attack, from the last column to the first. */
  private Solution solve(Round round, boolean keepsChoices) {
    long[] costs = costsAfter[round.answer.number()].clone();
    List<BitSet> taken = new ArrayList<>();
    long base = round.offer.base;
    for (int place = round.answer.columns().length - 1; place >= 0; place--) {
      long price = round.offer.prices[place];
      base += price * freeValue(round, place);
      for (long unit = units(round, place); unit > 0; unit--) {
        int[] arcs = stocks.arcs(stocks.draws[round.answer.columns()[place]]);
        if (keepsChoices) {
          taken.add(choices(costs, arcs, price));
        }
        // An arc leads to an earlier state, which is still to be updated, so no unit counts twice.
        for (int k = arcs.length - 2; k >= 0; k -= 2) {
          costs[arcs[k]] = Math.min(costs[arcs[k]], costs[arcs[k + 1]] + price);
        }
        credit -= arcs.length / 2 + 1;
      }
    }
    for (int rank = 0; rank < costs.length; rank++) {
      costs[rank] = costs[rank] + base > LOST / 2 ? LOST : costs[rank] + base;
    }
    credit -= 2L * costs.length;
    return new Solution(costs, taken);
  }

  private static BitSet choices(long[] costs, int[] arcs, long price) {
    BitSet takes = new BitSet(costs.length);
    for (int k = 0; k < arcs.length; k += 2) {
      if (costs[arcs[k + 1]] + price < costs[arcs[k]]) {
        takes.set(arcs[k]);
      }
    }
    return takes;
  }

  private Solution solutionOf(Round round) {
    Solution solution = solutions.get(round);
    if (solution == null) {
      if (solutionBytes > memory / 4) {
        solutions.clear();
        solutionBytes = 0;
      }
      solution = solve(round, true);
      solutions.put(round, solution);
      solutionBytes += stocks.count() * (8L + solution.taken.size() / 8);
    }
    return solution;
  }

  @Override
  public void pose(int from, long[] given, long newThreshold) {
    level = from;
    position = Arrays.copyOf(given, game.size());
    threshold = newThreshold;
  }

  @Override
  public @Nullable Verdict advance(long work, Run run) {
    credit = Math.min(0, credit) + PACE * work;
    while (!tasks.isEmpty() && credit > 0 && !hasGivenUp()) {
      tasks.remove().run();
    }
    return tasks.isEmpty() && !hasGivenUp() ? verdict() : null;
  }

  private Verdict verdict() {
    long[] slack = schedule.firstSlack.clone();
    long spent = game.forfeit() + 1;
    for (int earlier = 0; earlier < level; earlier++) {
      spent += schedule.replay(earlier, game.start(level), position, slack);
    }
    boolean doomed = Arrays.stream(slack).anyMatch(left -> left < 0);
    int rank = doomed ? 0 : stocks.rankAt(level, position);
    long toCome = game.isUniversal(level) ? attack(rank) : answer(rank);
    long bound = doomed ? game.loss() : Math.min(game.loss(), spent + toCome);
    long[] move = Arrays.copyOfRange(position, game.start(level), game.start(level + 1));
    return new Verdict(bound <= threshold, bound, move);
  }

  /** Makes the adversary's best move in a state, and returns the cost to come. */
  private long attack(int rank) {
    long worst = -1;
    for (Round round : rounds.get(level + 1)) {
      long cost = round.cost + solutionOf(round).costs[rank];
      if (cost > worst) {
        worst = cost;
        schedule.write(schedule.levels[level], round.attack, position);
      }
    }
    return worst;
  }

  /** Makes her best move in a state, and returns the cost to come. */
  private long answer(int start) {
    long[] attack = level == 0 ? new long[0] : schedule.read(schedule.levels[level - 1], position);
    Round round =
        rounds.get(level).stream()
            .filter(each -> Arrays.equals(each.attack, attack))
            .findFirst()
            .orElseThrow();
    Solution solution = solutionOf(round);
    long[] values = new long[round.answer.columns().length];
    int rank = start;
    int step = solution.taken.size();
    for (int place = 0; place < values.length; place++) {
      values[place] = freeValue(round, place);
      for (long unit = units(round, place); unit > 0; unit--) {
        if (solution.taken.get(--step).get(rank)) {
          rank = stocks.after(rank, stocks.draws[round.answer.columns()[place]]);
          values[place]++;
        }
      }
    }
    round.offer.setBills(values);
    schedule.write(round.answer, values, position);
    return solution.costs[start];
  }

  @Override
  public boolean hasGivenUp() {
    long tableBytes = 4L * (game.levels() + 4) * stocks.count();
    return unfit || stocks.bytes() + tableBytes + roundBytes > memory - memory / 4;
  }
}
