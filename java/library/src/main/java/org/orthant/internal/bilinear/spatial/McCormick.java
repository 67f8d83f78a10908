package org.orthant.internal.bilinear.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.block.SolveContext;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.FloatRow;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.VariableBlock.Indicator;
import org.orthant.internal.bilinear.form.VariableBlock.Range;
import org.orthant.internal.bilinear.spatial.RowProducts.Cut;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;

/**
 * The linear relaxation of a component over a box, in which a column stands for each product and is
 * held by the product's envelopes (McCormick, "Computability of global solutions to factorable
 * nonconvex programs"). {@link RowProducts} may strengthen it.
 */
public final class McCormick implements AutoCloseable {
  /** Envelopes multiply two bounds, and CLP must be able to hold the result. */
  static final double LARGEST_BOUND = 1e9;

  /** The share by which a bound that an LP found is loosened. */
  private static final double MARGIN = 1e-10;

  /**
   * A column that stands for the product of two earlier ones; it needs envelopes on these sides.
   */
  record Term(int column, int first, int second, double cost, boolean below, boolean above) {}

  /** An indicator row, which is free until the box fixes its switch. */
  record Switched(int row, int flag, boolean value, double side, boolean equation) {}

  /** Where a solve starts: its cuts, and a basis unless there is none yet. */
  record Start(List<Cut> cuts, byte[] basis) {
    static final Start COLD = new Start(List.of(), new byte[0]);
  }

  /** The variable of each leading column. */
  final int[] variables;

  final BitSet integers = new BitSet();

  /** The columns that are a block by themselves, and so are best at an end of their range. */
  final BitSet alone = new BitSet();

  final List<Term> terms = new ArrayList<>();
  final List<Switched> switched = new ArrayList<>();

  /** The bounds of the variables' columns. */
  final double[] lower;

  final double[] upper;

  private final LinearProgram program = new LinearProgram();
  private final Map<Monomial, Integer> columns = new HashMap<>();

  private final double[] costs;
  private final double costScale;
  private final List<RowProducts> rowProducts = new ArrayList<>();
  private final BoundingLp lp;
  private double[] columnLower = {};
  private double[] columnUpper = {};

  McCormick(Component component, boolean withRowProducts, SolveContext context) {
    lp = new BoundingLp(program, context);
    Map<Integer, Range> bounds = new HashMap<>();
    component.blocks().forEach(block -> bounds.putAll(block.bounds()));
    variables = component.blocks().stream().flatMapToInt(b -> b.variables().stream()).toArray();
    lower = new double[variables.length];
    upper = new double[variables.length];
    for (int k = 0; k < variables.length; k++) {
      Range range = bounds.getOrDefault(variables[k], Range.ALL);
      lower[k] = Math.abs(range.low()) <= LARGEST_BOUND ? range.low() : Double.NEGATIVE_INFINITY;
      upper[k] = Math.abs(range.high()) <= LARGEST_BOUND ? range.high() : Double.POSITIVE_INFINITY;
      columns.put(Monomial.of(variables[k]), program.addColumn(lower[k], upper[k], 0));
    }
    component.blocks().forEach(this::addRows);
    Polynomial objective = component.objective();
    costScale = FloatRow.scale(objective).doubleValue();
    Map<Integer, Double> costOf = new HashMap<>();
    for (int t = 0; t < objective.size(); t++) {
      double cost = objective.coefficient(t).doubleValue() * costScale;
      costOf.put(columnOf(objective.monomial(t), objective.degree() > 2 ? 0 : cost), cost);
    }
    for (List<VariableBlock> pair :
        withRowProducts ? pairs(component) : List.<List<VariableBlock>>of()) {
      rowProducts.add(new RowProducts(pair.get(0), pair.get(1), this::columnOf, this::productOf));
    }
    costs =
        IntStream.range(0, program.columnCount())
            .mapToDouble(j -> costOf.getOrDefault(j, 0.0))
            .toArray();
  }

  /** Returns the bound over the whole of a component, which is minus infinity if there is none. */
  public static double rootBound(Component component, SolveContext context) {
    try (McCormick relaxation = new McCormick(component, false, context)) {
      return relaxation.tightenRoot()
          ? relaxation.solve(relaxation.lower, relaxation.upper, Start.COLD)
          : Double.NEGATIVE_INFINITY;
    }
  }

