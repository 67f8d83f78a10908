package org.orthant.internal.game;

import static org.orthant.internal.game.BinaryProgram.ABSENT;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;

/**
 * A {@link Question} as a QIP that the existential player, black, wins exactly if the answer is yes
 * (Lorenz, Opfer and Wolf, "Solution Techniques for Quantified Linear Programs and the links to
 * Gaming", section 7).
 *
 * <p>Only squares of {@link OpenLines} get columns. Black must keep his {@link Prospects} up to the
 * end, and until he has a row he must leave white no line that her next turn could complete.
 *
 * <p>Where a row is switched off, its coefficients make it hold for any earlier values within their
 * bounds. What the solver learns then does not name those values, and carries over to other plays.
 */
final class GameModel {
  private final Question question;
  private final Board board;
  private final List<Integer> turns;

  /** Black's last turn, counted from 0, and so the number of white's turns. */
  private final int last;

  private final List<int[]> blackLines;
  private final List<int[]> whiteLines;
  private final BinaryProgram program;
  private final BlackMoves black;
  private final WhiteMoves white;
  private final Prospects prospects;
  private final Model model;

  /**
   * Builds the model, or throws {@code LimitException} if it passes the run's limits.
   *
   * @param forcing whether black's threats must use up all of white's stones; then only a win is
   *     conclusive
   */
  GameModel(Question question, Encoding encoding, boolean forcing, Run run) {
    this.question = question;
    board = question.board();
    turns = question.turns();
    last = turns.size() / 2;
    blackLines = OpenLines.of(board, Stone.BLACK, question.row(), blackStonesFrom(0));
    whiteLines = OpenLines.of(board, Stone.WHITE, question.row(), whiteStonesBefore(last));
    program = new BinaryProgram(Json.word(question.rules()), run);
    black = new BlackMoves(program, board);
    white = new WhiteMoves(program, board, encoding);
    prospects = new Prospects(program, blackLines, black, white);
    if (blackLines.isEmpty()) {
      int impossible = program.exists("won");
      program.atLeast("win", 1).plus(impossible);
      program.atMost("no_line", 0).plus(impossible);
    } else {
      addTurns(forcing);
      addFirstTurnSymmetry();
      addDominance();
    }
    model = program.build();
  }

  Model model() {
    return model;
  }

  /** Returns the squares of black's first turn in a winning move of the model. */
  List<Square> firstTurn(double[] move) {
    return IntStream.range(0, board.size())
        .filter(square -> black.placed(square, 0) != ABSENT && move[black.placed(square, 0)] > 0.5)
        .mapToObj(board::square)
        .toList();
  }

  static String name(String kind, int turn, Square square) {
    return kind + (turn + 1) + "_r" + square.row() + "c" + square.column();
  }

  /** In the last two turns only black's lines matter. */
  private void addTurns(boolean forcing) {
    int[] own = byUrgency(blackLines);
    int[] all = byUrgency(allLines());
    for (int turn = 0; turn < last; turn++) {
      boolean closing = turn == last - 1;
      int replies = turns.get(2 * turn + 1);
      addBlackTurn(turn, all);
      addParries(turn);
      prospects.outnumber(replies, blackStonesFrom(turn + 1));
      if (closing) {
        prospects.outnumberAfterAnyStone(replies, turns.get(2 * last));
      } else {
        prospects.requirePotential(question.rules().stonesPerTurn());
        if (forcing) {
          addThreats(replies, turns.get(2 * turn + 2));
        }
      }
      white.addTurn(closing ? own : all, replies, closing);
    }
    addBlackTurn(last, own);
    program.atLeast("win", 1).plus(prospects.won());
  }

  /**
   * Returns the lines' squares, those of black's best lines first, since solvers try them in order.
   */
  private int[] byUrgency(List<int[]> lines) {
    int[] urgency = new int[board.size()];
    for (int[] line : blackLines) {
      int potential = Prospects.potential(line.length, question.rules().stonesPerTurn());
      Arrays.stream(line).forEach(square -> urgency[square] += potential);
    }
    return OpenLines.squares(lines).stream()
        .boxed()
        .sorted(Comparator.comparingInt(square -> -urgency[square]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** Black threatens rows that white cannot block with a stone to spare. */
  private void addThreats(int replies, int nextStones) {
    prospects.outnumber(replies - 1, nextStones);
    if (replies > 1) {
      prospects.outnumberAfterAnyStone(replies - 1, nextStones);
    }
  }

  private void addBlackTurn(int turn, int[] squares) {
    prospects.addTurn(squares, turns.get(2 * turn), blackStonesFrom(turn + 1));
  }

  /** After a turn, black has won, or each white line is blocked or out of her next turn's reach. */
  private void addParries(int turn) {
    for (int[] line : whiteLines) {
      int harmless = line.length - turns.get(2 * turn + 1) - 1;
      if (whiteStonesBefore(turn) > harmless) {
        int[] claims =
            Arrays.stream(line).flatMap(s -> Arrays.stream(white.claimed(s, turn))).toArray();
        int excess = claims.length - harmless;
        BinaryProgram.Row row = program.atMost("parry", harmless).plus(claims);
        row.times(-excess, black.held(line, turn)).times(-excess, prospects.won());
      }
    }
  }

  /**
   * Some symmetry maps a first turn to one whose stone in the lowest orbit is on that orbit's
   * representative.
   */
  private void addFirstTurnSymmetry() {
    int[] representative = board.representatives();
    for (int square = 0; square < board.size(); square++) {
      if (black.placed(square, 0) != ABSENT && representative[square] != square) {
        BinaryProgram.Row row = program.atMost("symmetry", 0).plus(black.placed(square, 0));
        for (int other = 0; turns.get(0) > 1 && other <= representative[square]; other++) {
          row.minus(representative[other] == other ? black.placed(other, 0) : ABSENT);
        }
      }
    }
  }

  /**
   * If every line through one square passes through another, a stone on the other is at least as
   * good. So black takes the first only once the other is taken. Equal squares are taken in
   * ascending order, except in the first turn of a symmetric position, where that could contradict
   * the symmetry rows.
   */
  private void addDominance() {
    int[][] dominators = OpenLines.dominators(allLines(), board.size());
    int[] representative = board.representatives();
    boolean symmetric = IntStream.range(0, board.size()).anyMatch(s -> representative[s] != s);
    for (int square = 0; square < board.size(); square++) {
      for (int better : dominators[square]) {
        boolean equal = OpenLines.contains(dominators[better], square);
        if (equal && better >= square) {
          continue;
        }
        for (int turn = equal && symmetric ? 1 : 0; turn < last; turn++) {
          program
              .atMost("dominated", 0)
              .plus(black.placed(square, turn))
              .minus(black.held(better, turn))
              .minus(white.claimed(better, turn));
        }
      }
    }
  }

  private List<int[]> allLines() {
    return Stream.concat(blackLines.stream(), whiteLines.stream()).toList();
  }

  private int blackStonesFrom(int turn) {
    return IntStream.rangeClosed(turn, last).map(later -> turns.get(2 * later)).sum();
  }

  private int whiteStonesBefore(int turn) {
    return IntStream.range(0, turn).map(earlier -> turns.get(2 * earlier + 1)).sum();
  }
}
