package org.orthant.internal.qip.block;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.block.Schedule.Level;
import org.orthant.internal.qip.block.SearchLine.Step;
import org.orthant.internal.qip.form.Engine;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.run.Run;

/**
 * Alpha-beta over whole moves, for a game with a cost, no tail and no forfeit. The adversary picks
 * from a list at an {@link AttackNode}. At an {@link AnswerNode}, the existential player passes
 * over the moves that the {@link Prices} of some scenarios show to be too dear. A node's result is
 * a bound on the cost to come.
 *
 * <p>Most nodes are settled by prices that are at hand. New ones come from LPs whose scenarios are
 * the adversary's latest killers, so the bounds grow stronger as the search goes on.
 */
public final class BlockSearch implements Engine {
  /** This many of the steps in this package take as long as one of a learning engine's. */
  private static final long PACE = 4;

  private final IntegerGame game;
  private final Schedule schedule;
  private final SearchLine line;
  private final BlockNode[] nodes;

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
    schedule = new Schedule(game);
    line = new SearchLine(schedule, pricing, memory);
    nodes = line.nodes;
    Prices noPrices = Prices.none(schedule);
    Arrays.setAll(nodes, level -> nodeFor(schedule.levels[level], noPrices));
  }

  private BlockNode nodeFor(Level columns, Prices noPrices) {
    if (game.isUniversal(columns.number())) {
      return new AttackNode(line, columns);
    }
    Optional<Cascade> cascade =
        columns.number() == nodes.length - 1 ? Cascade.of(columns) : Optional.empty();
    return cascade.isPresent()
        ? new CascadeNode(line, cascade.get())
        : new AnswerNode(line, columns, noPrices);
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
  public void pose(int from, long[] given, long threshold) {
    line.root = from;
    line.level = from;
    line.threshold = threshold;
    line.step = Step.ENTER;
    System.arraycopy(schedule.firstSlack, 0, line.slack, 0, line.slack.length);
    System.arraycopy(given, 0, line.position, 0, game.start(from));
    long allowance = threshold - game.forfeit() - 1;
    for (int earlier = 0; earlier < from; earlier++) {
      allowance -= schedule.replay(earlier, game.start(from), line.position, line.slack);
    }
    nodes[from].allowance = allowance;
    line.doomed = Arrays.stream(line.slack).anyMatch(left -> left < 0);
  }

  @Override
  public @Nullable Verdict advance(long steps, Run run) {
    for (long limit = line.work + PACE * steps; line.work < limit && !hasGivenUp(); ) {
      BlockNode node = nodes[line.level];
      line.work += 10;
      if (line.step == Step.ENTER) {
        run.countNodes(1);
        node.due = node.isRoot() ? Long.MAX_VALUE : nodes[line.level - 1].due;
        line.step = Step.CHOOSE;
        node.open();
      } else if (line.step == Step.RETURN && node.isRoot()) {
        return verdict();
      } else if (line.step == Step.RETURN) {
        nodes[--line.level].hear(line.result);
      } else if (line.work > node.due) {
        price(run);
      } else {
        node.choose(Math.min(limit, node.due) - line.work + 1);
      }
    }
    return null;
  }

  private Verdict verdict() {
    long total = line.result + line.threshold - nodes[line.root].allowance;
    long bound = line.result >= MoveSearch.LOST ? game.loss() : Math.min(game.loss(), total);
    long[] move =
        Arrays.copyOfRange(line.position, game.start(line.root), game.start(line.root + 1));
    return new Verdict(bound <= line.threshold, bound, move);
  }

  /** Goes back to the first node that has earned an LP, and starts it again with its prices. */
  private void price(Run run) {
    while (line.level > line.root && line.work > nodes[line.level - 1].due) {
      nodes[--line.level].takeBack();
    }
    ((AnswerNode) nodes[line.level]).reprice(run);
  }

  @Override
  public long floor() {
    return line.floor;
  }

  @Override
  public boolean hasGivenUp() {
    return line.outOfMemory;
  }
}
