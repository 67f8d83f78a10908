package org.orthant.internal.qlp.robust.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.uncertainty.Cell;
import org.orthant.internal.qlp.uncertainty.Counterpart;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * The LP for the best strategy that is affine in the adversary's earlier moves (Ben-Tal, Goryashko,
 * Guslitzer and Nemirovski, "Adjustable robust solutions of uncertain linear programs"), within
 * each of some cells that cover the uncertainty set. Its optimum is an upper bound on the cost.
 *
 * <p>Each row is then affine in the coordinates, and is held by its {@link Counterpart}. Two cells
 * share a stage's rule if they agree on all that the stage has seen. A column with an uncertain
 * coefficient is constant within a cell.
 *
 * <p>The LP's polynomials have the coordinates as their first variables, and its columns after
 * them.
 */
public final class PolicyProgram implements AutoCloseable {
  private record Past(int stage, List<Rational> bounds) {}

  /**
   * A requirement that is binding at the optimum.
   *
   * @param cell the number of its cell
   * @param slopes how it changes with each coordinate; the adversary presses it by maximising them
   */
  public record Pressure(int cell, double[] slopes) {}

  private record Requirement(int cell, int row, SortedMap<Integer, Polynomial> slopes) {}

  private final RobustGame game;
  private final EditableLp lp;
  private final List<BitSet> sight;
  private final int coordinates;
  private final boolean hasEquations;
  private final Polynomial worst;
  private final Map<Past, Polynomial[]> shared = new HashMap<>();
  private final List<AffineRule> rules = new ArrayList<>();
  private final List<Requirement> requirements = new ArrayList<>();
  private final List<Integer> whole = new ArrayList<>();
  private final Counterpart.Sink sink;

  /**
   * Builds the LP.
   *
   * @param sight by column, the coordinates on which it may depend
   * @param integers a move whose integer columns are kept, or null to leave them to {@link
   *     #toModel}
   */
  public PolicyProgram(
      RobustGame game,
      List<Cell> cells,
      List<BitSet> sight,
      Rational @Nullable [] integers,
      boolean exact,
      Run run) {
    this.game = game;
    this.sight = sight;
    lp = EditableLp.strict(exact);
    coordinates = game.set().size();
    List<Polynomial> slacks = game.set().slacks(Polynomial::variable);
    hasEquations = slacks.stream().anyMatch(slack -> slacks.contains(slack.negate()));
    sink =
        new Counterpart.Sink() {
          @Override
          public Polynomial addMultiplier() {
            return Polynomial.variable(lp.addColumn(Rational.ZERO, null));
          }

          @Override
          public void requireAtLeastZero(Polynomial form) {
            lp.addRow(form, Rational.ZERO, null);
          }
        };
    int worstColumn = lp.addColumn(null, null);
    lp.setCost(worstColumn, Rational.ONE);
    worst = Polynomial.variable(coordinates + worstColumn);
    cells.forEach(cell -> addCell(cell, integers, run));
  }

  private void addCell(Cell cell, Rational @Nullable [] integers, Run run) {
    Polynomial[] terms = new Polynomial[game.columnCount()];
    for (int k = 0; k < coordinates; k++) {
      terms[game.columnOfCoordinate(k)] =
          cell.isFixed(k) ? Polynomial.of(cell.lower(k)) : Polynomial.variable(k);
    }
    for (int t = 0, horizon = game.horizon(); t <= horizon; t++) {
      Past past = new Past(t, cell.prefix(game.seenBy(t)));
      int[] move = game.move(t);
      Polynomial[] rule =
          shared.computeIfAbsent(
              past,
              any ->
                  Arrays.stream(move)
                      .mapToObj(j -> addRule(j, cell, integers))
                      .toArray(Polynomial[]::new));
      for (int m = 0; m < move.length; m++) {
        terms[move[m]] = rule[m];
      }
    }
    // A shared rule must hold in every cell, since later bounds can restrict earlier moves.
    for (int j = 0; j < terms.length; j++) {
      GameColumn column = game.column(j);
      if (!column.isUniversal() && terms[j].degree() > 1) {
        require(terms[j], column.lower(), column.upper(), cell);
      }
    }
    for (GameRow row : game.rows()) {
      run.throwIfStopped();
      if (row.known() > 0 || rules.isEmpty()) {
        require(row.terms().substitute(j -> terms[j]), row.lower(), row.upper(), cell);
      }
    }
    require(game.cost().substitute(j -> terms[j]).minus(worst), null, Rational.ZERO, cell);
    rules.add(new AffineRule(cell, List.of(terms)));
  }

