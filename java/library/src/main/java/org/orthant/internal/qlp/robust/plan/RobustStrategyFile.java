package org.orthant.internal.qlp.robust.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StrategyEnvelope;
import org.orthant.internal.qlp.robust.form.AffineRule;
import org.orthant.internal.qlp.robust.form.FirstMoveCheck;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/** Writes and reads a {@link RobustStrategy}. docs/methods/robust.md describes the file. */
public final class RobustStrategyFile {
  private static final int VERSION = 2;

  /** The share of its terms' sizes by which a stored first move may miss a row. */
  private static final double MISS = 1e-6;

  private RobustStrategyFile() {}

  static Map<String, Object> document(RobustStrategy strategy) {
    RobustGame game = strategy.game;
    List<Object> rules = new ArrayList<>();
    for (AffineRule rule : strategy.rules) {
      Cell cell = rule.cell();
      rules.add(
          Json.object(
              "lower", List.of(cell.lowest()),
              "upper", IntStream.range(0, cell.size()).mapToObj(cell::upper).toList(),
              "moves", ours(game, false).mapToObj(j -> written(rule.moves().get(j))).toList()));
    }
    return StrategyEnvelope.ROBUST.document(
        game.model(),
        VERSION,
        Json.object(
            "exact",
            strategy.exact,
            "first",
            ours(game, true).mapToObj(j -> strategy.firstMove[j]).toList(),
            "rules",
            rules));
  }

  /** Returns the model's existential columns of the first move, or of the later ones. */
  private static IntStream ours(RobustGame game, boolean first) {
    return IntStream.range(0, game.model().columns().count())
        .filter(j -> !game.column(j).isUniversal() && (game.column(j).stage() == 0) == first);
  }

  private static List<Object> written(Polynomial move) {
    List<Object> terms = new ArrayList<>(List.of(move.constant()));
    for (int t = 0; t < move.size() && move.monomial(t).degree() > 0; t++) {
      terms.add(List.of(move.monomial(t).factor(0), move.coefficient(t)));
    }
    return terms;
  }

  /** Reads a strategy for a game that has not been dualised, and checks its first move. */
  public static RobustStrategy read(RobustGame plain, JsonValue document, Run run) {
    RobustGame game = plain.dualised();
    Rational[] move = new Rational[game.columnCount()];
    Arrays.fill(move, Rational.ZERO);
    JsonValue first = document.get("first");
    int[] columns = ours(game, true).toArray();
    List<JsonValue> values = sized(first, columns.length);
    for (int m = 0; m < columns.length; m++) {
      move[columns[m]] = values.get(m).asRational();
      if (!game.column(columns[m]).allows(move[columns[m]])) {
        throw values
            .get(m)
            .error(game.model().columns().name(columns[m]) + " cannot have this value");
      }
    }
    Scenario legal = game.set().worst(new double[game.set().size()], run);
    for (FirstMoveCheck.Breach breach : FirstMoveCheck.breaches(plain, move, legal, MISS, run)) {
      throw first.error("this first move can break row " + breach.row().name());
    }
    List<AffineRule> rules =
        document.get("rules").asList().stream().map(rule -> rule(game, rule)).toList();
    return new RobustStrategy(game, move, rules, document.get("exact").asBoolean());
  }

  private static AffineRule rule(RobustGame game, JsonValue json) {
    sized(json.get("lower"), game.set().size());
    sized(json.get("upper"), game.set().size());
    Polynomial[] moves = new Polynomial[game.columnCount()];
    Arrays.fill(moves, Polynomial.ZERO);
    int[] columns = ours(game, false).toArray();
    List<JsonValue> written = sized(json.get("moves"), columns.length);
    for (int m = 0; m < columns.length; m++) {
      int seen = game.seenBy(game.column(columns[m]).stage());
      JsonValue terms = written.get(m);
      Polynomial.Sum move = new Polynomial.Sum().add(terms.get(0).asRational(), Monomial.ONE);
      for (JsonValue term : terms.asList().subList(1, terms.asList().size())) {
        move.add(term.get(1).asRational(), Monomial.of(term.get(0).asInt(0, seen - 1)));
      }
      moves[columns[m]] = move.build();
    }
    Cell cell = new Cell(json.get("lower").asRationals(), json.get("upper").asRationals());
    return new AffineRule(cell, List.of(moves));
  }

  private static List<JsonValue> sized(JsonValue array, int size) {
    if (array.asList().size() != size) {
      throw array.error("expected " + size + " entries but found " + array.asList().size());
    }
    return array.asList();
  }
}
