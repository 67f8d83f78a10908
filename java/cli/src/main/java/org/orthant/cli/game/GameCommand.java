package org.orthant.cli.game;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.ModelOutput;
import org.orthant.cli.common.ReportOption;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.SizeLimitOption;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.report.BoardPage;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.game.Encoding;
import org.orthant.internal.game.GameResult;
import org.orthant.internal.game.Question;
import org.orthant.internal.game.Rules;
import org.orthant.internal.game.Square;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "game",
    description = "Decide whether black can force a win in Connect6 or Gomoku.",
    sortOptions = false,
    footer = "%nExample:%n  orthant game examples/connect6.txt --stones 10")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class GameCommand extends Subcommand {
  @Parameters(
      paramLabel = "POSITION",
      description = "A text grid, one line a row: . empty, X black, O white. Black moves first.")
  Path position;

  @Option(names = "--rules", paramLabel = "RULES", description = "connect6 (default) or gomoku.")
  Rules rules = Rules.CONNECT6;

  @Option(
      names = "--row",
      paramLabel = "K",
      description = "Stones in a row that win. Default: 6 in connect6, 5 in gomoku.")
  @Nullable Integer row;

  @Option(
      names = "--stones",
      paramLabel = "N",
      description =
          "Further stones that both sides place in all. Default: until the board is full.")
  @Nullable Integer stones;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "White's moves: squares (default), or log, which needs no uncertainty set.")
  Encoding encoding = Encoding.SQUARES;

  @Option(names = "--out", paramLabel = "FILE.qlp", description = "Write the model and stop.")
  @Nullable Path modelFile;

  @Mixin RunOptions options;

  @Mixin SizeLimitOption size;

  @Mixin ReportOption report;

  @Override
  public Integer call() {
    report.prepare();
    if (modelFile != null) {
      ModelOutput.prepare(modelFile, null);
    }
    Question game = Question.read(position, rules, row, stones);
    Options settings = size.addTo(options.toOptions(err()));
    if (modelFile != null) {
      ModelOutput.prepare(modelFile, null).write(game.model(encoding, settings), modelFile);
      return ANSWERED;
    }
    Interrupt.awaitResult();
    GameResult result = game.solve(encoding, settings);
    out().print(options.json ? Json.toText(json(result)) + "\n" : GameText.of(result));
    out().flush();
    report.write(() -> BoardPage.of(position.toString(), result));
    return result.verdict() == GameResult.Verdict.LIMIT ? LIMIT : ANSWERED;
  }

  private Map<String, Object> json(GameResult result) {
    return Json.object(
        "position", position.toString(),
        "status", result.verdict(),
        "first_turn", pairs(result.firstTurn()),
        "line", result.line().stream().map(GameCommand::pairs).toList(),
        "win_within", result.winWithin(),
        "no_win_within", result.noWinWithin(),
        "stats", Json.object("seconds", result.seconds(), "nodes", result.nodes()));
  }

  private static List<List<Integer>> pairs(List<Square> squares) {
    return squares.stream().map(square -> List.of(square.row(), square.column())).toList();
  }
}
