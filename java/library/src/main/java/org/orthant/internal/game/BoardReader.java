package org.orthant.internal.game;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.text.TextSource;
import org.orthant.run.InputException;

/**
 * Reads a position: one line a row, with {@code .} for an empty square, {@code X} for black and
 * {@code O} for white, in either case. Blanks, empty lines and comments after {@code #} are
 * skipped.
 */
public final class BoardReader {
  private static final int MOST_SQUARES = 10_000;

  private final TextSource source;
  private final List<Stone> stones = new ArrayList<>();

  /** The line of the file that holds each row. */
  private final List<Long> lines = new ArrayList<>();

  private int width;

  private BoardReader(TextSource source) {
    this.source = source;
  }

  /** Reads a position in which nobody has {@code row} stones in a row yet. */
  public static Board read(Path file, int row) {
    try (TextSource source = TextSource.open(file)) {
      return read(source, row);
    }
  }

  static Board read(TextSource source, int row) {
    if (row < 1) {
      throw new InputException("a winning row needs at least one stone, not " + row);
    }
    BoardReader reader = new BoardReader(source);
    while (source.nextLine()) {
      reader.readRow(source.line());
    }
    if (reader.stones.isEmpty()) {
      throw source.error("there is no board; write one line a row, with . X and O");
    }
    Board board = new Board(reader.width, reader.stones.toArray(Stone[]::new));
    for (Stone stone : List.of(Stone.BLACK, Stone.WHITE)) {
      board.finishedRow(stone, row).ifPresent(squares -> reader.refuseWon(stone, squares));
    }
    return board;
  }

  private void readRow(String line) {
    int before = stones.size();
    for (int k = 0; k < line.length() && line.charAt(k) != '#'; k++) {
      if (!Character.isWhitespace(line.charAt(k)) && !Character.isSpaceChar(line.charAt(k))) {
        stones.add(stone(line.codePointAt(k), k + 1));
      }
    }
    if (stones.size() > MOST_SQUARES) {
      throw source.error(
          "the board passes the limit of "
              + MOST_SQUARES
              + " squares; leave out its empty margins");
    }
    int length = stones.size() - before;
    if (length == 0) {
      return;
    }
    if (before > 0 && length != width) {
      throw source.error(
          "the grid is ragged: this row has %d squares, but the first has %d"
              .formatted(length, width));
    }
    width = length;
    lines.add(source.lineNumber());
  }

  private Stone stone(int mark, int column) {
    for (Stone stone : Stone.values()) {
      if (stone.mark() == Character.toUpperCase(mark)) {
        return stone;
      }
    }
    throw source.error(
        column,
        "unknown mark %s; use . for an empty square, X for black and the letter O for white"
            .formatted(TextSource.quote(Character.toString(mark))));
  }

  private void refuseWon(Stone stone, List<Square> row) {
    Square first = row.get(0);
    throw new InputException(
        source.name(),
        lines.get(first.row()),
        first.column() + 1L,
        "the position is already won: %s has %d in a row from %s to %s"
            .formatted(Json.word(stone), row.size(), first, row.get(row.size() - 1)));
  }
}
