package org.orthant.internal.qip.block;

import static org.orthant.internal.qip.block.MoveSearch.LOST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.alphabeta.TranspositionTable;
import org.orthant.internal.qip.block.AdversaryMoves.Listing;
import org.orthant.internal.qip.block.AdversaryMoves.Move;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;

/**
 * Alpha-beta over whole moves, for a game with a cost, no tail and no forfeit. The adversary picks
 * from a list of {@link AdversaryMoves}. The existential player's moves come from a {@link
 * MoveSearch}, which passes over those that the {@link Prices} of some scenario show to be too
 * dear. A node's result is a bound on the cost to come, and is kept in a transposition table.
 *
 * <p>Most nodes are settled by prices that are at hand. A node gets a {@link ScenarioLp} of its own
 * only once its subtree has taken as long as that LP would, and then starts again. The scenario is
 * made of the adversary's latest killers, so the bounds grow stronger as the search goes on.
 */
public final class BlockSearch implements Engine {
  /** This many of the steps in this package take as long as one of a learning engine's. */
  private static final long PACE = 3;

  private final IntegerGame game;
  private final Schedule schedule;
  private final long[] slack;
  private final long[] position;
  private final Node[] nodes;
  private final Prices noPrices;
  private final long memory;
  private final Pricing pricing;
  private long tableBytes;
  private long listBytes;

  private int root;
  private int level;
  private long threshold;

  /** Whether a row of hers is broken in the position of the question. */
  private boolean doomed;

  private Step step = Step.ENTER;
  private long result;
  private long work;
  private long floor;
  private boolean givenUp;

  private enum Step {
    ENTER,
    CHOOSE,
    /** The present level's node has its result, which goes to the level before. */
    RETURN
  }

  /** When a node gets its first LP. */
  public enum Pricing {
    /** Once it has earned one. */
    USUAL,
    /** At once, so that even a tiny game puts the bounds to the test. */
    EAGER
  }

  public BlockSearch(IntegerGame game, long memory, Pricing pricing) {
    assert !game.hasTail() && !game.mayForfeit();
    this.game = game;
    this.memory = memory;
    this.pricing = pricing;
    schedule = new Schedule(game);
    slack = schedule.firstSlack.clone();
    position = new long[game.size()];
    noPrices = Prices.none(schedule);
    nodes = new Node[game.levels()];
    for (Level each : schedule.levels) {
      nodes[each.number()] = nodeFor(each);
    }
    floor = game.forfeit();
  }

  private Node nodeFor(Level columns) {
    if (game.isUniversal(columns.number())) {
      return new Attack(columns);
    }
    Optional<Cascade> cascade =
        columns.number() == nodes.length - 1 ? Cascade.of(columns) : Optional.empty();
    return cascade.isPresent() ? new LastAnswer(cascade.get()) : new Answer(columns);
  }

  /** Returns whether the last level of a game is a {@link Cascade}, which is quick to solve. */
  public static boolean endsInCascade(IntegerGame game) {
    return Cascade.of(new Schedule(game).levels[game.levels() - 1]).isPresent();
  }

  /** Returns whether a game has a cost that this search charges before the model's own level. */
  public static boolean chargesEarly(IntegerGame game) {
    int[] levels = Schedule.earliestLevels(game);
    return Arrays.stream(game.cost().columns()).anyMatch(j -> levels[j] < game.levelOf(j));
  }

  @Override
  public void pose(int from, long[] given, long newThreshold) {
    root = from;
    level = from;
    threshold = newThreshold;
    step = Step.ENTER;
    System.arraycopy(schedule.firstSlack, 0, slack, 0, slack.length);
    System.arraycopy(given, 0, position, 0, game.start(from));
    long allowance = threshold - game.forfeit() - 1;
    for (int earlier = 0; earlier < from; earlier++) {
      allowance -= schedule.replay(earlier, game.start(from), position, slack);
    }
    nodes[root].allowance = allowance;
    doomed = Arrays.stream(slack).anyMatch(left -> left < 0);
  }

