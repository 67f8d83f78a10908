package org.orthant.internal.game;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * The slow twin of the game models: minimax over every empty square, one stone at a time, on boards
 * of up to 64 squares. It remembers positions, and stops when black has too few stones left for any
 * row.
 */
final class PlainSearch {
  private final Question question;
  private final int width;
  private final long everySquare;
  private final long[] rows;
  private final boolean emptyAtStart;
  private final Map<Position, Boolean> known = new HashMap<>();

  private record Position(long black, long white) {}

  private PlainSearch(Question question) {
    this.question = question;
    width = question.board().size() / question.board().height();
    int height = question.board().height();
    everySquare = -1L >>> (Long.SIZE - width * height);
    emptyAtStart = (stones(Stone.BLACK) | stones(Stone.WHITE)) == 0;
    LongStream.Builder found = LongStream.builder();
    for (int[] step : new int[][] {{0, 1}, {1, 0}, {1, 1}, {-1, 1}}) {
      for (int square = 0; square < width * height; square++) {
        long row = 0;
        for (int k = 0; k < question.row(); k++) {
          int r = square / width + k * step[0];
          int c = square % width + k * step[1];
          row |= r >= 0 && r < height && c < width ? 1L << (r * width + c) : 0;
        }
        if (Long.bitCount(row) == question.row()) {
          found.add(row);
        }
      }
    }
    rows = found.build().toArray();
  }

  static boolean blackWins(Question question) {
    return blackWinsAfter(question, List.of());
  }

  /** Returns whether black wins once he has placed his first stones on these squares. */
  static boolean blackWinsAfter(Question question, List<Square> first) {
    PlainSearch search = new PlainSearch(question);
    long black = search.stones(Stone.BLACK);
    for (Square square : first) {
      black |= 1L << (square.row() * search.width + square.column());
    }
    return search.wins(black, search.stones(Stone.WHITE), first.size());
  }

  private boolean wins(long black, long white, int placed) {
    int fewestLacking = Integer.MAX_VALUE;
    for (long row : rows) {
      if ((row & white) == row) {
        return false;
      }
      if ((row & white) == 0) {
        fewestLacking = Math.min(fewestLacking, Long.bitCount(row & ~black));
      }
    }
    int blackLeft = 0;
    for (int stone = placed; stone < question.stones(); stone++) {
      blackLeft += isBlacks(stone) ? 1 : 0;
    }
    if (fewestLacking == 0 || fewestLacking > blackLeft) {
      return fewestLacking == 0;
    }
    Position position = new Position(black, white);
    Boolean result = known.get(position);
    if (result == null) {
      result = bestMoveWins(black, white, placed);
      known.put(position, result);
    }
    return result;
  }

  private boolean bestMoveWins(long black, long white, int placed) {
    boolean blackMoves = isBlacks(placed);
    for (long stone : emptySquares(black, white)) {
      if (blackMoves && wins(black | stone, white, placed + 1)) {
        return true;
      }
      if (!blackMoves && !wins(black, white | stone, placed + 1)) {
        return false;
      }
    }
    return !blackMoves;
  }

  /** Returns every empty square, beginning with those of black's fullest open rows. */
  private long[] emptySquares(long black, long white) {
    long[] byStones = new long[question.row() + 1];
    for (long row : rows) {
      byStones[Long.bitCount(row & black)] |= (row & white) == 0 ? row : 0;
    }
    byStones[0] = everySquare;
    long left = everySquare & ~black & ~white;
    long[] order = new long[Long.bitCount(left)];
    for (int stones = question.row(), next = 0; stones >= 0; stones--) {
      while ((left & byStones[stones]) != 0) {
        order[next] = Long.lowestOneBit(left & byStones[stones]);
        left ^= order[next++];
      }
    }
    return order;
  }

  private boolean isBlacks(int stone) {
    if (question.rules() == Rules.GOMOKU) {
      return stone % 2 == 0;
    }
    return (stone + (emptyAtStart ? 1 : 0)) % 4 < 2;
  }

  private long stones(Stone colour) {
    long stones = 0;
    for (int square = 0; square < Long.bitCount(everySquare); square++) {
      if (question.board().at(square) == colour) {
        stones |= 1L << square;
      }
    }
    return stones;
  }
}
