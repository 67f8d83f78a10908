package org.orthant.cli.report;

import java.util.List;
import org.orthant.cli.report.Svg.Point;
import org.orthant.internal.game.GameResult;
import org.orthant.internal.game.Square;

/** The page of a board game: the position, with black's winning turn and one line of play. */
public final class BoardPage {
  private static final double PITCH = 38;
  private static final double RADIUS = 16;

  private BoardPage() {}

  /** Returns the page. */
  public static Page of(String file, GameResult result) {
    return new Page(file)
        .facts(
            "Rules",
            Markup.word(result.question().rules()) + ", " + result.question().row() + " in a row",
            "Further stones",
            result.question().stones(),
            "Result for black",
            Markup.word(result.verdict()))
        .section(
            "Board",
            result.line().isEmpty()
                ? "Black is to move."
                : "Numbers give the turns of one game. Rings mark black's winning first turn.")
        .picture(board(result));
  }

  private static Svg board(GameResult result) {
    List<String> board = result.position();
    Svg svg = grid(board.size(), board.get(0).length());
    for (int row = 0; row < board.size(); row++) {
      for (int column = 0; column < board.get(row).length(); column++) {
        char mark = board.get(row).charAt(column);
        if (mark != '.') {
          svg.circle(mark == 'X' ? "black" : "white", place(row, column), RADIUS);
        }
      }
    }
    List<List<Square>> line = result.line();
    for (int turn = 0; turn < line.size(); turn++) {
      String style = "middle on-" + GameResult.mover(turn);
      for (Square square : line.get(turn)) {
        svg.circle(GameResult.mover(turn), place(square.row(), square.column()), RADIUS);
        svg.text(style, place(square.row(), square.column()), String.valueOf(turn + 1));
      }
    }
    result.firstTurn().forEach(at -> svg.circle("ring", place(at.row(), at.column()), RADIUS + 1));
    return svg;
  }

  private static Svg grid(int height, int width) {
    Svg svg = new Svg(PITCH * (width + 1), PITCH * (height + 1), "The board");
    svg.rectangle("wood", place(-0.6, -0.6), PITCH * (width + 0.2), PITCH * (height + 0.2), 1);
    for (int row = 0; row < height; row++) {
      svg.line("groove", place(row, 0), place(row, width - 1));
      svg.text("faint middle", place(row, -1), String.valueOf(row));
    }
    for (int column = 0; column < width; column++) {
      svg.line("groove", place(0, column), place(height - 1, column));
      svg.text("faint middle", place(-1, column), String.valueOf(column));
    }
    return svg;
  }

  private static Point place(double row, double column) {
    return new Point(PITCH * (column + 1.3), PITCH * (row + 1.3));
  }
}
