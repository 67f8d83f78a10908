package org.orthant.internal.qlp.robust.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.qlp.program.EditableLp.WarmStart;
import org.orthant.internal.qlp.uncertainty.Scenario;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * The game against some scenarios only, with one copy of a stage's move for each history. An
 * adversary with fewer plays is weaker, so the optimum is a lower bound on the cost. In a game of
 * two stages this is the master problem of column-and-constraint generation.
 */
public final class TreeProgram implements AutoCloseable {
  private record Past(int stage, List<Rational> moves) {}

  private final RobustGame game;
  private final EditableLp lp;
  private final int firstStage;
  private final int[][] moves;
  private final int[] seen;
  private final List<List<GameRow>> rowsByStage = new ArrayList<>();

  /** By column, what it stands for in the scenario that was added last. */
  private final Polynomial[] terms;

  /** By column of the first stage, its column in the LP. */
  private final int[] places;

  private final Map<Past, Integer> firstCopies = new HashMap<>();

  /** For each scenario, the ranges of the LP's rows that were added for it. */
  private final Map<Scenario, List<int[]>> rowsOf = new LinkedHashMap<>();

  private final Polynomial firstCost;
  private final Polynomial laterCost;

  /** The column that bounds the cost after the first move in every scenario. */
  private final Polynomial worst;

  private int rowCount;

  /** Starts the whole game, with no scenario yet. */
  public TreeProgram(RobustGame game, boolean exact) {
    this(game, EditableLp.strict(exact), 0, new Rational[0]);
  }

  /** Starts what is left of the game at a stage, given the values of the earlier columns. */
  public TreeProgram(RobustGame game, EditableLp lp, int firstStage, Rational[] past) {
    this.game = game;
    this.lp = lp;
    this.firstStage = firstStage;
    int horizon = Math.max(firstStage, game.horizon());
    moves = new int[horizon + 1][];
    seen = new int[horizon + 1];
    for (int t = 0; t <= horizon; t++) {
      moves[t] = game.move(t);
      seen[t] = game.seenBy(t);
      rowsByStage.add(new ArrayList<>());
    }
    for (GameRow row : game.rows()) {
      if (row.moved() >= firstStage) {
        rowsByStage.get(row.known()).add(row);
      }
    }
    terms = new Polynomial[game.columnCount()];
    places = new int[terms.length];
    Arrays.setAll(terms, j -> j < past.length ? Polynomial.of(past[j]) : Polynomial.ZERO);
    int first = addMove(firstStage);
    for (int m = 0; m < moves[firstStage].length; m++) {
      places[moves[firstStage][m]] = first + m;
    }
    follow(firstStage, first);
    rowsByStage.get(firstStage).forEach(this::addRow);
    firstCost =
        game.cost().filter(term -> term.degreeIn(j -> game.column(j).stage() > firstStage) == 0);
    laterCost = game.cost().minus(firstCost);
    worst = laterCost.isZero() ? Polynomial.ZERO : Polynomial.variable(lp.addColumn(null, null));
    lp.addCost(firstCost.substitute(j -> terms[j]).plus(worst));
  }

  private int addMove(int stage) {
    int first = -1;
    for (int j : moves[stage]) {
      int copy = lp.addColumn(game.column(j).lower(), game.column(j).upper());
      first = first < 0 ? copy : first;
    }
    return first;
  }

  private void follow(int stage, int first) {
    for (int m = 0; m < moves[stage].length; m++) {
      terms[moves[stage][m]] = Polynomial.variable(first + m);
    }
  }

  private void addRow(GameRow row) {
    rowCount = 1 + lp.addRow(row.terms().substitute(j -> terms[j]), row.lower(), row.upper());
  }

  private void reveal(Scenario scenario) {
    for (int k = seen[firstStage]; k < scenario.moves().size(); k++) {
      terms[game.columnOfCoordinate(k)] = Polynomial.of(scenario.get(k));
    }
  }

  /** Adds a scenario with its own copies of our answers. Returns false if it has them already. */
  public boolean add(Scenario scenario) {
    int before = rowCount;
    boolean fresh = false;
    reveal(scenario);
    for (int t = firstStage + 1; t < moves.length; t++) {
      Past past = past(t, scenario);
      fresh = !firstCopies.containsKey(past);
      int stage = t;
      follow(t, firstCopies.computeIfAbsent(past, any -> addMove(stage)));
      if (fresh) {
        rowsByStage.get(t).forEach(this::addRow);
      }
    }
    if (fresh) {
      if (!laterCost.isZero()) {
        rowCount =
            1 + lp.addRow(worst.minus(laterCost.substitute(j -> terms[j])), Rational.ZERO, null);
      }
      record(scenario, before);
    }
    return fresh;
  }

  /** Returns whether a scenario has its own copies of our answers. */
  public boolean hasCopy(Scenario scenario) {
    return firstCopies.containsKey(past(moves.length - 1, scenario));
  }

