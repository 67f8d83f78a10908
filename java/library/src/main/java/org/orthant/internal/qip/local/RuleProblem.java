package org.orthant.internal.qip.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;

/**
 * The choice of {@link LocalRules} for given {@link Neighbourhoods}, as one problem for the
 * conflict-driven solver. Each existential column has a copy for every setting that it can see. A
 * row that spans neighbourhoods gives each of them a <i>share</i> of its limit, which no setting
 * may exceed. So the size grows with the number of neighbourhoods, and not with the number of
 * plays.
 */
final class RuleProblem {
  private final ReducedRows reduced;
  private final IntegerGame game;
  private final Neighbourhoods neighbourhoods;
  private final long memory;
  private final Cdcl solver = new Cdcl();
  private final Terms terms = new Terms();

  /** By column, the views of its copies. */
  private final int[][] copies;

  /** The rows that span neighbourhoods, by the view of a guard that is assumed to be on. */
  private final Map<Integer, IntegerRow> sharedRows = new LinkedHashMap<>();

  /** The terms that bound the cost, and a variable that they may not exceed. */
  private final Terms cost = new Terms();

  private final int costLimit;

  /** The entries of a row in one neighbourhood, and the settings that they see. */
  private record Part(IntegerRow row, List<Integer> entries, int settings) {}

  /** Writes the problem, or stops as soon as it {@link #isTooLarge}. */
  RuleProblem(ReducedRows reduced, Neighbourhoods neighbourhoods, long memory) {
    this.reduced = reduced;
    this.neighbourhoods = neighbourhoods;
    this.memory = memory;
    game = reduced.game;
    copies = new int[game.size()][0];
    addCopies();
    reduced.rows.forEach(this::addRow);
    split(reduced.cost).forEach(part -> addShare(part, cost));
    costLimit = solver.addDependent(game.forfeit(), game.loss());
    solver.addRow(append(cost, terms.clear()).negate().add(costLimit, 1), -reduced.cost.limit());
  }

  /** The dearest columns are the first to be tried at their cheap bound, so cheap ones remain. */
  private void addCopies() {
    long[] costs = game.costsByColumn();
    Integer[] order = reduced.ownColumns().boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparing(game::levelOf).thenComparing(j -> -Math.abs(costs[j])));
    for (int k = 0; k < order.length && !isTooLarge(); k++) {
      int j = order[k];
      copies[j] = new int[neighbourhoods.settingsUpTo(j)];
      Arrays.setAll(copies[j], setting -> addCopy(j, costs[j] < 0 ? game.upper(j) : game.lower(j)));
    }
  }

  /** Wide columns mostly measure what the two-valued ones have decided, so they come last. */
  private int addCopy(int column, long aim) {
    int view = solver.addVariable(game.lower(column), game.upper(column), aim);
    if (game.upper(column) - game.lower(column) > 1) {
      solver.postpone(view);
    }
    return view;
  }

  /** The columns that see nothing make one part. The parts ascend by their settings. */
  private List<Part> split(IntegerRow row) {
    Map<Integer, List<Integer>> entries = new LinkedHashMap<>();
    for (int k = 0; k < row.size(); k++) {
      int j = row.columns()[k];
      int key = neighbourhoods.settingsUpTo(j) > 1 ? neighbourhoods.of(j) : -1;
      entries.computeIfAbsent(key, absent -> new ArrayList<>()).add(k);
    }
    List<Part> parts = new ArrayList<>();
    for (List<Integer> own : entries.values()) {
      int last = row.columns()[own.get(own.size() - 1)];
      parts.add(new Part(row, own, neighbourhoods.settingsUpTo(last)));
    }
    parts.sort(Comparator.comparingInt(Part::settings));
    return parts;
  }

  /** The part with the most settings needs no share: it takes what the others leave. */
  private void addRow(IntegerRow row) {
    List<Part> parts = split(row);
    Part widest = parts.isEmpty() ? new Part(row, List.of(), 1) : parts.remove(parts.size() - 1);
    Terms shares = new Terms();
    parts.forEach(part -> addShare(part, shares));
    boolean isShared = parts.stream().anyMatch(part -> part.settings > 1);
    int guard = isShared ? solver.addDependent(0, 1) : 0;
    if (isShared) {
      sharedRows.put(guard, row);
    }
    for (int setting = 0; setting < widest.settings && !isTooLarge(); setting++) {
      long least = write(widest, setting) - row.limit();
      append(shares, terms).negate();
      if (isShared) {
        solver.addRowIf(guard, terms, least);
      } else {
        solver.addRow(terms, least);
      }
    }
  }

  /** Appends a variable that is at least a part's sum in every setting. */
  private void addShare(Part part, Terms out) {
    long least = 0;
    long most = 0;
    for (int k : part.entries) {
      least += game.least(part.row.columns()[k], part.row.coefficients()[k]);
      most += game.most(part.row.columns()[k], part.row.coefficients()[k]);
    }
    int share = solver.addDependent(least, most);
    for (int setting = 0; setting < part.settings && !isTooLarge(); setting++) {
      long known = write(part, setting);
      solver.addRow(terms.negate().add(share, 1), known);
    }
    out.add(share, 1);
  }

  /** Sets {@link #terms} to her terms of a part in a setting, and returns the adversary's sum. */
  private long write(Part part, int setting) {
    long known = 0;
    terms.clear();
    for (int k : part.entries) {
      int j = part.row.columns()[k];
      if (reduced.isUniversal(j)) {
        known += part.row.coefficients()[k] * neighbourhoods.valueIn(setting, j);
      } else {
        terms.add(copies[j][setting % copies[j].length], part.row.coefficients()[k]);
      }
    }
    return known;
  }

  private static Terms append(Terms more, Terms out) {
    for (int k = 0; k < more.size(); k++) {
      out.add(more.view(k), more.number(k));
    }
    return out;
  }

  /** Returns whether the problem has outgrown its memory. It must then not be solved. */
  boolean isTooLarge() {
    return solver.bytes() > memory;
  }

  /** Asks for rules that hold the cost to a threshold. */
  void pose(long threshold) {
    solver.retract();
    sharedRows.keySet().forEach(guard -> solver.assume(guard, 1));
    solver.assume(costLimit, threshold);
  }

  Cdcl.Outcome solve(long work) {
    return solver.solve(work);
  }

  /** Returns the shared rows that are to blame for a refutation, unless the threshold is too. */
  List<IntegerRow> bottleneck() {
    Terms core = solver.core();
    List<Integer> views = IntStream.range(0, core.size()).mapToObj(core::view).toList();
    return sharedRows.keySet().containsAll(views)
        ? views.stream().map(sharedRows::get).toList()
        : List.of();
  }

  /** Returns the rules that were found: by column, its value in each setting. */
  long[][] rules() {
    return Arrays.stream(copies)
        .map(views -> Arrays.stream(views).mapToLong(solver::value).toArray())
        .toArray(long[][]::new);
  }

  /** Returns a cost that the rules which were found never exceed. */
  long cost() {
    long sum = -reduced.cost.limit();
    for (int k = 0; k < cost.size(); k++) {
      sum += solver.value(cost.view(k));
    }
    return sum;
  }
}
