package org.orthant.internal.game;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.orthant.internal.game.GameResult.Verdict;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.internal.solve.Methods;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;

/**
 * Answers a {@link Question} with the general QIP solver. It solves one {@link GameModel} for each
 * number of black turns, in rising order: the short models cost little beside the longest, and
 * leave a partial result if a limit comes. In between it solves deeper models in which each black
 * turn must be a threat. These are far easier, and a win in one of them is a win of the game.
 */
final class GameSolver {
  /** How many times as deep as the full models the forcing ones go. */
  private static final int FORCING_LEAD = 3;

  private final Encoding encoding;
  private final Run run;

  /** What the latest call of {@link #findWin} has proved. */
  private int noWinWithin;

  /** A first turn that wins within the stones of a question. */
  private record Win(Question question, List<Square> turn) {}

  private GameSolver(Encoding encoding, Run run) {
    this.encoding = encoding;
    this.run = run;
  }

  static GameResult solve(Question question, Encoding encoding, Run run) {
    return new GameSolver(encoding, run).answer(question);
  }

  private GameResult answer(Question question) {
    Verdict verdict = Verdict.LIMIT;
    List<List<Square>> line = new ArrayList<>();
    int tooFew = 0;
    Optional<Integer> enough = Optional.empty();
    try {
      Optional<Win> first = findWin(question);
      verdict = first.isPresent() ? Verdict.WIN : Verdict.NO_WIN;
      tooFew = noWinWithin;
      if (first.isPresent()) {
        enough = Optional.of(first.get().question.stones());
        playOut(first.get(), line);
      }
    } catch (LimitException e) {
      if (!run.stopped()) {
        run.warn(String.valueOf(e.getMessage()));
      }
      tooFew = verdict == Verdict.LIMIT ? noWinWithin : tooFew;
    }
    return new GameResult(
        question, verdict, List.copyOf(line), enough, tooFew, run.seconds(), run.nodes());
  }

  private Optional<Win> findWin(Question question) {
    List<Integer> turns = question.turns();
    int last = turns.size() / 2;
    // With two turns or fewer, every win is by threats.
    int forced = 1;
    noWinWithin = 0;
    for (int turn = 0; turn <= last; turn++) {
      Optional<Win> win = solveUpTo(question, turn, false);
      if (win.isEmpty()) {
        noWinWithin = turn == last ? question.stones() : stonesIn(turns, 2 * turn + 2);
        run.report(Double.NaN, noWinWithin, "stones too few");
      }
      while (win.isEmpty() && turn < last && forced < Math.min(last, FORCING_LEAD * turn)) {
        try {
          win = solveUpTo(question, ++forced, true);
        } catch (LimitException e) {
          // Too large a forcing model is no reason to give up on the shorter full ones.
          run.throwIfStopped();
          forced = last;
        }
      }
      if (win.isPresent()) {
        return win;
      }
    }
    return Optional.empty();
  }

  private Optional<Win> solveUpTo(Question whole, int blackTurn, boolean forcing) {
    Question question = whole.with(whole.board(), stonesIn(whole.turns(), 2 * blackTurn + 1));
    GameModel game = new GameModel(question, encoding, forcing, run);
    Answer answer;
    // The solver's own progress would only tell of an objective that is always 0.
    try (Run quiet = run.child(run.options().withListener(Listener.SILENT), run.secondsLeft())) {
      answer = Methods.solve(Methods.Structure.QIP, game.model(), quiet);
    }
    return switch (answer.status()) {
      case OPTIMAL ->
          Optional.of(new Win(question, filledUp(question, game.firstTurn(answer.values()))));
      case INFEASIBLE -> Optional.empty();
      case LIMIT -> throw new LimitException("the QIP solver reached its memory or size limit");
      case FORFEIT, UNBOUNDED -> throw new IllegalStateException("a game is " + answer.status());
    };
  }

  private static int stonesIn(List<Integer> turns, int count) {
    return turns.stream().limit(count).mapToInt(Integer::intValue).sum();
  }

  /**
   * Adds to {@code line} a won game from black's first turn on, solving afresh after each reply.
   */
  private void playOut(Win first, List<List<Square>> line) {
    Win win = first;
    while (true) {
      Question rest = win.question;
      line.add(win.turn);
      Board board = rest.board().with(Stone.BLACK, win.turn);
      if (board.finishedRow(Stone.BLACK, rest.row()).isPresent()) {
        return;
      }
      List<Square> reply = Defence.reply(board, rest.row(), rest.rules().stonesPerTurn());
      line.add(reply);
      int left = rest.stones() - win.turn.size() - reply.size();
      win =
          findWin(rest.with(board.with(Stone.WHITE, reply), left))
              .orElseThrow(() -> new IllegalStateException("a proved win failed"));
    }
  }

  /** The model lets black skip stones that he does not need. The rules do not. */
  private static List<Square> filledUp(Question question, List<Square> needed) {
    Board board = question.board();
    int stones = question.turns().get(0);
    List<Square> turn = new ArrayList<>(needed);
    int[] empty = board.with(Stone.BLACK, needed).emptySquares();
    for (int k = 0; turn.size() < stones; k++) {
      turn.add(board.square(empty[k]));
    }
    return List.copyOf(turn);
  }
}
