package org.orthant.internal.quantified;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Writes each general integer as its lower bound plus weighted bits. The weights are 1, 2, 4, ...
 * and then what remains of the range, so every pattern is a value within the bounds and no row is
 * needed to keep a player from cheating.
 */
public final class Binarization {
  private final Columns columns;
  private final Box box;
  private final Names names;
  private final IndexedBuilder builder;

  /** For each original column, the constant and the new columns that add up to it. */
  private final List<Rational> offsets = new ArrayList<>();

  private final List<List<Term>> bits = new ArrayList<>();
  private final Model model;

  private Binarization(Model original) {
    columns = original.columns();
    box = new Box(columns, "binarizing");
    names = new Names(original);
    builder = new IndexedBuilder(original.name());
    builder.setSense(original.sense());
    if (original.isQuantified()) {
      builder.setQuantified();
    }
    Rational constant = original.constant();
    for (int j = 0; j < columns.count(); j++) {
      addColumn(j);
      constant = constant.add(columns.cost().exact(j).multiply(offsets.get(j)));
    }
    builder.setConstant(constant);
    copy(original.rows(), builder.rows());
    copy(original.universalRows(), builder.universalRows());
    model = builder.build();
  }

  public static Binarization of(Model model) {
    Transforms.requireCertainCoefficients(model, "binarizing");
    if (!model.products().isEmpty() || !model.conditions().isEmpty()) {
      throw new InputException("a model with products or indicator rows cannot be binarized");
    }
    return new Binarization(model);
  }

  public Model model() {
    return model;
  }

  /** Returns the values of as many original columns as the first new ones determine. */
  public double[] original(double[] point) {
    List<Double> values = new ArrayList<>();
    for (List<Term> terms : bits) {
      if (terms.get(terms.size() - 1).column() < point.length) {
        double value = offsets.get(values.size()).doubleValue();
        for (Term bit : terms) {
          value += bit.coefficient().doubleValue() * point[bit.column()];
        }
        values.add(value);
      }
    }
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private void addColumn(int column) {
    if (!columns.isInteger(column)
        || (columns.lower().get(column) == 0 && columns.upper().get(column) == 1)) {
      offsets.add(Rational.ZERO);
      bits.add(List.of(new Term(builder.addColumn(columns, column), Rational.ONE)));
      return;
    }
    if (columns.isSemicontinuous(column) || box.isEmpty(column)) {
      throw new InputException(
          "%s cannot be binarized: its values are not one range of whole numbers"
              .formatted(columns.name(column)));
    }
    List<Term> terms = new ArrayList<>();
    Rational rest = box.width(column);
    Rational power = Rational.ONE;
    // A fixed column keeps one bit of no weight, so that no block vanishes.
    do {
      Rational weight = power.min(rest);
      terms.add(new Term(addBit(column, terms.size(), weight), weight));
      rest = rest.subtract(weight);
      power = power.add(power);
    } while (rest.signum() > 0);
    offsets.add(box.lowest(column));
    bits.add(terms);
  }

  private int addBit(int column, int place, Rational weight) {
    int bit = builder.addColumn(names.fresh(columns.name(column) + "_b" + place), 0, 1);
    builder.setInteger(bit);
    builder.setCost(bit, columns.cost().exact(column).multiply(weight));
    if (columns.isUniversal(column)) {
      builder.setUniversal(bit);
    }
    return bit;
  }

  private void copy(Rows rows, RowsBuilder target) {
    for (int i = 0; i < rows.count(); i++) {
      int row = target.add(rows.name(i), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      Rational shift = Rational.ZERO;
      for (int k = rows.start(i); k < rows.end(i); k++) {
        Rational coefficient = rows.coefficients().exact(k);
        shift = shift.add(coefficient.multiply(offsets.get(rows.column(k))));
        for (Term bit : bits.get(rows.column(k))) {
          target.addEntry(row, bit.column(), coefficient.multiply(bit.coefficient()));
        }
      }
      if (rows.lower().isFinite(i)) {
        target.setLower(row, rows.lower().exact(i).subtract(shift));
      }
      if (rows.upper().isFinite(i)) {
        target.setUpper(row, rows.upper().exact(i).subtract(shift));
      }
    }
  }
}
