package org.orthant.internal.qip.dep;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.quantified.Box;
import org.orthant.internal.quantified.PlayTree;
import org.orthant.internal.quantified.Transforms;
import org.orthant.internal.quantified.UncertaintyRemoval;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/** Streams a game's deterministic equivalent to a file. Only the tree of plays is in memory. */
public final class EquivalentWriter {
  private static final String NAME = "the deterministic equivalent";

  private EquivalentWriter() {}

  /** Writes the LP or MILP whose optimum is the game's value. */
  public static void write(Model model, Path path, ModelFormat format, Run run) {
    if (!model.isQuantified()) {
      throw new InputException("this model has no quantifiers, so it is its own equivalent");
    }
    Transforms.requireCertainCoefficients(model, NAME);
    Model game = model;
    if (!DeterministicEquivalent.isPolyhedral(model)) {
      game = UncertaintyRemoval.toPolyhedral(model, NAME).model();
      run.warn(
          "the uncertainty set depends on decisions; in the equivalent, a forfeit shows as a value"
              + " better than that of any play");
    }
    DeterministicEquivalent.requireExtremeUniversals(game);
    Box box = new Box(game.columns(), NAME);
    long limit = run.options().sizeLimit();
    requireFewCorners(game, box, limit);
    PlayTree tree =
        PlayTree.ofLegalPlays(game, box, new double[0], limit, run)
            .orElseThrow(
                () ->
                    new LimitException(
                        "%s has over %d scenarios; raise the size limit to write it"
                            .formatted(NAME, limit)));
    if (tree.size(0) == 0) {
      throw new InputException("the uncertainty set is empty, so there is no scenario to write");
    }
    format.write(new EquivalentListing(game, tree, format, run), path);
  }

  /** Without universal rows, too many scenarios can be seen before any is stored. */
  private static void requireFewCorners(Model game, Box box, long limit) {
    Columns columns = game.columns();
    long choices =
        IntStream.range(0, columns.count())
            .filter(j -> columns.isUniversal(j) && box.width(j).signum() > 0)
            .count();
    if (game.universalRows().count() == 0 && Math.pow(2, (double) choices) > limit) {
      throw new LimitException(
          "%s has 2^%d scenarios or more, and the size limit is %d"
              .formatted(NAME, choices, limit));
    }
  }
}
