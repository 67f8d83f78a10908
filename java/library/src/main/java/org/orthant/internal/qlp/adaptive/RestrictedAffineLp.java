package org.orthant.internal.qlp.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.linear.SparseMatrix;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.lp.LinearProgram;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.form.Row;
import org.orthant.internal.qlp.form.SparseSum;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.stage.ElasticLp;
import org.orthant.internal.qlp.uncertainty.UnitBox;
import org.orthant.internal.run.Run;

/**
 * The best affine policy among those with a given {@link Support}. As in the {@link AffineLp}, a
 * slope is a rise less a fall, and a row must hold with all its positive slopes added. But only the
 * rows that an admitted slope touches get a slope of their own, so the size of the LP follows that
 * of the support. It can start from the basis of a smaller support.
 */
final class RestrictedAffineLp {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final StagedProgram game;
  private final Support support;
  private final List<Band> bands;
  private final LinearProgram program = new LinearProgram();
  private final int[] interceptOf;

  /** Each universal variable's first column. A rise and a fall follow for each of its answers. */
  private final int[] firstSlope;

  /** For each row of the game, the columns that bound its slopes, and what is left of its side. */
  private final List<List<Term>> margins = new ArrayList<>();

  private final double[] sides;
  private final List<Name> columnNames = new ArrayList<>();
  private final List<Name> rowNames = new ArrayList<>();

  /** The basis by name. Before a solve it holds what a new row needs to keep the smaller policy. */
  private final Map<Name, Byte> statuses = new HashMap<>();

  private double[] values = {};
  private double[] duals = {};
  private double[] reducedCosts = {};

  private record Term(int column, double coefficient) {}

  private enum Role {
    INTERCEPT,
    RISE,
    FALL,
    MARGIN,
    SLOPE_ROW,
    ROW,
    LOWER_BOUND,
    UPPER_BOUND
  }

  /** Names a row or a column whatever the support, by a variable or a row of the game. */
  private record Name(Role role, int index, int universal) {}

  /** A band's slope in one universal variable: these coefficients of answers, plus a constant. */
  private record Sum(
      List<Integer> columns, List<Double> coefficients, double constant, Kind kind) {}

  private enum Kind {
    ONE_SIDED,
    TWO_SIDED,
    EQUALITY,
    OBJECTIVE
  }

  RestrictedAffineLp(StagedProgram game, Support support, Run run) {
    this.game = game;
    this.support = support;
    bands = Band.all(game);
    interceptOf = new int[game.size()];
    firstSlope = new int[game.size()];
    sides = new double[game.rowsFrom(0).size()];
    for (int i = 0; i < sides.length; i++) {
      sides[i] = game.row(i).upper();
      margins.add(new ArrayList<>());
    }
    Row costs = game.objective();
    for (int v = 1; v < game.size(); v++) {
      if (!game.isUniversal(v)) {
        Name name = new Name(Role.INTERCEPT, v, 0);
        interceptOf[v] = addColumn(name, game.lower(v), game.upper(v), costs.coefficientOf(v));
      }
    }
    Band[] bandOf = new Band[sides.length];
    for (Band band : bands) {
      bandOf[band.row()] = band;
      if (band.hasOpposite()) {
        bandOf[band.opposite()] = band;
      }
    }
    for (int u = 1; u < game.size(); u++) {
      if (game.isUniversal(u)) {
        run.throwIfStopped();
        addSlopes(u, bandOf);
      }
    }
    addRows();
    addBounds();
  }

  private int addColumn(Name name, double lower, double upper, double cost) {
    columnNames.add(name);
    return program.addColumn(lower, upper, cost);
  }

  private void endRow(Name name, double lower, double upper) {
    rowNames.add(name);
    program.endRow(lower, upper);
  }

