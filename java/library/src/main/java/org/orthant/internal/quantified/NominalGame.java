package org.orthant.internal.quantified;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Rational;

/**
 * The game of being cheapest at nominal values, among the first moves that keep a worst case (Iancu
 * and Trichakis, "Pareto efficiency in robust optimization").
 *
 * <p>It is for a game in which we move first and at most once more. A last move is always the best
 * one left, so only the first is to be chosen. In the new game the first move also plays a copy of
 * the last against the nominal values, that play's cost is the objective, and the worst case is a
 * row. The columns of the first move keep their numbers.
 */
public final class NominalGame {
  private final Model model;
  private final double[] nominal;
  private final IndexedBuilder builder;

  /**
   * The columns from {@code start} up to {@code end} are copied, and the copies take their place.
   */
  private final int start;

  private final int end;

  private NominalGame(Model model, double[] nominal) {
    this.model = model;
    this.nominal = nominal;
    builder = new IndexedBuilder(model.name());
    List<Block> ours = model.blocks().stream().filter(block -> !block.universal()).toList();
    start = ours.get(0).end();
    end = ours.get(ours.size() - 1).end();
  }

  /**
   * Returns the game.
   *
   * @param nominal a finite value for each universal column, by column
   * @param worstCase the objective that every play must achieve
   */
  public static Model of(Model model, double[] nominal, double worstCase) {
    NominalGame game = new NominalGame(model, nominal);
    game.builder.setQuantified();
    game.builder.setSense(model.sense());
    game.addColumns();
    game.addRows();
    game.addObjective(Rational.ofBinary(worstCase).subtract(model.constant()));
    return game.builder.build();
  }

  private int original(int column) {
    return column < start ? column : column + end - start;
  }

  /**
   * Universal columns that follow our last move have no copy, so a copied row must survive them.
   */
  private int copy(int column) {
    return column < end ? column : original(column);
  }

  private void addColumns() {
    Columns columns = model.columns();
    for (int j = 0; j < columns.count() + end - start; j++) {
      int source = j < end ? j : j - (end - start);
      boolean given = j < end && columns.isUniversal(source);
      builder.addColumn(
          "x" + j,
          given ? Double.valueOf(nominal[source]) : columns.lower().number(source),
          given ? Double.valueOf(nominal[source]) : columns.upper().number(source));
      if (!given && columns.isUniversal(source)) {
        builder.setUniversal(j);
      }
      if (!given && columns.isInteger(source)) {
        builder.setInteger(j);
      }
    }
  }

  private void addRows() {
    Rows rows = model.rows();
    int[] originals = new int[rows.count()];
    int[] copies = new int[rows.count()];
    for (int i = 0; i < rows.count(); i++) {
      originals[i] = addRow(rows, i, builder.rows(), this::original);
      copies[i] = holdsRecourse(i) ? addRow(rows, i, builder.rows(), this::copy) : -1;
    }
    for (int i = 0; i < model.universalRows().count(); i++) {
      addRow(model.universalRows(), i, builder.universalRows(), this::original);
    }
    for (UncertainCoefficient term : model.uncertainCoefficients()) {
      int u = term.universal();
      Product product =
          new Product(term.factor(), List.of(original(u), original(term.existential())));
      builder.addProduct(originals[term.row()], product);
      if (copies[term.row()] >= 0) {
        builder
            .rows()
            .addEntry(copies[term.row()], term.existential(), atNominal(term.factor(), u));
      }
    }
  }

  private boolean holdsRecourse(int row) {
    Rows rows = model.rows();
    return IntStream.range(rows.start(row), rows.end(row))
        .map(rows::column)
        .anyMatch(j -> j >= start && !model.columns().isUniversal(j));
  }

  private int addRow(Rows rows, int row, RowsBuilder target, IntUnaryOperator place) {
    String name = "r" + (builder.rows().count() + builder.universalRows().count());
    int added = target.add(name, rows.lower().number(row), rows.upper().number(row));
    for (int k = rows.start(row); k < rows.end(row); k++) {
      target.addEntry(added, place.applyAsInt(rows.column(k)), rows.coefficients().number(k));
    }
    return added;
  }

  private void addObjective(Rational worstCase) {
    boolean least = model.sense() == Sense.MINIMIZE;
    int row =
        builder
            .rows()
            .add(
                "worst_case",
                least ? Double.valueOf(Double.NEGATIVE_INFINITY) : worstCase,
                least ? worstCase : Double.valueOf(Double.POSITIVE_INFINITY));
    Rational[] costs = new Rational[model.columns().count()];
    for (int j = 0; j < costs.length; j++) {
      costs[j] = model.columns().cost().exact(j);
      builder.rows().addEntry(row, original(j), costs[j]);
    }
    for (Product product : model.products()) {
      int ours = product.columns().get(0);
      int u = product.columns().get(1);
      builder.addProduct(
          row, new Product(product.coefficient(), List.of(original(ours), original(u))));
      costs[ours] = costs[ours].add(atNominal(product.coefficient(), u));
    }
    for (int j = 0; j < end; j++) {
      builder.setCost(j, costs[j]);
    }
  }

  private Rational atNominal(Rational factor, int universal) {
    return factor.multiply(Rational.ofDecimal(nominal[universal]));
  }
}