  /** Returns the pairs of blocks whose row products are worth having, which may be none. */
  public static List<List<VariableBlock>> pairs(Component component) {
    List<List<VariableBlock>> pairs =
        component.neighbouringPairs().stream()
            .filter(pair -> pair.stream().anyMatch(block -> block.variables().cardinality() > 1))
            .toList();
    long size =
        pairs.stream()
            .mapToLong(
                p -> (long) p.get(0).variables().cardinality() * p.get(1).variables().cardinality())
            .sum();
    return component.objective().degree() == 2 && size <= BilinearTuning.MOST_PAIRS
        ? pairs
        : List.of();
  }

  /** A product that the objective lacks gets a column with no envelopes. */
  private int productOf(int first, int second) {
    return columns.computeIfAbsent(
        Monomial.of(first, second),
        unused -> {
          int column = program.addColumn(0, 0, 0);
          terms.add(new Term(column, columnOf(first), columnOf(second), 0, false, false));
          return column;
        });
  }

  private void addRows(VariableBlock block) {
    if (block.variables().cardinality() == 1 && block.integers().isEmpty()) {
      alone.set(columnOf(block.variables().nextSetBit(0)));
    }
    block.integers().stream().forEach(variable -> integers.set(columnOf(variable)));
    for (Constraint constraint : block.rows()) {
      FloatRow row = FloatRow.of(constraint, this::columnOf);
      if (fits(row)) {
        lp.addRow(row);
      }
    }
    for (Indicator rule : block.indicators()) {
      FloatRow row = FloatRow.of(rule.constraint(), this::columnOf);
      if (fits(row)) {
        switched.add(
            new Switched(
                lp.addRow(row), columnOf(rule.flag()), rule.value(), row.side(), row.equation()));
      }
    }
  }

  /** A row whose side CLP cannot hold is left out, which only relaxes further. */
  private static boolean fits(FloatRow row) {
    return Math.abs(row.side()) <= LARGEST_BOUND * LARGEST_BOUND;
  }

  private int columnOf(int variable) {
    return Objects.requireNonNull(columns.get(Monomial.of(variable)));
  }

  /** A product that nothing multiplies further needs only the side that its cost pushes against. */
  private int columnOf(Monomial monomial, double cost) {
    Monomial prefix = Monomial.of(monomial.factor(0));
    int column = columnOf(monomial.factor(0));
    for (int k = 1; k < monomial.degree(); k++) {
      prefix = prefix.times(Monomial.of(monomial.factor(k)));
      Integer known = columns.get(prefix);
      if (known == null) {
        known = program.addColumn(0, 0, 0);
        columns.put(prefix, known);
        double weight = cost == 0 ? 1 : Math.abs(cost);
        terms.add(
            new Term(known, column, columnOf(monomial.factor(k)), weight, cost >= 0, cost <= 0));
      }
      column = known;
    }
    return column;
  }

  /** Returns the variables' columns that are factors of a product. */
  private BitSet factors() {
    BitSet factors = new BitSet();
    for (Term term : terms) {
      factors.set(term.first);
      factors.set(term.second);
    }
    return factors.get(0, variables.length);
  }

  /** Narrows the factors' bounds to what the rows allow. Returns whether all are then of use. */
  boolean tightenRoot() {
    boolean usable = true;
    columnLower = Arrays.copyOf(lower, costs.length);
    columnUpper = Arrays.copyOf(upper, costs.length);
    load(List.of());
    for (int j : factors().stream().toArray()) {
      lower[j] = Math.max(lower[j], extreme(j, 1));
      upper[j] = Math.min(upper[j], -extreme(j, -1));
      usable &= Math.max(-lower[j], upper[j]) <= LARGEST_BOUND;
    }
    for (int j = 0; j < variables.length; j++) {
      lower[j] = integers.get(j) ? Math.ceil(lower[j] - BoundingLp.NOISE) : lower[j];
      upper[j] = integers.get(j) ? Math.floor(upper[j] + BoundingLp.NOISE) : upper[j];
      usable &= lower[j] <= upper[j];
    }
    return usable && productBounds(lower, upper) <= LARGEST_BOUND * LARGEST_BOUND;
  }

