package org.orthant.cli.game;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.orthant.internal.game.GameResult;
import org.orthant.internal.game.Square;

/** A game's verdict, board and principal line as text. */
final class GameText {
  private GameText() {}

  static String of(GameResult result) {
    StringBuilder text = new StringBuilder(verdict(result)).append("\n\n").append(board(result));
    if (!result.line().isEmpty()) {
      text.append("\nA principal line, by the turns' numbers on the board:\n");
    }
    for (int turn = 0; turn < result.line().size(); turn++) {
      String mover = GameResult.mover(turn);
      text.append("  " + (turn + 1) + ". " + mover + " " + squares(result.line().get(turn)) + "\n");
    }
    return text
        + String.format(Locale.ROOT, "\n%.2f s, %d nodes\n", result.seconds(), result.nodes());
  }

  private static String verdict(GameResult result) {
    int stones = result.question().stones();
    return switch (result.verdict()) {
      case WIN ->
          "win: black wins within "
              + result.winWithin().orElseThrow()
              + " stones by "
              + squares(result.firstTurn());
      case NO_WIN -> "no_win: black cannot force a win within " + stones + " stones";
      case LIMIT ->
          "limit: undecided for %s stones; black cannot force a win within %s"
              .formatted(stones, result.noWinWithin());
    };
  }

  private static String board(GameResult result) {
    Map<Square, String> played = new HashMap<>();
    for (int turn = 0; turn < result.line().size(); turn++) {
      String mark = (turn % 2 == 0 ? "x" : "o") + (turn + 1);
      result.line().get(turn).forEach(square -> played.put(square, mark));
    }
    List<String> board = result.position();
    StringBuilder line = new StringBuilder(cell(""));
    for (int column = 0; column < board.get(0).length(); column++) {
      line.append(cell(column));
    }
    StringBuilder text = new StringBuilder(line.toString().stripTrailing()).append('\n');
    for (int row = 0; row < board.size(); row++) {
      line = new StringBuilder(cell(row));
      for (int column = 0; column < board.get(0).length(); column++) {
        Square square = new Square(row, column);
        line.append(
            cell(played.getOrDefault(square, String.valueOf(board.get(row).charAt(column)))));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  private static String cell(Object content) {
    return "%-3s ".formatted(content);
  }

  private static String squares(List<Square> squares) {
    return squares.stream().map(Square::toString).collect(Collectors.joining(" "));
  }
}
