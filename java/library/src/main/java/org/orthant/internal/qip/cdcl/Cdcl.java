package org.orthant.internal.qip.cdcl;

import org.orthant.internal.qip.tuning.QipTuning;

/**
 * Decides whether linear rows over bounded integers have a solution under assumed bounds, and if
 * not, which assumptions are to blame. It learns clauses over bounds (Nieuwenhuis, "The IntSat
 * Method for Integer Linear Programming") and keeps them from call to call. All arithmetic is
 * exact, provided that no row's terms add up to more than 2^62 in size.
 *
 * <p>Variables are handled as views; see {@link Terms}. All assumptions share the first level.
 */
public final class Cdcl {

  /** How a call ended. */
  public enum Outcome {
    SATISFIED,
    REFUTED,
    /** The work ran out. Another call under the same assumptions goes on from here. */
    PAUSED
  }

  private final Trail trail = new Trail();
  private final Clauses clauses = new Clauses(trail);
  private final Inequalities rows = new Inequalities(trail);
  private final Branching branching = new Branching(trail);
  private final Analysis analysis = new Analysis(trail, clauses, rows, branching);
  private final Terms assumptions = new Terms();
  private final Terms core = new Terms();
  private final Terms scratch = new Terms();
  private final Ints literals = new Ints();
  private boolean contradictory;
  private long conflicts;
  private long lastAnswer;

  private int restarts;
  private long nextRestart = QipTuning.RESTART_UNIT;
  private long nextReduction = QipTuning.FIRST_REDUCTION;
  private int reductions;

  /** Adds a variable that is first tried at {@code aim}, and returns its view. */
  public int addVariable(long lower, long upper, long aim) {
    int view = trail.addVariable(lower, upper);
    branching.addVariable(view >> 1, aim, true);
    return view;
  }

  /**
   * Adds a variable that is never branched on: one that is assumed, or whose best bound is right as
   * soon as the others are fixed.
   */
  public int addDependent(long lower, long upper) {
    int view = trail.addVariable(lower, upper);
    branching.addVariable(view >> 1, lower, false);
    return view;
  }

  /** Has a new variable branched on only when all that are not postponed are fixed. */
  public void postpone(int view) {
    branching.postpone(view >> 1);
  }

  /** Has a variable tried at its first aim instead of its last value, while that goes easily. */
  public void keepAim(int view) {
    branching.keepAim(view >> 1);
  }

  /** Has a variable tried at a value next, in place of its last one. */
  public void suggest(int view, long value) {
    branching.aim(view >> 1, value);
  }

  /** Returns a view's value after {@link Outcome#SATISFIED}, until the next change. */
  public long value(int view) {
    return trail.bound[view];
  }

  /** Returns a bound on a sum that holds whatever is assumed. */
  public long lowest(Terms sum) {
    long total = 0;
    for (int k = 0; k < sum.size(); k++) {
      total += Math.abs(sum.number(k)) * trail.rootBound[sum.view(k) ^ (sum.number(k) < 0 ? 1 : 0)];
    }
    return total;
  }

  /** Returns the assumptions to blame after {@link Outcome#REFUTED}, weakened where possible. */
  public Terms core() {
    return core;
  }

  /** Returns the steps taken so far. */
  public long work() {
    return trail.work;
  }

  /** Returns roughly the bytes held. */
  public long bytes() {
    return clauses.bytes() + rows.bytes() + 96L * trail.viewCount + 32L * trail.view.length;
  }

  /** Requires a sum over distinct variables to be at least {@code least}. */
  public void addRow(Terms sum, long least) {
    backtrack(0);
    long missing = least;
    long smallest = Long.MAX_VALUE;
    scratch.clear();
    for (int k = 0; k < sum.size(); k++) {
      int view = sum.view(k) ^ (sum.number(k) < 0 ? 1 : 0);
      long weight = Math.abs(sum.number(k));
      missing -= weight * trail.bound[view];
      if (weight != 0 && trail.bound[view] < trail.upper(view)) {
        scratch.add(view, weight);
        smallest = Math.min(smallest, weight);
      }
    }
    if (missing > smallest) {
      addSaturated(missing);
    } else if (missing > 0) {
      literals.size = 0;
      for (int k = 0; k < scratch.size(); k++) {
        literals.add(trail.literal(scratch.view(k), trail.bound[scratch.view(k)] + 1));
      }
      addLiterals(Clauses.PERMANENT);
    }
  }

  /** Requires the same only while a binary guard is 1. The guard may be added to {@code sum}. */
  public void addRowIf(int guard, Terms sum, long least) {
    long shortfall = least - lowest(sum);
    if (shortfall > 0) {
      addRow(sum.add(guard, -shortfall), least - shortfall);
    }
  }

  /** Returns a new binary variable that can be 1 only if a sum is at least {@code least}. */
  public int addIndicator(Terms sum, long least, long aim) {
    int indicator = addVariable(0, 1, aim);
    addRowIf(indicator, sum, least);
    return indicator;
  }

  /** No step of a variable needs to count for more than all that is missing. */
  private void addSaturated(long missing) {
    Terms negated = new Terms();
    long most = -missing;
    for (int k = 0; k < scratch.size(); k++) {
      long weight = Math.min(scratch.number(k), missing);
      negated.add(scratch.view(k) ^ 1, weight);
      most -= weight * trail.bound[scratch.view(k)];
    }
    rows.add(negated, most);
  }