  private Past past(int stage, Scenario scenario) {
    return new Past(stage, scenario.moves().subList(seen[firstStage], seen[stage]));
  }

  /** Adds one row of the first move as it reads in a scenario. */
  public void addRow(GameRow row, Scenario scenario) {
    int before = rowCount;
    reveal(scenario);
    addRow(row);
    record(scenario, before);
  }

  /**
   * Adds a Benders cut that a scenario has given: a linear form in the first move's columns.
   *
   * @param boundsCost whether the form is at most the whole cost, and not at most zero
   */
  public void addCut(Polynomial form, boolean boundsCost, Scenario scenario) {
    int before = rowCount;
    Polynomial cut = (boundsCost ? form.minus(firstCost) : form).substitute(j -> terms[j]);
    rowCount = 1 + lp.addRow(boundsCost ? cut.minus(worst) : cut, null, Rational.ZERO);
    record(scenario, before);
  }

  private void record(Scenario scenario, int firstRow) {
    rowsOf.computeIfAbsent(scenario, any -> new ArrayList<>()).add(new int[] {firstRow, rowCount});
  }

  public Set<Scenario> scenarios() {
    return rowsOf.keySet();
  }

  /** Returns the scenarios that have a multiplier at the last optimum, which alone prove it. */
  public List<Scenario> bindingScenarios() {
    double[] duals = lp.duals();
    List<Scenario> binding = new ArrayList<>();
    rowsOf.forEach(
        (scenario, ranges) -> {
          if (ranges.stream()
              .anyMatch(r -> Arrays.stream(duals, r[0], r[1]).anyMatch(y -> y != 0))) {
            binding.add(scenario);
          }
        });
    return binding.isEmpty() ? rowsOf.keySet().stream().limit(1).toList() : binding;
  }

  /** Returns the number of the LP's rows and columns. */
  public int size() {
    return lp.size();
  }

  /** Returns the integer columns of the first move. */
  public int[] integers() {
    return Arrays.stream(moves[firstStage]).filter(j -> game.column(j).integer()).toArray();
  }

  public boolean hasIntegers() {
    return integers().length > 0;
  }

  /** Returns the program with its integers, which are released. */
  public Model toModel() {
    releaseIntegers();
    return lp.toModel(
        game.model().name(), Arrays.stream(integers()).mapToObj(j -> places[j]).toList());
  }

  /** Solves as a MILP among the costs below a cutoff. Its values are for {@link #fixIntegers}. */
  public Answer solveWhole(double cutoff, double gap, Run run) {
    try (Run part = run.child(run.options().withGap(gap), Double.POSITIVE_INFINITY)) {
      return MilpSolver.solvePart(toModel(), cutoff, part);
    }
  }

  /**
   * Returns the first move, by column, in a solution of {@link #solveWhole}. Only integers are set.
   */
  public Rational[] integersOf(Answer whole) {
    Rational[] move = new Rational[game.columnCount()];
    Arrays.fill(move, Rational.ZERO);
    for (int j : integers()) {
      move[j] = Rational.ofDecimal(Math.rint(whole.values()[places[j]]));
    }
    return move;
  }

  /** Gives the integer columns the game's bounds again. */
  public void releaseIntegers() {
    for (int j : integers()) {
      restrict(j, game.column(j).lower(), game.column(j).upper());
    }
  }

  /** Holds the integer columns at their values in a move, until they are released. */
  public void fixIntegers(Rational[] move) {
    for (int j : integers()) {
      lp.fix(places[j], move[j]);
    }
  }

  /** Gives a column of the first move other bounds. */
  public void restrict(int column, @Nullable Rational lower, @Nullable Rational upper) {
    lp.setBounds(places[column], lower, upper);
  }

  /** Returns the reduced costs of the first move by column, with zeros in the other columns. */
  public double[] reducedCosts() {
    double[] ofCopies = lp.reducedCosts();
    double[] reduced = new double[game.columnCount()];
    Arrays.stream(moves[firstStage]).forEach(j -> reduced[j] = ofCopies[places[j]]);
    return reduced;
  }

  public @Nullable WarmStart warmStart() {
    return lp.warmStart();
  }

  public void startFrom(@Nullable WarmStart start) {
    lp.startFrom(start);
  }

  /** Solves as an LP. */
  public Status solve(Run run) {
    return lp.solveAndVerify(run);
  }

  public double cost() {
    return lp.objective();
  }

  /** Returns the first stage's move by column, with zeros in the other columns. */
  public Rational[] firstMove() {
    Rational[] move = new Rational[game.columnCount()];
    Arrays.fill(move, Rational.ZERO);
    for (int j : moves[firstStage]) {
      move[j] = lp.value(places[j]);
    }
    return move;
  }

  @Override
  public void close() {
    lp.close();
  }
}
