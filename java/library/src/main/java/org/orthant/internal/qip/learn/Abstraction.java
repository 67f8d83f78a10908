package org.orthant.internal.qip.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.orthant.internal.qip.cdcl.Cdcl;
import org.orthant.internal.qip.cdcl.Terms;
import org.orthant.internal.qip.form.IntegerGame;
import org.orthant.internal.qip.form.IntegerRow;
import org.orthant.internal.qip.learn.PartialSums.Demand;
import org.orthant.internal.qip.learn.PartialSums.Sum;
import org.orthant.internal.qip.tuning.QipTuning;

/**
 * The problem of choosing a move on one level. It holds the rows that bind the mover, and a lemma
 * for each {@link Region} that the move must not lead into. Earlier moves enter only as assumptions
 * on the values of {@link PartialSums}. So when there is no move, the assumptions to blame describe
 * a whole region of positions in which the mover is lost.
 */
final class Abstraction {
  /** In place of a view: the column has the value that goes with it. */
  static final int CONSTANT = -1;

  private static final int UNMADE = -2;

  final Cdcl solver = new Cdcl();

  private final IntegerGame game;
  private final PartialSums sums;
  private final int level;

  /** By column, the view of this level's move or of the later play that proves it legal. */
  private final int[] views;

  /** By side of a sum, its view: assumed if the sum is of the past, else bounded by its terms. */
  private final int[] sideViews;

  private final List<Sum> inputs = new ArrayList<>();
  private int[] sumOfVariable = new int[16];
  private final List<Demand> binding = new ArrayList<>();
  private final List<Rest> rests = new ArrayList<>();

  /** On the last level, the universal rows that the move may break instead of keeping the cost. */
  private final List<Demand> breakable = new ArrayList<>();

  private final Terms terms = new Terms();
  private final Terms clause = new Terms();
  private final boolean provesLegality;
  private int assumed;
  private int lemmas;
  private int nextPurge = QipTuning.FIRST_PURGE;

  /** A binding row that has begun: a multiple of a sum, and the entries that remain. */
  private record Rest(IntegerRow row, int first, Sum sum, long factor) {}

  Abstraction(IntegerGame game, PartialSums sums, Polarity polarity, int level) {
    this.game = game;
    this.sums = sums;
    this.level = level;
    views = new int[game.size()];
    sideViews = new int[2 * sums.all.size()];
    Arrays.fill(views, UNMADE);
    Arrays.fill(sideViews, UNMADE);
    for (int j = game.start(level); j < game.start(level + 1); j++) {
      views[j] = polarity.addTo(solver, j, polarity.aim(j));
    }
    // Where no forfeit is possible, an illegal existential move just loses later.
    provesLegality = game.isUniversal(level) || game.mayForfeit();
    for (Demand demand : sums.universal) {
      if (level == game.levels() - 1 && game.isBreakable(demand.row())) {
        breakable.add(demand);
      }
    }
    for (Demand demand : game.isUniversal(level) ? sums.universal : sums.existential) {
      if (isCost(demand) && !breakable.isEmpty()) {
        bindCostOrForfeit();
      } else if (demand.due() == level
          || (demand.due() > level && provesLegality && !isCost(demand))) {
        bind(demand);
      }
    }
  }

