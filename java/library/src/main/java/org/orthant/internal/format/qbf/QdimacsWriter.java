package org.orthant.internal.format.qbf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Writes a model as a quantified Boolean formula, if it is one: it has only binaries and no
 * objective, and each side of each row is a clause. A side is a clause if only its worst point
 * breaks it, whatever its coefficients are.
 */
public final class QdimacsWriter {
  private final Model model;
  private final String file;
  private final boolean keepsNumbers;

  /** By column, the number of its variable. */
  private final int[] variables;

  private final List<int[]> clauses = new ArrayList<>();

  /** Finds the clauses, and throws an error that names {@code file} if the model is no formula. */
  public QdimacsWriter(Model model, String file) {
    this.model = model;
    this.file = file;
    requireFormula();
    Columns columns = model.columns();
    keepsNumbers = IntStream.range(0, columns.count()).allMatch(j -> numberIn(columns.name(j)) > 0);
    variables = new int[columns.count()];
    Arrays.setAll(variables, j -> keepsNumbers ? numberIn(columns.name(j)) : j + 1);
    for (int i = 0; i < model.rows().count(); i++) {
      addSide(i, model.rows().lower(), Rational.ONE);
      addSide(i, model.rows().upper(), Rational.ONE.negate());
    }
  }

  /** Returns the number in a name that the reader could have given, or else 0. */
  private static int numberIn(String name) {
    if (!name.matches(QdimacsReader.PREFIX + "[1-9][0-9]{0,9}")) {
      return 0;
    }
    long number = Long.parseLong(name.substring(QdimacsReader.PREFIX.length()));
    return number <= Integer.MAX_VALUE ? (int) number : 0;
  }

  private void requireFormula() {
    if (model.universalRows().count() + model.indicatorRows().count() > 0) {
      throw refusal("the model has an uncertainty set or indicators");
    }
    if (!model.uncertainCoefficients().isEmpty()) {
      throw refusal("the model has products in its rows");
    }
    if (!model.products().isEmpty() || !model.constant().isZero()) {
      throw refusal("the model has an objective");
    }
    Columns columns = model.columns();
    for (int j = 0; j < columns.count(); j++) {
      if (columns.cost().get(j) != 0) {
        throw refusal("the model has an objective");
      }
      if (!columns.isInteger(j)
          || !isExactly(columns.lower(), j, Rational.ZERO)
          || !isExactly(columns.upper(), j, Rational.ONE)) {
        throw refusal(TextSource.quote(columns.name(j)) + " is not a binary from 0 to 1");
      }
    }
  }

  private static boolean isExactly(Numbers numbers, int index, Rational value) {
    return numbers.isFinite(index) && numbers.exact(index).equals(value);
  }

  /** Adds the clause for {@code sign * row >= sign * side}, unless that always holds. */
  private void addSide(int row, Numbers sides, Rational sign) {
    if (!sides.isFinite(row)) {
      return;
    }
    Rows rows = model.rows();
    Rational missing = sides.exact(row).multiply(sign);
    List<Rational> gains = new ArrayList<>();
    IntStream.Builder literals = IntStream.builder();
    for (int k = rows.start(row); k < rows.end(row); k++) {
      Rational coefficient = rows.coefficients().exact(k).multiply(sign);
      if (!coefficient.isZero()) {
        missing = missing.subtract(coefficient.min(Rational.ZERO));
        gains.add(coefficient.abs());
        literals.add(coefficient.signum() * variables[rows.column(k)]);
      }
    }
    if (missing.signum() <= 0) {
      return;
    }
    for (Rational gain : gains) {
      if (gain.compareTo(missing) < 0) {
        throw refusal("row " + TextSource.quote(rows.name(row)) + " is not a clause");
      }
    }
    clauses.add(literals.build().toArray());
  }

  private InputException refusal(String cause) {
    return new InputException(
        file + ": QDIMACS holds only clauses over binaries, and " + cause + "; write a QLP file");
  }

  /** Writes the formula. If the variables had to be numbered, comments give their names. */
  public void write(Appendable out) throws IOException {
    for (int j = 0; j < variables.length && !keepsNumbers; j++) {
      out.append("c " + variables[j] + " " + model.columns().name(j).replaceAll("\\p{Cntrl}", "_"));
      out.append('\n');
    }
    out.append("p cnf " + Arrays.stream(variables).max().orElse(0) + " " + clauses.size() + "\n");
    for (Block block : model.blocks()) {
      out.append(block.universal() ? "a " : "e ");
      writeList(Arrays.copyOfRange(variables, block.start(), block.end()), out);
    }
    for (int[] clause : clauses) {
      writeList(clause, out);
    }
  }

  private static void writeList(int[] numbers, Appendable out) throws IOException {
    for (int number : numbers) {
      out.append(Integer.toString(number)).append(' ');
    }
    out.append("0\n");
  }
}
