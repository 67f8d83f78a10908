package org.orthant.internal.format.lp;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.function.Predicate;
import org.orthant.internal.format.draft.Listing;
import org.orthant.internal.format.draft.Listing.Column;
import org.orthant.internal.format.draft.Listing.Row;
import org.orthant.internal.format.draft.ModelDraft;
import org.orthant.internal.format.text.Spelling;
import org.orthant.model.Product;
import org.orthant.model.Sense;
import org.orthant.number.Rational;

/**
 * Writes LP and QLP files in the part of the format that CLP, GLPK and Yasol all read. None of them
 * reads a two-sided row, so it becomes two rows. GLPK reads no constant in the objective, so in an
 * LP file it becomes the cost of a column fixed at 1. {@link LpReader} undoes both.
 */
public final class LpWriter {
  /** Opens the comment that holds the name of the model, for which the format has no section. */
  public static final String NAME_COMMENT = "Problem name:";

  private static final int WIDTH = 80;

  private final Listing listing;
  private final Listing.Head head;
  private final Writer out;
  private final boolean quantified;
  private final boolean constantColumn;
  private int lineLength;
  private boolean hasTerms;

  private LpWriter(Listing listing, Writer out, boolean quantified) {
    this.listing = listing;
    this.head = listing.head();
    this.out = out;
    this.quantified = quantified;
    constantColumn = !quantified && !head.constant().isZero();
  }

  public static void write(Listing listing, Writer out, boolean quantified) throws IOException {
    new LpWriter(listing, out, quantified).writeAll();
  }

  private void writeAll() throws IOException {
    out.write("\\ " + NAME_COMMENT + " " + head.name() + "\n");
    writeObjective();
    writeRows();
    writeHeader("BOUNDS");
    for (long j = 0; j < head.columnCount(); j++) {
      writeBounds(listing.column(j));
    }
    if (constantColumn) {
      writeWord(ModelDraft.CONSTANT + " = 1");
    }
    writeNames("BINARIES", LpWriter::isBinary);
    writeNames("GENERALS", column -> column.integer() && !isBinary(column));
    writeNames("SEMI-CONTINUOUS", Column::semicontinuous);
    if (quantified) {
      writeNames("EXISTS", column -> !column.universal());
      writeNames("ALL", Column::universal);
      writeHeader("ORDER");
      writeNames("", column -> true);
    }
    writeHeader("END");
  }

  /** An LP file orders the columns as they first appear, so there the objective lists them all. */
  private void writeObjective() throws IOException {
    writeHeader(head.sense() == Sense.MAXIMIZE ? "MAXIMIZE" : "MINIMIZE");
    if (!quantified) {
      writeWord(head.objectiveName() + ":");
    }
    for (long j = 0; j < head.columnCount(); j++) {
      Column column = listing.column(j);
      if (!quantified || column.cost().doubleValue() != 0) {
        writeTerm(column.name(), column.cost());
      }
    }
    writeProducts(head.products(), true);
    if (!head.constant().isZero()) {
      writeTerm(constantColumn ? ModelDraft.CONSTANT : "", head.constant());
    }
  }

  private void writeProducts(List<Product> products, boolean halved) throws IOException {
    if (!products.isEmpty()) {
      writeWord("+ [");
      for (Product product : products) {
        writeTerm(factors(product), product.coefficient().multiply(Rational.of(halved ? 2 : 1)));
      }
      writeWord(halved ? "] / 2" : "]");
    }
  }

  private String factors(Product product) {
    String[] names =
        product.columns().stream().map(j -> listing.column(j).name()).toArray(String[]::new);
    boolean square = names.length == 2 && names[0].equals(names[1]);
    return square ? names[0] + " ^ 2" : String.join(" * ", names);
  }