  /** Requires one of some conditions on distinct views to hold. */
  public void addClause(Terms conditions) {
    add(conditions, Clauses.PERMANENT);
  }

  /** Adds a clause that {@link #shrink} may drop again. */
  public void addLemma(Terms conditions) {
    add(conditions, Clauses.LEMMA);
  }

  private void add(Terms conditions, int rank) {
    backtrack(1);
    literals.size = 0;
    for (int k = 0; k < conditions.size(); k++) {
      int view = conditions.view(k);
      if (conditions.number(k) <= trail.rootBound[view]) {
        return;
      }
      if (conditions.number(k) <= -trail.rootBound[view ^ 1]) {
        literals.add(trail.literal(view, conditions.number(k)));
      }
    }
    addLiterals(rank);
  }

  private void addLiterals(int rank) {
    int[] items = literals.items;
    int open = 0;
    for (int k = 0; k < literals.size && open < 2; k++) {
      int literal = items[k];
      if (!trail.holds[literal ^ 1]) {
        items[k] = items[open];
        items[open++] = literal;
      }
    }
    if (open == 0 || literals.size == 1) {
      backtrack(0);
    }
    contradictory |= literals.size == 0;
    int reason = literals.size > 1 ? clauses.add(literals, rank) : Trail.NO_REASON;
    if ((open == 1 || literals.size == 1) && !trail.holds[items[0]]) {
      trail.raise(trail.literalView[items[0]], trail.threshold[items[0]], reason);
    }
    trail.work += 4L * literals.size;
  }

  /** Drops half of all that was learnt, lemmas included. */
  public void shrink() {
    if (settleRoot()) {
      clauses.reduce(true);
    }
  }

  /** Drops all assumptions. */
  public void retract() {
    backtrack(0);
    assumptions.clear();
  }

  /** Assumes, right after {@link #retract} or another assumption, that a view has a value. */
  public void assume(int view, long value) {
    backtrack(0);
    assumptions.add(view, value).add(view ^ 1, -value);
  }

  /** Searches until there is an answer or about {@code steps} more are taken. */
  public Outcome solve(long steps) {
    long limit = trail.work + steps;
    core.clear();
    while (trail.depth() > 0 || (settleRoot() && placeAssumptions())) {
      int conflict = propagate();
      if (conflict == Trail.NO_REASON) {
        if (conflicts >= nextRestart) {
          restart();
        } else if (!decide()) {
          lastAnswer = conflicts;
          return Outcome.SATISFIED;
        } else if (trail.work > limit) {
          return Outcome.PAUSED;
        }
      } else if (trail.depth() == 1) {
        analysis.blame(conflict, core);
        lastAnswer = conflicts;
        backtrack(0);
        break;
      } else {
        learn(conflict);
      }
    }
    return Outcome.REFUTED;
  }

  /** Preferred values give way to saved ones once a solution turns out to be hard to find. */
  private boolean decide() {
    branching.eager = conflicts - lastAnswer < QipTuning.AIM_PATIENCE;
    return branching.decide();
  }

  private boolean settleRoot() {
    backtrack(0);
    contradictory = contradictory || propagate() != Trail.NO_REASON;
    if (!contradictory) {
      trail.forgetRoot();
      clauses.undo(0);
      rows.forgetRoot();
    }
    return !contradictory;
  }

  private boolean placeAssumptions() {
    trail.levelStarts.add(0);
    for (int k = 0; k < assumptions.size(); k++) {
      int view = assumptions.view(k);
      long value = assumptions.number(k);
      if (value > trail.upper(view)) {
        core.add(view, trail.upper(view) + 1);
        backtrack(0);
        return false;
      }
      if (value > trail.bound[view]) {
        trail.raise(view, value, Trail.NO_REASON);
      }
    }
    return true;
  }

  private int propagate() {
    while (true) {
      int conflict = clauses.propagate();
      int size = trail.size;
      if (conflict == Trail.NO_REASON) {
        conflict = rows.propagate();
      }
      if (conflict != Trail.NO_REASON || trail.size == size) {
        return conflict;
      }
    }
  }

  private void learn(int conflict) {
    conflicts++;
    analysis.learn(conflict);
    backtrack(analysis.assertionLevel);
    Ints learnt = analysis.learnt;
    int reason = learnt.size > 1 ? clauses.add(learnt, analysis.span) : Trail.NO_REASON;
    trail.raise(trail.literalView[learnt.items[0]], trail.threshold[learnt.items[0]], reason);
  }

  private void restart() {
    nextRestart = conflicts + QipTuning.RESTART_UNIT * luby(++restarts);
    backtrack(1);
    if (conflicts >= nextReduction && settleRoot()) {
      nextReduction =
          conflicts + QipTuning.FIRST_REDUCTION + (long) QipTuning.REDUCTION_GROWTH * ++reductions;
      clauses.reduce(false);
    }
  }

  /** Returns 1, 1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman). */
  private static long luby(int index) {
    int rest = index;
    while (Integer.bitCount(rest + 1) != 1) {
      rest -= Integer.highestOneBit(rest) - 1;
    }
    return (rest + 1L) / 2;
  }

  private void backtrack(int level) {
    if (trail.depth() > level) {
      int first = trail.levelStarts.items[level];
      trail.levelStarts.size = level;
      branching.undo(first);
      clauses.undo(first);
      rows.undo(first);
      trail.undo(first);
    }
  }
}
