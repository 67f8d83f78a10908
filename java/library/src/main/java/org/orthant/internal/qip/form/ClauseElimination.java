package org.orthant.internal.qip.form;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qip.form.Formula.Member;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Sets aside the clauses that the existential player can always satisfy in passing, by flipping one
 * binary column (Biere, Lonsing and Seidl, "Blocked clause elimination for QBF"). There are two
 * rules.
 *
 * <p>A clause is blocked if the flip hurts no other row. Of a circuit's definitions this leaves the
 * half that is needed, so that a winning move no longer depends on every input.
 *
 * <p>A column that is last in all its clauses gives way to their resolvents, if these are no more
 * in number. Encoders leave their gates to the last block; without them, a condition falls due on
 * the level that decides it.
 */
final class ClauseElimination {

  static final int LONGEST_RESOLVENT = 40;

  private final IntegerGame game;
  private final Formula formula;

  /** The columns that the universal rows name. */
  private final BitSet pinned = new BitSet();

  /** The literals that may block a clause. */
  private final Deque<Integer> queue = new ArrayDeque<>();

  private final BitSet queued = new BitSet();

  /** The columns whose rows have changed since they were last tried for resolution. */
  private BitSet touched = new BitSet();

  private final boolean[] inClause;
  private long work;

  private ClauseElimination(IntegerGame game, Formula formula) {
    this.game = game;
    this.formula = formula;
    inClause = new boolean[2 * game.size()];
    for (IntegerRow row : game.universalRows()) {
      for (int column : row.columns()) {
        pinned.set(column);
      }
    }
  }

  /**
   * Returns what remains of the rows of a game with no cost, and notes the rest in an empty
   * formula. Needs of the game only its columns and its universal rows.
   */
  static List<IntegerRow> simplify(IntegerGame game, List<IntegerRow> rows, Formula formula) {
    for (IntegerRow row : rows) {
      formula.add(row);
    }
    new ClauseElimination(game, formula).run();
    return formula.takeRows();
  }

  private void run() {
    for (int literal = 0; literal < inClause.length; literal++) {
      offer(literal);
    }
    while (!queue.isEmpty() && work < QipTuning.ELIMINATION_WORK) {
      while (!queue.isEmpty() && work < QipTuning.ELIMINATION_WORK) {
        queued.clear(queue.peek());
        removeBlockedBy(queue.pop());
      }
      BitSet due = touched;
      touched = new BitSet();
      for (int j = due.length() - 1;
          j >= 0 && work < QipTuning.ELIMINATION_WORK;
          j = due.previousSetBit(j - 1)) {
        resolveAway(j);
      }
    }
  }

  private void offer(int literal) {
    int column = literal / 2;
    if (!game.isUniversal(game.levelOf(column)) && !pinned.get(column)) {
      touched.set(column);
      if (!queued.get(literal)) {
        queued.set(literal);
        queue.add(literal);
      }
    }
  }

  private List<Member> helpedBy(int literal) {
    List<Member> rows = formula.helpedBy(literal);
    work += 8 + rows.size();
    return rows;
  }

  private void setAside(Member clause, int literal) {
    formula.setAside(clause, literal);
    for (int other : clause.literals) {
      offer(other ^ 1);
    }
  }

  /** Returns the first literal of the levels after a column's. */
  private int literalsEnd(int column) {
    return 2 * game.start(game.levelOf(column) + 1);
  }

  private void removeBlockedBy(int literal) {
    List<Member> partners = helpedBy(literal ^ 1);
    if (partners.size() <= QipTuning.MOST_PARTNERS) {
      for (Member row : helpedBy(literal)) {
        if (row.isClause && isBlocked(row, literal, partners)) {
          formula.blocking.set(literal);
          setAside(row, literal);
        }
      }
    }
  }

  /**
   * While the clause is still open, each row that the flip would hurt must hold for another reason.
   */
  private boolean isBlocked(Member clause, int literal, List<Member> partners) {
    int end = literalsEnd(literal / 2);
    for (int other : clause.literals) {
      inClause[other] = other < end && other != literal;
    }
    boolean blocked = true;
    for (int i = 0; blocked && i < partners.size(); i++) {
      blocked = partners.get(i).isClause && clashes(partners.get(i));
    }
    for (int other : clause.literals) {
      inClause[other] = false;
    }
    work += clause.literals.length;
    return blocked;
  }

  private boolean clashes(Member other) {
    work += other.literals.length;
    for (int literal : other.literals) {
      if (inClause[literal ^ 1]) {
        return true;
      }
    }
    return false;
  }

  private void resolveAway(int column) {
    List<Member> raising = helpedBy(2 * column);
    List<Member> lowering = helpedBy(2 * column + 1);
    if (!endWith(column, raising) || !endWith(column, lowering)) {
      return;
    }
    List<int[]> resolvents = new ArrayList<>();
    for (Member first : raising) {
      for (Member second : lowering) {
        int[] resolvent = resolve(first.literals, second.literals, column);
        if (resolvent != null) {
          resolvents.add(resolvent);
          if (resolvent.length > LONGEST_RESOLVENT
              || resolvents.size() > raising.size() + lowering.size()) {
            return;
          }
        }
      }
    }
    for (int literal = 2 * column; literal <= 2 * column + 1; literal++) {
      for (Member clause : helpedBy(literal)) {
        setAside(clause, literal);
      }
    }
    resolvents.forEach(formula::addClause);
  }

  /** Returns whether some rows are a few clauses that name no level after a column's. */
  private boolean endWith(int column, List<Member> rows) {
    boolean fit = rows.size() <= QipTuning.MOST_PARTNERS;
    for (int i = 0; fit && i < rows.size(); i++) {
      int[] literals = rows.get(i).literals;
      fit = rows.get(i).isClause && literals[literals.length - 1] < literalsEnd(column);
    }
    return fit;
  }

  /** Returns the resolvent of two clauses on a column, or null if it always holds. */
  private int @Nullable [] resolve(int[] first, int[] second, int column) {
    int[] merged = new int[first.length + second.length];
    work += 8 + merged.length;
    int size = 0;
    for (int a = 0, b = 0; a + b < merged.length; ) {
      boolean fromFirst = b == second.length || (a < first.length && first[a] < second[b]);
      int literal = fromFirst ? first[a++] : second[b++];
      int previous = size == 0 ? -1 : merged[size - 1];
      if (previous == (literal ^ 1)) {
        return null;
      }
      if (previous != literal && literal / 2 != column) {
        merged[size++] = literal;
      }
    }
    return Arrays.copyOf(merged, size);
  }
}