  private void writeRows() throws IOException {
    writeHeader("SUBJECT TO");
    boolean universal = false;
    for (long i = 0; i < head.rowCount(); i++) {
      Row row = listing.row(i);
      if (row.universal() && !universal) {
        writeHeader("UNCERTAINTY SUBJECT TO");
        universal = true;
      }
      if (ModelDraft.isInfinite(row.upper())) {
        writeRow(i, row, "", ">= ", ModelDraft.isInfinite(row.lower()) ? -1e30 : row.lower());
      } else if (ModelDraft.isInfinite(row.lower())) {
        writeRow(i, row, "", "<= ", row.upper());
      } else if (ModelDraft.same(row.lower(), row.upper())) {
        writeRow(i, row, "", "= ", row.upper());
      } else {
        writeRow(i, row, "", ">= ", row.lower());
        writeRow(i, row, LpRows.UPPER_HALF, "<= ", row.upper());
      }
    }
  }

  private void writeRow(long index, Row row, String suffix, String relation, Number side)
      throws IOException {
    writeWord(row.name() + suffix + ":");
    if (row.switchName() != null) {
      writeWord(row.switchName() + (row.switchValue() ? " = 1 ->" : " = 0 ->"));
    }
    hasTerms = false;
    listing.listRow(index, this::writeTerm);
    writeProducts(listing.products(index), false);
    if (!hasTerms) {
      writeWord(head.columnCount() == 0 ? "0" : "0 " + listing.column(0).name());
    }
    writeWord(relation + spell(side));
    endLine();
  }

  /** Yasol wants both bounds of every column, and no blanks around them. */
  private void writeBounds(Column column) throws IOException {
    boolean noUpper = ModelDraft.isInfinite(column.upper());
    boolean usual = isBinary(column) || (noUpper && column.lower().doubleValue() == 0);
    if (!quantified && usual) {
      return;
    }
    if (!quantified && noUpper && ModelDraft.isInfinite(column.lower())) {
      writeWord(column.name() + " free");
    } else {
      String relation = quantified ? "<=" : " <= ";
      writeWord(
          spell(column.lower()) + relation + column.name() + relation + spell(column.upper()));
    }
    endLine();
  }

  private static boolean isBinary(Column column) {
    return column.integer()
        && ModelDraft.same(column.lower(), ModelDraft.ZERO)
        && ModelDraft.same(column.upper(), ModelDraft.ONE);
  }

  private void writeNames(String header, Predicate<Column> chosen) throws IOException {
    boolean headed = header.isEmpty();
    for (long j = 0; j < head.columnCount(); j++) {
      Column column = listing.column(j);
      if (chosen.test(column)) {
        if (!headed) {
          writeHeader(header);
          headed = true;
        }
        writeWord(column.name());
      }
    }
  }

  private void writeTerm(String name, Number value) throws IOException {
    String decimal = spell(value);
    boolean negative = decimal.charAt(0) == '-';
    String size = negative ? decimal.substring(1) : decimal;
    String term = name.isEmpty() ? size : size.equals("1") ? name : size + " " + name;
    writeWord((negative ? "- " : "+ ") + term);
    hasTerms = true;
  }

  /** Returns a number's decimal, after writing the comment that makes it exact if it needs one. */
  private String spell(Number value) throws IOException {
    if (Double.isInfinite(value.doubleValue())) {
      return value.doubleValue() < 0 ? "-inf" : "+inf";
    }
    Spelling spelling = Spelling.of(value);
    if (spelling.comment() != null) {
      endLine();
      out.write("\\ " + spelling.comment() + "\n");
    }
    return spelling.decimal();
  }

  private void writeHeader(String header) throws IOException {
    endLine();
    out.write(header + "\n");
  }

  private void writeWord(String word) throws IOException {
    if (lineLength + word.length() >= WIDTH) {
      endLine();
    }
    out.write(' ');
    out.write(word);
    lineLength += word.length() + 1;
  }

  private void endLine() throws IOException {
    if (lineLength > 0) {
      out.write('\n');
      lineLength = 0;
    }
  }
}
