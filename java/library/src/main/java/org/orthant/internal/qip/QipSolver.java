package org.orthant.internal.qip;

import java.util.Optional;
import org.orthant.internal.qip.benders.NestedBenders;
import org.orthant.internal.qip.dep.DeterministicEquivalent;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.Translation;
import org.orthant.internal.qip.play.EnginePortfolio;
import org.orthant.internal.qip.play.GameSearch;
import org.orthant.internal.qip.play.GivenMove;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/**
 * Solves a quantified integer program. The model is translated to an {@link IntegerGame}, and the
 * method says which engines search it. A model that has no such translation is solved as its
 * deterministic equivalent.
 */
public final class QipSolver {
  private QipSolver() {}

  /** Solves a game by the run's method. */
  public static Answer solve(Model model, Run run) {
    String method = run.options().method();

    run.options().start().ifPresent(start -> GivenMove.requireNames(model, start));
    if (method.equals("dep")) {
      return byEquivalent(model, run);
    }
    boolean benders = method.equals("ab-nbd");
    Optional<IntegerGame> game = benders ? Translation.withLongRows(model) : Translation.of(model);
    if (run.options().exact() && (game.isEmpty() || game.get().hasTail())) {
      throw new InputException(
          model.name()
              + " needs floating-point LPs or MILPs, for its continuous, unbounded or very large numbers; solve it without --exact");
    }
    if (game.isEmpty()) {
      if (benders) {
        leaveBenders(model, run);
      }
      return byEquivalent(model, run);
    }
    long memory = run.options().memoryLimit();
    EnginePortfolio portfolio =
        benders
            ? new EnginePortfolio().enter(() -> new NestedBenders(game.get(), memory), 1, 0)
            : new Lineup(game.get(), method.equals("auto"), memory).portfolio();
    // Benders bounds creep up on an LP's cost, so the default gap would leave 26.000002 for 26.
    boolean creeps =
        benders && game.get().hasTailCost() && run.options().gap() <= Options.defaults().gap();
    return GameSearch.solve(game.get(), portfolio, creeps || run.options().exact(), run);
  }

  private static Answer byEquivalent(Model model, Run run) {
    if (run.options().start().isPresent() || run.options().cutoff().isPresent()) {
      run.warn("method dep solves this model, and uses neither a start nor a cutoff");
    }
    return DeterministicEquivalent.solve(model, run);
  }

  /** Refuses a continuous move before the last block, and warns of any other change of method. */
  private static void leaveBenders(Model model, Run run) {
    Columns columns = model.columns();
    for (int j = 0; j < model.blocks().get(model.blocks().size() - 1).start(); j++) {
      if (!columns.isInteger(j) && !columns.isUniversal(j)) {
        throw new InputException(
            "method ab-nbd cannot solve this: %s is continuous but not in the last block; try --method dep"
                .formatted(columns.name(j)));
      }
    }
    run.warn("method ab-nbd needs narrower bounds than this model has, so method dep solves it");
  }
}
