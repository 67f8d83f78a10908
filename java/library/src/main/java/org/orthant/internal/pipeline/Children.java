package org.orthant.internal.pipeline;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.pivot.Labeller;
import org.orthant.internal.pivot.Opening;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Bases;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.run.Run;
import org.orthant.label.LabelOptions;
import org.orthant.label.LabelOptions.Variant;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * The LPs that branch and bound solves just below the root of a MILP. Branching on an integer
 * column with the fractional value f gives one child with the upper bound floor(f), and one with
 * the lower bound ceil(f). The root's optimal basis stays dual feasible in both, and is their
 * start.
 */
final class Children {
  /** A value nearer than this to an integer is not fractional. */
  private static final double INTEGRALITY = 1e-6;

  private Children() {}

  /** A relaxation with a new {@code bound}, which is the column's lower one if {@code up}. */
  private record Child(Source root, byte[] basis, String name, int column, boolean up, double bound)
      implements Source {
    @Override
    public Model load(Options options) {
      Model model = root.load(options);
      Columns columns = model.columns();
      IndexedBuilder child = new IndexedBuilder(name);
      child.setSense(model.sense());
      child.setConstant(model.constant());
      for (int j = 0; j < columns.count(); j++) {
        child.addColumn(columns.name(j), columns.lower().number(j), columns.upper().number(j));
        child.setCost(j, columns.cost().number(j));
      }
      if (up) {
        child.setLower(column, bound);
      } else {
        child.setUpper(column, bound);
      }
      for (int i = 0; i < model.rows().count(); i++) {
        child.rows().add(model.rows(), i);
      }
      return child.build();
    }

    @Override
    public LabelOptions start(LabelOptions options, Model model) {
      return options.withStart(Bases.toBasis(basis));
    }

    @Override
    public String identity() {
      return name + " " + root.identity();
    }
  }

  /** A root without children, which becomes a row that gives the reason. */
  private record Childless(Source root, RuntimeException reason) implements Source {
    @Override
    public String name() {
      return root.name();
    }

    @Override
    public Model load(Options options) {
      throw reason;
    }

    @Override
    public String identity() {
      return root.identity();
    }
  }

  /**
   * Solves a root, and returns both children for each of its {@code most} most fractional columns,
   * in the order of the columns. No time limit applies, so that every run lists the same children.
   */
  static List<Source> of(Source root, int most, Options options) {
    Options unlimited =
        Options.defaults()
            .withListener(options.listener())
            .withCancellation(options.cancellation());
    try (Run run = Run.start(unlimited)) {
      Model model = root.load(unlimited);
      Labeller.requireLinear(model);
      Moves moves = Moves.of(model, Variant.DUAL);
      LabelOptions start = root.start(LabelOptions.defaults(), model);
      Opening opening = Opening.find(moves, start, run, new Effort());
      if (opening.status() != Status.OPTIMAL) {
        throw new InputException(
            "the root has no children: its LP is " + Json.word(opening.status()));
      }
      return branch(root, moves, opening.end(), most);
    } catch (InputException | UncheckedIOException | LimitException e) {
      if (options.cancellation().getAsBoolean()) {
        throw e;
      }
      return List.of(new Childless(root, e));
    }
  }

  private static List<Source> branch(Source root, Moves moves, Simplex optimum, int most) {
    Columns columns = moves.scaled.model.columns();
    double[] values = moves.modelValues(optimum);
    Arrays.setAll(values, v -> values[v] * moves.scaled.unit[v]);
    IntToDoubleFunction fraction = j -> Math.abs(values[j] - Math.rint(values[j]));
    List<Integer> chosen =
        IntStream.range(0, columns.count())
            .filter(j -> columns.isInteger(j) && fraction.applyAsDouble(j) > INTEGRALITY)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    j -> -Math.rint(fraction.applyAsDouble(j) / INTEGRALITY)))
            .limit(most)
            .sorted()
            .toList();
    if (chosen.isEmpty()) {
      throw new InputException("the root has no children: no integer column is fractional");
    }
    byte[] basis = moves.modelStates(optimum.states);
    List<Source> children = new ArrayList<>();
    for (int j : chosen) {
      for (boolean up : new boolean[] {false, true}) {
        double bound = up ? Math.ceil(values[j]) : Math.floor(values[j]);
        String name = root.name() + "[" + columns.name(j) + (up ? ">=" : "<=") + (long) bound + "]";
        children.add(new Child(root, basis, name, j, up, bound));
      }
    }
    return children;
  }
}
