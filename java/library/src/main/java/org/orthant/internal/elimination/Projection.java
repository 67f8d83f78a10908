package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.format.ine.IneFiles;
import org.orthant.internal.quantified.Transforms;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * The values of some columns for which the others have a solution; in a game, the first moves after
 * which the existential player wins. It chooses between {@link FourierMotzkin} and {@link
 * HullProjection}, which give the same rows.
 */
public final class Projection {

  private final Model model;
  private final BitSet kept;
  private final Run run;
  private final Prefix prefix;
  private volatile Supplier<String> size = () -> "the start";

  private Projection(Model model, BitSet kept, Run run) {
    this.model = model;
    this.kept = kept;
    this.run = run;
    prefix = new Prefix(model, kept);
  }

  /**
   * Returns the projection as an LP with no objective: the kept columns, free and in the model's
   * order, and rows of which none is redundant. The empty set is the one row {@code 0 >= 1}.
   *
   * @throws LimitException with the size reached, at the limit on rows, memory or time
   */
  public static Model project(Model model, Collection<String> keep, Run run) {
    String method = run.method("a projection", "elimination", "hull");
    requireLinear(model);
    Projection projection = new Projection(model, columnsNamed(model, keep), run);
    try {
      Constraints rows = projection.compute(method);
      return projection.toModel(rows.canonical(run));
    } catch (LimitException limit) {
      throw new LimitException(limit.getMessage() + ", at " + projection.size.get());
    }
  }

  /** Refuses a model whose solutions are not a polyhedron. */
  static void requireLinear(Model model) {
    Transforms.requireCertainCoefficients(model, "elimination");
    Columns columns = model.columns();
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isInteger(j) || columns.isSemicontinuous(j)) {
        throw new InputException(
            "elimination needs continuous variables, and " + columns.name(j) + " is not one");
      }
    }
    if (model.universalRows().count() > 0) {
      throw new InputException("elimination needs a model without universal rows");
    }
  }

  private static BitSet columnsNamed(Model model, Collection<String> names) {
    BitSet chosen = new BitSet();
    for (String name : names) {
      int column = model.columns().indexOf(name);
      if (column < 0) {
        throw new InputException(model.name() + " has no variable named " + name);
      }
      chosen.set(column);
    }
    if (!chosen.isEmpty() && chosen.length() > model.blocks().get(0).end()) {
      throw new InputException(
          "only variables of the first block can be kept, and %s comes later"
              .formatted(model.columns().name(chosen.length() - 1)));
    }
    return chosen;
  }

  private Constraints compute(String method) {
    Constraints system = Constraints.of(model, run);
    if (model.columns().universalCount() > 0) {
      FourierMotzkin game = begin(system, run);
      game.eliminateFrom(prefix.isUniversal(1) ? 1 : 2);
      if (game.isEmpty() || kept.cardinality() == model.blocks().get(0).size()) {
        return finish(game);
      }
      system = game.remainder(1);
    }
    int dimensions = kept.cardinality();
    boolean open =
        method.equals("auto")
            && !run.options().explanation()
            && dimensions < model.columns().count();
    if (method.equals("hull") || (open && dimensions <= EliminationTuning.LOW_DIMENSIONS)) {
      return byHull(system, run);
    }
    if (!open || dimensions > EliminationTuning.HULL_DIMENSIONS) {
      return finish(begin(system, run));
    }
    Constraints start = system;
    Function<Run, Constraints> elimination = part -> finish(begin(start, part));
    Function<Run, Constraints> hull = part -> byHull(start, part);
    boolean mostGo = 2 * dimensions <= model.columns().count();
    return FirstToFinish.first(
        mostGo ? List.of(hull, elimination) : List.of(elimination, hull), run);
  }

  private FourierMotzkin begin(Constraints system, Run part) {
    FourierMotzkin elimination =
        new FourierMotzkin(system, prefix, new Explanation(model.columns(), part), part);
    size = elimination::size;
    elimination.start();
    return elimination;
  }

  private static Constraints finish(FourierMotzkin elimination) {
    elimination.eliminateExistential(1);
    elimination.dropRedundant();
    return elimination.remainder(0);
  }

  private Constraints byHull(Constraints system, Run part) {
    HullProjection projection = new HullProjection(kept.stream().toArray(), part);
    size = projection::size;
    return projection.project(system);
  }

  private Model toModel(Constraints rows) {
    IndexedBuilder builder = new IndexedBuilder(model.name());
    int[] columns = kept.stream().toArray();
    for (int j : columns) {
      builder.addColumn(
          model.columns().name(j), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    rows.equalities().forEach(form -> addRow(builder.rows(), form, true, columns));
    rows.inequalities().forEach(form -> addRow(builder.rows(), form, false, columns));
    return builder.build();
  }

  /** Writes a row so that its first coefficient is positive. */
  private static void addRow(RowsBuilder rows, Form form, boolean equality, int[] columns) {
    boolean flip = form.size() > 0 && form.values[0].signum() < 0;
    BigInteger largest = Fractions.largest(form.values).max(form.constant.abs());
    Rational scale = IneFiles.shrinkage(Rational.of(largest)).multiply(Rational.of(flip ? -1 : 1));
    Rational side = Rational.of(form.constant.negate()).multiply(scale);
    int row =
        rows.add(
            "r" + (rows.count() + 1),
            equality || !flip ? side : Double.valueOf(Double.NEGATIVE_INFINITY),
            equality || flip ? side : Double.valueOf(Double.POSITIVE_INFINITY));
    for (int k = 0; k < form.size(); k++) {
      rows.addEntry(
          row,
          Arrays.binarySearch(columns, form.columns[k]),
          Rational.of(form.values[k]).multiply(scale));
    }
  }
}
