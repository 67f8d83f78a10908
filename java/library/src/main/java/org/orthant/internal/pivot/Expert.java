package org.orthant.internal.pivot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.moves.Moves;
import org.orthant.internal.pivot.proof.OptimalFaces;
import org.orthant.internal.pivot.simplex.Effort;
import org.orthant.internal.pivot.simplex.FirstSolve;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;
import org.orthant.internal.run.Run;
import org.orthant.label.Label;
import org.orthant.label.LabelOptions;
import org.orthant.label.Pivot;
import org.orthant.model.Status;

/**
 * Answers questions about single states of one LP, each by the search of {@code auto} from there.
 *
 * <p>It keeps what does not depend on the state: the scaled model, an optimal basis, and the
 * variables that all optimal bases agree on. For the bases that earlier answers touched, it also
 * keeps the shortest path that is known and the lower bound. So a search begins from the best path
 * of any neighbour, and an answer is never worse than an earlier one about the same state.
 */
public final class Expert {
  /** All bases are forgotten when there are more than this. */
  private static final int MOST_BASES = 200_000;

  private final Moves moves;
  private final Simplex optimum;
  private @Nullable OptimalFaces faces;

  // By the hash of a basis.
  private final Map<Long, List<Move>> paths = new HashMap<>();
  private final Map<Long, Integer> lowerBounds = new HashMap<>();

  /** What a search from one state found. */
  public record Advice(List<Move> path, int lowerBound, List<Label.Step> steps) {
    /** Computes the step of the state that was asked about. */
    public Label.Step step() {
      return steps.get(0);
    }
  }

  /** Keeps {@code optimum}, which must not move afterwards. */
  public Expert(Moves moves, Simplex optimum) {
    this.moves = moves;
    this.optimum = optimum;
  }

  /** Takes note of a legal path to an optimal basis, and so of one from each basis on it. */
  public void remember(byte[] start, List<Move> path) {
    List<Move> whole = List.copyOf(path);
    byte[] states = start.clone();
    long hash = State.hash(states);
    for (int t = 0; t < whole.size(); t++) {
      paths.merge(hash, whole.subList(t, whole.size()), Expert::shorter);
      hash = State.hashAfter(hash, whole.get(t), states[whole.get(t).entering()]);
      whole.get(t).applyTo(states);
    }
  }

  /** Returns what is proved of the pivots that remain from a basis. */
  int lowerBound(byte[] states) {
    return lowerBounds.getOrDefault(State.hash(states), 0);
  }

  /**
   * Searches from a basis that is not optimal, until the run or the options' pivot limit ends.
   *
   * @param effort is counted from zero, against the pivot limit
   */
  public Advice ask(byte[] states, LabelOptions options, Run run, Effort effort) {
    if (paths.size() + lowerBounds.size() > MOST_BASES) {
      paths.clear();
      lowerBounds.clear();
    }
    Simplex simplex = new Simplex(moves.problem, states);
    StateSnapshot state = new StateSnapshot(moves, simplex, options.ties(), null);
    List<Move> first =
        knownPath(states, state).orElseGet(() -> solve(simplex, options, run, effort));
    Opening opening = new Opening(Status.OPTIMAL, Optional.of(states), 0, optimum, first);
    try (Kernels kernels = Kernels.open(run)) {
      Job job = new Job(moves, states, options, run, kernels, effort);
      Labelling labelling = new Labelling(job, run, opening, "auto");
      faces = labelling.inherit(faces, lowerBound(states));
      Advice advice = labelling.advise();
      remember(states, advice.path());
      rememberBounds(states, state, advice);
      return advice;
    }
  }

  /** Returns the rest of a path through this basis, or a pivot onto another path. */
  private Optional<List<Move>> knownPath(byte[] states, StateSnapshot state) {
    long hash = State.hash(states);
    List<Move> best = paths.get(hash);
    for (Pivot pivot : state.candidates()) {
      Move move = state.move(pivot);
      List<Move> rest = paths.get(State.hashAfter(hash, move, states[move.entering()]));
      if (rest != null && (best == null || rest.size() + 1 < best.size())) {
        best = Stream.concat(Stream.of(move), rest.stream()).toList();
      }
    }
    return Optional.ofNullable(best);
  }

  /** One pivot lowers the distance to the optimum by one at most. */
  private void rememberBounds(byte[] states, StateSnapshot state, Advice advice) {
    long hash = State.hash(states);
    lowerBounds.put(hash, advice.lowerBound());
    for (Pivot pivot : state.candidates()) {
      Move move = state.move(pivot);
      long child = State.hashAfter(hash, move, states[move.entering()]);
      lowerBounds.merge(child, advice.lowerBound() - 1, Math::max);
    }
  }

  /** Moves a simplex to the optimum of an LP that is known to have one, and returns the path. */
  static List<Move> solve(Simplex simplex, LabelOptions options, Run run, Effort effort) {
    List<Move> path = new FirstSolve(simplex, run, effort).phaseTwo(options.ties());
    if (path == null) {
      throw FirstSolve.illConditioned();
    }
    return path;
  }

  private static List<Move> shorter(List<Move> known, List<Move> offer) {
    return offer.size() < known.size() ? offer : known;
  }
}
