package org.orthant.internal.game;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Can black, moving first, complete a row before white does, whatever white plays? This is the way
 * into the package: it reads a position, then states it as a QIP or decides it.
 *
 * @param board a position that nobody has won
 * @param row how many stones in a row win
 * @param stones how many further stones both sides may place in all
 */
public record Question(Board board, Rules rules, int row, int stones) {
  public Question {
    if (stones < 0) {
      throw new InputException("the number of further stones cannot be " + stones);
    }
  }

  /**
   * Reads a position.
   *
   * @param row how many stones in a row win, or null for the rules' usual number
   * @param stones how many further stones may be placed, or null to play until the board is full
   */
  public static Question read(
      Path position, Rules rules, @Nullable Integer row, @Nullable Integer stones) {
    int length = row == null ? rules.usualRow() : row;
    Board board = BoardReader.read(position, length);
    return new Question(board, rules, length, stones == null ? board.emptyCount() : stones);
  }

  /** Returns the QIP that the existential player wins exactly if black can force a row. */
  public Model model(Encoding encoding, Options options) {
    try (Run run = Run.start(options)) {
      return new GameModel(this, encoding, false, run).model();
    }
  }

  public GameResult solve(Encoding encoding, Options options) {
    try (Run run = Run.start(options)) {
      return GameSolver.solve(this, encoding, run);
    }
  }

  /** Returns the question with another position and number of stones. */
  Question with(Board next, int nextStones) {
    return new Question(next, rules, row, nextStones);
  }

  /**
   * Returns the stones of each turn, black's at the even places. Black has the last, which may be
   * cut short, since white's stones after it change nothing. With no stone left it is one turn of
   * none.
   */
  List<Integer> turns() {
    int empty = board.emptyCount();
    int left = Math.min(stones, empty);
    List<Integer> turns = new ArrayList<>();
    do {
      boolean opening = turns.isEmpty() && empty == board.size();
      int size = Math.min(left, opening ? 1 : rules.stonesPerTurn());
      turns.add(size);
      left -= size;
    } while (left > 0);
    return turns.size() % 2 == 0 ? turns.subList(0, turns.size() - 1) : turns;
  }
}