  private double extreme(int column, int sign) {
    double[] unit = new double[costs.length];
    unit[column] = sign;
    double bound = lp.minimize(unit, Clp.Algorithm.PRIMAL);
    return Double.isFinite(bound)
        ? bound - MARGIN * Math.max(1, Math.abs(bound))
        : Double.NEGATIVE_INFINITY;
  }

  /** Returns the bound over a box: infinity if it is empty, and minus infinity if there is none. */
  double solve(double[] low, double[] high, Start start) {
    productBounds(low, high);
    List<FloatRow> rows = envelopes();
    start.cuts.forEach(cut -> rows.add(cut.owner().row(cut, low, high)));
    load(rows);
    if (start.basis.length > 0) {
      lp.clp().setBasis(start.basis);
    }
    return lp.minimize(costs, Clp.Algorithm.DUAL) / costScale;
  }

  /** Returns whether the last solve left vectors to read. */
  boolean isSolved() {
    return lp.isSolved();
  }

  double[] values() {
    return lp.clp().values();
  }

  double[] activities() {
    return lp.clp().activities();
  }

  /** Returns how the objective grows as each column leaves its bound. */
  double[] reducedCosts() {
    return Arrays.stream(lp.clp().reducedCosts()).map(cost -> cost / costScale).toArray();
  }

  /** Returns the cuts that the last solution violates. */
  List<Cut> violatedCuts() {
    double[] values = values();
    return rowProducts.stream()
        .flatMap(pair -> pair.violated(values, columnLower, columnUpper).stream())
        .toList();
  }

  /** Returns the start after the last solve, with the cuts that were tight in it and some more. */
  Start next(Start last, List<Cut> added) {
    byte[] basis = lp.clp().basis();
    int size = basis.length - last.cuts.size();
    byte[] kept = Arrays.copyOf(basis, basis.length + added.size());
    List<Cut> cuts = new ArrayList<>();
    for (int k = 0; k < last.cuts.size(); k++) {
      if (basis[size + k] != Clp.BASIC) {
        kept[size + cuts.size()] = basis[size + k];
        cuts.add(last.cuts.get(k));
      }
    }
    Arrays.fill(kept, size + cuts.size(), kept.length, Clp.BASIC);
    cuts.addAll(added);
    return new Start(cuts, Arrays.copyOf(kept, size + cuts.size()));
  }

  /** Sets the bounds of all columns, and returns the largest size of a product's. */
  private double productBounds(double[] low, double[] high) {
    columnLower = Arrays.copyOf(low, costs.length);
    columnUpper = Arrays.copyOf(high, costs.length);
    double largest = 0;
    for (Term term : terms) {
      double a = columnLower[term.first] * columnLower[term.second];
      double b = columnLower[term.first] * columnUpper[term.second];
      double c = columnUpper[term.first] * columnLower[term.second];
      double d = columnUpper[term.first] * columnUpper[term.second];
      columnLower[term.column] = Math.min(Math.min(a, b), Math.min(c, d));
      columnUpper[term.column] = Math.max(Math.max(a, b), Math.max(c, d));
      largest = Math.max(largest, Math.max(-columnLower[term.column], columnUpper[term.column]));
    }
    return largest;
  }

  private void load(List<FloatRow> cuts) {
    BitSet off = new BitSet();
    for (Switched rule : switched) {
      off.set(rule.row, rule.value ? columnLower[rule.flag] <= 0 : columnUpper[rule.flag] >= 1);
    }
    lp.load(columnLower, columnUpper, off, cuts);
  }

  private List<FloatRow> envelopes() {
    List<FloatRow> rows = new ArrayList<>();
    for (Term term : terms) {
      if (term.below) {
        rows.add(envelope(term, columnLower[term.first], columnLower[term.second], 1));
        rows.add(envelope(term, columnUpper[term.first], columnUpper[term.second], 1));
      }
      if (term.above) {
        rows.add(envelope(term, columnLower[term.first], columnUpper[term.second], -1));
        rows.add(envelope(term, columnUpper[term.first], columnLower[term.second], -1));
      }
    }
    return rows;
  }

  /** Returns that (x - a)(y - b) has a sign. */
  private static FloatRow envelope(Term term, double a, double b, int sign) {
    return new FloatRow(
        new int[] {term.column, term.first, term.second},
        new double[] {sign, -sign * b, -sign * a},
        -sign * a * b,
        false);
  }

  @Override
  public void close() {
    lp.close();
  }
}
