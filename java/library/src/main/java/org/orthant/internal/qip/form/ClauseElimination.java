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
 *
 * <p>A {@link UniversalExpansion} adds rows between runs. Each clause that it adds also removes the
 * clauses that it subsumes, and shortens those that it would but for one sign (Eén and Biere,
 * "Effective preprocessing in SAT through variable and clause elimination").
 */
final class ClauseElimination {

  static final int LONGEST_RESOLVENT = 40;

  private static final int NONE_HIDDEN = -1;

  private final IntegerGame game;
  private final Formula formula;

  /** The columns that the universal rows name. */
  private final BitSet pinned = new BitSet();

  /** The literals that may block a clause. */
  private final Deque<Integer> queue = new ArrayDeque<>();

  private final BitSet queued = new BitSet();

  /** The columns whose rows have changed since they were last tried for resolution. */
  private BitSet touched = new BitSet();

  /** The new clauses, which may subsume or shorten others. */
  private final Deque<Member> unseen = new ArrayDeque<>();

  private boolean[] inClause = {};

  /** If some columns are hidden, the first of them. */
  private int firstHidden = NONE_HIDDEN;

  private long work;

  /** Needs of the game only its columns and its universal rows. */
  ClauseElimination(IntegerGame game, Formula formula) {
    this.game = game;
    this.formula = formula;
    for (IntegerRow row : game.universalRows()) {
      for (int column : row.columns()) {
        pinned.set(column);
      }
    }
  }

  /**
   * Returns what remains of the rows of a game with no cost, and notes the rest in an empty
   * formula.
   */
  static List<IntegerRow> simplify(IntegerGame game, List<IntegerRow> rows, Formula formula) {
    for (IntegerRow row : rows) {
      formula.add(row);
    }
    ClauseElimination elimination = new ClauseElimination(game, formula);
    for (int literal = 0; literal < 2 * game.size(); literal++) {
      elimination.offer(literal);
    }
    elimination.run(QipTuning.ELIMINATION_WORK);
    return formula.takeRows();
  }

  /**
   * Takes the columns from {@code first} on as one last existential level, whose values nobody will
   * ask for. From now on only these are flipped, and so nothing is kept for repairs.
   */
  void hideFrom(int first) {
    int end = firstHidden == NONE_HIDDEN ? formula.columnCount() : firstHidden;
    firstHidden = first;
    for (int literal = 2 * first; literal < 2 * end; literal++) {
      offer(literal);
    }
  }

  /** Keeps a column from being flipped. */
  void pin(int column) {
    pinned.set(column);
  }

  /** Adds a row, to be looked at in the next run. */
  void add(IntegerRow row) {
    notice(formula.add(row));
  }

  /** Drops a row, which may let the next run drop others. */
  void remove(Member row) {
    formula.remove(row);
    offerOpposites(row);
  }

  private void notice(Member row) {
    if (row.isClause && row.literals.length > 0) {
      unseen.add(row);
    }
    for (int literal : row.literals) {
      offer(literal);
    }
  }

  /** Applies the rules until none applies or about this many steps are taken, and counts them. */
  long run(long steps) {
    work = 0;
    inClause = new boolean[2 * formula.columnCount()];
    while (!(queue.isEmpty() && unseen.isEmpty()) && work < steps) {
      while (!(queue.isEmpty() && unseen.isEmpty()) && work < steps) {
        if (unseen.isEmpty()) {
          queued.clear(queue.peek());
          removeBlockedBy(queue.pop());
        } else {
          subsumeBy(unseen.pop());
        }
      }
      BitSet due = touched;
      touched = new BitSet();
      for (int j = due.length() - 1; j >= 0 && work < steps; j = due.previousSetBit(j - 1)) {
        resolveAway(j);
      }
    }
    return work;
  }

  private void offer(int literal) {
    int column = literal / 2;
    boolean own =
        firstHidden == NONE_HIDDEN
            ? !game.isUniversal(game.levelOf(column))
            : column >= firstHidden;
    if (own && !pinned.get(column)) {
      touched.set(column);
      if (!queued.get(literal)) {
        queued.set(literal);
        queue.add(literal);
      }
    }
  }

  /**
   * Drops the clauses that contain a clause, and shortens those that contain it but for the sign of
   * one literal.
   */
  private void subsumeBy(Member clause) {
    if (!clause.remains()) {
      return;
    }
    int rarest = clause.literals[0];
    for (int literal : clause.literals) {
      rarest =
          formula.occurrences(literal / 2) < formula.occurrences(rarest / 2) ? literal : rarest;
      inClause[literal] = true;
    }
    for (int literal : new int[] {rarest, rarest ^ 1}) {
      List<Member> rows = helpedBy(literal);
      for (int i = rows.size() - 1; i >= 0; i--) {
        Member other = rows.get(i);
        if ((clause.signature & ~other.signature) == 0 && other.isClause && !other.equals(clause)) {
          subsume(clause.literals.length, other);
        }
      }
    }
    for (int literal : clause.literals) {
      inClause[literal] = false;
    }
  }

  /** Compares another clause with the marked one, which has {@code size} literals. */
  private void subsume(int size, Member other) {
    int shared = 0;
    int clash = -1;
    for (int literal : other.literals) {
      shared += inClause[literal] ? 1 : 0;
      clash = inClause[literal ^ 1] ? literal : clash;
    }
    work += other.literals.length;
    if (shared == size) {
      remove(other);
    } else if (shared == size - 1 && clash >= 0) {
      int dropped = clash;
      remove(other);
      notice(formula.addClause(Arrays.stream(other.literals).filter(l -> l != dropped).toArray()));
    }
  }

  private List<Member> helpedBy(int literal) {
    List<Member> rows = formula.helpedBy(literal);
    work += 8 + rows.size();
    return rows;
  }

  private void setAside(Member clause, int literal) {
    if (firstHidden == NONE_HIDDEN) {
      formula.setAside(clause, literal);
    } else {
      formula.remove(clause);
    }
    offerOpposites(clause);
  }

  private void offerOpposites(Member row) {
    for (int literal : row.literals) {
      offer(literal ^ 1);
    }
  }

  /** Returns the first literal of the levels after a column's. */
  private int literalsEnd(int column) {
    return 2
        * (firstHidden == NONE_HIDDEN
            ? game.start(game.levelOf(column) + 1)
            : formula.columnCount());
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
    for (int[] resolvent : resolvents) {
      Member added = formula.addClause(resolvent);
      if (firstHidden != NONE_HIDDEN) {
        notice(added);
      }
    }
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
