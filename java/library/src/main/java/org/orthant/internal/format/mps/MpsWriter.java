package org.orthant.internal.format.mps;

import java.io.IOException;
import java.io.Writer;
import org.orthant.internal.format.draft.Listing;
import org.orthant.internal.format.draft.Listing.Column;
import org.orthant.internal.format.draft.Listing.Row;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.Spelling;
import org.orthant.model.Product;
import org.orthant.model.Sense;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Writes free MPS, aligned so that it is also fixed MPS where names and numbers are short. It
 * relies on no default that readers disagree on. A maximisation is written negated, because GLPK
 * refuses OBJSENSE and CLP ignores it.
 */
public final class MpsWriter {
  private static final Number INFINITE = 1e30;
  private static final int NAME_WIDTH = 10;

  private final Listing listing;
  private final Listing.Head head;
  private final Writer out;
  private final StringBuilder line = new StringBuilder();
  private String pendingHeader = "";

  private MpsWriter(Listing listing, Writer out) {
    this.listing = listing;
    this.head = listing.head();
    this.out = out;
  }

  public static void write(Listing listing, Writer out) throws IOException {
    new MpsWriter(listing, out).writeAll();
  }

  private void writeAll() throws IOException {
    out.write("NAME          " + padded(head.name()) + "FREE\n");
    if (head.sense() == Sense.MAXIMIZE) {
      out.write(MpsReader.NEGATED + "\n");
    }
    out.write("ROWS\n N  " + head.objectiveName() + "\n");
    for (long i = 0; i < head.rowCount(); i++) {
      Row row = listing.row(i);
      out.write(" " + type(row) + "  " + row.name() + "\n");
    }
    writeColumns();
    writeSides();
    writeRanges();
    pendingHeader = "BOUNDS\n";
    for (long j = 0; j < head.columnCount(); j++) {
      writeBounds(listing.column(j));
    }
    if (!head.constant().isZero()) {
      writeCard("FX", "BOUND", ModelDraft.CONSTANT, ModelDraft.ONE);
    }
    writeProducts();
    writeIndicators();
    out.write("ENDATA\n");
  }

  private static char type(Row row) {
    if (ModelDraft.isInfinite(row.upper())) {
      return 'G';
    }
    return ModelDraft.isInfinite(row.lower())
        ? 'L'
        : ModelDraft.same(row.lower(), row.upper()) ? 'E' : 'G';
  }

  private void writeColumns() throws IOException {
    out.write("COLUMNS\n");
    boolean marked = false;
    for (long j = 0; j < head.columnCount(); j++) {
      Column column = listing.column(j);
      if (column.integer() != marked) {
        marked = column.integer();
        writeMarker(marked);
      }
      boolean[] listed = {column.cost().doubleValue() != 0};
      if (listed[0]) {
        writeCard("", column.name(), head.objectiveName(), minimized(column.cost()));
      }
      listing.listColumn(
          j,
          (row, value) -> {
            listed[0] = true;
            writeCard("", column.name(), row, value);
          });
      if (!listed[0]) {
        writeCard("", column.name(), head.objectiveName(), ModelDraft.ZERO);
      }
    }
    if (marked) {
      writeMarker(false);
    }
    if (!head.constant().isZero()) {
      writeCard("", ModelDraft.CONSTANT, head.objectiveName(), minimized(head.constant()));
    }
  }

  private void writeMarker(boolean opens) throws IOException {
    out.write("    MARKER    'MARKER'                 " + (opens ? "'INTORG'\n" : "'INTEND'\n"));
  }

  private Number minimized(Number value) {
    return head.sense() == Sense.MAXIMIZE ? ModelDraft.negated(value) : value;
  }

  private void writeSides() throws IOException {
    out.write("RHS\n");
    for (long i = 0; i < head.rowCount(); i++) {
      Row row = listing.row(i);
      Number side = type(row) == 'L' ? row.upper() : row.lower();
      if (side.doubleValue() != 0) {
        writeCard(
            "",
            "RHS",
            row.name(),
            ModelDraft.isInfinite(side) ? ModelDraft.negated(INFINITE) : side);
      }
    }
  }

  private void writeRanges() throws IOException {
    pendingHeader = "RANGES\n";
    for (long i = 0; i < head.rowCount(); i++) {
      Row row = listing.row(i);
      if (type(row) == 'G' && !ModelDraft.isInfinite(row.upper())) {
        Rational width = ModelDraft.sum(row.upper(), ModelDraft.negated(row.lower()));
        if (width.signum() < 0) {
          throw new InputException(
              "MPS cannot hold the row " + row.name() + ", whose bounds cross; write an LP file");
        }
        writeCard("", "RANGE", row.name(), width);
      }
    }
  }

  /** The lower bound comes last, because some readers drop it on meeting a negative upper one. */
  private void writeBounds(Column column) throws IOException {
    boolean noLower = ModelDraft.isInfinite(column.lower());
    boolean noUpper = ModelDraft.isInfinite(column.upper());
    if (column.semicontinuous()) {
      writeCard("SC", "BOUND", column.name(), noUpper ? INFINITE : column.upper());
    } else if (noLower && noUpper) {
      writeFlag("FR", column);
      return;
    } else if (ModelDraft.same(column.lower(), column.upper())) {
      writeCard("FX", "BOUND", column.name(), column.lower());
      return;
    } else if (!noUpper) {
      writeCard("UP", "BOUND", column.name(), column.upper());
    } else if (column.integer()) {
      writeFlag("PL", column);
    }
    if (noLower) {
      writeFlag("MI", column);
    } else if (column.lower().doubleValue() != 0 || column.upper().doubleValue() < 0) {
      writeCard("LO", "BOUND", column.name(), column.lower());
    }
  }

  private void writeProducts() throws IOException {
    pendingHeader = "QUADOBJ\n";
    for (Product product : head.products()) {
      if (product.columns().size() > 2) {
        throw new InputException("MPS cannot hold a product of three variables; write an LP file");
      }
      String first = listing.column(product.columns().get(0)).name();
      String second = listing.column(product.columns().get(1)).name();
      Rational value = product.coefficient().multiply(Rational.of(first.equals(second) ? 2 : 1));
      writeCard("", first, second, minimized(value));
    }
  }

  private void writeIndicators() throws IOException {
    pendingHeader = "INDICATORS\n";
    for (long i = 0; i < head.rowCount(); i++) {
      Row row = listing.row(i);
      if (row.switchName() != null) {
        writeCard(
            "IF",
            row.name(),
            row.switchName(),
            row.switchValue() ? ModelDraft.ONE : ModelDraft.ZERO);
      }
    }
  }

  private void writeFlag(String type, Column column) throws IOException {
    out.write(pendingHeader + " " + type + " BOUND     " + column.name() + "\n");
    pendingHeader = "";
  }

  private void writeCard(String type, String first, String second, Number value)
      throws IOException {
    Spelling spelling = Spelling.of(value);
    line.setLength(0);
    line.append(pendingHeader);
    pendingHeader = "";
    if (spelling.comment() != null) {
      line.append("* ").append(spelling.comment()).append('\n');
    }
    line.append(' ').append(type.isEmpty() ? "  " : type).append(' ');
    out.append(line.append(padded(first)).append(padded(second)).append(spelling.decimal()));
    out.write('\n');
  }

  private static String padded(String name) {
    return name + " ".repeat(Math.max(2, NAME_WIDTH - name.length()));
  }
}
