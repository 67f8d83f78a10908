package org.orthant.internal.elimination;

import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.model.Strategy;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Solves an LP or a QLP by elimination alone (Etessami, "Introduction to linear programming", from
 * "Algorithmic game theory and applications"). A new variable stands for the objective, and all
 * others are eliminated. Its range is then empty, unbounded, or ends at the optimum, from which
 * {@link BackSubstitution} recovers the rest.
 */
public final class EliminationSolver {
  private EliminationSolver() {}

  public static Answer solve(Model model, Run run) {
    Projection.requireLinear(model);
    Explanation explanation = new Explanation(model.columns(), run);
    FourierMotzkin elimination = null;
    try {
      elimination =
          new FourierMotzkin(system(model, run), new Prefix(model, new BitSet()), explanation, run);
      elimination.start();
      elimination.eliminateFrom(0);
      if (elimination.isEmpty()) {
        explanation.heading(() -> "The problem is infeasible.");
        return new Answer(Status.INFEASIBLE);
      }
      return answer(model, new BackSubstitution(model, elimination.steps(), explanation, run));
    } catch (LimitException limit) {
      run.warn(limit.getMessage() + (elimination == null ? "" : ", at " + elimination.size()));
      return new Answer(Status.LIMIT);
    }
  }

  /** Reads a document that {@link Strategy#save} wrote for an answer of this solver. */
  public static Strategy readStrategy(Model model, JsonValue document) {
    return EliminationStrategy.read(model, document);
  }

  /** In a game the objective differs from play to play, so its variable is only a guarantee. */
  private static Constraints system(Model model, Run run) {
    Constraints system = Constraints.of(model, run);
    SortedMap<Integer, Rational> terms = new TreeMap<>();
    for (int j = 0; j < model.columns().count(); j++) {
      terms.put(j, model.columns().cost().exact(j).negate());
    }
    terms.values().removeIf(Rational::isZero);
    terms.put(model.columns().count(), Rational.ONE);
    Form excess = Form.of(terms, model.constant().negate());
    if (model.columns().universalCount() == 0) {
      system.equalities().add(excess);
    } else {
      system.inequalities().add(model.sense().sign() > 0 ? excess : excess.negate());
    }
    return system;
  }

  private static Answer answer(Model model, BackSubstitution back) {
    Rational optimum = back.optimum();
    if (optimum == null) {
      Answer unbounded = new Answer(Status.UNBOUNDED).ray(toDoubles(back.ray()));
      return model.isQuantified() ? unbounded : unbounded.exactValues(back.anyPoint());
    }
    List<Rational> play = back.play(optimum);
    Answer answer = new Answer(Status.OPTIMAL).exact(optimum);
    if (!model.isQuantified()) {
      return answer.exactValues(play);
    }
    return answer
        .exactValues(play.subList(0, play.isEmpty() ? 0 : model.blocks().get(0).end()))
        .play(toDoubles(play))
        .strategy(back.strategy(optimum));
  }

  private static double[] toDoubles(List<Rational> values) {
    return values.stream().mapToDouble(Rational::doubleValue).toArray();
  }
}