  private Polynomial addRule(int j, Cell cell, Rational @Nullable [] integers) {
    GameColumn column = game.column(j);
    if (column.integer() && integers != null) {
      return Polynomial.of(integers[j]);
    }
    int[] seen = sight.get(j).stream().filter(k -> !cell.isFixed(k)).toArray();
    if (seen.length == 0) {
      int constant = lp.addColumn(column.lower(), column.upper());
      if (column.integer()) {
        whole.add(constant);
      }
      return Polynomial.variable(coordinates + constant);
    }
    Polynomial.Sum rule = new Polynomial.Sum();
    rule.add(Rational.ONE, Monomial.of(coordinates + lp.addColumn(null, null)));
    for (int k : seen) {
      rule.add(Rational.ONE, Monomial.of(k, coordinates + lp.addColumn(null, null)));
    }
    return rule.build();
  }

  private void require(
      Polynomial form, @Nullable Rational lower, @Nullable Rational upper, Cell cell) {
    Polynomial.Sum constantPart = new Polynomial.Sum();
    SortedMap<Integer, Polynomial.Sum> sums = new TreeMap<>();
    for (int t = 0; t < form.size(); t++) {
      Monomial term = form.monomial(t);
      boolean moves = term.degree() > 0 && term.factor(0) < coordinates;
      Monomial rest = moves ? term.over(term.factor(0)) : term;
      (moves ? sums.computeIfAbsent(term.factor(0), k -> new Polynomial.Sum()) : constantPart)
          .add(
              form.coefficient(t),
              rest.degree() == 0 ? rest : Monomial.of(rest.factor(0) - coordinates));
    }
    Polynomial base = constantPart.build();
    if (sums.isEmpty() || (lower != null && lower.equals(upper) && !hasEquations)) {
      lp.addRow(base, lower, upper);
      sums.values().forEach(slope -> lp.addRow(slope.build(), Rational.ZERO, Rational.ZERO));
      return;
    }
    for (int direction = -1; direction <= 1; direction += 2) {
      Rational side = direction > 0 ? upper : lower;
      if (side != null) {
        Rational sign = Rational.of(direction);
        SortedMap<Integer, Polynomial> slopes = new TreeMap<>();
        sums.forEach((k, slope) -> slopes.put(k, slope.build().times(sign)));
        Polynomial atWorst = base.times(sign).plus(Counterpart.of(game.set(), cell, slopes, sink));
        int row = lp.addRow(atWorst, null, side.multiply(sign));
        requirements.add(new Requirement(rules.size(), row, slopes));
      }
    }
  }

  /** Returns the number of the LP's rows and columns. */
  public int size() {
    return lp.size();
  }

  /** Returns the program with the integers that were not kept. */
  public Model toModel() {
    return lp.toModel(game.model().name(), whole);
  }

  public Status solve(Run run) {
    return lp.solveAndVerify(run);
  }

  public double cost() {
    return lp.objective();
  }

  /** Returns the rule for each cell, in their order. */
  public List<AffineRule> rules() {
    List<AffineRule> solved = new ArrayList<>();
    for (AffineRule rule : rules) {
      solved.add(new AffineRule(rule.cell(), rule.moves().stream().map(this::solved).toList()));
    }
    return solved;
  }

  /** Returns the first move by column, with zeros in the other columns. */
  public Rational[] firstMove() {
    Rational[] move = new Rational[game.columnCount()];
    Arrays.fill(move, Rational.ZERO);
    for (int j : game.move(0)) {
      move[j] = solved(rules.get(0).moves().get(j)).constant();
    }
    return move;
  }

  private Polynomial solved(Polynomial rule) {
    return rule.substitute(v -> v < coordinates ? null : Polynomial.of(lp.value(v - coordinates)));
  }

  /** Returns the requirements that have a multiplier at the optimum. */
  public List<Pressure> pressures() {
    double[] duals = lp.duals();
    List<Pressure> pressures = new ArrayList<>();
    for (Requirement requirement : requirements) {
      if (duals[requirement.row] != 0) {
        double[] slopes = new double[coordinates];
        requirement.slopes.forEach(
            (k, slope) -> slopes[k] = slope.evaluate(lp::value).doubleValue());
        pressures.add(new Pressure(requirement.cell, slopes));
      }
    }
    return pressures;
  }

  @Override
  public void close() {
    lp.close();
  }
}
