package org.orthant.cli.solve;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.orthant.Orthant;
import org.orthant.cli.common.RunOptions;
import org.orthant.cli.common.Subcommand;
import org.orthant.cli.common.Text;
import org.orthant.internal.format.json.Json;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Strategy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Replay a stored strategy against the adversary's moves so far.",
    footer = "%nExample:%n  orthant play examples/inventory.qlp plan.json demand1=25")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class PlayCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "MODEL", description = "The game.")
  Path file;

  @Parameters(index = "1", paramLabel = "STRATEGY", description = "What 'solve --strategy' wrote.")
  Path strategyFile;

  @Parameters(
      index = "2..*",
      paramLabel = "NAME=VALUE",
      description = "The adversary's moves so far, in whole blocks.")
  Map<String, Double> moves = new LinkedHashMap<>();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Override
  public Integer call() {
    Model model = Orthant.read(file, RunOptions.basic(err(), true, null));
    Strategy strategy = Orthant.readStrategy(model, strategyFile);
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
    return ANSWERED;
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
