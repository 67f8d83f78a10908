package org.orthant.internal.game;

import java.util.List;
import java.util.Optional;

/**
 * The answer to a {@link Question}.
 *
 * @param line after a win, the turns of one game, black's at the even places, up to his finished
 *     row; it ends earlier if a limit came while it was being worked out
 * @param winWithin after a win, the further stones that are proved enough for it
 * @param noWinWithin the most further stones that are proved too few for a win
 */
public record GameResult(
    Question question,
    Verdict verdict,
    List<List<Square>> line,
    Optional<Integer> winWithin,
    int noWinWithin,
    double seconds,
    long nodes) {

  /** Whether black can force a row. */
  public enum Verdict {
    WIN,
    NO_WIN,
    LIMIT
  }

  /** Returns who plays a turn of the {@link #line}: "black" or "white". */
  public static String mover(int turn) {
    return turn % 2 == 0 ? "black" : "white";
  }

  /** Returns the position before the {@link #line} as a file gives it, one string a row. */
  public List<String> position() {
    return question.board().toString().lines().toList();
  }

  /** Returns black's winning turn, which is empty unless he wins. */
  public List<Square> firstTurn() {
    return line.isEmpty() ? List.of() : line.get(0);
  }
}
