package org.orthant.internal.format.draft;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.NameTable;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Condition;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.RowsBuilder;
import org.orthant.model.Sense;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * A model as far as its file has stated it. A file's last sections can still change the order of
 * the columns, their default bounds and the system that a row belongs to, so the model is built
 * last.
 */
public final class ModelDraft {
  /**
   * The column, fixed at 1, in which written files carry the objective's constant. GLPK reads no
   * constant in an LP file, and gives that of an MPS file the opposite sign to other readers.
   */
  public static final String CONSTANT = "objective~constant";

  /** The row number that stands for the objective. */
  public static final int OBJECTIVE = -1;

  public static final Number ZERO = 0.0;
  public static final Number ONE = 1.0;
  public static final Number BELOW_ALL = Double.NEGATIVE_INFINITY;
  public static final Number ABOVE_ALL = Double.POSITIVE_INFINITY;

  /** A column. A bound is null until the file gives it. */
  public static final class Column {
    /** The line that errors name; 0 while the file has not used the column. */
    public long line;

    public @Nullable Number lower;
    public @Nullable Number upper;
    public Number cost = ZERO;
    public boolean integer;
    public boolean semicontinuous;
    public boolean universal;

    public void addCost(Number value) {
      cost = cost.doubleValue() == 0 ? value : sum(cost, value);
    }
  }

  /** A row of any system. */
  public static final class Row {
    public long line;
    public String name = "";
    public Number lower = BELOW_ALL;
    public Number upper = ABOVE_ALL;
    public boolean universal;
    public @Nullable Condition condition;

    /** The row's products, or null if it has none, as nearly all rows do. */
    public @Nullable List<Product> products;
  }

  public final NameTable columnNames = new NameTable();
  public final List<Column> columns = new ArrayList<>();
  public final List<Row> rows = new ArrayList<>();
  public final Entries entries = new Entries();
  public final List<Product> products = new ArrayList<>();
  public String name;
  public Sense sense = Sense.MINIMIZE;
  public Rational constant = Rational.ZERO;
  public boolean quantified;

  /** Whether some name may turn out to be no column. If not, a known name needs no marking. */
  public boolean hasUnusedColumns;

  private final String file;

  public ModelDraft(String file, String name) {
    this.file = file;
    this.name = name;
  }

  public static Number negated(Number value) {
    if (value instanceof Double plain) {
      return -plain;
    }
    return value instanceof BigDecimal decimal
        ? decimal.negate()
        : NumberScanner.exact(value).negate();
  }

  public static Rational sum(Number first, Number second) {
    return NumberScanner.exact(first).add(NumberScanner.exact(second));
  }

  /** Returns a bound, which may be infinite, less a finite number. */
  public static Number difference(Number bound, Number shift) {
    return shift.doubleValue() == 0 || isInfinite(bound) ? bound : sum(bound, negated(shift));
  }

  public static boolean same(Number first, Number second) {
    return first.doubleValue() == second.doubleValue()
        && (first.equals(second) || NumberScanner.exact(first).equals(NumberScanner.exact(second)));
  }

  public static boolean isInfinite(Number value) {
    return Math.abs(value.doubleValue()) >= Model.INFINITY;
  }

  /** Returns why a number cannot be a coefficient, or null if it can. */
  public static @Nullable String faultOfCoefficient(Number value) {
    if (isInfinite(value)) {
      return "is too large for a coefficient, which must be below 1e20; rescale the model";
    }
    if (value.doubleValue() == 0 && !NumberScanner.exact(value).isZero()) {
      return "is too small for a coefficient, which must be above 5e-324; rescale it or write 0";
    }
    return null;
  }

  /** Adds a column whose name is new, and returns its number. */
  public int addColumn(byte[] text, int from, int to) {
    columns.add(new Column());
    return columnNames.add(text, from, to);
  }

  /** Adds a term to a row or to the {@link #OBJECTIVE}. */
  public void addTerm(int row, int column, Number value) {
    if (row == OBJECTIVE) {
      columns.get(column).addCost(value);
    } else {
      entries.add(row, column, value);
    }
  }

  /** Marks a column as used, on this line if on none before. */
  public void use(int column, long line) {
    Column used = columns.get(column);
    used.line = used.line == 0 ? line : used.line;
  }

  /** Turns the objective into the same one of the other sense. */
  public void negateObjective() {
    sense = sense == Sense.MINIMIZE ? Sense.MAXIMIZE : Sense.MINIMIZE;
    constant = constant.negate();
    columns.forEach(column -> column.cost = negated(column.cost));
    products.replaceAll(product -> new Product(product.coefficient().negate(), product.columns()));
  }

