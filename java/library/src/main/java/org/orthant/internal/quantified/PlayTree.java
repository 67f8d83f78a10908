package org.orthant.internal.quantified;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * The tree of the universal player's plays. A node at level {@code t} is a legal choice of the
 * first {@code t} universal columns. Each level is numbered in lexicographic order, so a node's
 * descendants at any level are a range.
 *
 * <p>The tree also numbers the columns of a deterministic equivalent. The level of a column is the
 * number of universal columns up to it, and an existential column has one copy for each node of its
 * level: it may depend on the moves before it and on no others. The copies are numbered by column,
 * and then by node.
 */
public final class PlayTree {
  private static final class Level {
    final List<Rational> values = new ArrayList<>();
    int[] parents = new int[2];
    int[] firstChildren = new int[2];

    void add(Rational value, int parent, int firstChild) {
      int node = values.size();
      if (node == parents.length) {
        parents = Arrays.copyOf(parents, 2 * node);
        firstChildren = Arrays.copyOf(firstChildren, 2 * node);
      }
      values.add(value);
      parents[node] = parent;
      firstChildren[node] = firstChild;
    }
  }

  private final Model model;
  private final Level[] levels;
  private final int[] columnLevels;

  /** By column, the number of its first copy. One more entry holds the number of all copies. */
  private final long[] firstCopies;

  private PlayTree(Model model) {
    this.model = model;
    levels = new Level[model.columns().universalCount() + 1];
    Arrays.setAll(levels, t -> new Level());
    columnLevels = new int[model.columns().count()];
    for (int j = 0, level = 0; j < columnLevels.length; j++) {
      level += model.columns().isUniversal(j) ? 1 : 0;
      columnLevels[j] = level;
    }
    firstCopies = new long[columnLevels.length + 1];
  }

  /**
   * Returns the tree of all plays within a polyhedral uncertainty set, or nothing if there are over
   * {@code most}.
   *
   * @param prefix the values of some first columns, with which every play begins and which get no
   *     copies
   */
  public static Optional<PlayTree> ofLegalPlays(
      Model model, Box box, double[] prefix, long most, Run run) {
    PlayTree tree = new PlayTree(model);
    UniversalPlays plays = new UniversalPlays(model, box, prefix, run);
    while (plays.next()) {
      tree.add(plays.moves());
      if (tree.size(tree.depth()) > most) {
        return Optional.empty();
      }
    }
    return Optional.of(tree.numberCopies(prefix.length));
  }

  /** Returns the tree of some scenarios, each of which has a value for every universal column. */
  public static PlayTree ofScenarios(Model model, List<List<Rational>> scenarios) {
    PlayTree tree = new PlayTree(model);
    scenarios.stream()
        .map(moves -> moves.toArray(Rational[]::new))
        .sorted(Arrays::compare)
        .forEach(moves -> tree.add(Arrays.asList(moves)));
    return tree.numberCopies(0);
  }

  /** Adds a play, which shares its nodes with the last one for as long as the two agree. */
  private void add(List<Rational> moves) {
    boolean apart = size(0) == 0;
    if (apart) {
      levels[0].add(Rational.ZERO, 0, 0);
    }
    for (int t = 1; t <= depth(); t++) {
      int order = apart ? 1 : moves.get(t - 1).compareTo(levels[t].values.get(size(t) - 1));
      assert order >= 0 : "plays must come in lexicographic order";
      apart = order > 0;
      if (apart) {
        levels[t].add(moves.get(t - 1), size(t - 1) - 1, t < depth() ? size(t + 1) : 0);
      }
    }
  }

  private PlayTree numberCopies(int firstColumn) {
    for (int j = firstColumn; j < columnLevels.length; j++) {
      firstCopies[j + 1] = firstCopies[j] + (model.columns().isUniversal(j) ? 0 : size(level(j)));
    }
    return this;
  }

  public int level(int column) {
    return columnLevels[column];
  }

  /** Returns the level of a row's last column. The row has one copy for each node of that level. */
  public int rowLevel(int row) {
    Rows rows = model.rows();
    return rows.start(row) == rows.end(row) ? 0 : level(rows.column(rows.end(row) - 1));
  }

  /** Returns the number of a column's first copy, or after the last column that of all copies. */
  public long firstCopy(int column) {
    return firstCopies[column];
  }

  /** Returns the copy of an existential column that lies on a path. */
  public int copy(int column, int[] path) {
    assert firstCopies[column] < firstCopies[column + 1] : "the column has no copies";
    return Math.toIntExact(firstCopies[column] + path[level(column)]);
  }

  /** Returns the level of the leaves. */
  public int depth() {
    return levels.length - 1;
  }

  public int size(int level) {
    return levels[level].values.size();
  }

  /** Returns the value of a universal column on a path. */
  public Rational move(int column, int[] path) {
    return levels[level(column)].values.get(path[level(column)]);
  }

  /** Returns the sum of a row's universal terms on a path. */
  public Rational universalTerms(int row, int[] path) {
    Rows rows = model.rows();
    Rational sum = Rational.ZERO;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      if (model.columns().isUniversal(rows.column(k))) {
        sum = sum.add(rows.coefficients().exact(k).multiply(move(rows.column(k), path)));
      }
    }
    return sum;
  }

  /** Returns the nodes of one of the tree's scenarios, by level. */
  public int[] path(List<Rational> scenario) {
    int[] path = new int[depth() + 1];
    for (int t = 1; t <= depth(); t++) {
      int first = firstBelow(t - 1, path[t - 1], t);
      List<Rational> children =
          levels[t].values.subList(first, firstBelow(t - 1, path[t - 1] + 1, t));
      path[t] = first + Collections.binarySearch(children, scenario.get(t - 1));
    }
    return path;
  }

  /** Returns the nodes from the root to a node, by level. */
  public int[] path(int level, int node) {
    int[] path = new int[level + 1];
    path[level] = node;
    for (int t = level; t > 0; t--) {
      path[t - 1] = levels[t].parents[path[t]];
    }
    return path;
  }

  /**
   * Returns a node's first descendant at a level. One past the last node gives one past the last.
   */
  public int firstBelow(int level, int node, int lowerLevel) {
    int first = node;
    for (int t = level; t < lowerLevel; t++) {
      first = first == size(t) ? size(t + 1) : levels[t].firstChildren[first];
    }
    return first;
  }
}
