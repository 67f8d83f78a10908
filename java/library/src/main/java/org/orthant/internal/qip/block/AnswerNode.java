package org.orthant.internal.qip.block;

import static org.orthant.internal.qip.block.MoveSearch.LOST;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.block.BlockSearch.Pricing;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.internal.run.Run;

/**
 * A node at which the existential player moves. Her moves come from a {@link MoveSearch}, under the
 * cuts of the {@link Prices} at hand. The node gets an LP of its own only once its subtree has
 * taken as long as that LP would, and then starts again.
 */
final class AnswerNode extends BlockNode {
  private final MoveSearch search;
  private final Prices noPrices;

  /** The prices of this level's latest LPs, with those that last settled a node first. */
  private final List<Prices> pool = new ArrayList<>();

  /** The prices of more of its latest LPs, helpful or not, for the level before to mix. */
  private final List<Prices> archive = new ArrayList<>();

  private final int archiveSize;

  private long lpWork = ScenarioLp.CALL;
  private long patience;

  /** A node waits for its first LP this many times as long as the LP takes. */
  private long thrift = 1;

  /** The bound of the strongest cut, and the least result of a move so far. */
  private long least;

  private long best;

  AnswerNode(SearchLine line, Level columns, Prices noPrices) {
    super(line, columns);
    this.noPrices = noPrices;
    search = new MoveSearch(line.schedule, columns, line.slack);
    long bytesOfPrices = 48L * (line.slack.length + line.position.length);
    long room = line.memory / 8 / line.nodes.length / bytesOfPrices;
    archiveSize = (int) Math.min(QipTuning.MIXED_PRICES, room);
  }

  @Override
  void open() {
    long usual = Math.max(thrift * lpWork, QipTuning.FIRST_PRICING - line.work);
    patience = line.pricing == Pricing.EAGER ? 0 : usual;
    begin(null);
  }

  /** Begins the search for a move; with an LP's fresh prices, under all the cuts at hand. */
  private void begin(@Nullable Prices fresh) {
    long certain = isRoot() ? 0 : ((AttackNode) line.nodes[level - 1]).certain;
    least = !line.doomed && search.open() ? search.domain.spent + certain : LOST;
    if (least < LOST) {
      addCuts(fresh);
    }
    if (line.root == 0 && level <= 1 && least > 0) {
      long total = Math.min(line.game.loss(), least + line.threshold - allowance);
      line.floor = Math.max(line.floor, total);
    }
    if (least > allowance) {
      line.leave(least);
    } else {
      best = LOST;
      search.start(allowance, certain);
      due = Math.min(isRoot() ? Long.MAX_VALUE : line.nodes[level - 1].due, line.work + patience);
    }
    account();
  }

  /** Adds cuts until one settles the node. Without fresh prices, only the strongest stays. */
  private void addCuts(@Nullable Prices fresh) {
    if (fresh != null) {
      addCut(fresh, true);
    }
    for (int k = 0; k < pool.size() && least <= allowance; k++) {
      addCut(pool.get(k), fresh != null);
      if (least > allowance) {
        pool.add(0, pool.remove(k));
      }
    }
    if (least > allowance) {
      return;
    }
    boolean inherits = level - 2 >= line.root;
    addCut(
        inherits ? ((AnswerNode) line.nodes[level - 2]).search.strongest().on(level) : noPrices,
        fresh != null);
    if (!search.hasCut()) {
      addCut(noPrices, true);
    }
    if (fresh != null && least <= allowance) {
      laterPrices().forEach(later -> addCut(later, true));
    }
  }

  private void addCut(Prices prices, boolean stays) {
    least = Math.max(least, search.addCut(prices, stays));
  }

  private List<Prices> laterPrices() {
    return next() instanceof AnswerNode next ? next.pool : List.of();
  }

