package org.orthant.internal.game;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.game.GameResult.Verdict;
import org.orthant.internal.qip.QipSolver;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.Options;

class GameSolverTest {
  private static final Options ONE_THREAD = Options.defaults().withThreads(1);

  private static GameResult solve(Question question, Encoding encoding, Options options) {
    try (Run run = Run.start(options)) {
      return GameSolver.solve(question, encoding, run);
    }
  }

  private static Question question(String rows, Rules rules, int row, int stones) {
    Board board = BoardReader.read(TextSource.of("board", rows.replace(' ', '\n')), row);
    return new Question(board, rules, row, stones);
  }

  /** Some boards are empty or mirrored, so that the symmetry rows are put to work. */
  private static Question random(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Rules rules = Rules.values()[seed % 2];
    int row = random.nextInt(2, 4) + rules.stonesPerTurn() - random.nextInt(4) / 3;
    while (true) {
      int width = random.nextInt(3, 6);
      Stone[] stones = new Stone[width * random.nextInt(2, width == 5 ? 5 : 6)];
      int crowding = random.nextInt(stones.length > 12 ? 2 : 0, 6);
      Arrays.setAll(
          stones,
          s -> random.nextInt(10) < crowding ? Stone.values()[random.nextInt(1, 3)] : Stone.NONE);
      if (random.nextInt(4) == 0) {
        Arrays.setAll(stones, s -> stones[Math.min(s, stones.length - 1 - s)]);
      }
      Board board = new Board(width, stones);
      if (board.finishedRow(Stone.BLACK, row).isEmpty()
          && board.finishedRow(Stone.WHITE, row).isEmpty()) {
        return new Question(
            board, rules, row, random.nextInt(4) == 0 ? random.nextInt(5) : random.nextInt(5, 11));
      }
    }
  }

  private static String label(Question question) {
    return "\n"
        + question.board()
        + question.rules()
        + " "
        + question.row()
        + " "
        + question.stones();
  }

  @Test
  void theModelsOfBothEncodingsAgreeWithPlainSearch() {
    int wins = 0;
    for (int seed = 0; seed < 150; seed++) {
      Question question = random(seed);
      boolean win = PlainSearch.blackWins(question);
      wins += win ? 1 : 0;
      for (Encoding encoding : Encoding.values()) {
        try (Run run = Run.start(ONE_THREAD)) {
          Model model = new GameModel(question, encoding, false, run).model();
          Status expected = win ? Status.OPTIMAL : Status.INFEASIBLE;
          assertEquals(expected, QipSolver.solve(model, run).status(), encoding + label(question));
        }
      }
    }
    assertTrue(30 < wins && wins < 120, "wins: " + wins);
  }

  @Test
  void turnsAndLinesAgreeWithPlainSearch() {
    for (int seed = 1000; seed < 1100; seed++) {
      Question question = random(seed);
      GameResult result = solve(question, Encoding.values()[seed / 2 % 2], ONE_THREAD);
      Verdict expected = PlainSearch.blackWins(question) ? Verdict.WIN : Verdict.NO_WIN;
      assertEquals(expected, result.verdict(), label(question));
      assertFalse(PlainSearch.blackWins(question.with(question.board(), result.noWinWithin())));
      if (expected == Verdict.WIN) {
        assertTrue(PlainSearch.blackWinsAfter(question, result.firstTurn()), label(question));
        assertIsAWonGame(result);
      }
    }
  }

  private static void assertIsAWonGame(GameResult result) {
    Question question = result.question();
    List<Square> squares = result.line().stream().flatMap(List::stream).toList();
    Board end = result.question().board();
    for (int turn = 0; turn < result.line().size(); turn++) {
      end = end.with(turn % 2 == 0 ? Stone.BLACK : Stone.WHITE, result.line().get(turn));
    }
    assertTrue(squares.size() <= question.stones(), label(question));
    assertEquals(question.board().emptyCount() - squares.size(), end.emptyCount(), label(question));
    for (int turn = 0; turn < result.line().size() - 1; turn++) {
      assertEquals(question.turns().get(turn), result.line().get(turn).size(), label(question));
    }
    assertTrue(end.finishedRow(Stone.BLACK, question.row()).isPresent(), label(question));
    assertTrue(end.finishedRow(Stone.WHITE, question.row()).isEmpty(), label(question));
  }

  @Test
  void aWhiteRowCompletedFirstStopsBlack() {
    for (Encoding encoding : Encoding.values()) {
      Question free = question(".XX.. ..... O.O..", Rules.GOMOKU, 4, 3);
      Question outrun = question(".XX.. ..... O.OO.", Rules.GOMOKU, 4, 3);
      assertEquals(List.of(new Square(0, 3)), solve(free, encoding, ONE_THREAD).firstTurn());
      assertEquals(Verdict.NO_WIN, solve(outrun, encoding, ONE_THREAD).verdict());
    }
  }

  @Test
  void theExampleIsWonWithinTenStonesButNotSix() {
    Board board = BoardReader.read(Path.of("examples/connect6.txt"), 6);
    Question ten = new Question(board, Rules.CONNECT6, 6, 10);
    GameResult result = solve(ten, Encoding.SQUARES, ONE_THREAD);
    assertIsAWonGame(result);
    assertTrue(PlainSearch.blackWinsAfter(ten, result.firstTurn()));
    assertEquals(Verdict.NO_WIN, solve(ten.with(board, 6), Encoding.SQUARES, ONE_THREAD).verdict());
    assertFalse(PlainSearch.blackWins(ten.with(board, 6)));
  }

  @Test
  void aLimitLeavesWhatWasProved() {
    Question open = question((".".repeat(15) + " ").repeat(15), Rules.GOMOKU, 5, 225);
    GameResult cramped = solve(open, Encoding.SQUARES, ONE_THREAD.withSizeLimit(1000));
    assertEquals(Verdict.LIMIT, cramped.verdict());
    assertEquals(8, cramped.noWinWithin());
    Options hurried = ONE_THREAD.withTimeLimit(Duration.ofMillis(100));
    assertEquals(Verdict.LIMIT, solve(open, Encoding.SQUARES, hurried).verdict());
  }
}
