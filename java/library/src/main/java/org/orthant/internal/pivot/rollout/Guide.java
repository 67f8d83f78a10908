package org.orthant.internal.pivot.rollout;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.orthant.internal.pivot.moves.Job;
import org.orthant.internal.pivot.proof.OptimalFaces;
import org.orthant.internal.pivot.proof.Required;
import org.orthant.internal.pivot.simplex.Move;
import org.orthant.internal.pivot.simplex.Problem;
import org.orthant.internal.pivot.simplex.Simplex;
import org.orthant.internal.pivot.simplex.State;

/**
 * What all guided rollouts of one label share: the tableau on the device, and the required
 * variables, by which a trial knows early that it will be too long.
 *
 * <p>A pivot in a kernel costs a line of the root's tableau for each variable in which its basis
 * differs from the root. The start is near to the whole path, but its tableau is often dense. The
 * slack basis is further away, but its tableau is the sparse matrix itself. The root is whichever
 * makes a pivot cheaper.
 */
public final class Guide implements AutoCloseable {
  private static final int SAMPLED_COLUMNS = 16;

  /** What an entry of a sparse line costs, against one of a dense line. */
  private static final int SPARSE_COST = 5;

  /** From a slack basis with larger values, rounding errors would pass the tolerance of a tie. */
  private static final double LARGEST_VALUE = 1e4;

  final Job job;
  final RootTableau root;

  /** The most pivots of any path or trial. */
  final int longest;

  /** The state of each variable at the start, and then in every optimal basis if that is known. */
  final int[] states;

  private Guide(Job job, RootTableau root, int longest) {
    this.job = job;
    this.root = root;
    this.longest = longest;
    states = new int[2 * job.lp().size()];
    for (int v = 0; v < job.lp().size(); v++) {
      states[v] = job.start()[v];
    }
    learn(Required.none(job.lp().size()));
  }

  /** Prepares rollouts along paths like this one, unless memory is short or the run stops. */
  public static Optional<Guide> open(Job job, List<Move> path, int longest) {
    Problem lp = job.lp();
    Simplex start = job.atStart();
    Simplex slack = new Simplex(lp, lp.slackBasis());
    byte[] end = Move.after(job.start(), path);
    boolean sparse =
        isReachable(start, slack)
            && pivotCost(slack, start.states, end) < pivotCost(start, start.states, end);
    Simplex root = sparse ? slack : start;
    return RootTableau.upload(root, exchanges(root, start.states) + longest, job)
        .map(tableau -> new Guide(job, tableau, longest));
  }

  /** Takes in what the bound search knows, while it is not running. */
  public void learnFrom(OptimalFaces faces) {
    learn(faces.known());
  }

  private void learn(Required required) {
    for (int v = 0, size = job.lp().size(); v < size; v++) {
      states[size + v] = required.state(v);
    }
  }

  @Override
  public void close() {
    root.close();
  }

  /** A kernel lets no fixed variable of the root enter, and no free one leave. */
  private static boolean isReachable(Simplex start, Simplex root) {
    for (int v = 0; v < root.states.length; v++) {
      boolean stuck =
          root.states[v] == State.BASIC
              ? start.states[v] == State.ZERO
              : start.states[v] == State.BASIC && root.lp.isFixed(v);
      if (stuck
          || Math.max(Math.abs(root.values[v]), Math.abs(root.reducedCosts[v])) > LARGEST_VALUE) {
        return false;
      }
    }
    return true;
  }

  /** Estimates the operations of a pivot halfway between two bases. */
  private static double pivotCost(Simplex root, byte[] start, byte[] end) {
    Problem lp = root.lp;
    double[] column = new double[lp.m];
    int[] nonbasic =
        IntStream.range(0, lp.size())
            .filter(v -> root.states[v] != State.BASIC && end[v] == State.BASIC)
            .toArray();
    int samples = Math.min(SAMPLED_COLUMNS, nonbasic.length);
    double nonzeros = 0;
    for (int s = 0; s < samples; s++) {
      root.column(nonbasic[s * (nonbasic.length / samples)], column);
      nonzeros += (double) Arrays.stream(column).filter(entry -> entry != 0).count() / samples;
    }
    double k = (exchanges(root, start) + exchanges(root, end)) / 2.0;
    return k * (k + lp.size() * Math.min(1, SPARSE_COST * nonzeros / Math.max(1, lp.m)));
  }

  private static int exchanges(Simplex root, byte[] states) {
    return (int) Arrays.stream(root.basic).filter(v -> states[v] != State.BASIC).count();
  }
}
