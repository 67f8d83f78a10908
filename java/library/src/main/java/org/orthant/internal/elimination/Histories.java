package org.orthant.internal.elimination;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Rejects a sum of two rows as redundant before it is computed, from its <em>history</em>: the set
 * of starting rows that it is a sum of.
 *
 * <p>The history of a needed row is a minimal set in which the eliminated columns cancel. After k
 * eliminations such a set has at most k + 1 members (Chernikov, "The convolution of finite systems
 * of linear inequalities"). Only the eliminated columns that occur in its rows count towards k
 * (Imbert, "Fourier's elimination: which to choose?").
 *
 * <p>Both rules can lose facets if other redundant rows are dropped between steps. So a row that
 * helps to imply a dropped one keeps only the part of its history that the two share ({@link
 * DerivedRow#standIn}). That is safe because a smaller history passes the rules wherever a larger
 * minimal one does.
 */
final class Histories {
  private final List<Form> starts = new ArrayList<>();
  private final BitSet eliminated = new BitSet();
  private final BitSet seen = new BitSet();
  private int[] union = new int[1];
  private int size;

  /** Makes the given rows the starting rows. */
  Histories(List<DerivedRow> rows) {
    for (DerivedRow row : rows) {
      row.history = new int[] {starts.size()};
      starts.add(row.form);
    }
  }

  void eliminate(int column) {
    eliminated.set(column);
    union = new int[union.length + 1];
  }

  /** Returns whether the sum of two rows passes Chernikov's rule, and remembers its history. */
  boolean passesChernikov(int[] first, int[] second) {
    size = 0;
    for (int a = 0, b = 0; a < first.length || b < second.length; ) {
      if (size == union.length) {
        return false;
      }
      int left = a < first.length ? first[a] : Integer.MAX_VALUE;
      int right = b < second.length ? second[b] : Integer.MAX_VALUE;
      union[size++] = Math.min(left, right);
      a += left <= right ? 1 : 0;
      b += right <= left ? 1 : 0;
    }
    return true;
  }

  /** Returns whether the remembered history passes Imbert's rule. */
  boolean passesImbert() {
    seen.clear();
    int occurring = 0;
    for (int k = 0; k < size && occurring + 1 < size; k++) {
      for (int column : starts.get(union[k]).columns) {
        if (eliminated.get(column) && !seen.get(column)) {
          seen.set(column);
          occurring++;
        }
      }
    }
    return size <= occurring + 1;
  }

  int[] remembered() {
    return Arrays.copyOf(union, size);
  }
}
