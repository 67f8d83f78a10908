package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.orthant.internal.check.StateSpace.Stage;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.run.Run;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.number.Rational;

/**
 * Lists replies of the adversary such that each legal play is a mean of listed ones, in a way that
 * never looks ahead. If our later moves are continuous, the same mean of the answers wins that
 * play.
 *
 * <p>The universal rows that can bind tie the columns that are not fixed into groups. A column in
 * no row needs its two ends, a group of integers all its values, and a continuous group within one
 * block its vertices. A continuous group under budgets moves in the whole steps that the
 * certificate names. Let S be the running sum of its moves, counted in steps, and draw r from [0,
 * 1). Rounding move j to {@code floor(S(j) + r) - floor(S(j-1) + r)} keeps its mean, and changes
 * the sum over any run of consecutive columns by less than a step. So each row must be such a run,
 * on which all steps cost the same, and its sides are widened to whole steps.
 */
final class ReplyGraph {
  private static final int MOST_VALUES = 2_000_000;
  private static final int MOST_STEPS = 100_000;
  private static final int MOST_DIMENSIONS = 12;

  /** The replies cannot be listed, for the reason in the message. That proves nothing wrong. */
  static final class Unlistable extends Exception {
    private static final long serialVersionUID = 1;

    Unlistable(String reason) {
      super(reason);
    }
  }

  /** The values that some columns may take together. */
  private record Choice(List<Integer> columns, List<List<Rational>> values) {}

  /** The values {@code origin + step n} for whole n. */
  private record Steps(Rational origin, Rational step) {}

  /** The replies from one position, each with what is spent after it. */
  private record Position(Map<List<Rational>, Map<Integer, Rational>> replies) {}

  private final Columns columns;
  private final Rows rows;
  private final Run run;
  private final Map<Integer, Steps> steps = new HashMap<>();
  private final Map<Integer, Ends> ranges = new HashMap<>();
  private final TreeMap<Integer, Choice> choices = new TreeMap<>();
  private final Spending spending = new Spending();
  private final List<Map<Map<Integer, Rational>, Position>> levels = new ArrayList<>();
  private long size;

  ReplyGraph(Model model, List<Stage> stages, JsonValue lattice, Run run) throws Unlistable {
    this.run = run;
    columns = model.columns();
    rows = model.universalRows();
    for (JsonValue axis : lattice.asList()) {
      Rational step = axis.get(2).asRational();
      if (step.isZero()) {
        throw axis.error("a step cannot be zero");
      }
      steps.put(axis.get(0).asInt(), new Steps(axis.get(1).asRational(), step));
    }
    addGroups();
    Set<Map<Integer, Rational>> reached = Set.of(Map.of());
    for (Stage stage : stages) {
      Map<Map<Integer, Rational>, Position> level = new HashMap<>();
      Set<Map<Integer, Rational>> next = new HashSet<>();
      for (Map<Integer, Rational> spent : reached) {
        Position position = position(stage, spent);
        level.put(spent, position);
        next.addAll(position.replies().values());
      }
      levels.add(level);
      reached = next;
    }
    dropDeadEnds();
  }

  /** Returns the replies in a stage after some spending, each with what is spent after it. */
  Map<List<Rational>, Map<Integer, Rational>> replies(int stage, Map<Integer, Rational> spent) {
    return Objects.requireNonNull(levels.get(stage).get(spent)).replies();
  }

