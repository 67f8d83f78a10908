package org.orthant.internal.certificate;

import org.orthant.internal.run.Run;
import org.orthant.internal.solve.Solvers;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Result;
import org.orthant.run.Options;

/**
 * Builds and solves copies of a game that have no objective. A certificate uses their solutions to
 * show that the rows can be satisfied.
 */
final class Variants {
  private Variants() {}

  /** Returns the game in which the existential player only has to win. */
  static Model decision(Model game) {
    IndexedBuilder builder = copy(game);
    builder.setQuantified();
    for (int j = 0; j < game.columns().count(); j++) {
      if (game.columns().isUniversal(j)) {
        builder.setUniversal(j);
      }
    }
    return builder.build();
  }

  /** Returns the problem of finishing a play within the existential rows, with no adversary. */
  static Model continuing(Model game, double[] play) {
    IndexedBuilder builder = copy(game);
    for (int j = 0; j < play.length; j++) {
      builder.setLower(j, play[j]);
      builder.setUpper(j, play[j]);
    }
    return builder.build();
  }

  static Result solve(Model model, Run run) {
    Options options = Options.defaults().withThreads(run.options().threads());
    Result result = Solvers.solve(model, options.withCancellation(run::stopped));
    run.throwIfStopped();
    return result;
  }

  private static IndexedBuilder copy(Model game) {
    IndexedBuilder builder = new IndexedBuilder(game.name());
    Columns columns = game.columns();
    for (int j = 0; j < columns.count(); j++) {
      builder.addColumn(columns.name(j), columns.lower().number(j), columns.upper().number(j));
      if (columns.isInteger(j)) {
        builder.setInteger(j);
      }
    }
    for (int i = 0; i < game.rows().count(); i++) {
      builder.rows().add(game.rows(), i);
    }
    return builder;
  }
}
