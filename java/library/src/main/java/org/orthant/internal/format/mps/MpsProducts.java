package org.orthant.internal.format.mps;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Product;
import org.orthant.number.Rational;

/**
 * Reads the matrix Q of the term {@code x'Qx/2} in an MPS objective. QUADOBJ lists one triangle of
 * Q, QMATRIX lists both, and QSECTION may do either. Entries that contradict their header are
 * refused, because guessing could make the objective wrong by a factor of two.
 */
final class MpsProducts {
  private record Entry(long line, Rational value) {}

  private final TextSource in;
  private final MpsCard card;
  private final ModelDraft draft;
  private final Map<Long, Entry> entries = new LinkedHashMap<>();
  private String header = "";

  MpsProducts(TextSource in, MpsCard card, ModelDraft draft) {
    this.in = in;
    this.card = card;
    this.draft = draft;
  }

  void start(String section) {
    if (!entries.isEmpty()) {
      throw card.fault(0, "is a second quadratic objective; keep one such section");
    }
    header = section;
  }

  void readEntry() {
    card.dropComment(draft.columnNames);
    if (!card.settle(this::holdsEntries) && card.count() != 3 && card.count() != 5) {
      throw card.expected("two columns and a number");
    }
    for (int field = 1; field < card.count(); field += 2) {
      Entry entry = new Entry(in.lineNumber(), NumberScanner.exact(card.coefficient(field + 1)));
      if (entries.put(key(column(0), column(field)), entry) != null) {
        throw card.fault(field, "already has an entry with this column; remove one of the two");
      }
    }
  }

  private boolean holdsEntries() {
    return (card.count() == 3 || card.count() == 5) && card.find(0, draft.columnNames) >= 0;
  }

  private int column(int field) {
    int column = card.find(field, draft.columnNames);
    if (column < 0) {
      throw card.fault(field, MpsColumns.UNKNOWN);
    }
    return column;
  }

  private static long key(int high, int low) {
    return ((long) high << 32) | low;
  }

  void finish() {
    entries.forEach((key, entry) -> addProduct((int) (key >> 32), key.intValue(), entry));
  }

  private void addProduct(int first, int second, Entry entry) {
    Entry mirror = entries.get(key(second, first));
    if (first != second && mirror != null && header.equals("QUADOBJ")) {
      throw draft.error(entry.line(), "QUADOBJ lists this pair in both orders; call it QMATRIX");
    }
    if (mirror == null && header.equals("QMATRIX") && !entry.value().isZero()) {
      throw draft.error(entry.line(), "QMATRIX lists this pair in one order only; call it QUADOBJ");
    }
    Rational value = mirror == null ? entry.value() : entry.value().divide(Rational.of(2));
    draft.products.add(new Product(value, List.of(first, second)));
  }
}