  private void addGroups() throws Unlistable {
    Map<Integer, List<Integer>> rowsOf = new HashMap<>();
    for (int i = 0; i < rows.count(); i++) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        rowsOf.computeIfAbsent(rows.column(k), column -> new ArrayList<>()).add(i);
      }
    }
    for (int j = 0; j < columns.count(); j++) {
      if (columns.isUniversal(j)) {
        ranges.put(j, range(j, rowsOf.getOrDefault(j, List.of())));
      } else if (rowsOf.containsKey(j)) {
        throw new Unlistable("its rows name our variable " + columns.name(j));
      }
    }
    BitSet binding = new BitSet();
    IntStream.range(0, rows.count()).filter(this::canBind).forEach(binding::set);
    Set<Integer> grouped = new HashSet<>();
    for (int j = 0; j < columns.count(); j++) {
      if (!columns.isUniversal(j) || !grouped.add(j)) {
        continue;
      }
      List<Integer> group = new ArrayList<>(List.of(j));
      Set<Integer> own = new TreeSet<>();
      for (int k = 0; k < group.size() && !isFixed(j); k++) {
        for (int row : rowsOf.getOrDefault(group.get(k), List.of())) {
          if (binding.get(row) && own.add(row)) {
            Arrays.stream(freeEntries(row))
                .map(rows::column)
                .filter(grouped::add)
                .forEach(group::add);
          }
        }
      }
      Collections.sort(group);
      addGroup(group, own);
    }
  }

  /**
   * Returns a column's bounds, narrowed by the rows that name no other. Where one is infinite, some
   * row must imply another.
   */
  private Ends range(int column, List<Integer> itsRows) throws Unlistable {
    Ends stated = Ends.of(columns, column);
    Ends range = stated;
    for (int row : itsRows) {
      boolean alone = rows.end(row) - rows.start(row) == 1;
      if (alone || stated.low() == null || stated.high() == null) {
        run.throwIfStopped();
        Ends implied = implied(column, row);
        range = range.within(alone ? implied : stated.orElse(implied));
      }
    }
    if (range.low() == null || range.high() == null) {
      throw new Unlistable("no single row bounds " + columns.name(column));
    }
    return columns.isInteger(column)
        ? new Ends(range.low().ceiling(), range.high().floor())
        : range;
  }

  /** Returns the values that a row leaves to a column, if the others keep to their bounds. */
  private Ends implied(int column, int row) {
    Ends left = Ends.of(rows, row);
    Rational own = Rational.ZERO;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      Rational coefficient = rows.coefficients().exact(k);
      if (rows.column(k) == column) {
        own = coefficient;
      } else {
        left = left.plus(Ends.of(columns, rows.column(k)).times(coefficient.negate()));
      }
    }
    return own.isZero() ? new Ends(null, null) : left.times(own.reciprocal());
  }

  /** Leaving a row out can only help the adversary, so that is safe whatever this says. */
  private boolean canBind(int row) {
    Ends sum = sum(row, j -> true);
    return !sum.within(Ends.of(rows, row)).equals(sum);
  }

  /** Returns the range of the terms of some of a row's columns. */
  private Ends sum(int row, IntPredicate included) {
    Ends sum = Ends.ZERO;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      if (included.test(rows.column(k))) {
        sum = sum.plus(rangeOf(rows.column(k)).times(rows.coefficients().exact(k)));
      }
    }
    return sum;
  }

  private void addGroup(List<Integer> group, Set<Integer> own) throws Unlistable {
    int first = group.get(0);
    if (own.isEmpty()) {
      addVertices(group, own);
    } else if (group.stream().allMatch(columns::isInteger)) {
      for (int j : group) {
        addLattice(j, new Steps(Rational.ZERO, Rational.ONE));
      }
      own.forEach(row -> spending.follow(rows, row, Ends.of(rows, row), this::rangeOf));
    } else if (steps.keySet().containsAll(group)) {
      for (int j : group) {
        addLattice(j, stepsOf(j));
      }
      for (int row : own) {
        spending.follow(rows, row, widenedSides(row, group), this::rangeOf);
      }
    } else if (group.size() <= MOST_DIMENSIONS
        && IntStream.range(first, group.get(group.size() - 1)).allMatch(columns::isUniversal)) {
      addVertices(group, own);
    } else {
      throw new Unlistable(
          "the rows on %s are no budgets, and tie over %d variables or several blocks"
              .formatted(columns.name(first), MOST_DIMENSIONS));
    }
  }

  private void addLattice(int column, Steps lattice) throws Unlistable {
    Ends range = rangeOf(column).widened(lattice.origin(), lattice.step());
    ranges.put(column, range);
    List<List<Rational>> values = new ArrayList<>();
    Rational step = lattice.step().abs();
    for (Rational at = Objects.requireNonNull(range.low()); range.holds(at); at = at.add(step)) {
      values.add(List.of(at));
      if (values.size() > MOST_STEPS) {
        throw new Unlistable(columns.name(column) + " has too many values");
      }
    }
    choices.put(column, new Choice(List.of(column), values));
  }

  private Ends widenedSides(int row, List<Integer> group) {
    int[] entries = freeEntries(row);
    int place = Collections.binarySearch(group, rows.column(entries[0]));
    Rational base = Objects.requireNonNull(sum(row, this::isFixed).low());
    Set<Rational> prices = new HashSet<>();
    for (int k : entries) {
      Steps lattice = stepsOf(rows.column(k));
      base = base.add(rows.coefficients().exact(k).multiply(lattice.origin()));
      prices.add(rows.coefficients().exact(k).multiply(lattice.step()));
      if (prices.size() > 1
          || prices.contains(Rational.ZERO)
          || group.get(place++) != rows.column(k)) {
        throw new Rejection(
            "row " + rows.name(row) + " does not count equal steps of consecutive variables");
      }
    }
    return Ends.of(rows, row).widened(base, prices.iterator().next());
  }

  private void addVertices(List<Integer> group, Set<Integer> own) {
    Corners polytope = new Corners(run);
    for (int j : group) {
      Ends range = rangeOf(j);
      polytope.extend(Objects.requireNonNull(range.low()), Objects.requireNonNull(range.high()));
    }
    for (int row : own) {
      Rational[] form = new Rational[group.size()];
      Arrays.fill(form, Rational.ZERO);
      for (int k : freeEntries(row)) {
        form[group.indexOf(rows.column(k))] = rows.coefficients().exact(k);
      }
      Ends sides = Ends.of(rows, row).plus(sum(row, this::isFixed).times(Rational.of(-1)));
      if (sides.high() != null) {
        polytope.cut(form, sides.high());
      }
      if (sides.low() != null) {
        Rational[] negated = Arrays.stream(form).map(Rational::negate).toArray(Rational[]::new);
        polytope.cut(negated, sides.low().negate());
      }
    }
    choices.put(group.get(0), new Choice(group, polytope.vertices()));
  }

  private Position position(Stage stage, Map<Integer, Rational> spent) throws Unlistable {
    List<Rational> blank = Collections.nCopies(stage.moveStart() - stage.start(), Rational.ZERO);
    Map<List<Rational>, Map<Integer, Rational>> replies = new HashMap<>(Map.of(blank, spent));
    for (Choice choice : choices.subMap(stage.start(), stage.moveStart()).values()) {
      Map<List<Rational>, Map<Integer, Rational>> longer = new HashMap<>();
      for (Map.Entry<List<Rational>, Map<Integer, Rational>> begun : replies.entrySet()) {
        run.throwIfStopped();
        for (List<Rational> values : choice.values()) {
          // Only a column that is chosen alone spends anything.
          Map<Integer, Rational> after =
              spending.after(begun.getValue(), choice.columns().get(0), values.get(0));
          if (after != null) {
            List<Rational> reply = new ArrayList<>(begun.getKey());
            for (int k = 0; k < values.size(); k++) {
              reply.set(choice.columns().get(k) - stage.start(), values.get(k));
            }
            longer.put(reply, after);
          }
        }
        if (size + (long) longer.size() * blank.size() > MOST_VALUES) {
          throw new Unlistable("they are too many");
        }
      }
      replies = longer;
    }
    size += (long) replies.size() * blank.size();
    return new Position(replies);
  }

  /** A reply is legal only if the adversary can go on to keep all of its rows. */
  private void dropDeadEnds() throws Unlistable {
    for (int t = levels.size() - 2; t >= 0; t--) {
      int next = t + 1;
      for (Position position : levels.get(t).values()) {
        position.replies().values().removeIf(after -> replies(next, after).isEmpty());
      }
    }
    if (replies(0, Map.of()).isEmpty()) {
      throw new Unlistable("it has no legal play");
    }
  }

  private int[] freeEntries(int row) {
    return IntStream.range(rows.start(row), rows.end(row))
        .filter(k -> !isFixed(rows.column(k)))
        .toArray();
  }

  private boolean isFixed(int column) {
    return Objects.equals(rangeOf(column).low(), rangeOf(column).high());
  }

  private Ends rangeOf(int column) {
    return Objects.requireNonNull(ranges.get(column));
  }

  private Steps stepsOf(int column) {
    return Objects.requireNonNull(steps.get(column));
  }
}
