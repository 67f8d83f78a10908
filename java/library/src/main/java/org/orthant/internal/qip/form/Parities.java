package org.orthant.internal.qip.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Finds the binary columns that a system's equations fix, or tie to one other, modulo 2.
 * Gauss-Jordan elimination sees at once what clause learning may need exponentially many steps for
 * (Urquhart, "Hard examples for resolution"). The rows that result are implied, so they change no
 * legal move.
 */
final class Parities {

  private final List<IntegerRow> equations = new ArrayList<>();

  /** By bit, its column. The binary ones come last, so that all others are eliminated first. */
  private final int[] columns;

  private final int firstBinary;
  private final List<IntegerRow> implied = new ArrayList<>();

  private Parities(List<IntegerRow> rows, Domains domains) {
    for (int i = 1; i < rows.size(); i++) {
      if (areOpposite(rows.get(i - 1), rows.get(i))) {
        equations.add(rows.get(i));
      }
    }
    BitSet odd = new BitSet();
    for (IntegerRow row : equations) {
      for (int k = 0; k < row.size(); k++) {
        if (row.coefficients()[k] % 2 != 0) {
          odd.set(row.columns()[k]);
        }
      }
    }
    columns = new int[odd.cardinality()];
    int others = 0;
    int binaries = columns.length;
    for (int j = odd.nextSetBit(0); j >= 0; j = odd.nextSetBit(j + 1)) {
      columns[domains.lower(j) == 0 && domains.upper(j) == 1 ? --binaries : others++] = j;
    }
    firstBinary = others;
  }

  /** Returns further rows for a system in which the two sides of each equation are neighbours. */
  static List<IntegerRow> impliedBy(List<IntegerRow> rows, Domains domains) {
    Parities parities = new Parities(rows, domains);
    long count = parities.equations.size();
    if (count * count < QipTuning.PARITY_WORK / (1 + parities.columns.length / Long.SIZE)) {
      parities.conclude(parities.eliminate());
    }
    return parities.implied;
  }

  private static boolean areOpposite(IntegerRow first, IntegerRow second) {
    boolean opposite =
        first.limit() == -second.limit() && Arrays.equals(first.columns(), second.columns());
    for (int k = 0; opposite && k < first.size(); k++) {
      opposite = first.coefficients()[k] == -second.coefficients()[k];
    }
    return opposite;
  }

  /** Returns the reduced echelon form. The bit after the columns' is the right-hand side. */
  private List<BitSet> eliminate() {
    Map<Integer, Integer> bits = new HashMap<>();
    for (int bit = 0; bit < columns.length; bit++) {
      bits.put(columns[bit], bit);
    }
    List<BitSet> reduced = new ArrayList<>();
    int[] pivots = new int[equations.size()];
    for (IntegerRow row : equations) {
      BitSet sum = modulo2(row, bits);
      for (int i = 0; i < reduced.size(); i++) {
        if (sum.get(pivots[i])) {
          sum.xor(reduced.get(i));
        }
      }
      int pivot = sum.nextSetBit(0);
      if (pivot >= 0) {
        for (BitSet other : reduced) {
          if (other.get(pivot)) {
            other.xor(sum);
          }
        }
        pivots[reduced.size()] = pivot;
        reduced.add(sum);
      }
    }
    return reduced;
  }

  private BitSet modulo2(IntegerRow row, Map<Integer, Integer> bits) {
    BitSet sum = new BitSet();
    for (int k = 0; k < row.size(); k++) {
      if (row.coefficients()[k] % 2 != 0) {
        sum.set(bits.getOrDefault(row.columns()[k], -1));
      }
    }
    sum.set(columns.length, row.limit() % 2 != 0);
    return sum;
  }

  /** A pivot is tied to the one other column in its row, or to a pivot with the same others. */
  private void conclude(List<BitSet> reduced) {
    record Pivot(int column, boolean odd) {}
    Map<BitSet, Pivot> byOthers = new HashMap<>();
    for (BitSet sum : reduced) {
      int bit = sum.nextSetBit(0);
      if (bit == columns.length) {
        implied.add(IntegerRow.CONTRADICTION);
      } else if (bit >= firstBinary) {
        Pivot pivot = new Pivot(columns[bit], sum.get(columns.length));
        sum.clear(bit);
        sum.clear(columns.length);
        Pivot twin = byOthers.putIfAbsent(sum, pivot);
        if (sum.isEmpty()) {
          addEquation(new int[] {pivot.column}, new long[] {1}, pivot.odd);
        } else if (sum.cardinality() == 1) {
          tie(pivot.column, columns[sum.nextSetBit(0)], pivot.odd);
        } else if (twin != null) {
          tie(pivot.column, twin.column, pivot.odd != twin.odd);
        }
      }
    }
  }

  private void tie(int first, int second, boolean differ) {
    int[] pair = {Math.min(first, second), Math.max(first, second)};
    addEquation(pair, new long[] {1, differ ? 1 : -1}, differ);
  }

  private void addEquation(int[] named, long[] coefficients, boolean one) {
    long[] negated = coefficients.clone();
    for (int k = 0; k < negated.length; k++) {
      negated[k] = -negated[k];
    }
    implied.add(new IntegerRow(named, coefficients, one ? 1 : 0));
    implied.add(new IntegerRow(named, negated, one ? -1 : 0));
  }
}