  /** An LP has helped if it closes a good part of the gap. If few do, they become rarer. */
  void reprice(Run run) {
    Prices fresh = solve(scenario(), List.of(), run);
    patience = QipTuning.REPRICING_GROWTH * Math.max(lpWork, patience);
    long before = least;
    begin(fresh);
    Prices mix = fresh != null && least <= allowance ? mixWith(fresh, run) : null;
    if (mix != null) {
      fresh = mix;
      begin(mix);
    }
    if (fresh != null) {
      keep(fresh, archive, archiveSize);
    }
    boolean helped =
        fresh != null && least - before > (allowance - before) / QipTuning.HELPFUL_PART;
    thrift = helped ? Math.max(1, thrift / 2) : Math.min(QipTuning.MOST_THRIFT, thrift + 1);
    if (fresh != null && (helped || pool.isEmpty())) {
      keep(fresh, pool, QipTuning.PRICES_PER_LEVEL);
    }
  }

  private static void keep(Prices latest, List<Prices> list, int most) {
    list.add(0, latest);
    list.subList(Math.min(list.size(), most), list.size()).clear();
  }

  /** Returns the best mix of fresh prices with those of the scenarios that were seen before. */
  private @Nullable Prices mixWith(Prices fresh, Run run) {
    if (!(next() instanceof AnswerNode next)) {
      return null;
    }
    List<Prices> futures =
        Stream.concat(Stream.of(fresh), next.archive.stream())
            .filter(prices -> prices.canBeMixed(level, line.slack))
            .toList();
    return futures.size() > 1 ? solve(movesSoFar(), futures, run) : null;
  }

  private @Nullable BlockNode next() {
    return isLast() ? null : line.nodes[level + 2];
  }

  private @Nullable Prices solve(long @Nullable [] scenario, List<Prices> futures, Run run) {
    ScenarioLp lp = new ScenarioLp(line.schedule, level, line.slack, scenario, futures);
    Prices prices = lp.solve(run);
    lpWork = futures.isEmpty() ? lp.work : lpWork;
    line.work += lp.work;
    return prices;
  }

  /** Returns the present line as the start of a scenario, so that earlier levels can use it. */
  private long[] movesSoFar() {
    long[] scenario = new long[line.position.length];
    for (int j = 0; j < line.game.start(level); j++) {
      scenario[j] = line.position[j] - line.game.lower(j);
    }
    return scenario;
  }

  /** Returns the adversary's latest killers after this level, or null if they may not be legal. */
  private long @Nullable [] scenario() {
    Schedule schedule = line.schedule;
    long[] left = line.slack.clone();
    long[] play = line.position.clone();
    long[] scenario = movesSoFar();
    for (int j = line.game.start(level); j < play.length; j++) {
      play[j] = line.game.lower(j);
    }
    schedule.replay(level, play.length, play, left);
    for (int later = level + 1; later < line.nodes.length; later += 2) {
      long[] values = ((AttackNode) line.nodes[later]).playKiller(play, left);
      if (values == null) {
        return null;
      }
      System.arraycopy(values, 0, scenario, line.game.start(later), values.length);
    }
    for (int i = schedule.firstUniversalRow; i < left.length; i++) {
      if (Prices.need(schedule, scenario, i, level) > line.slack[i]) {
        return null;
      }
    }
    return scenario;
  }

  @Override
  void choose(long steps) {
    MoveSearch.Outcome outcome = search.next(steps);
    if (outcome == MoveSearch.Outcome.EXHAUSTED) {
      line.leave(Math.max(least, Math.min(best, search.passedOver)));
    } else if (outcome == MoveSearch.Outcome.MOVE) {
      search.make(line.position);
      if (isLast()) {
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
      line.leave(best);
    } else {
      line.step = SearchLine.Step.CHOOSE;
    }
  }

  @Override
  void takeBack() {
    search.takeBack();
  }

  private void account() {
    line.work += search.domain.work;
    search.domain.work = 0;
  }
}