  /** Requires the last move to keep the cost within the threshold, or to break a universal row. */
  private void bindCostOrForfeit() {
    clause.clear();
    for (Demand demand : breakable) {
      long least = writeNegated(demand, views, new long[0], terms);
      clause.add(solver.addIndicator(terms.negate(), 1 - least, 0), 1);
    }
    long least = writeNegated(sums.cost, views, new long[0], terms);
    solver.addClause(clause.add(solver.addIndicator(terms, least, 1), 1));
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isCost(Demand demand) {
    return demand == sums.cost;
  }

  private void bind(Demand demand) {
    IntegerRow row = demand.row();
    int first = row.entryFrom(game.start(level));
    for (int k = first; k < row.size(); k++) {
      int j = row.columns()[k];
      if (views[j] == UNMADE) {
        long aim = row.coefficients()[k] > 0 ? game.lower(j) : game.upper(j);
        views[j] = solver.addVariable(game.lower(j), game.upper(j), aim);
      }
    }
    long least = writeNegated(demand, views, new long[0], terms);
    solver.addRow(terms, least);
    binding.add(demand);
    Sum sum = demand.sums()[first];
    if (sum != null) {
      rests.add(new Rest(row, first, sum, demand.factors()[first]));
    }
  }

  /** Returns the view of one of this level's columns. */
  int view(int column) {
    return views[column];
  }

  /** Writes a row over the given views as {@code out >= result}. */
  long writeNegated(Demand demand, int[] columnViews, long[] constants, Terms out) {
    IntegerRow row = demand.row();
    int first = row.entryFrom(game.start(level));
    Sum past = demand.sums()[first];
    long least = -row.limit();
    out.clear();
    if (past != null) {
      out.add(input(past), -demand.factors()[first]);
    }
    for (int k = first; k < row.size(); k++) {
      int j = row.columns()[k];
      if (columnViews[j] == CONSTANT) {
        least += row.coefficients()[k] * constants[j];
      } else {
        out.add(columnViews[j], -row.coefficients()[k]);
      }
    }
    return least;
  }

  private int input(Sum sum) {
    if (sideViews[2 * sum.id] == UNMADE) {
      int view = solver.addDependent(sum.least, sum.most);
      sideViews[2 * sum.id] = view;
      sideViews[2 * sum.id + 1] = view ^ 1;
      if (view >> 1 >= sumOfVariable.length) {
        sumOfVariable = Arrays.copyOf(sumOfVariable, view);
      }
      sumOfVariable[view >> 1] = sum.id;
      inputs.add(sum);
    }
    return sideViews[2 * sum.id];
  }

  /**
   * Returns a view that can reach a bound only if the side of a sum does after this level's move.
   */
  private int output(int side) {
    if (sideViews[side] != UNMADE) {
      return sideViews[side];
    }
    Sum sum = sums.all.get(side >> 1);
    int flip = side & 1;
    if (sum.level < level) {
      return input(sum) ^ flip;
    }
    if (sum.parent == null && sum.terms.size() == 1) {
      return views[sum.terms.columns()[0]] ^ flip;
    }
    sideViews[side] = solver.addDependent(sum.least, sum.most) ^ flip;
    terms.clear().add(sideViews[side], -1);
    if (sum.parent != null) {
      terms.add(input(sum.parent) ^ flip, sum.factor);
    }
    for (int k = 0; k < sum.terms.size(); k++) {
      terms.add(views[sum.terms.columns()[k]] ^ flip, sum.terms.coefficients()[k]);
    }
    solver.addRow(terms, 0);
    return sideViews[side];
  }

  /** Takes note that the sums of the past have changed. */
  void enter() {
    solver.retract();
    assumed = 0;
  }

  /** Looks for a move that avoids all that is known to lose. */
  Cdcl.Outcome propose(long work) {
    for (; assumed < inputs.size(); assumed++) {
      Sum sum = inputs.get(assumed);
      solver.assume(sideViews[2 * sum.id], sum.value);
    }
    return solver.solve(work);
  }

  /** Copies the proposed move into a position, and the play that proves it legal into a witness. */
  void readMove(long[] position, long[] witness) {
    int end = game.start(level + 1);
    for (int j = game.start(level); j < end; j++) {
      position[j] = solver.value(views[j]);
    }
    if (provesLegality && !binding.isEmpty()) {
      for (int j = end; j < views.length; j++) {
        witness[j] = views[j] == UNMADE ? 0 : solver.value(views[j]);
      }
    }
  }

  /** Sets a region to the positions in which, for the reason just found, there is no good move. */
  void readRefutation(Region region) {
    Terms core = solver.core();
    region.clear();
    for (int k = 0; k < core.size(); k++) {
      Sum sum = sums.all.get(sumOfVariable[core.view(k) >> 1]);
      region.require(sum, core.view(k) % 2 == 0 ? 1 : -1, core.number(k));
    }
  }

  /**
   * Narrows a region to the positions in which the move in {@code position} is legal. The later
   * play in there is the better witness of that, if it is one: the region was made to suit it.
   */
  long requireLegality(Region region, long[] position, long[] witness) {
    long[] play = position;
    if (provesLegality && !binding.isEmpty() && level < game.levels() - 1) {
      if (game.isUniversal(level) || !isWitness(position)) {
        int start = game.start(level);
        System.arraycopy(position, start, witness, start, game.start(level + 1) - start);
        play = witness;
      }
    }
    long steps = 0;
    for (Rest rest : rests) {
      region.require(
          rest.sum, -rest.factor, rest.row.activity(rest.first, play) - rest.row.limit());
      steps += 2 + ((rest.row.size() - rest.first) >> 2);
    }
    if (!breakable.isEmpty()) {
      requireCostOrForfeit(region, position);
    }
    return steps;
  }

  private void requireCostOrForfeit(Region region, long[] position) {
    Demand reason = sums.cost;
    for (Demand demand : breakable) {
      reason = demand.row().holdsAt(position) ? reason : demand;
    }
    int first = reason.row().entryFrom(game.start(level));
    Sum past = reason.sums()[first];
    long excess = reason.row().activity(first, position) - reason.row().limit();
    if (past != null && isCost(reason)) {
      region.require(past, -reason.factors()[first], excess);
    } else if (past != null) {
      region.require(past, reason.factors()[first], 1 - excess);
    }
  }

  private boolean isWitness(long[] play) {
    for (Demand demand : binding) {
      if (!demand.row().holdsAt(play)) {
        return false;
      }
    }
    return true;
  }

  /** Learns that no move may lead into a region. */
  void avoid(Region region) {
    if (++lemmas > nextPurge) {
      solver.shrink();
      lemmas /= 2;
      nextPurge += nextPurge / 4;
    }
    clause.clear();
    for (int k = 0; k < region.size(); k++) {
      clause.add(output(region.side(k) ^ 1), 1 - region.bound(k));
    }
    solver.addLemma(clause);
  }

  /** Returns roughly the bytes held. */
  long bytes() {
    return solver.bytes() + 12L * views.length + 4L * sideViews.length + 40L * binding.size();
  }
}
