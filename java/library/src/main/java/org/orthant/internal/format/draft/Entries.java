package org.orthant.internal.format.draft;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.number.Decimal;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;

/**
 * Holds the matrix of a {@link ModelDraft} while its file is read. An entry is kept as decimal
 * digits and a scale. The entries lie in chunks, so growing copies nothing, and each chunk is
 * released as soon as the model has taken it over.
 */
public final class Entries {
  private static final int CHUNK_BITS = 11;
  private static final int IN_CHUNK = (1 << CHUNK_BITS) - 1;

  /** The scale of an entry whose digits are an index into {@link #others}. */
  private static final short OTHER = Short.MIN_VALUE;

  private static final class Chunk {
    final int[] rows = new int[IN_CHUNK + 1];
    final int[] columns = new int[IN_CHUNK + 1];
    final long[] digits = new long[IN_CHUNK + 1];
    final short[] scales = new short[IN_CHUNK + 1];
  }

  private final List<Chunk> chunks = new ArrayList<>();
  private final List<Number> others = new ArrayList<>();
  private int size;

  public int size() {
    return size;
  }

  public void add(int row, int column, long digits, int scale) {
    if (size >> CHUNK_BITS == chunks.size()) {
      chunks.add(new Chunk());
    }
    Chunk chunk = chunk(size);
    int k = size++ & IN_CHUNK;
    chunk.rows[k] = row;
    chunk.columns[k] = column;
    chunk.digits[k] = digits;
    chunk.scales[k] = (short) scale;
  }

  public void add(int row, int column, Number value) {
    add(row, column, others.size(), OTHER);
    others.add(value);
  }

  public void removeLast(int count) {
    size -= count;
  }

  /** Returns whether a column has an entry in any row but one. */
  boolean mentionsOutside(int column, int row) {
    for (int entry = 0; entry < size; entry++) {
      if (column(entry) == column && row(entry) != row) {
        return true;
      }
    }
    return false;
  }

  /** Returns a row's coefficients by column. */
  Map<Integer, Rational> termsOf(int row) {
    Map<Integer, Rational> terms = new TreeMap<>();
    for (int entry = 0; entry < size; entry++) {
      if (row(entry) == row) {
        terms.merge(column(entry), NumberScanner.exact(value(entry)), Rational::add);
      }
    }
    return terms;
  }

  /** Removes a row's entries. Later rows move up. */
  void removeRow(int row) {
    int count = size;
    size = 0;
    for (int entry = 0; entry < count; entry++) {
      int old = row(entry);
      if (old != row) {
        Chunk chunk = chunk(entry);
        int k = entry & IN_CHUNK;
        add(old > row ? old - 1 : old, chunk.columns[k], chunk.digits[k], chunk.scales[k]);
      }
    }
  }

  /** Returns whether the last entries are a copy of a whole row that lies just before them. */
  public boolean repeatsRow(int row, int count) {
    int first = size - 2 * count;
    if (first < 0 || (first > 0 && row(first - 1) == row)) {
      return false;
    }
    for (int entry = first; entry < first + count; entry++) {
      if (row(entry) != row
          || column(entry) != column(entry + count)
          || !value(entry).equals(value(entry + count))) {
        return false;
      }
    }
    return true;
  }

  /** Moves each entry to its row's system, under its row's and its column's new numbers. */
  void moveTo(RowsBuilder[] systems, int[] newRows, int[] newColumns) {
    for (int first = 0; first < size; first += IN_CHUNK + 1) {
      Chunk chunk = chunks.set(first >> CHUNK_BITS, chunks.get(chunks.size() - 1));
      move(chunk, Math.min(IN_CHUNK + 1, size - first), systems, newRows, newColumns);
    }
  }

  private void move(
      Chunk chunk, int count, RowsBuilder[] systems, int[] newRows, int[] newColumns) {
    Decimal decimal = new Decimal();
    for (int k = 0; k < count; k++) {
      int row = chunk.rows[k];
      long digits = chunk.digits[k];
      short scale = chunk.scales[k];
      Number value = scale == OTHER ? others.get((int) digits) : decimal.set(digits, scale);
      systems[row].addEntry(newRows[row], newColumns[chunk.columns[k]], value);
    }
  }

  private Chunk chunk(int entry) {
    return chunks.get(entry >> CHUNK_BITS);
  }

  private int row(int entry) {
    return chunk(entry).rows[entry & IN_CHUNK];
  }

  private int column(int entry) {
    return chunk(entry).columns[entry & IN_CHUNK];
  }

  private Number value(int entry) {
    long digits = chunk(entry).digits[entry & IN_CHUNK];
    short scale = chunk(entry).scales[entry & IN_CHUNK];
    return scale == OTHER ? others.get((int) digits) : NumberScanner.number(digits, scale);
  }
}
