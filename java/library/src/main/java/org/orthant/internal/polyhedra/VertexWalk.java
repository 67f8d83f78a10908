package org.orthant.internal.polyhedra;

import static org.orthant.internal.polyhedra.ExactDictionary.CONSTANT;
import static org.orthant.internal.polyhedra.ExactDictionary.DENOMINATOR;
import static org.orthant.internal.polyhedra.ExactDictionary.FIRST;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.orthant.number.Rational;

/**
 * Lists points and rays that generate a closed polyhedron, by reverse search with the lexicographic
 * rule (Avis, "A revised implementation of the reverse search vertex enumeration algorithm"). It
 * holds only one path of the search. Degenerate vertices and rays may come more than once, and a
 * line comes as two rays.
 */
public final class VertexWalk {
  /** A vertex is repeated after this many of its bases, so that the caller regains control. */
  private static final int PATIENCE = 64;

  private final int[] columns;
  private long stalls;

  /** The inequalities whose slacks are basic at the root, in the order of their perturbations. */
  private final int[] perturbed;

  private final Deque<Visit> path = new ArrayDeque<>();
  private final Deque<Generator> first = new ArrayDeque<>();

  private static final class Visit {
    final ExactDictionary dictionary;
    int nextColumn = FIRST;

    Visit(ExactDictionary dictionary) {
      this.dictionary = dictionary;
    }
  }

  /** Starts at a polyhedron's witness. Generators give the coordinates of {@code variables}. */
  public VertexWalk(ExactDictionary polyhedron, int[] variables) {
    ExactDictionary root = new ExactDictionary(polyhedron);
    columns = Arrays.stream(variables).map(root::columnOf).toArray();
    perturbed = root.basic.clone();
    first.add(new Column(root, CONSTANT, 1, columns));
    // The sum of the tight slacks is least at the root alone.
    BigInteger[] sum = new BigInteger[root.nonbasic.length];
    Arrays.fill(sum, BigInteger.ZERO);
    sum[DENOMINATOR] = root.determinant();
    for (int j = FIRST; j < sum.length; j++) {
      if (root.nonbasic[j] == ExactDictionary.FREE) {
        first.add(new Column(root, j, 1, columns));
        first.add(new Column(root, j, -1, columns));
      } else if (root.nonbasic[j] >= 0) {
        sum[j] = root.determinant();
      }
    }
    root.objective = IntRow.of(sum);
    path.push(new Visit(root));
  }

  /** Returns the next generator, or null after the last. The first is a point. */
  public @Nullable Generator next() {
    if (!first.isEmpty()) {
      return first.poll();
    }
    for (Visit visit = path.peek(); visit != null; visit = path.peek()) {
      ExactDictionary dictionary = visit.dictionary;
      int column = visit.nextColumn++;
      if (column == dictionary.nonbasic.length) {
        path.pop();
      } else if (dictionary.nonbasic[column] >= 0 && costs(dictionary).sign(column) > 0) {
        int row = leaving(dictionary, column);
        if (row < 0) {
          return new Column(dictionary, column, 1, columns);
        }
        if (leadsBack(dictionary, row, column)) {
          ExactDictionary child = new ExactDictionary(dictionary);
          child.pivot(row, column);
          path.push(new Visit(child));
          if (dictionary.slacks[row].sign(CONSTANT) != 0 || ++stalls % PATIENCE == 0) {
            return new Column(child, CONSTANT, 1, columns);
          }
        }
      }
    }
    return null;
  }

  private static IntRow costs(ExactDictionary dictionary) {
    return Objects.requireNonNull(dictionary.objective);
  }

  /** Returns whether the least-index rule would undo this pivot. */
  private static boolean leadsBack(ExactDictionary dictionary, int row, int column) {
    for (int j = FIRST; j < dictionary.nonbasic.length; j++) {
      if (j != column
          && dictionary.nonbasic[j] >= 0
          && dictionary.nonbasic[j] < dictionary.basic[row]
          && IntRow.minorSign(costs(dictionary), dictionary.slacks[row], j, column) > 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns the row that a column displaces under the lexicographic rule, or -1 for a ray. */
  int leaving(ExactDictionary dictionary, int column) {
    dictionary.meter.spend(2L * dictionary.slacks.length);
    int best = -1;
    for (int i = 0; i < dictionary.slacks.length; i++) {
      if (dictionary.slacks[i].sign(column) < 0
          && (best < 0 || precedes(dictionary, i, best, column))) {
        best = i;
      }
    }
    return best;
  }

  /** Returns whether row a reaches zero before row b in the perturbed polyhedron. */
  private boolean precedes(ExactDictionary dictionary, int a, int b, int column) {
    int order = IntRow.minorSign(dictionary.slacks[b], dictionary.slacks[a], CONSTANT, column);
    for (int k = 0; order == 0; k++) {
      if (perturbed[k] == dictionary.basic[a] || perturbed[k] == dictionary.basic[b]) {
        return perturbed[k] == dictionary.basic[b];
      }
      for (int j = FIRST; j < dictionary.nonbasic.length; j++) {
        if (dictionary.nonbasic[j] == perturbed[k]) {
          order = IntRow.minorSign(dictionary.slacks[a], dictionary.slacks[b], j, column);
        }
      }
    }
    return order < 0;
  }

  /** A column of a dictionary: its constants are a point, and any other column is a direction. */
  private record Column(ExactDictionary dictionary, int column, int sign, int[] ownColumns)
      implements Generator {

    @Override
    public boolean isRay() {
      return column != CONSTANT;
    }

    @Override
    public Rational exact(int position) {
      Rational value = dictionary.coefficient(ownColumns[position], column);
      return sign < 0 ? value.negate() : value;
    }

    @Override
    public double approximate(int position) {
      IntRow row = dictionary.variables[ownColumns[position]];
      return row == null ? exact(position).doubleValue() : sign * row.quotient(column, DENOMINATOR);
    }
  }
}