  private void addSlopes(int u, Band[] bandOf) {
    SparseMatrix columns = game.columns();
    Map<Integer, Sum> sums = new TreeMap<>();
    firstSlope[u] = program.columnCount();
    for (int v : support.answers(u)) {
      int rise = addColumn(new Name(Role.RISE, v, u), 0, INFINITY, 0);
      addColumn(new Name(Role.FALL, v, u), 0, INFINITY, 0);
      for (int k = columns.start[v]; k < columns.start[v + 1]; k++) {
        Band band = bandOf[columns.index[k]];
        if (!support.isWatched(band)) {
          margins
              .get(columns.index[k])
              .add(new Term(columns.value[k] > 0 ? rise : rise + 1, Math.abs(columns.value[k])));
        } else if (band.row() == columns.index[k]) {
          Sum sum = sums.computeIfAbsent(band.row(), i -> emptySum(band, u));
          sum.columns.add(rise);
          sum.coefficients.add(columns.value[k]);
        }
      }
    }
    for (int k = columns.start[u]; k < columns.start[u + 1]; k++) {
      int i = columns.index[k];
      if (!sums.containsKey(bandOf[i].row())) {
        sides[i] -= UnitBox.worst(columns.value[k]);
      }
    }
    // Rows that sum over all earlier stages have the same slope in a variable that is long past.
    Map<Sum, Integer> shared = new HashMap<>();
    for (Map.Entry<Integer, Sum> entry : sums.entrySet()) {
      Band band = bandOf[entry.getKey()];
      int margin = shared.computeIfAbsent(entry.getValue(), sum -> addSlopeRow(band, u, sum));
      if (!band.isEquality()) {
        margins.get(band.row()).add(new Term(margin, 1));
      }
      if (!band.isEquality() && band.hasOpposite()) {
        margins.get(band.opposite()).add(new Term(margin + 1, 1));
      }
    }
  }

  private Sum emptySum(Band band, int u) {
    Kind kind =
        band.isEquality()
            ? Kind.EQUALITY
            : band.hasOpposite()
                ? Kind.TWO_SIDED
                : band.row() == sides.length - 1 ? Kind.OBJECTIVE : Kind.ONE_SIDED;
    return new Sum(
        new ArrayList<>(), new ArrayList<>(), game.row(band.row()).coefficientOf(u), kind);
  }

  /** Returns the column for the positive part of a slope. One for the negative part may follow. */
  private int addSlopeRow(Band band, int u, Sum sum) {
    int margin = program.columnCount();
    for (int k = 0; k < sum.columns.size(); k++) {
      program.addEntry(sum.columns.get(k), sum.coefficients.get(k));
      program.addEntry(sum.columns.get(k) + 1, -sum.coefficients.get(k));
    }
    Name row = new Name(Role.SLOPE_ROW, band.row(), u);
    if (!band.isEquality()) {
      addMargin(band.row(), u, -1, sum.constant, row);
    }
    if (!band.isEquality() && band.hasOpposite()) {
      addMargin(band.opposite(), u, 1, -sum.constant, row);
    }
    endRow(row, band.hasOpposite() ? -sum.constant : -INFINITY, -sum.constant);
    return margin;
  }

  private void addMargin(int i, int u, int sign, double direct, Name slopeRow) {
    Name name = new Name(Role.MARGIN, i, u);
    program.addEntry(addColumn(name, 0, INFINITY, i == sides.length - 1 ? 1 : 0), sign);
    if (direct > 0) {
      statuses.put(name, Clp.BASIC);
      statuses.put(slopeRow, Clp.AT_UPPER);
    }
  }

  private void addRows() {
    for (Band band : bands.subList(0, bands.size() - 1)) {
      if (band.hasOpposite() && !band.isEquality()) {
        addRow(band.opposite(), -INFINITY);
      }
      addRow(band.row(), band.isEquality() ? -sides[band.opposite()] : -INFINITY);
    }
  }

  private void addRow(int i, double lower) {
    Row row = game.row(i);
    for (int k = 0; k < row.size(); k++) {
      if (!game.isUniversal(row.variables()[k])) {
        program.addEntry(interceptOf[row.variables()[k]], row.coefficients()[k]);
      }
    }
    for (Term term : margins.get(i)) {
      program.addEntry(term.column, term.coefficient);
    }
    endRow(new Name(Role.ROW, i, 0), lower, sides[i]);
  }

  private void addBounds() {
    Map<Integer, List<Integer>> rises = new TreeMap<>();
    for (int j = 0; j < columnNames.size(); j++) {
      if (columnNames.get(j).role == Role.RISE) {
        rises.computeIfAbsent(columnNames.get(j).index, v -> new ArrayList<>()).add(j);
      }
    }
    rises.forEach(
        (v, columns) -> {
          addBound(new Name(Role.LOWER_BOUND, v, 0), -1, -game.lower(v), columns);
          addBound(new Name(Role.UPPER_BOUND, v, 0), 1, game.upper(v), columns);
        });
  }

