package org.orthant.internal.game;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.Options;

/** The way into this package: reads a position, then states it as a QIP or decides it. */
public record BoardGame(Question question) {
  /**
   * Reads a position.
   *
   * @param row how many stones in a row win, or null for the rules' usual number
   * @param stones how many further stones may be placed, or null to play until the board is full
   */
  public static BoardGame read(
      Path position, Rules rules, @Nullable Integer row, @Nullable Integer stones) {
    int length = row == null ? rules.usualRow() : row;
    Board board = BoardReader.read(position, length);
    return new BoardGame(
        new Question(board, rules, length, stones == null ? board.emptyCount() : stones));
  }

  /** Returns the QIP that the existential player wins exactly if black can force a row. */
  public Model model(Encoding encoding, Options options) {
    try (Run run = Run.start(options)) {
      return new GameModel(question, encoding, false, run).model();
    }
  }

  public GameResult solve(Encoding encoding, Options options) {
    try (Run run = Run.start(options)) {
      return GameSolver.solve(question, encoding, run);
    }
  }
}
