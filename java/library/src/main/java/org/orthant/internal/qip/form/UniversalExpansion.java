package org.orthant.internal.qip.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.qip.form.Formula.Member;
import org.orthant.internal.qip.tuning.QipTuning;
import org.orthant.model.IndexedBuilder;
import org.orthant.number.Rational;

/**
 * Removes the adversary's last levels from a game, one column at a time from the innermost (Biere,
 * "Resolve and Expand"). The rows that depend on that column get a copy for each of its values,
 * with copies of the later columns. Rows that no chain of later columns ties to it are not copied,
 * and {@link ClauseElimination} shrinks the rows after each step.
 *
 * <p>The result has the same value from every position before the cut. Its last level is the one
 * before the cut, followed by the copies. A cost becomes one more column of that level, which no
 * copy's cost may exceed.
 */
public final class UniversalExpansion {
  private final IntegerGame game;
  private final int cut;
  private final Formula formula;
  private final ClauseElimination elimination;

  /**
   * The column for the cost of the worst copy. It is the one later column that all copies share.
   */
  private final int worst;

  /** The columns from here on are existential or expanded. */
  private int done;

  /** Prepares to expand the universal level {@code cut} and all after it. */
  public UniversalExpansion(IntegerGame game, int cut) {
    assert Double.isFinite(copies(game, cut));
    this.game = game;
    this.cut = cut;
    formula = new Formula(game);
    worst = formula.addColumn(game.forfeit() + 1, game.loss() - 1);
    done = game.start(game.levels() - 1);
    elimination = new ClauseElimination(game, formula);
    elimination.pin(worst);
    elimination.hideFrom(done);
    game.rows().forEach(elimination::add);
    IntegerRow cost = game.cost();
    int[] columns = Arrays.copyOf(cost.columns(), cost.size() + 1);
    long[] coefficients = Arrays.copyOf(cost.coefficients(), cost.size() + 1);
    columns[cost.size()] = worst;
    coefficients[cost.size()] = -1;
    addUnlessTrue(new IntegerRow(columns, coefficients, 0));
  }

  /**
   * Returns how many copies of the last level an expansion from a level on can make. That is
   * infinite if it is not possible: the level must be universal and not the first, no play may end
   * in a forfeit or an LP, and the uncertainty set must leave the expanded columns free.
   */
  public static double copies(IntegerGame game, int cut) {
    boolean possible = cut > 0 && game.isUniversal(cut) && !game.mayForfeit() && !game.hasTail();
    for (IntegerRow row : game.universalRows()) {
      possible = possible && row.entryFrom(game.start(cut)) == row.size();
    }
    double copies = possible ? 1 : Double.POSITIVE_INFINITY;
    for (int level = cut; level < game.levels() && possible; level += 2) {
      for (int j = game.start(level); j < game.start(level + 1); j++) {
        copies *= game.upper(j) - game.lower(j) + 1.0;
      }
    }
    return copies;
  }

  /** Returns whether no column is left to expand. */
  public boolean isDone() {
    return done == game.start(cut);
  }

  /** Expands one more column, and returns the steps that it took. */
  public long expandNext() {
    do {
      done--;
    } while (!game.isUniversal(game.levelOf(done)));
    elimination.hideFrom(done + 1);
    long work = elimination.run(QipTuning.ELIMINATION_WORK);
    BitSet tied = new BitSet();
    List<Member> members = rowsTiedTo(done, tied);
    int[] copies = IntStream.range(0, formula.columnCount()).toArray();
    for (long value = game.upper(done); value > game.lower(done); value--) {
      tied.stream().forEach(j -> copies[j] = formula.addColumn(formula.lower(j), formula.upper(j)));
      for (Member member : members) {
        addUnlessTrue(formula.rowOf(member).at(done, value).renumbered(copies));
        work += 40L + 4L * member.literals.length;
      }
    }
    // The original columns serve as the copy for the lowest value.
    for (Member member : rowsOf(done)) {
      IntegerRow row = formula.rowOf(member);
      elimination.remove(member);
      addUnlessTrue(row.at(done, game.lower(done)));
    }
    return work + elimination.run(QipTuning.ELIMINATION_WORK);
  }

  /** Returns the rows that reach a column through later columns, which it adds to {@code tied}. */
  private List<Member> rowsTiedTo(int universal, BitSet tied) {
    List<Member> members = new ArrayList<>();
    List<Integer> reached = new ArrayList<>(List.of(universal));
    BitSet visited = new BitSet();
    for (int next = 0; next < reached.size(); next++) {
      for (Member member : rowsOf(reached.get(next))) {
        boolean known = false;
        for (int literal : member.literals) {
          int j = literal / 2;
          known |= visited.get(j);
          if (j > universal && j != worst && !tied.get(j)) {
            tied.set(j);
            reached.add(j);
          }
        }
        if (!known) {
          members.add(member);
        }
      }
      visited.set(reached.get(next));
    }
    return members;
  }

  private List<Member> rowsOf(int column) {
    List<Member> members = new ArrayList<>(formula.helpedBy(2 * column));
    members.addAll(formula.helpedBy(2 * column + 1));
    return members;
  }

  private void addUnlessTrue(IntegerRow row) {
    if (formula.excess(row) > 0) {
      elimination.add(row);
    }
  }

  /** Returns the expanded game, once. It has no LP and no model's values. */
  public IntegerGame expanded() {
    assert isDone();
    List<IntegerRow> rows = formula.takeRows();
    BitSet kept = new BitSet();
    kept.set(0, done);
    kept.set(worst);
    rows.forEach(row -> Arrays.stream(row.columns()).forEach(kept::set));
    int[] numbers = new int[formula.columnCount()];
    Domains domains = new Domains(kept.cardinality());
    IndexedBuilder columns = new IndexedBuilder(game.model().name());
    columns.setQuantified();
    for (int j = kept.nextSetBit(0); j >= 0; j = kept.nextSetBit(j + 1)) {
      Rational lower = Rational.of(formula.lower(j));
      Rational upper = Rational.of(formula.upper(j));
      numbers[j] = columns.addColumn("x" + j, lower, upper);
      domains.setMultiples(numbers[j], lower, upper, Rational.ONE);
      columns.setInteger(numbers[j]);
      if (j < done && game.isUniversal(game.levelOf(j))) {
        columns.setUniversal(numbers[j]);
      }
    }
    rows.replaceAll(row -> row.renumbered(numbers));
    return new IntegerGame(
        columns.build(),
        domains,
        rows,
        game.universalRows(),
        objective(numbers[worst]),
        List.of(),
        false);
  }

  private IntegerGame.Objective objective(int column) {
    IntegerRow cost =
        game.cost().size() == 0
            ? game.cost()
            : new IntegerRow(new int[] {column}, new long[] {1}, 0);
    return new IntegerGame.Objective(
        cost, Rational.ONE, Rational.ZERO, game.forfeit() + 1, game.loss() - 1, false);
  }
}
