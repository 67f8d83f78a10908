package org.orthant.internal.pivot;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.simplex.Bases;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.RatioTest.Exit;
import org.orthant.internal.pivot.simplex.ScaledModel;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.label.Basis;
import org.orthant.label.LabelOptions.Ties;
import org.orthant.label.Pivot;
import org.orthant.label.PivotState;

/**
 * The values, reduced costs and legal pivots of one basis, as the features that a user's rule or a
 * training record sees. It is a copy, so the simplex may move on.
 */
public final class StateSnapshot implements PivotState {
  /** The order of the candidates. */
  public static final Comparator<Pivot> ORDER =
      Comparator.comparingInt(Pivot::entering).thenComparingInt(Pivot::leaving);

  private final Moves moves;
  private final ScaledModel scaled;

  // For each of the model's variables.
  private final byte[] states;
  private final double[] values;
  private final double[] reducedCosts;
  private final boolean[] improves;

  private final double objective;
  private final List<Candidate> entries = new ArrayList<>();
  private final List<Pivot> candidates;

  private record Candidate(Move move, Pivot pivot, float[] features) {}

  /** A path's {@code chosen} move is a candidate even if it worsens or only just misses a tie. */
  public StateSnapshot(Moves moves, Simplex simplex, Ties ties, @Nullable Move chosen) {
    this.moves = moves;
    scaled = moves.scaled;
    states = moves.modelStates(simplex.states);
    values = moves.modelValues(simplex);
    reducedCosts = moves.modelReducedCosts(simplex);
    improves = new boolean[states.length];
    objective = moves.objective(simplex);
    double[] column = new double[simplex.lp.m];
    for (int v = 0; v < simplex.states.length; v++) {
      Move own = chosen != null && chosen.entering() == v ? chosen : null;
      if (simplex.improves(v) || own != null) {
        improves[simplex.lp.number[v]] |= simplex.improves(v);
        simplex.column(v, column);
        List<Exit> exits = simplex.exits(v, column, ties);
        addCandidates(simplex, v, column, own == null ? exits : with(own, exits, simplex, column));
      }
    }
    entries.sort(Comparator.comparing(Candidate::pivot, ORDER));
    candidates = entries.stream().map(Candidate::pivot).toList();
  }

  /** Returns the move of a candidate. */
  public Move move(Pivot candidate) {
    int index = candidate == null ? -1 : Collections.binarySearch(candidates, candidate, ORDER);
    if (index < 0) {
      throw new IllegalArgumentException(candidate + " is no candidate in this state");
    }
    return entries.get(index).move();
  }

  @Override
  public Basis basis() {
    return Bases.toBasis(states);
  }

  @Override
  public double objective() {
    return objective;
  }

  @Override
  public List<Pivot> candidates() {
    return candidates;
  }

  @Override
  public float[] candidateFeatures() {
    FloatBuffer table = FloatBuffer.allocate(entries.size() * CANDIDATE_FEATURES.size());
    entries.forEach(entry -> table.put(entry.features()));
    return table.array();
  }

  @Override
  public float[] columnFeatures() {
    return variableFeatures(0, scaled.problem.n);
  }

  @Override
  public float[] rowFeatures() {
    return variableFeatures(scaled.problem.n, states.length);
  }

  @Override
  public int[] edgeRows() {
    return Edges.rows(scaled.model.rows());
  }

  @Override
  public int[] edgeColumns() {
    return Edges.columns(scaled.model.rows());
  }

  @Override
  public float[] edgeValues() {
    return Edges.values(scaled.model.rows());
  }

  private static List<Exit> with(Move move, List<Exit> exits, Simplex simplex, double[] column) {
    if (exits.stream().anyMatch(exit -> exit.move().equals(move))) {
      return exits;
    }
    int at = move.isFlip() ? -1 : simplex.position[move.leaving()];
    double size = at < 0 ? 1 : Math.abs(column[at]);
    double room = simplex.lp.valueAt(move.leaving(), move.rest()) - simplex.values[move.leaving()];
    List<Exit> all = new ArrayList<>(exits);
    all.add(new Exit(move, at, Math.abs(room) / size, size));
    return all;
  }

  private void addCandidates(Simplex simplex, int v, double[] column, List<Exit> exits) {
    double gain = moves.gain(simplex, v);
    float norm = (float) moves.norm(v, column, simplex.basic);
    int nonzeros = 0;
    for (double entry : column) {
      nonzeros += entry == 0 ? 0 : 1;
    }
    for (Exit exit : exits) {
      Move move = exit.move();
      double step = exit.step() * moves.unit[v];
      Pivot pivot = moves.pivot(move);
      float[] features =
          new float[] {
            (float) gain,
            norm,
            (float) step,
            (float) (gain * step),
            (float) (exit.size() * moves.unit[move.leaving()] / moves.unit[v]),
            (float) nonzeros,
            (float) exits.size(),
            flag(move.isFlip()),
            flag(pivot.entering() >= scaled.problem.n),
            flag(pivot.leaving() >= scaled.problem.n)
          };
      entries.add(new Candidate(move, pivot, features));
    }
  }

  private float[] variableFeatures(int first, int end) {
    Problem lp = scaled.problem;
    FloatBuffer table = FloatBuffer.allocate((end - first) * VARIABLE_FEATURES.size());
    for (int v = first; v < end; v++) {
      boolean hasLower = Double.isFinite(lp.lower[v]);
      boolean hasUpper = Double.isFinite(lp.upper[v]);
      table
          .put((float) scaled.perUnit(v, lp.cost[v]))
          .put(flag(hasLower))
          .put(flag(hasUpper))
          .put(hasLower ? (float) (lp.lower[v] * scaled.unit[v]) : 0)
          .put(hasUpper ? (float) (lp.upper[v] * scaled.unit[v]) : 0)
          .put((float) (values[v] * scaled.unit[v]))
          .put((float) scaled.perUnit(v, reducedCosts[v]))
          .put(flag(states[v] == State.BASIC))
          .put(flag(states[v] == State.LOWER))
          .put(flag(states[v] == State.UPPER))
          .put(flag(improves[v]));
    }
    return table.array();
  }

  private static float flag(boolean holds) {
    return holds ? 1 : 0;
  }
}
