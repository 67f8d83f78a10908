package org.orthant.cli.solve;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.orthant.Orthant;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.common.Text;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.json.Json;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Strategy;
import org.orthant.run.InputException;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Replay a stored strategy against the adversary's moves, or against many plays.",
    footer = {
      "%nExample:",
      "  orthant play examples/inventory.qlp plan.json demand1=25",
      "  orthant play examples/inventory.qlp plan.json examples/demands.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class PlayCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "MODEL", description = "The game.")
  Path file;

  @Parameters(index = "1", paramLabel = "STRATEGY", description = "What 'solve --strategy' wrote.")
  Path strategyFile;

  @Parameters(
      index = "2..*",
      paramLabel = "NAME=VALUE|FILE.csv",
      description =
          "The adversary's moves so far, in whole blocks; or a file with a header of their names and one play a row.")
  List<String> words = new ArrayList<>();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Override
  public Integer call() {
    Options options = RunOptions.basic(err(), true, null);
    Model model = Orthant.read(file, options);
    Strategy strategy = Orthant.readStrategy(model, strategyFile);
    if (words.size() == 1 && namesFile(words.get(0))) {
      playAll(strategy, Path.of(words.get(0)), options);
    } else {
      playOne(strategy, moves());
    }
    return ANSWERED;
  }

  private static boolean namesFile(String word) {
    return !word.contains("=") || word.toLowerCase(Locale.ROOT).endsWith(".csv");
  }

  private Map<String, Double> moves() {
    Map<String, Double> moves = new LinkedHashMap<>();
    for (String word : words) {
      int sign = word.lastIndexOf('=');
      if (sign < 0) {
        throw new InputException("expected NAME=VALUE, or one file alone, but found " + word);
      }
      try {
        moves.put(word.substring(0, sign), Double.valueOf(word.substring(sign + 1)));
      } catch (NumberFormatException e) {
        throw new InputException("the value in " + word + " is not a number", e);
      }
    }
    return moves;
  }

  private void playAll(Strategy strategy, Path table, Options options) {
    Model model = strategy.model();
    PlayCosts costs = new PlayCosts();
    ModelFiles.readPlays(
        table,
        model,
        options.listener(),
        (name, moves) -> costs.add(name, model.objectiveAt(strategy.play(moves))));
    if (json) {
      out().println(Json.toText(costs.json()));
    } else {
      costs.print(out());
    }
  }

  private void playOne(Strategy strategy, Map<String, Double> moves) {
    Model model = strategy.model();
    Map<String, Double> next = strategy.respond(moves);
    Columns columns = model.columns();
    double[] played =
        strategy.play(
            IntStream.range(0, columns.count())
                .mapToObj(columns::name)
                .filter(moves::containsKey)
                .mapToDouble(moves::get)
                .toArray());
    Map<String, Double> play = new LinkedHashMap<>();
    for (int j = 0; j < played.length; j++) {
      play.put(columns.name(j), played[j] + 0.0);
    }
    OptionalDouble objective =
        played.length == columns.count()
            ? OptionalDouble.of(model.objectiveAt(played))
            : OptionalDouble.empty();
    if (json) {
      out().println(Json.toText(Json.object("move", next, "play", play, "objective", objective)));
    } else {
      print(columns, played, objective);
    }
  }

  private void print(Columns columns, double[] played, OptionalDouble objective) {
    for (int j = 0; j < played.length; j++) {
      String player = columns.isUniversal(j) ? "  (adversary)" : "";
      out().println(columns.name(j) + " = " + Text.number(played[j]) + player);
    }
    out()
        .println(
            objective.isPresent()
                ? "objective " + Text.number(objective)
                : "the adversary moves next, starting with " + columns.name(played.length));
  }
}
