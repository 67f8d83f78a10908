package org.orthant.internal.qlp.adaptive;

import static org.orthant.internal.qlp.form.QlpTuning.TUNING;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.adaptive.BoxVerdict.Lost;
import org.orthant.internal.qlp.adaptive.BoxVerdict.Open;
import org.orthant.internal.qlp.adaptive.BoxVerdict.Won;
import org.orthant.internal.qlp.form.Pattern;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.DeepStack;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.ParallelSubtrees;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Attempt;
import org.orthant.internal.qlp.state.Attempt.Piece;

/**
 * The test of one first move against all replies. The replies in the first universal block are
 * divided into boxes, in each of which some variables are fixed and the rest are open. This class
 * holds the boxes that the move has not yet been shown to win.
 *
 * <p>A round gives each of several boxes the same amount of work, on any thread. The parts of a box
 * that are still undecided then go back to the front of the list.
 */
final class Frontier {

  private final SharedState shared;
  private final StagedProgram game;
  private final Runnable pulse;
  private final double[] start;
  private final MoveCache cache;

  /** Always closed: each box gets a copy of it. */
  private NullWindowSearch search;

  private double[] move = {};
  private final List<Pattern> open = new ArrayList<>();
  private final List<Piece> won = new ArrayList<>();

  private record Share(
      List<Pattern> open, List<Piece> won, @Nullable Cut cut, NullWindowSearch search) {}

  Frontier(SharedState shared, Slopes slopes, Runnable pulse) {
    this.pulse = pulse;
    this.shared = shared;
    game = shared.game();
    start = new double[game.size()];
    cache = new MoveCache(game);
    search = new NullWindowSearch(shared, slopes);
  }

  /** Drops the attempt under way for another. */
  void take(Attempt attempt) {
    if (attempt.value() == start[StagedProgram.VALUE] && Arrays.equals(attempt.move(), move)) {
      search.widenTolerance();
    }
    move = attempt.move();
    start[StagedProgram.VALUE] = attempt.value();
    System.arraycopy(move, 0, start, game.moveStart(0), move.length);
    open.clear();
    open.addAll(attempt.open());
    won.clear();
    won.addAll(attempt.won());
  }

  Attempt attempt() {
    return new Attempt(start[StagedProgram.VALUE], move, List.copyOf(open), List.copyOf(won));
  }

  boolean isWon() {
    return open.isEmpty();
  }

  /** Returns a cut if one of the likeliest replies refutes the first move. */
  Optional<Cut> tryLikelyReplies(StageLp root) {
    List<Pattern> replies = ScenarioOrdering.against(start, root, shared);
    return replies.isEmpty() ? Optional.empty() : cut(search(replies));
  }

  /** Works for one round, and returns a cut if it refutes the first move. */
  Optional<Cut> advance() {
    List<Pattern> boxes = open.subList(0, Math.min(open.size(), TUNING.boxesPerRound()));
    List<Share> shares = search(boxes);
    boxes.clear();
    for (Share share : shares) {
      boxes.addAll(share.open());
      won.addAll(share.won());
    }
    long bytes = 0;
    for (Piece piece : won) {
      bytes += piece.plan().bytes();
    }
    if (bytes > shared.run().options().memoryLimit()) {
      throw SearchStalled.memory();
    }
    return cut(shares);
  }

  /** Works on boxes side by side, and keeps the LPs of the last box whose result is used. */
  private List<Share> search(List<Pattern> boxes) {
    List<Share> shares =
        ParallelSubtrees.search(
            shared.run().options().threads(),
            boxes.size(),
            pulse,
            (k, poll) -> {
              try (NullWindowSearch own = search.copy(cache.draft(), poll)) {
                return DeepStack.call(
                    game.stages() + game.branchingAfter(0), () -> work(own, boxes.get(k)));
              }
            },
            share -> share.cut() != null);
    for (Share share : shares) {
      cache.merge(share.search().cache(), shared.run().options().memoryLimit() / 4);
    }
    search = shares.get(shares.size() - 1).search();
    return shares;
  }

  private static Optional<Cut> cut(List<Share> shares) {
    return Optional.ofNullable(shares.get(shares.size() - 1).cut());
  }

  /** Returns the whole plan, once every box is won. */
  Plan plan() {
    assert isWon();
    return new Plan.Move(0, move, won.isEmpty() ? Plan.RECOURSE : join(won, new BitSet()));
  }

  private Share work(NullWindowSearch own, Pattern first) {
    Deque<Pattern> stack = new ArrayDeque<>(List.of(first));
    List<Piece> pieces = new ArrayList<>();
    while (!stack.isEmpty() && own.work() < TUNING.workPerBox()) {
      Pattern box = stack.pop();
      double[] point = start.clone();
      for (int v = box.high().nextSetBit(0); v >= 0; v = box.high().nextSetBit(v + 1)) {
        point[v] = 1;
      }
      BitSet unfixed = game.universals(0, game.size());
      unfixed.andNot(box.variables());
      BoxVerdict verdict = own.examine(1, point, unfixed);
      if (verdict instanceof Lost lost) {
        return new Share(List.of(), List.of(), lost.cut(), own);
      } else if (verdict instanceof Open split) {
        stack.push(box.with(split.variable(), !split.highFirst()));
        stack.push(box.with(split.variable(), split.highFirst()));
      } else if (game.lastStage() > 1) {
        pieces.add(new Piece(box, ((Won) verdict).plan()));
      }
    }
    return new Share(List.copyOf(stack), pieces, null, own);
  }

  /** The boxes came from splits, so unless there is only one, they all fix a further variable. */
  private static Plan join(List<Piece> pieces, BitSet asked) {
    if (pieces.size() == 1) {
      return pieces.get(0).plan();
    }
    BitSet common = pieces.get(0).box().variables();
    for (Piece piece : pieces) {
      common.and(piece.box().variables());
    }
    common.andNot(asked);
    int variable = common.nextSetBit(0);
    assert variable >= 0 : "the boxes came from splits";
    List<Piece> low = new ArrayList<>();
    List<Piece> high = new ArrayList<>();
    for (Piece piece : pieces) {
      (piece.box().high().get(variable) ? high : low).add(piece);
    }
    asked.set(variable);
    Plan split = new Plan.Split(variable, join(low, asked), join(high, asked));
    asked.clear(variable);
    return split;
  }
}