  private void addBound(Name name, int sign, double side, List<Integer> rises) {
    if (side < INFINITY) {
      program.addEntry(interceptOf[name.index], sign);
      for (int rise : rises) {
        program.addEntry(sign > 0 ? rise : rise + 1, 1);
      }
      endRow(name, -INFINITY, side);
    }
  }

  /**
   * Returns whether a policy was found. The other LP was solved, for the support before this one.
   */
  boolean solve(@Nullable RestrictedAffineLp smaller, Run run) {
    try (Clp lp = new Clp(program)) {
      lp.configure(ElasticLp.PRECISION, ElasticLp.PRECISION, false);
      if (smaller != null) {
        statuses.putAll(smaller.statuses);
        lp.setBasis(basis());
      }
      LpStatus status =
          lp.solve(smaller == null ? Clp.Algorithm.PRESOLVE_DUAL : Clp.Algorithm.PRIMAL, run);
      run.throwIfStopped();
      if (status != LpStatus.OPTIMAL) {
        return false;
      }
      byte[] basis = lp.basis();
      values = lp.valuesAtBasis(run);
      duals = lp.duals();
      reducedCosts = lp.reducedCosts();
      statuses.clear();
      for (int k = 0; k < basis.length; k++) {
        statuses.put(name(k), basis[k]);
      }
      return true;
    }
  }

  private Name name(int k) {
    return k < columnNames.size() ? columnNames.get(k) : rowNames.get(k - columnNames.size());
  }

  private byte[] basis() {
    byte[] basis = new byte[columnNames.size() + rowNames.size()];
    for (int k = 0; k < basis.length; k++) {
      basis[k] = statuses.getOrDefault(name(k), k < columnNames.size() ? Clp.AT_LOWER : Clp.BASIC);
    }
    return basis;
  }

  Policy policy() {
    return new Policy(intercept(), slopes());
  }

  /** Returns the answers to a universal variable whose rise or fall is basic. */
  int[] busyAnswers(int universal) {
    return Arrays.stream(support.answers(universal))
        .filter(
            v ->
                isBasic(new Name(Role.RISE, v, universal))
                    || isBasic(new Name(Role.FALL, v, universal)))
        .toArray();
  }

  private boolean isBasic(Name name) {
    return statuses.getOrDefault(name, Clp.AT_LOWER) == Clp.BASIC;
  }

  private double[] intercept() {
    double[] intercept = new double[game.size()];
    for (int v = 1; v < intercept.length; v++) {
      intercept[v] = game.isUniversal(v) ? 0 : values[interceptOf[v]];
    }
    return intercept;
  }

  private Slopes slopes() {
    Row[] moves = Row.emptyTable(game.size());
    SparseSum move = new SparseSum(game.size());
    for (int u = 1; u < game.size(); u++) {
      int rise = firstSlope[u];
      for (int v : support.answers(u)) {
        move.add(v, values[rise] - values[rise + 1]);
        rise += 2;
      }
      moves[u] = move.take();
    }
    return Slopes.of(game, moves);
  }

  /** Returns what room in each row and bound is worth. */
  RoomPrices prices() {
    RoomPrices prices = RoomPrices.zero(game);
    prices.rows()[sides.length - 1] = 1;
    for (int v = 1; v < game.size(); v++) {
      if (!game.isUniversal(v)) {
        prices.fall()[v] =
            game.lower(v) > -INFINITY ? Math.max(0, reducedCosts[interceptOf[v]]) : 0;
        prices.rise()[v] =
            game.upper(v) < INFINITY ? Math.max(0, -reducedCosts[interceptOf[v]]) : 0;
      }
    }
    for (int i = 0; i < duals.length; i++) {
      Name name = rowNames.get(i);
      double weight = Math.max(0, -duals[i]);
      switch (name.role) {
        case ROW -> prices.rows()[name.index] = weight;
        case LOWER_BOUND -> prices.fall()[name.index] += weight;
        case UPPER_BOUND -> prices.rise()[name.index] += weight;
        default -> {}
      }
    }
    return prices;
  }
}
