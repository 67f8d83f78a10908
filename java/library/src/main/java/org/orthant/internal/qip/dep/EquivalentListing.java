package org.orthant.internal.qip.dep;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.format.ModelListing;
import org.orthant.internal.format.draft.Listing;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.quantified.PlayTree;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Sense;
import org.orthant.number.Rational;

/**
 * A game's deterministic equivalent in compact form, exactly, and computed as it is listed (Lorenz,
 * Opfer and Wolf, "Solution Techniques for Quantified Linear Programs and the links to Gaming"). A
 * column has a copy for each history before it, and a row for each history up to its last column.
 * One more column is the objective: a row for each play holds it to that play's value or worse.
 */
final class EquivalentListing implements Listing {
  private static final String WORST = "worst@case";
  private static final String PLAY = "play";

  private final Model model;
  private final Columns columns;
  private final ModelListing game;
  private final PlayTree tree;
  private final Run run;
  private final String[] columnNames;
  private final int[] existentials;
  private final int[] costed;

  /** The rows of the game, and then the row that bounds the objective. */
  private final int[] rowLevels;

  private final String[] rowNames;
  private final long[] firstColumnCopies;
  private final long[] firstRowCopies;

  EquivalentListing(Model model, PlayTree tree, ModelFormat format, Run run) {
    this.model = model;
    this.tree = tree;
    this.run = run;
    columns = model.columns();
    game = new ModelListing(model, format);
    int n = columns.count();
    int m = model.rows().count();
    columnNames = IntStream.range(0, n).mapToObj(j -> game.column(j).name()).toArray(String[]::new);
    existentials = IntStream.range(0, n).filter(j -> !columns.isUniversal(j)).toArray();
    costed = IntStream.range(0, n).filter(j -> columns.cost().get(j) != 0).toArray();

    rowLevels =
        IntStream.rangeClosed(0, m).map(i -> i < m ? tree.rowLevel(i) : tree.depth()).toArray();
    rowNames = new String[m + 1];
    Arrays.setAll(rowNames, i -> i < m ? game.row(i).name() : PLAY);
    firstColumnCopies =
        IntStream.concat(Arrays.stream(existentials), IntStream.of(n))
            .mapToLong(tree::firstCopy)
            .toArray();
    firstRowCopies = new long[m + 2];
    for (int i = 0; i <= m; i++) {
      firstRowCopies[i + 1] = firstRowCopies[i] + tree.size(rowLevels[i]);
    }
  }

  private int original(long[] firstCopies, long copy) {
    run.throwIfStopped();
    int found = Arrays.binarySearch(firstCopies, copy);
    return found >= 0 ? found : -found - 2;
  }

  /** A first move keeps its name unless that could be mistaken for a copy's. */
  private static String copyName(String name, int level, int node) {
    return level == 0 && name.indexOf('@') < 0 ? name : name + "@" + node;
  }

  private String rowName(int row, int node) {
    boolean play = row == model.rows().count();
    return play ? PLAY + "@_" + node : copyName(rowNames[row], rowLevels[row], node);
  }

  @Override
  public Head head() {
    return new Head(
        game.head().name(),
        "obj@worst",
        model.sense(),
        Rational.ZERO,
        List.of(),
        firstColumnCopies[existentials.length] + 1,
        firstRowCopies[rowLevels.length]);
  }

  @Override
  public Column column(long copy) {
    int k = original(firstColumnCopies, copy);
    if (k == existentials.length) {
      return new Column(
          WORST, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1.0, false, false, false);
    }
    Column of = game.column(existentials[k]);
    int node = (int) (copy - firstColumnCopies[k]);
    String name = copyName(of.name(), tree.level(existentials[k]), node);
    return new Column(name, of.lower(), of.upper(), 0.0, of.integer(), false, false);
  }

  @Override
  public Row row(long copy) {
    int i = original(firstRowCopies, copy);
    int node = (int) (copy - firstRowCopies[i]);
    int[] path = tree.path(rowLevels[i], node);
    if (i == model.rows().count()) {
      return playRow(node, path);
    }
    Rows rows = model.rows();
    Rational fixed = tree.universalTerms(i, path);
    Number lower = less(rows.lower().number(i), fixed);
    return new Row(
        rowName(i, node), lower, less(rows.upper().number(i), fixed), false, null, false);
  }

  private Row playRow(int leaf, int[] path) {
    Rational side = model.constant().negate();
    for (int j : costed) {
      if (columns.isUniversal(j)) {
        side = side.subtract(columns.cost().exact(j).multiply(tree.move(j, path)));
      }
    }
    String name = rowName(model.rows().count(), leaf);
    return model.sense() == Sense.MINIMIZE
        ? new Row(name, Double.NEGATIVE_INFINITY, side, false, null, false)
        : new Row(name, side, Double.POSITIVE_INFINITY, false, null, false);
  }

  private static Number less(Number bound, Rational shift) {
    boolean stays = shift.isZero() || Double.isInfinite(bound.doubleValue());
    return stays ? bound : NumberScanner.exact(bound).subtract(shift);
  }

  @Override
  public void listRow(long copy, Terms terms) throws IOException {
    int i = original(firstRowCopies, copy);
    int[] path = tree.path(rowLevels[i], (int) (copy - firstRowCopies[i]));
    Rows rows = model.rows();
    if (i < rows.count()) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        listCopy(rows.column(k), rows.coefficients().number(k), path, terms);
      }
      return;
    }
    for (int j : costed) {
      listCopy(j, columns.cost().number(j), path, terms);
    }
    terms.add(WORST, -1.0);
  }

  private void listCopy(int column, Number value, int[] path, Terms terms) throws IOException {
    if (!columns.isUniversal(column)) {
      int level = tree.level(column);
      terms.add(copyName(columnNames[column], level, path[level]), value);
    }
  }

  @Override
  public void listColumn(long copy, Terms terms) throws IOException {
    int k = original(firstColumnCopies, copy);
    int playRow = model.rows().count();
    if (k == existentials.length) {
      listBelow(0, 0, playRow, -1.0, terms);
      return;
    }
    int j = existentials[k];
    int node = (int) (copy - firstColumnCopies[k]);
    game.listNumbered(
        j, playRow, (row, value) -> listBelow(tree.level(j), node, row, value, terms));
    if (columns.cost().get(j) != 0) {
      listBelow(tree.level(j), node, playRow, columns.cost().number(j), terms);
    }
  }

  /** Lists one entry in each copy of a row that lies below a node. */
  private void listBelow(int level, int node, int row, Number value, Terms terms)
      throws IOException {
    int end = tree.firstBelow(level, node + 1, rowLevels[row]);
    for (int below = tree.firstBelow(level, node, rowLevels[row]); below < end; below++) {
      run.throwIfStopped();
      terms.add(rowName(row, below), value);
    }
  }
}
