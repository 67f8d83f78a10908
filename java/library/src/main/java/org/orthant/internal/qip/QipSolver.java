package org.orthant.internal.qip;

import java.util.Optional;
import org.orthant.internal.qip.benders.NestedBenders;
import org.orthant.internal.qip.dep.DeterministicEquivalent;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.Translation;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.play.GameSearch;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.run.InputException;

/** The entry point of this package. */
public final class QipSolver {
  private QipSolver() {}

  /** Solves a game by the run's method. */
  public static Answer solve(Model model, Run run) {
    String method = run.options().method();
    if (method.equals("ab-nbd")) {
      return NestedBenders.solve(model, run);
    }
    if (method.equals("dep")) {
      return DeterministicEquivalent.solve(model, run);
    }
    Optional<IntegerGame> game = Translation.of(model);
    if (run.options().exact() && (game.isEmpty() || game.get().hasTail())) {
      throw new InputException(
          model.name()
              + " needs floating-point LPs or MILPs, for its continuous, unbounded or very large numbers; solve it without --exact");
    }
    if (game.isEmpty()) {
      return DeterministicEquivalent.solve(model, run);
    }
    EnginePortfolio race =
        Lineup.of(game.get(), method.equals("auto"), run.options().memoryLimit());
    return GameSearch.solve(game.get(), race, run);
  }
}
