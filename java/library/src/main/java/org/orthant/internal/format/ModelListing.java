package org.orthant.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.draft.Listing;
import org.orthant.model.Columns;
import org.orthant.model.Condition;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.UncertainCoefficient;

/**
 * Presents a model in memory to a writer, under names that are legal in the format. It lists the
 * plain rows first, then the indicator rows, then the universal rows.
 */
public final class ModelListing implements Listing {
  /** The entries by columns: those of column {@code j} lie from {@code starts[j]} on. */
  private record Transpose(int[] starts, int[] rows, int[] entries) {}

  /** Receives entries, each under the number of its row. */
  @FunctionalInterface
  public interface NumberedTerms {
    void add(int row, Number value) throws IOException;
  }

  private final Model model;
  private final Head head;
  private final String[] columnNames;
  private final String[] rowNames;
  private final int firstIndicator;
  private final int firstUniversal;
  private final Map<Long, List<Product>> rowProducts = new HashMap<>();
  private @Nullable Transpose transpose;

  public ModelListing(Model model, ModelFormat format) {
    this.model = model;
    firstIndicator = model.rows().count();
    firstUniversal = firstIndicator + model.indicatorRows().count();
    int rowCount = firstUniversal + model.universalRows().count();
    columnNames = new LegalNames(format).assign(model.columns().count(), model.columns()::name);
    LegalNames names = new LegalNames(format);
    rowNames = names.assign(rowCount, i -> rowName(i, format));
    for (UncertainCoefficient term : model.uncertainCoefficients()) {
      rowProducts
          .computeIfAbsent((long) term.row(), row -> new ArrayList<>())
          .add(new Product(term.factor(), List.of(term.universal(), term.existential())));
    }
    head =
        new Head(
            LegalNames.title(model.name()),
            names.fresh("obj"),
            model.sense(),
            model.constant(),
            model.products(),
            columnNames.length,
            rowCount);
  }

  /** In a QLP file, the prefix U_ would hand a row to the universal player. */
  private String rowName(int row, ModelFormat format) {
    String name = system(row).name(inSystem(row));
    boolean misleads = format == ModelFormat.QLP && row < firstUniversal && name.startsWith("U");
    return misleads && LegalNames.legalized(name, format).startsWith("U_") ? "_" + name : name;
  }

  private Rows system(int row) {
    if (row < firstIndicator) {
      return model.rows();
    }
    return row < firstUniversal ? model.indicatorRows() : model.universalRows();
  }

  private int inSystem(int row) {
    return row
        - (row < firstIndicator ? 0 : row < firstUniversal ? firstIndicator : firstUniversal);
  }

  @Override
  public Head head() {
    return head;
  }

  @Override
  public Column column(long column) {
    Columns columns = model.columns();
    int j = (int) column;
    return new Column(
        columnNames[j],
        columns.lower().number(j),
        columns.upper().number(j),
        columns.cost().number(j),
        columns.isInteger(j),
        columns.isSemicontinuous(j),
        columns.isUniversal(j));
  }

  @Override
  public Row row(long row) {
    Rows rows = system((int) row);
    int i = inSystem((int) row);
    boolean switched = row >= firstIndicator && row < firstUniversal;
    Condition condition = switched ? model.conditions().get(i) : null;
    return new Row(
        rowNames[(int) row],
        rows.lower().number(i),
        rows.upper().number(i),
        row >= firstUniversal,
        condition == null ? null : columnNames[condition.column()],
        condition != null && condition.value());
  }

  @Override
  public void listRow(long row, Terms terms) throws IOException {
    Rows rows = system((int) row);
    int i = inSystem((int) row);
    for (int k = rows.start(i); k < rows.end(i); k++) {
      terms.add(columnNames[rows.column(k)], rows.coefficients().number(k));
    }
  }

  @Override
  public List<Product> products(long row) {
    return rowProducts.getOrDefault(row, List.of());
  }

  @Override
  public void listColumn(long column, Terms terms) throws IOException {
    listNumbered((int) column, rowNames.length, (row, value) -> terms.add(rowNames[row], value));
  }

  /** Lists a column's entries in the first {@code rowCount} rows. */
  public void listNumbered(int column, int rowCount, NumberedTerms terms) throws IOException {
    Transpose byColumns = transpose == null ? transposed() : transpose;
    transpose = byColumns;
    for (int k = byColumns.starts[column]; k < byColumns.starts[column + 1]; k++) {
      int row = byColumns.rows[k];
      if (row < rowCount) {
        terms.add(row, system(row).coefficients().number(byColumns.entries[k]));
      }
    }
  }

  /** A counting sort, in which {@code starts[j + 1]} walks from column j's start to its end. */
  private Transpose transposed() {
    List<Rows> systems = List.of(model.rows(), model.indicatorRows(), model.universalRows());
    int entryCount = systems.stream().mapToInt(rows -> rows.coefficients().size()).sum();
    Transpose result =
        new Transpose(new int[columnNames.length + 2], new int[entryCount], new int[entryCount]);
    for (Rows rows : systems) {
      for (int k = 0; k < rows.coefficients().size(); k++) {
        result.starts[rows.column(k) + 2]++;
      }
    }
    for (int j = 1; j < result.starts.length; j++) {
      result.starts[j] += result.starts[j - 1];
    }
    for (int row = 0; row < rowNames.length; row++) {
      Rows rows = system(row);
      for (int k = rows.start(inSystem(row)); k < rows.end(inSystem(row)); k++) {
        int place = result.starts[rows.column(k) + 1]++;
        result.rows[place] = row;
        result.entries[place] = k;
      }
    }
    return result;
  }
}
