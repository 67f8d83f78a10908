package org.orthant.internal.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.orthant.internal.format.mps.MpsCard;
import org.orthant.internal.format.text.NameTable;
import org.orthant.internal.format.text.TextSource;
import org.orthant.label.Basis;
import org.orthant.model.Model;

/**
 * Reads MPS basis files. A file lists how a basis differs from the slack basis: XU and XL exchange
 * a column for a row, whose activity goes to its upper or lower bound, and UL and LL name the bound
 * of a nonbasic column.
 */
public final class BasisFiles {
  private static final Set<String> EXCHANGES = Set.of("XU", "XL");
  private static final Set<String> RESTS = Set.of("UL", "LL");

  /** The names of a model's rows or columns, and those that an MPS file of ours would give them. */
  private static final class Known {
    final NameTable names = new NameTable();
    final List<Integer> variables = new ArrayList<>();

    Known(int count, IntFunction<String> name, int first) {
      String[] written = new LegalNames(ModelFormat.MPS).assign(count, name);
      for (int k = 0; k < 2 * count; k++) {
        String spelling = k < count ? name.apply(k) : written[k - count];
        if (names.find(spelling) < 0) {
          names.add(spelling);
          variables.add(first + k % count);
        }
      }
    }
  }

  private final TextSource in;
  private final MpsCard card;
  private final Known columns;
  private final Known rows;
  private final BitSet basic = new BitSet();
  private final BitSet atUpper = new BitSet();
  private final BitSet listed = new BitSet();

  private BasisFiles(TextSource in, Model model) {
    this.in = in;
    card = new MpsCard(in);
    int n = model.columns().count();
    columns = new Known(n, model.columns()::name, 0);
    rows = new Known(model.rows().count(), model.rows()::name, n);
    basic.set(n, n + model.rows().count());
  }

  /** Reads a basis of a model. Whether it is regular and feasible is for the caller to find. */
  public static Basis read(Path path, Model model) {
    try (TextSource in = TextSource.open(path)) {
      return read(in, model);
    }
  }

  /** Reads a basis from text that is already open. */
  public static Basis read(TextSource in, Model model) {
    return new BasisFiles(in, model).readAll();
  }

  private Basis readAll() {
    boolean started = false;
    while (in.nextLine()) {
      if (card.split() == 0 || card.startsWith(0, '*')) {
        continue;
      }
      String code = card.keyword(0);
      if (code.equals("ENDATA") && started) {
        return new Basis(basic.stream().boxed().toList(), atUpper.stream().boxed().toList());
      }
      if (EXCHANGES.contains(code) || RESTS.contains(code)) {
        readLine(code);
      } else if (started) {
        throw card.fault(0, "is no basis code; write XU, XL, UL or LL");
      } else if (!code.equals("NAME")) {
        continue; // A title.
      }
      started = true;
    }
    throw in.error(
        started
            ? "the file ends before ENDATA; it is cut off, or that last line is missing"
            : "expected NAME, and lines such as 'XU column row'; is this a basis file?");
  }

  /** Values may follow the names, as CLP writes them; they are ignored. */
  private void readLine(String code) {
    boolean exchange = EXCHANGES.contains(code);
    card.settle(
        () ->
            card.count() <= 4
                && card.find(1, columns.names) >= 0
                && (exchange
                    ? card.find(2, rows.names) >= 0
                    : card.count() != 3 || !isSplitName()));
    if (card.count() < (exchange ? 3 : 2)) {
      throw card.expected(exchange ? "a code, a column and a row" : "a code and a column");
    }
    int nonbasic = take(1, columns, "column");
    if (exchange) {
      basic.set(nonbasic);
      nonbasic = take(2, rows, "row");
      basic.clear(nonbasic);
    }
    atUpper.set(nonbasic, code.contains("U"));
  }

  private boolean isSplitName() {
    return columns.names.find(card.rest(1)) >= 0;
  }

  private int take(int field, Known known, String kind) {
    int index = card.find(field, known.names);
    if (index < 0) {
      throw card.fault(field, "is not a " + kind + " of the model; is this another model's basis?");
    }
    int variable = known.variables.get(index);
    if (listed.get(variable)) {
      throw card.fault(field, "is listed twice; remove one of the lines");
    }
    listed.set(variable);
    return variable;
  }
}
