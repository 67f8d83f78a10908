package org.orthant.internal.qlp.parts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.orthant.internal.polyhedra.Partition;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;
import org.orthant.model.UncertainCoefficient;

/**
 * Some columns of a game that share no row with the rest, as a game of their own. Neither player
 * can use one part to gain in another, so the whole game's cost is the sum of theirs.
 *
 * @param model the part, whose objective has no constant
 * @param columns for each of its columns, the number in the whole game
 */
public record Part(Model model, int[] columns) {
  /** Returns the parts. Columns that no universal one reaches all go with the first. */
  public static List<Part> of(Model whole) {
    Columns columns = whole.columns();
    Partition partition =
        Partition.ofRows(columns.count(), List.of(whole.rows(), whole.universalRows()));
    whole.products().forEach(term -> partition.join(term.columns().get(0), term.columns().get(1)));
    int[] anchors = anchors(whole.rows(), whole.uncertainCoefficients());
    for (UncertainCoefficient term : whole.uncertainCoefficients()) {
      partition.join(anchors[term.row()], term.universal());
      partition.join(anchors[term.row()], term.existential());
    }
    int[] labels = partition.labels();
    boolean[] played = new boolean[labels.length];
    boolean[] answered = new boolean[labels.length];
    for (int j = 0; j < labels.length; j++) {
      (columns.isUniversal(j) ? played : answered)[labels[j]] = true;
    }
    int[] numbers = new int[labels.length];
    int count = 0;
    for (int label = 0; label < labels.length; label++) {
      numbers[label] = played[label] && answered[label] ? count++ : 0;
    }
    if (count <= 1) {
      return List.of(whole(whole));
    }
    return split(whole, Arrays.stream(labels).map(label -> numbers[label]).toArray(), count);
  }

  /** Returns a game as its own only part, which keeps its constant. */
  public static Part whole(Model model) {
    return new Part(model, IntStream.range(0, model.columns().count()).toArray());
  }

  private static List<Part> split(Model whole, int[] partOf, int count) {
    Columns columns = whole.columns();
    List<IndexedBuilder> builders = new ArrayList<>();
    List<IntStream.Builder> members = new ArrayList<>();
    for (int p = 0; p < count; p++) {
      builders.add(new IndexedBuilder(whole.name()));
      builders.get(p).setQuantified();
      builders.get(p).setSense(whole.sense());
      members.add(IntStream.builder());
    }
    int[] local = new int[partOf.length];
    for (int j = 0; j < local.length; j++) {
      IndexedBuilder builder = builders.get(partOf[j]);
      local[j] = builder.addColumn(columns, j);
      members.get(partOf[j]).add(j);
    }
    int[] localRows =
        copy(
            whole.rows(),
            whole.uncertainCoefficients(),
            partOf,
            local,
            p -> builders.get(p).rows());
    copy(whole.universalRows(), List.of(), partOf, local, p -> builders.get(p).universalRows());
    for (UncertainCoefficient term : whole.uncertainCoefficients()) {
      List<Integer> factors = List.of(local[term.universal()], local[term.existential()]);
      builders
          .get(partOf[term.universal()])
          .addProduct(localRows[term.row()], new Product(term.factor(), factors));
    }
    for (Product term : whole.products()) {
      List<Integer> factors = term.columns().stream().map(j -> local[j]).toList();
      builders
          .get(partOf[term.columns().get(0)])
          .addProduct(new Product(term.coefficient(), factors));
    }
    return IntStream.range(0, count)
        .mapToObj(p -> new Part(builders.get(p).build(), members.get(p).build().toArray()))
        .toList();
  }

  /** Returns one column of each row, or -1 for a row that has none. */
  private static int[] anchors(Rows rows, List<UncertainCoefficient> products) {
    int[] anchors = new int[rows.count()];
    Arrays.setAll(anchors, i -> rows.start(i) == rows.end(i) ? -1 : rows.column(rows.start(i)));
    for (UncertainCoefficient term : products) {
      anchors[term.row()] = anchors[term.row()] < 0 ? term.universal() : anchors[term.row()];
    }
    return anchors;
  }

  /** Copies the linear terms of some rows, and returns each row's number in its part. */
  private static int[] copy(
      Rows rows,
      List<UncertainCoefficient> products,
      int[] partOf,
      int[] local,
      Function<Integer, RowsBuilder> builderOf) {
    int[] anchors = anchors(rows, products);
    int[] localRows = new int[rows.count()];
    for (int i = 0; i < rows.count(); i++) {
      RowsBuilder builder = builderOf.apply(anchors[i] < 0 ? 0 : partOf[anchors[i]]);
      int row = builder.add(rows.name(i), rows.lower().number(i), rows.upper().number(i));
      for (int entry = rows.start(i); entry < rows.end(i); entry++) {
        builder.addEntry(row, local[rows.column(entry)], rows.coefficients().number(entry));
      }
      localRows[i] = row;
    }
    return localRows;
  }

  /** Copies values of the part's first columns to their places in the whole game's first ones. */
  public void scatter(double[] own, double[] whole) {
    for (int j = 0; j < own.length && columns[j] < whole.length; j++) {
      whole[columns[j]] = own[j];
    }
  }
}