  @Override
  public @Nullable Verdict advance(long steps, Run run) {
    for (long limit = work + PACE * steps; work < limit && !hasGivenUp(); ) {
      work += 10;
      if (step == Step.ENTER) {
        run.countNodes(1);
        enter();
      } else if (step == Step.RETURN && level == root) {
        return verdict();
      } else if (step == Step.RETURN) {
        nodes[--level].hear(result);
      } else if (work > nodes[level].due) {
        price(run);
      } else {
        nodes[level].choose(Math.min(limit, nodes[level].due) - work + 1);
      }
    }
    return null;
  }

  private Verdict verdict() {
    long total = result + threshold - nodes[root].allowance;
    long bound = result >= LOST ? game.loss() : Math.min(game.loss(), total);
    long[] move = Arrays.copyOfRange(position, game.start(root), game.start(root + 1));
    return new Verdict(bound <= threshold, bound, move);
  }

  private void enter() {
    Node node = nodes[level];
    TranspositionTable table = node.table;
    node.due = level == root ? Long.MAX_VALUE : nodes[level - 1].due;
    if (table != null && level > root) {
      work += 16 + 2L * table.width();
      if (table.probe(slack)
          && (table.lower() > node.allowance || table.upper() <= node.allowance)) {
        result = table.lower() > node.allowance ? table.lower() : table.upper();
        step = Step.RETURN;
        return;
      }
    }
    step = Step.CHOOSE;
    node.open();
  }

  /** Goes back to the first node that has earned an LP, and starts it again with its prices. */
  private void price(Run run) {
    while (level > root && work > nodes[level - 1].due) {
      nodes[--level].takeBack();
    }
    ((Answer) nodes[level]).reprice(run);
  }

  /** Returns the adversary's latest killers after a level, or null if they may not be legal. */
  private long @Nullable [] scenarioAfter(int from) {
    long[] left = slack.clone();
    long[] play = position.clone();
    long[] scenario = new long[play.length];
    for (int j = game.start(from); j < play.length; j++) {
      play[j] = game.lower(j);
    }
    schedule.replay(from, play.length, play, left);
    for (int later = from + 1; later < nodes.length; later += 2) {
      Attack attack = (Attack) nodes[later];
      Listing listing = attack.moves.at(left);
      if (listing.moves.isEmpty()) {
        listing.extend(play, QipTuning.SHARED_ROUND);
      }
      attack.account();
      if (listing.moves.isEmpty()) {
        return null;
      }
      Move killer = listing.moves.get(0);
      killer.make(left);
      long[] values = attack.moves.valuesOf(killer);
      schedule.write(schedule.levels[later], values, play);
      System.arraycopy(values, 0, scenario, game.start(later), values.length);
    }
    for (int i = schedule.firstUniversalRow; i < slack.length; i++) {
      if (Prices.need(schedule, scenario, i, from) > slack[i]) {
        return null;
      }
    }
    return scenario;
  }

  /** Gives up if the lists on the present line, which cannot be dropped, are what fills memory. */
  private void forgetMoves() {
    listBytes = 0;
    for (Node node : nodes) {
      if (node instanceof Attack attack) {
        attack.moves.forget();
        listBytes += attack.listing.bytes;
      }
    }
    givenUp = listBytes > memory / 8;
  }

  @Override
  public long floor() {
    return floor;
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }

  /** The node of the present line on one level. */
  private abstract class Node {
    final @Nullable TranspositionTable table;

    /** What the threshold leaves for the cost to come. */
    long allowance;

    /** The work at which this node or one before it has earned an LP. */
    long due;

    Node(Level columns) {
      int number = columns.number();
      int[] open = schedule.openRows(number, 0);
      table =
          open.length > QipTuning.WIDEST_TABLE_KEY || !game.isUniversal(number)
              ? null
              : new TranspositionTable(
                  open,
                  Arrays.stream(open).mapToLong(i -> schedule.reachFrom(i, number)).toArray());
    }

