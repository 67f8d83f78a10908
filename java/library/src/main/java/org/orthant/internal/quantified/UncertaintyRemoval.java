package org.orthant.internal.quantified;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.RowsBuilder;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Removes the uncertainty set by letting the existential player referee it.
 *
 * <p>With each move the universal player shows a witness of its legality; see {@link
 * LegalityChecks}. In the last block the existential player may call a foul on a move whose witness
 * breaks a check. She then gains more than the objective's whole range, and may replace that
 * universal move and all later ones with copies of her choice. Her rows still bind, so a foul pays
 * only if her own moves before it were legal. She collects the same gain if the finished play
 * breaks a universal row.
 */
public final class UncertaintyRemoval {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int NONE = -1;

  private final Model original;
  private final Columns columns;
  private final Box box;
  private final Names names;
  private final IndexedBuilder builder;

  /** For each original column, where it is now, and what stands for it in the existential rows. */
  private final int[] place;

  private final int[] standIn;
  private final List<Move> moves = new ArrayList<>();

  /** The column that calls a foul on the game's very first move. */
  private int openingFoul = NONE;

  private double forfeitBelow = -INFINITY;
  private final Model model;

  /** A universal block with its checks, and the new column of each later one that they name. */
  private record Move(Block block, List<Inequality> checks, Map<Integer, Integer> witness) {}

  private UncertaintyRemoval(Model original, String user, boolean keepPolyhedral) {
    this.original = original;
    columns = original.columns();
    box = new Box(columns, user);
    names = new Names(original);
    builder = new IndexedBuilder(original.name());
    builder.setQuantified();
    builder.setSense(original.sense());
    builder.setConstant(original.constant());
    place = new int[columns.count()];
    LegalityChecks legality = new LegalityChecks(original, box);
    addColumns(legality);
    standIn = place.clone();
    addFouls(legality.atEnd(checked()));
    copyRows();
    if (keepPolyhedral) {
      moves.forEach(move -> move.checks.forEach(check -> addLenient(move, check)));
    }
    model = builder.build();
  }

  static UncertaintyRemoval of(Model model) {
    if (!model.isQuantified()) {
      throw new InputException(model.name() + " has no quantifiers, so there is nothing to reduce");
    }
    Transforms.requireCertainCoefficients(model, "reducing");
    return new UncertaintyRemoval(model, "reducing", false);
  }

  /**
   * Reduces to a game whose uncertainty set names universal columns only. It rules out the moves
   * that are fouls whatever the existential player does, which keeps the game's tree small.
   */
  public static UncertaintyRemoval toPolyhedral(Model model, String user) {
    return new UncertaintyRemoval(model, user, true);
  }

  public Model model() {
    return model;
  }

  /** Returns whether an objective value of the reduced game stands for a forfeit. */
  public boolean isForfeit(double objective) {
    return original.sense().sign() * objective < forfeitBelow;
  }

  /** Returns the values of the original columns among the first new ones. */
  public double[] original(double[] point) {
    return Arrays.stream(place).filter(j -> j < point.length).mapToDouble(j -> point[j]).toArray();
  }

  /**
   * Turns the plays of a strategy for the reduced game into those of one for the original. Each
   * ends before its first foul, and of the witnesses that one move may come with, only the first is
   * kept.
   */
  public List<double[]> legalPlays(List<double[]> plays) {
    Map<List<Double>, double[]> shownWith = new HashMap<>();
    List<double[]> legal = new ArrayList<>();
    for (double[] play : plays) {
      double[] values = original(play);
      int end = values.length;
      for (int t = 0; t < moves.size() && end == values.length; t++) {
        Move move = moves.get(t);
        int shown = place[move.block.end() - 1] + 1 + move.witness.size();
        List<Double> line = Arrays.stream(values, 0, move.block.end()).boxed().toList();
        if (move.checks.stream().anyMatch(check -> isBroken(move, check, play))
            || !Arrays.equals(
                shownWith.computeIfAbsent(line, key -> play), 0, shown, play, 0, shown)) {
          end = move.block.start();
        }
      }
      legal.add(Arrays.copyOf(values, end));
    }
    return legal;
  }

  private boolean isBroken(Move move, Inequality check, double[] play) {
    Rational sum = Rational.ZERO;
    for (Term term : check.terms()) {
      sum = sum.add(term.coefficient().multiply(Rational.ofBinary(play[shown(move, term)])));
    }
    return sum.compareTo(check.limit()) > 0;
  }

  /** Returns where the last universal block so far ends, or 0. */
  private int checked() {
    return moves.isEmpty() ? 0 : moves.get(moves.size() - 1).block.end();
  }

  private void addColumns(LegalityChecks legality) {
    for (Block block : original.blocks()) {
      for (int j = block.start(); j < block.end(); j++) {
        if (box.isEmpty(j)) {
          throw new InputException(columns.name(j) + " has no value within its bounds");
        }
        place[j] = builder.addColumn(columns, j);
      }
      if (block.universal()) {

        moves.add(withWitness(block, legality.after(block, checked())));
      }
    }
  }

  private Move withWitness(Block block, List<Inequality> checks) {
    Map<Integer, Integer> witness = new HashMap<>();
    for (Inequality check : checks) {
      for (Term term : check.terms()) {
        if (term.column() >= block.end() && !witness.containsKey(term.column())) {
          int column = addCopy(term.column(), "_witness" + (moves.size() + 1));
          builder.setUniversal(column);
          witness.put(term.column(), column);
        }
      }
    }
    return new Move(block, checks, witness);
  }

