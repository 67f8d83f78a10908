package org.orthant.internal.qlp.adaptive;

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
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.Cut;
import org.orthant.internal.qlp.stage.ParallelSubtrees;
import org.orthant.internal.qlp.stage.SearchStalled;
import org.orthant.internal.qlp.stage.SharedState;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.state.Attempt;
import org.orthant.internal.qlp.state.Attempt.Piece;

/**
 * The boxes of the first universal block that a first move has yet to win. A round gives each of
 * several boxes the same amount of work, on any thread, and what is left of them goes back in line.
 */
final class Frontier {
  /** The work on one box in one round: enough to pay for a copy of the LPs. */
  private static final long WORK_PER_BOX = 4_000_000;

  private static final int BOXES_PER_ROUND = 32;

  private final SharedState arena;
  private final StagedProgram game;
  private final Runnable pulse;
  private final double[] start;
  private final MoveCache book;

  /** Always closed: each box gets a copy of it. */
  private NullWindowSearch prover;

  private double[] move = {};
  private final List<Pattern> open = new ArrayList<>();
  private final List<Piece> won = new ArrayList<>();

  private record Share(
      List<Pattern> open, List<Piece> won, @Nullable Cut cut, NullWindowSearch prover) {}

  Frontier(SharedState arena, Slopes slopes, Runnable pulse) {
    this.pulse = pulse;
    this.arena = arena;
    game = arena.game();
    start = new double[game.size()];
    book = new MoveCache(game);
    prover = new NullWindowSearch(arena, slopes);
  }

  /** Drops the attempt under way for another. */
  void take(Attempt attempt) {
    if (attempt.value() == start[StagedProgram.VALUE] && Arrays.equals(attempt.move(), move)) {
      prover.relent();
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
  Optional<Cut> trySuspects(StageLp root) {
    List<Pattern> suspects = ScenarioOrdering.against(start, root, arena);
    return suspects.isEmpty() ? Optional.empty() : cut(search(suspects));
  }

  /** Works for one round, and returns a cut if it refutes the first move. */
  Optional<Cut> advance() {
    List<Pattern> boxes = open.subList(0, Math.min(open.size(), BOXES_PER_ROUND));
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
    if (bytes > arena.run().options().memoryLimit()) {
      throw SearchStalled.memory();
    }
    return cut(shares);
  }

  /** Works on boxes side by side, and goes on with the prover of the last that counts. */
  private List<Share> search(List<Pattern> boxes) {
    List<Share> shares =
        ParallelSubtrees.search(
            arena.run().options().threads(),
            boxes.size(),
            pulse,
            (k, poll) -> {
              try (NullWindowSearch own = prover.copy(book.draft(), poll)) {
                return work(own, boxes.get(k));
              }
            },
            share -> share.cut() != null);
    for (Share share : shares) {
      book.merge(share.prover().book(), arena.run().options().memoryLimit() / 4);
    }
    prover = shares.get(shares.size() - 1).prover();
    return shares;
  }

  private static Optional<Cut> cut(List<Share> shares) {
    return Optional.ofNullable(shares.get(shares.size() - 1).cut());
  }

  /** Returns the whole plan, once every box is won. */
  Plan plan() {
    return new Plan.Move(0, move, won.isEmpty() ? Plan.RECOURSE : join(won, new BitSet()));
  }

  private Share work(NullWindowSearch own, Pattern first) {
    Deque<Pattern> stack = new ArrayDeque<>(List.of(first));
    List<Piece> pieces = new ArrayList<>();
    while (!stack.isEmpty() && own.work() < WORK_PER_BOX) {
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
