package org.orthant.internal.game;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** An immutable rectangle of stones. Within this package, squares are numbered row by row. */
public final class Board {
  private static final int[][] DIRECTIONS = {{0, 1}, {1, 0}, {1, 1}, {1, -1}};

  private final int width;
  private final Stone[] stones;

  Board(int width, Stone[] stones) {
    this.width = width;
    this.stones = stones;
  }

  int height() {
    return stones.length / width;
  }

  Stone at(int square) {
    return stones[square];
  }

  int size() {
    return stones.length;
  }

  Square square(int number) {
    return new Square(number / width, number % width);
  }

  int number(Square square) {
    return square.row() * width + square.column();
  }

  int emptyCount() {
    return emptySquares().length;
  }

  int[] emptySquares() {
    return IntStream.range(0, size()).filter(square -> at(square) == Stone.NONE).toArray();
  }

  /** Returns this board with more stones of one colour. */
  Board with(Stone stone, List<Square> squares) {
    Stone[] next = stones.clone();
    squares.forEach(square -> next[number(square)] = stone);
    return new Board(width, next);
  }

  /** Returns the squares of a finished row of one colour, if there is one. */
  Optional<List<Square>> finishedRow(Stone stone, int length) {
    return windows(length).stream()
        .filter(window -> Arrays.stream(window).allMatch(square -> at(square) == stone))
        .findFirst()
        .map(window -> Arrays.stream(window).mapToObj(this::square).toList());
  }

  /** Returns every straight run of {@code length} squares, each in ascending order. */
  List<int[]> windows(int length) {
    List<int[]> windows = new ArrayList<>();
    for (int first = 0; first < size(); first++) {
      for (int[] direction : DIRECTIONS) {
        long lastRow = first / width + (length - 1L) * direction[0];
        long lastColumn = first % width + (length - 1L) * direction[1];
        if (lastRow < height() && lastColumn >= 0 && lastColumn < width) {
          int step = direction[0] * width + direction[1];
          windows.add(IntStream.iterate(first, square -> square + step).limit(length).toArray());
        }
      }
    }
    return windows;
  }

  /**
   * Returns for each square the lowest one to which a reflection or rotation maps it while leaving
   * the position as it is.
   */
  int[] representatives() {
    int[] lowest = IntStream.range(0, size()).toArray();
    for (int symmetry = 1; symmetry < (width == height() ? 8 : 4); symmetry++) {
      int[] image = image(symmetry);
      if (IntStream.range(0, size()).allMatch(square -> at(square) == at(image[square]))) {
        Arrays.setAll(lowest, square -> Math.min(lowest[square], image[square]));
      }
    }
    return lowest;
  }

  /** The bits of {@code symmetry} flip the rows, flip the columns and transpose. */
  private int[] image(int symmetry) {
    int[] image = new int[size()];
    for (int square = 0; square < size(); square++) {
      int row = (symmetry & 1) == 0 ? square / width : height() - 1 - square / width;
      int column = (symmetry & 2) == 0 ? square % width : width - 1 - square % width;
      image[square] = (symmetry & 4) == 0 ? row * width + column : column * width + row;
    }
    return image;
  }

  /** Returns the text of a position file. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (int square = 0; square < size(); square++) {
      text.append(at(square).mark()).append(square % width == width - 1 ? "\n" : "");
    }
    return text.toString();
  }
}