  public InputException error(long line, String message) {
    return new InputException(file, line, 1, message);
  }

  /** Returns the model with its columns in the order in which they appeared. */
  public Model build() {
    absorbConstant(columnNames.find(CONSTANT));
    ObjectiveRow.absorb(this);
    return build(IntStream.range(0, columns.size()).filter(j -> columns.get(j).line > 0).toArray());
  }

  private void absorbConstant(int j) {
    if (j < 0
        || entries.mentionsOutside(j, OBJECTIVE)
        || products.stream().anyMatch(product -> product.columns().contains(j))) {
      return;
    }
    Column column = columns.get(j);
    boolean fixed = ONE.equals(column.lower) && ONE.equals(column.upper);
    if (fixed && !column.semicontinuous && !column.integer) {
      constant = sum(constant, column.cost);
      column.line = 0;
    }
  }

  /** Returns the model with these columns in this order. No other column may have entries. */
  public Model build(int[] order) {
    IndexedBuilder builder = new IndexedBuilder(name);
    builder.setSense(sense);
    if (quantified) {
      builder.setQuantified();
    }
    int[] newColumns = new int[columns.size()];
    for (int j : order) {
      newColumns[j] = copyColumn(j, builder);
    }
    RowsBuilder[] systems = new RowsBuilder[rows.size()];
    int[] newRows = new int[rows.size()];
    for (int i = 0; i < newRows.length; i++) {
      systems[i] = system(rows.get(i), builder, newColumns);
      newRows[i] = copyRow(rows.get(i), systems[i]);
      copyProducts(rows.get(i), newRows[i], builder, newColumns);
    }
    try {
      builder.setConstant(constant);
      for (Product product : products) {
        builder.addProduct(renumbered(product, newColumns));
      }
      entries.moveTo(systems, newRows, newColumns);
      return builder.build();
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Product renumbered(Product product, int[] newColumns) {
    return new Product(
        product.coefficient(), product.columns().stream().map(j -> newColumns[j]).toList());
  }

  private void copyProducts(Row row, int newRow, IndexedBuilder builder, int[] newColumns) {
    if (row.products == null) {
      return;
    }
    for (Product product : row.products) {
      List<Integer> factors = product.columns();
      boolean uncertain =
          factors.size() == 2
              && columns.get(factors.get(0)).universal != columns.get(factors.get(1)).universal;
      if (!uncertain || row.universal || row.condition != null) {
        throw error(
            row.line,
            "row %s is quadratic in %s, which Orthant does not solve; a product may stand in a row only under SUBJECT TO, and only of a universal and an existential variable, or in the one row that defines a free variable of the objective"
                .formatted(
                    TextSource.quote(row.name),
                    String.join(" * ", factors.stream().map(columnNames::name).toList())));
      }
      try {
        builder.addProduct(newRow, renumbered(product, newColumns));
      } catch (InputException e) {
        throw error(row.line, "row " + TextSource.quote(row.name) + ": " + e.getMessage());
      }
    }
  }

  private int copyColumn(int j, IndexedBuilder builder) {
    Column column = columns.get(j);
    String columnName = columnNames.name(j);
    try {
      Number lower = column.lower == null ? ZERO : column.lower;
      int copy =
          builder.addColumn(columnName, lower, column.upper == null ? ABOVE_ALL : column.upper);
      builder.setCost(copy, column.cost);
      if (column.integer) {
        builder.setInteger(copy);
      }
      if (column.semicontinuous) {
        builder.setSemicontinuous(copy);
      }
      if (column.universal) {
        builder.setUniversal(copy);
      }
      return copy;
    } catch (InputException e) {
      throw error(column.line, "column " + TextSource.quote(columnName) + ": " + e.getMessage());
    }
  }

  private static RowsBuilder system(Row row, IndexedBuilder builder, int[] newColumns) {
    if (row.condition == null) {
      return row.universal ? builder.universalRows() : builder.rows();
    }
    builder.addCondition(new Condition(newColumns[row.condition.column()], row.condition.value()));
    return builder.indicatorRows();
  }

  private int copyRow(Row row, RowsBuilder system) {
    try {
      return system.add(row.name, row.lower, row.upper);
    } catch (InputException e) {
      throw error(row.line, "row " + TextSource.quote(row.name) + ": " + e.getMessage());
    }
  }
}
