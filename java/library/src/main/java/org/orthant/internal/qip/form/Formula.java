package org.orthant.internal.qip.form;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private long[] lower;
  private long[] upper;
  private int columnCount;
  private final List<Member> members = new ArrayList<>();

  /** By literal, the rows that it helps. Those that were set aside leave when next looked up. */
  private final List<List<Member>> helped = new ArrayList<>();

  /** The literals whose lists hold a row that was set aside. */
  private final BitSet stale = new BitSet();

  /** By level of the literal to flip, the latest first. */
  private final Map<Integer, Deque<Removal>> removals = new HashMap<>();

  /** The literals that block a clause. */
  final BitSet blocking = new BitSet();

  /** A row with the literals that help it, in ascending order. */
  static final class Member {
    final int[] literals;
    final boolean isClause;

    /**
     * One bit for each column, modulo 64. A clause within another has no bit that the other lacks.
     */
    final long signature;

    private @Nullable IntegerRow row;

    private Member(IntegerRow row, int[] literals, boolean isClause) {
      this.row = row;
      this.literals = literals;
      this.isClause = isClause;
      long bits = 0;
      for (int column : row.columns()) {
        bits |= 1L << column;
      }
      signature = bits;
    }

    boolean remains() {
      return row != null;
    }
  }

  private record Removal(int[] clause, int literal) {}

  /** Starts with no rows. Needs of the game only its columns. */
  Formula(IntegerGame game) {
    this.game = game;
    columnCount = game.size();
    lower = new long[columnCount];
    upper = new long[columnCount];
    Arrays.setAll(lower, game::lower);
    Arrays.setAll(upper, game::upper);
  }

  /** Adds a column after those of the game, and returns it. */
  int addColumn(long least, long most) {
    if (columnCount == lower.length) {
      lower = Arrays.copyOf(lower, 2 * columnCount + 1);
      upper = Arrays.copyOf(upper, 2 * columnCount + 1);
    }
    lower[columnCount] = least;
    upper[columnCount] = most;
    return columnCount++;
  }

  int columnCount() {
    return columnCount;
  }

  long lower(int column) {
    return lower[column];
  }

  long upper(int column) {
    return upper[column];
  }

  /** Returns by how much a row's worst point exceeds its limit. */
  long excess(IntegerRow row) {
    long excess = -row.limit();
    for (int k = 0; k < row.size(); k++) {
      excess += most(row.columns()[k], row.coefficients()[k]);
    }
    return excess;
  }

  private long most(int column, long coefficient) {
    return coefficient * (coefficient > 0 ? upper[column] : lower[column]);
  }

  /** Adds a row. */
  Member add(IntegerRow row) {
    int[] literals = new int[row.size()];
    Member member = new Member(row, literals, isClause(row));
    members.add(member);
    for (int k = 0; k < literals.length; k++) {
      literals[k] = 2 * row.columns()[k] + (row.coefficients()[k] < 0 ? 0 : 1);
      while (helped.size() <= (literals[k] | 1)) {
        helped.add(new ArrayList<>());
      }
      helped.get(literals[k]).add(member);
    }
    return member;
  }

  Member addClause(int[] literals) {
    int[] columns = new int[literals.length];
    long[] coefficients = new long[literals.length];
    long limit = -1;
    for (int k = 0; k < literals.length; k++) {
      columns[k] = literals[k] / 2;
      coefficients[k] = literals[k] % 2 == 0 ? -1 : 1;
      limit += most(columns[k], coefficients[k]);
    }
    return add(new IntegerRow(columns, coefficients, limit));
  }

  private boolean isClause(IntegerRow row) {
    long smallest = Long.MAX_VALUE;
    for (int k = 0; k < row.size(); k++) {
      int column = row.columns()[k];
      if (upper[column] - lower[column] != 1 || Math.abs(lower[column]) > FARTHEST) {
        return false;
      }
      smallest = Math.min(smallest, Math.abs(row.coefficients()[k]));
    }
    // A row that every point keeps is no clause, since a clause rules one point out.
    long excess = excess(row);
    return excess > 0 && excess <= smallest;
  }

  /**
   * Returns the remaining rows that a literal helps. Setting one aside leaves the list as it is.
   */
  List<Member> helpedBy(int literal) {
    if (literal >= helped.size()) {
      return List.of();
    }
    List<Member> list = helped.get(literal);
    if (!stale.get(literal)) {
      return list;
    }
    stale.clear(literal);
    int kept = 0;
    for (int k = 0; k < list.size(); k++) {
      if (list.get(k).row != null) {
        list.set(kept++, list.get(k));
      }
    }
    list.subList(kept, list.size()).clear();
    return list;
  }

  /** Returns how many rows name a column, of which some may have been dropped. */
  int occurrences(int column) {
    return helped.get(2 * column).size() + helped.get(2 * column + 1).size();
  }

  IntegerRow rowOf(Member member) {
    return Objects.requireNonNull(member.row);
  }

  /** Drops a row for which no move will need repair. */
  void remove(Member member) {
    member.row = null;
    for (int literal : member.literals) {
      stale.set(literal);
    }
  }

  /** Drops a clause that {@link #repair} can satisfy by one of its literals. */
  void setAside(Member clause, int literal) {
    remove(clause);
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
    return literal % 2 == 0 ? upper[literal / 2] : lower[literal / 2];
  }
}
