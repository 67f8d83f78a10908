package org.orthant.internal.qip.form;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The existential rows while {@link ClauseElimination} works on them, and the record that undoes
 * its work. Each clause that is set aside is stored with one of its literals. If a move leaves the
 * clause unsatisfied, {@link #repair} makes that literal true, which breaks no other row.
 *
 * <p>Literal {@code 2j} says that column j is at its upper bound, and {@code 2j + 1} that it is at
 * its lower bound.
 */
final class Formula {
  /** Two values further from zero count as no binary, so that no resolvent's sum is too large. */
  private static final long FARTHEST =
      IntegerGame.LARGEST / (2 * ClauseElimination.LONGEST_RESOLVENT);

  private final IntegerGame game;
  private final List<Member> members = new ArrayList<>();

  /** By literal, the rows that it helps. Those that were set aside leave when next looked up. */
  private final List<List<Member>> helped = new ArrayList<>();

  /** By level of the literal to flip, the latest first. */
  private final Map<Integer, Deque<Removal>> removals = new HashMap<>();

  /** The literals that block a clause. */
  final BitSet blocking = new BitSet();

  /** A row with the literals that help it, in ascending order. */
  static final class Member {
    final int[] literals;
    final boolean isClause;
    private @Nullable IntegerRow row;

    private Member(IntegerRow row, int[] literals, boolean isClause) {
      this.row = row;
      this.literals = literals;
      this.isClause = isClause;
    }
  }

  private record Removal(int[] clause, int literal) {}

  /** Starts with no rows. Needs of the game only its columns. */
  Formula(IntegerGame game) {
    this.game = game;
  }

  void add(IntegerRow row) {
    int[] literals = new int[row.size()];
    Member member = new Member(row, literals, isClause(row));
    members.add(member);
    for (int k = 0; k < literals.length; k++) {
      literals[k] = 2 * row.columns()[k] + (row.coefficients()[k] < 0 ? 0 : 1);
      while (helped.size() <= literals[k]) {
        helped.add(new ArrayList<>());
      }
      helped.get(literals[k]).add(member);
    }
  }

  void addClause(int[] literals) {
    int[] columns = new int[literals.length];
    long[] coefficients = new long[literals.length];
    long limit = -1;
    for (int k = 0; k < literals.length; k++) {
      columns[k] = literals[k] / 2;
      coefficients[k] = literals[k] % 2 == 0 ? -1 : 1;
      limit += game.most(columns[k], coefficients[k]);
    }
    add(new IntegerRow(columns, coefficients, limit));
  }

  private boolean isClause(IntegerRow row) {
    long excess = -row.limit();
    long smallest = Long.MAX_VALUE;
    for (int k = 0; k < row.size(); k++) {
      int column = row.columns()[k];
      if (game.upper(column) - game.lower(column) != 1 || Math.abs(game.lower(column)) > FARTHEST) {
        return false;
      }
      excess += game.most(column, row.coefficients()[k]);
      smallest = Math.min(smallest, Math.abs(row.coefficients()[k]));
    }
    return excess <= smallest;
  }

  /**
   * Returns the remaining rows that a literal helps. Setting one aside leaves the list as it is.
   */
  List<Member> helpedBy(int literal) {
    if (literal >= helped.size()) {
      return List.of();
    }
    List<Member> list = helped.get(literal);
    int kept = 0;
    for (int k = 0; k < list.size(); k++) {
      if (list.get(k).row != null) {
        list.set(kept++, list.get(k));
      }
    }
    list.subList(kept, list.size()).clear();
    return list;
  }

  void setAside(Member clause, int literal) {
    clause.row = null;
    removals
        .computeIfAbsent(game.levelOf(literal / 2), level -> new ArrayDeque<>())
        .push(new Removal(clause.literals, literal));
  }

  /** Returns the rows that remain, and keeps only what {@link #repair} needs. */
  List<IntegerRow> takeRows() {
    List<IntegerRow> remaining = new ArrayList<>();
    for (Member member : members) {
      if (member.row != null) {
        remaining.add(member.row);
      }
    }
    members.clear();
    helped.clear();
    return remaining;
  }

  /** Satisfies the clauses that were left to a level's columns, without harm to any other row. */
  void repair(int level, long[] position) {
    int end = 2 * game.start(level + 1);
    for (Removal removal : removals.getOrDefault(level, new ArrayDeque<>())) {
      boolean satisfied = false;
      for (int literal : removal.clause) {
        satisfied |= literal < end && position[literal / 2] == valueOf(literal);
      }
      if (!satisfied) {
        position[removal.literal / 2] = valueOf(removal.literal);
      }
    }
  }

  private long valueOf(int literal) {
    return literal % 2 == 0 ? game.upper(literal / 2) : game.lower(literal / 2);
  }
}