  /**
   * Each move from the first with a check gets a column: this move or an earlier one was a foul.
   */
  private void addFouls(List<Inequality> finalChecks) {
    int foul = NONE;
    for (int t = 0; t < moves.size(); t++) {
      Move move = moves.get(t);
      if (!move.checks.isEmpty()) {
        foul = addFoul(move, t + 1, foul);
        openingFoul = move.block.start() == 0 ? foul : openingFoul;
      }
      for (int j = move.block.start(); foul != NONE && j < move.block.end(); j++) {
        addStandIn(j, foul);
      }
    }
    if (!finalChecks.isEmpty()) {
      Block none = new Block(true, columns.count(), columns.count());
      foul = addFoul(new Move(none, finalChecks, Map.of()), moves.size() + 1, foul);
    }
    if (foul != NONE) {
      reward(foul);
    }
  }

  private int addFoul(Move move, int number, int earlier) {
    RowsBuilder rows = builder.rows();
    int foul = addFlag("foul" + number);
    int cause = rows.add(names.fresh("cause" + number), -INFINITY, 0);
    rows.addEntry(cause, foul, 1);
    if (earlier != NONE) {
      rows.addEntry(cause, earlier, -1);
    }
    for (Inequality check : move.checks) {
      int broken = addFlag("broken" + number + "_" + check.name());
      rows.addEntry(cause, broken, -1);
      Rational least = check.least(box);
      int row = rows.add(names.fresh("check" + number + "_" + check.name()), least, INFINITY);
      check.terms().forEach(term -> rows.addEntry(row, shown(move, term), term.coefficient()));
      rows.addEntry(row, broken, least.subtract(check.limit()).subtract(Rational.ONE));
    }
    return foul;
  }

  private void addStandIn(int column, int foul) {
    RowsBuilder rows = builder.rows();
    standIn[column] = addCopy(column, "_copy");
    for (int sign = -1; sign <= 1; sign += 2) {
      String name = (sign < 0 ? "above_" : "below_") + columns.name(column);
      int row = rows.add(names.fresh(name), -INFINITY, 0);
      rows.addEntry(row, standIn[column], sign);
      rows.addEntry(row, place[column], -sign);
      rows.addEntry(row, foul, box.width(column).negate());
    }
  }

  private void reward(int foul) {
    Rational sign = Rational.of(original.sense().sign());
    Rational best = original.constant().multiply(sign);
    Rational range = Rational.ZERO;
    for (int j = 0; j < columns.count(); j++) {
      Rational cost = columns.cost().exact(j).multiply(sign);
      if (!cost.isZero()) {
        best = best.add(box.least(j, cost));
        range = range.add(cost.abs().multiply(box.width(j)));
      }
    }
    builder.setCost(foul, range.add(Rational.ONE).multiply(sign).negate());
    forfeitBelow = best.doubleValue() - 0.5;
  }

  private void copyRows() {
    Rows rows = original.rows();
    for (int i = 0; i < rows.count(); i++) {
      Number lower = rows.lower().number(i);
      Number upper = rows.upper().number(i);
      if (lower.doubleValue() > upper.doubleValue()) {
        copyRow(i, names.fresh(rows.name(i)), lower, INFINITY);
        lower = -INFINITY;
      }
      copyRow(i, rows.name(i), lower, upper);
    }
  }

  /** A foul in the opening wins even if her rows have no solution, so it makes one point fit. */
  private void copyRow(int i, String name, Number lower, Number upper) {
    Rows rows = original.rows();
    int row = builder.rows().add(name, lower, upper);
    Rational activity = Rational.ZERO;
    for (int k = rows.start(i); k < rows.end(i); k++) {
      builder.rows().addEntry(row, standIn[rows.column(k)], rows.coefficients().number(k));
      activity = activity.add(rows.coefficients().exact(k).multiply(box.smallest(rows.column(k))));
    }
    if (openingFoul != NONE) {
      Rational fitting = activity;
      fitting = Double.isFinite(lower.doubleValue()) ? fitting.max(rows.lower().exact(i)) : fitting;
      fitting = Double.isFinite(upper.doubleValue()) ? fitting.min(rows.upper().exact(i)) : fitting;
      builder.rows().addEntry(row, openingFoul, fitting.subtract(activity));
    }
  }

  private void addLenient(Move move, Inequality check) {
    RowsBuilder rows = builder.universalRows();
    int row = rows.add(names.fresh(check.name()), -INFINITY, INFINITY);
    Rational limit = check.limit();
    for (Term term : check.terms()) {
      if (term.column() >= move.block.end() || columns.isUniversal(term.column())) {
        rows.addEntry(row, shown(move, term), term.coefficient());
      } else {
        limit = limit.subtract(box.least(term.column(), term.coefficient()));
      }
    }
    rows.setUpper(row, limit);
  }

  private int shown(Move move, Term term) {
    return move.witness.getOrDefault(term.column(), place[term.column()]);
  }

  private int addCopy(int column, String suffix) {
    String name = names.fresh(columns.name(column) + suffix);
    int copy = builder.addColumn(name, box.lowest(column), box.highest(column));
    if (columns.isInteger(column)) {
      builder.setInteger(copy);
    }
    return copy;
  }

  private int addFlag(String name) {
    int flag = builder.addColumn(names.fresh(name), 0, 1);
    builder.setInteger(flag);
    return flag;
  }
}