    abstract void open();

    /** Does about this many steps towards the next move, and makes it. */
    abstract void choose(long steps);

    /** Takes the result of the move that was made. */
    abstract void hear(long bound);

    abstract void takeBack();

    void descend(long cost) {
      nodes[++level].allowance = allowance - cost;
      step = Step.ENTER;
    }

    void close(long bound) {
      result = Math.min(LOST, bound);
      step = Step.RETURN;
      if (table != null && !doomed) {
        long spare = memory / 2 - tableBytes;
        tableBytes += table.store(slack, result, result <= allowance, spare);
      }
    }
  }

  /** A node at which the adversary moves. */
  private final class Attack extends Node {
    final AdversaryMoves moves;
    private final CertainCosts certainCosts;

    /** The cost that is certain to come after the next level. */
    long certain;

    private Listing listing;
    private int index;
    private long worst;

    Attack(Level columns) {
      super(columns);
      moves = new AdversaryMoves(schedule, columns);
      certainCosts = new CertainCosts(schedule, columns.number());
      listing = moves.at(slack);
    }

    @Override
    void open() {
      certain = doomed ? 0 : certainCosts.at(slack);
      work += 2L * certainCosts.size();
      if (certain > allowance && level > root) {
        result = certain;
        step = Step.RETURN;
        return;
      }
      listing = moves.at(slack);
      index = 0;
      worst = 0;
      account();
    }

    @Override
    void choose(long steps) {
      if (index < listing.moves.size()) {
        Move move = listing.moves.get(index);
        boolean wins = doomed || !move.fits(slack, 0);
        move.make(slack);
        schedule.write(schedule.levels[level], moves.valuesOf(move), position);
        work += 4L * move.rows().length + schedule.levels[level].columns().length;
        if (wins) {
          hear(LOST);
        } else {
          descend(move.cost());
        }
      } else if (listing.isComplete()) {
        assert index > 0 : "without a forfeit, the adversary always has a move";
        close(worst);
      } else {
        listing.extend(position, steps);
        account();
      }
    }

    @Override
    void hear(long bound) {
      takeBack();
      Move move = listing.moves.get(index);
      worst = Math.max(worst, bound + move.cost());
      if (worst > allowance) {
        listing.promote(index);
        close(worst);
      } else {
        index++;
        step = Step.CHOOSE;
      }
    }

    @Override
    void takeBack() {
      listing.moves.get(index).takeBack(slack);
    }

    void account() {
      work += moves.work;
      listBytes += moves.bytes;
      moves.work = 0;
      moves.bytes = 0;
      if (listBytes > memory / 4) {
        forgetMoves();
      }
    }
  }

  /** A node at which the existential player moves. */
  private final class Answer extends Node {
    private final MoveSearch search;

    /** The prices of this level's latest LPs, with those that last settled a node first. */
    private final List<Prices> pool = new ArrayList<>();

    private long lpWork = ScenarioLp.CALL;
    private long patience;

    /** A node waits for its first LP this many times as long as the LP takes. */
    private long thrift = 1;

    /** The bound of the strongest cut, and the least result of a move so far. */
    private long least;

    private long best;

    Answer(Level columns) {
      super(columns);
      search = new MoveSearch(schedule, columns, slack);
    }

    @Override
    void open() {
      patience =
          pricing == Pricing.EAGER ? 0 : Math.max(thrift * lpWork, QipTuning.FIRST_PRICING - work);
      begin(null);
    }

