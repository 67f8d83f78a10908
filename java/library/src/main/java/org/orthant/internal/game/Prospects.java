package org.orthant.internal.game;

import static org.orthant.internal.game.BinaryProgram.ABSENT;

import java.util.Arrays;
import java.util.List;

/**
 * The columns and rows that track black's progress. A line is <em>alive</em> while white has not
 * blocked it and it lacks no more stones than black has left to place. Black wins if some line is
 * alive after his last turn, since it then lacks nothing.
 *
 * <p>That condition alone makes the model correct. The counting and potential rows are redundant:
 * they hold in every game that black can still win, and let a solver see at once what it would
 * otherwise learn by playing to the end.
 */
final class Prospects {
  /** The potential of a finished line. The others are rounded up, which keeps the bound valid. */
  private static final int FULL_POTENTIAL = 243;

  private final BinaryProgram program;
  private final List<int[]> lines;
  private final BlackMoves black;
  private final WhiteMoves white;

  /**
   * After the latest turn, by line and count: the line is alive and lacks at most so many stones.
   */
  private int[][] within = {};

  private int turn = -1;
  private int placed;

  /** Black has completed a line by the latest turn. */
  private int won = ABSENT;

  Prospects(BinaryProgram program, List<int[]> lines, BlackMoves black, WhiteMoves white) {
    this.program = program;
    this.lines = lines;
    this.black = black;
    this.white = white;
  }

  /** Adds black's turn on some squares, after which he has {@code left} more stones. */
  void addTurn(int[] squares, int stones, int left) {
    turn++;
    placed += stones;
    // This column comes first, so that a solver tries to finish the game before all else.
    int wonBefore = won;
    won = program.exists("won" + (turn + 1));
    black.addTurn(squares, stones, white);
    int[] aliveBefore = alive();
    within = new int[lines.size()][];
    Arrays.setAll(within, number -> addLine(number, left));
    int[] alive = alive();
    program.atLeast("won", 0).plus(lacking(0)).plus(wonBefore).minus(won);
    for (int number = 0; left > 0 && number < alive.length; number++) {
      // A won game then needs nothing of the other lines, so one proof covers most of white's
      // moves.
      program.atMost("over", 1).plus(won, alive[number]).minus(within[number][0]);
    }
    for (int number = 0; turn > 0 && number < alive.length; number++) {
      program.atMost("was_alive", 0).plus(alive[number]).minus(aliveBefore[number]);
      for (int square : lines.get(number)) {
        BinaryProgram.Row row = program.atMost("unblocked", 1);
        row.plus(alive[number], white.latest(square)).minus(black.held(square, turn - 1));
      }
    }
  }

  int won() {
    return won;
  }

  /** Returns the columns that say of some line that it lacks at most so many stones. */
  private int[] lacking(int most) {
    return Arrays.stream(within).mapToInt(line -> line[Math.min(most, line.length - 1)]).toArray();
  }

  /**
   * Requires that so many white stones cannot block all lines that lack at most {@code most}. Each
   * can block one that is not complete, so there must be one more.
   */
  void outnumber(int blocks, int most) {
    program.atLeast("enough", blocks + 1).plus(lacking(most)).times(blocks + 1, won);
  }

  /** The same holds for her other stones once she has taken any one empty square. */
  void outnumberAfterAnyStone(int blocks, int most) {
    int[] near = lacking(most);
    for (int square : OpenLines.squares(lines).stream().toArray()) {
      BinaryProgram.Row row = program.atLeast("spread", blocks);
      row.times(blocks, won).times(blocks, black.held(square, turn));
      for (int number = 0; number < near.length; number++) {
        row.plus(OpenLines.contains(lines.get(number), square) ? ABSENT : near[number]);
      }
    }
  }

  /**
   * With p stones a turn, a line that lacks k has the potential (1 + p)^(-k/p), and white to move
   * can block for ever if the sum is below 1: the Erdős-Selfridge criterion in Beck's form.
   */
  void requirePotential(int stonesPerTurn) {
    BinaryProgram.Row row = program.atLeast("potential", FULL_POTENTIAL).times(FULL_POTENTIAL, won);
    for (int[] line : within) {
      for (int k = 0; k < line.length; k++) {
        int farther = k == line.length - 1 ? 0 : potential(k + 1, stonesPerTurn);
        row.times(potential(k, stonesPerTurn) - farther, line[k]);
      }
    }
  }

  static int potential(int lacking, int stonesPerTurn) {
    double divisor = StrictMath.pow(1 + stonesPerTurn, (double) lacking / stonesPerTurn);
    return (int) Math.ceil(FULL_POTENTIAL / divisor);
  }

  private int[] alive() {
    return lacking(Integer.MAX_VALUE);
  }

  private int[] addLine(int number, int left) {
    int[] line = lines.get(number);
    int[] columns = new int[Math.min(line.length, left) + 1];
    Arrays.fill(columns, ABSENT);
    BinaryProgram.Row pace = program.atLeast("pace", 0).plus(black.held(line, turn));
    for (int k = columns.length - 1; k >= Math.max(0, line.length - placed); k--) {
      columns[k] = program.exists("line" + (turn + 1) + "_" + number + "_lacks" + k);
      if (k == columns.length - 1) {
        pace.times(k - line.length, columns[k]);
      } else {
        pace.minus(columns[k]);
        program.atMost("nearer", 0).plus(columns[k]).minus(columns[k + 1]);
      }
    }
    return columns;
  }
}