    /** Begins the search for a move; with an LP's fresh prices, under all the cuts at hand. */
    private void begin(@Nullable Prices fresh) {
      long certain = level == root ? 0 : ((Attack) nodes[level - 1]).certain;
      least = !doomed && search.open() ? search.domain.spent + certain : LOST;
      if (fresh != null && least < LOST) {
        least = Math.max(least, search.addCut(fresh, true));
      }
      for (int k = 0; k < pool.size() && least <= allowance; k++) {
        least = Math.max(least, search.addCut(pool.get(k), fresh != null));
        if (least > allowance) {
          pool.add(0, pool.remove(k));
        }
      }
      if (least <= allowance) {
        Prices inherited =
            level - 2 < root ? noPrices : ((Answer) nodes[level - 2]).search.strongest();
        least = Math.max(least, search.addCut(inherited, fresh != null));
        least = Math.max(least, search.hasCut() ? 0 : search.addCut(noPrices, true));
      }
      if (fresh != null
          && level + 2 < nodes.length
          && nodes[level + 2] instanceof Answer next
          && least <= allowance) {
        for (Prices later : next.pool) {
          least = Math.max(least, search.addCut(later, true));
        }
      }
      if (root == 0 && level <= 1 && least > 0) {
        floor = Math.max(floor, Math.min(game.loss(), least + threshold - allowance));
      }
      if (least > allowance) {
        close(least);
      } else {
        best = LOST;
        search.start(allowance, certain);
        long before = level == root ? Long.MAX_VALUE : nodes[level - 1].due;
        due = Math.min(before, work + patience);
      }
      account();
    }

    /** An LP has helped if it closes a good part of the gap. If few do, they become rarer. */
    void reprice(Run run) {
      ScenarioLp lp = new ScenarioLp(schedule, level, slack, scenarioAfter(level));
      Prices fresh = lp.solve(run);
      lpWork = lp.work;
      work += lpWork;
      patience = QipTuning.REPRICING_GROWTH * Math.max(lpWork, patience);
      long before = least;
      begin(fresh);
      boolean helped =
          fresh != null && least - before > (allowance - before) / QipTuning.HELPFUL_PART;
      thrift = helped ? Math.max(1, thrift / 2) : Math.min(QipTuning.MOST_THRIFT, thrift + 1);
      if (fresh != null && (helped || pool.isEmpty())) {
        pool.add(0, fresh);
        pool.subList(Math.min(pool.size(), QipTuning.PRICES_PER_LEVEL), pool.size()).clear();
      }
    }

    @Override
    void choose(long steps) {
      MoveSearch.Outcome outcome = search.next(steps);
      if (outcome == MoveSearch.Outcome.EXHAUSTED) {
        close(Math.max(least, Math.min(best, search.passedOver)));
      } else if (outcome == MoveSearch.Outcome.MOVE) {
        search.make(position);
        if (level + 1 == nodes.length) {
          hear(0);
        } else {
          descend(search.domain.spent);
        }
      }
      account();
    }

    @Override
    void hear(long bound) {
      takeBack();
      best = Math.min(best, bound + search.domain.spent);
      if (best <= allowance) {
        close(best);
      } else {
        step = Step.CHOOSE;
      }
    }

    @Override
    void takeBack() {
      search.takeBack();
    }

    private void account() {
      work += search.domain.work;
      search.domain.work = 0;
    }
  }

  /** A node of a last level that is a cascade. */
  private final class LastAnswer extends Node {
    private final SwitchSearch search;

    LastAnswer(Cascade cascade) {
      super(cascade.level);
      search = new SwitchSearch(cascade);
    }

    @Override
    void open() {
      if (doomed || allowance < 0) {
        close(doomed ? LOST : 0);
      } else {
        search.start(slack, allowance);
      }
    }

    @Override
    void choose(long steps) {
      MoveSearch.Outcome outcome = search.next(steps);
      work += search.cascade.work;
      search.cascade.work = 0;
      if (outcome == MoveSearch.Outcome.MOVE && level == root) {
        schedule.write(search.cascade.level, search.move(), position);
      }
      if (outcome != MoveSearch.Outcome.PAUSED) {
        hear(outcome == MoveSearch.Outcome.MOVE ? search.cost : allowance + 1);
      }
    }

    @Override
    void hear(long bound) {
      close(bound);
    }

    @Override
    void takeBack() {}
  }
}
