package org.orthant.internal.qlp.dynamic;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.dynamic.value.Anchor;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.Reply;
import org.orthant.internal.qlp.dynamic.value.StateCut;

/**
 * Brings the two pictures of the cost-to-go together at one state (Georghiou, Tsoukalas and
 * Wiesemann, "Robust Dual Dynamic Programming").
 *
 * <p>At a state, the adversary takes the reply that is worst by the upper picture, and we answer
 * with the move that is best by the lower one. The gap at this state is then at most the gap at the
 * next, so the search goes there, and leaves a cut and a point behind when it returns.
 *
 * <p>The paper makes whole passes from the first stage to the last and back. This search is depth
 * first instead: it leaves a state only when the gap there is within a tolerance, and the tolerance
 * shrinks evenly to zero at the end of the game. So the late stages settle first, later visits
 * return after a few stages, and no point rests on a future that is about to change. On long
 * horizons that takes a third of the LPs or less.
 */
final class StateSearch {
  /** The tolerance that asks only for a finite upper bound. */
  static final double ANY_PLAN = 1e300;

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A degenerate LP may offer many moves of one value. After this many, rounding is to blame. */
  private static final int MOST_IDLE_DESCENTS = 200;

  private final Meter meter;
  private final int lastLevel;
  private final Visit[] stack;
  private long visits;
  private boolean rough;

  /** A state on the current line of play. */
  private static final class Visit {
    final Position position;
    final double[] state;
    final double tolerance;

    /** An upper bound for each reply. It is stale if the search has been further down since. */
    final double[] uppers;

    final boolean[] fresh;
    double lower;
    @Nullable StateCut cut;

    /** A lower bound at which the search returns, so that the move before can be chosen again. */
    double cutoff = INFINITY;

    /** The last descent from here, by which one that changed nothing is recognised. */
    double[] triedState = {};

    int triedReply = -1;
    double triedGap;
    int idle;

    Visit(Position position, double[] state, double tolerance) {
      this.position = position;
      this.state = state;
      this.tolerance = tolerance;
      uppers = new double[position.replies().size()];
      fresh = new boolean[uppers.length];
      Arrays.fill(uppers, INFINITY);
      lower = position.lowerAt(state);
    }
  }

  StateSearch(GameGraph graph, Meter meter) {
    this.meter = meter;
    lastLevel = graph.lastLevel();
    stack = new Visit[lastLevel];
  }

  /**
   * Says whether the lower pictures are still too rough to be followed far. They then lead to
   * states that no good play reaches, and the search turns back as soon as one proves dearer than
   * it looked.
   */
  void setRough(boolean stillRough) {
    rough = stillRough;
  }

  /** Returns how many states have been visited so far. */
  long visits() {
    return visits;
  }

  /**
   * Works until the gap at a state is within a tolerance, and returns the upper bound there. It
   * returns early, with valid pictures, once the run has stopped or either count has been reached.
   */
  double refine(Position start, double[] state, double tolerance, long workEnd, long visitEnd) {
    int top = start.level();
    if (top == lastLevel) {
      return 0;
    }
    double step = tolerance / (lastLevel - top);
    long before = visits++;
    stack[top] = new Visit(start, state, tolerance);
    double upper = INFINITY;
    for (int t = top; t >= top; ) {
      Visit visit = stack[t];
      int worst = worstReply(visit);
      upper = visit.uppers[worst];
      Reply reply = visit.position.replies().get(worst);
      double replyLower = raiseLower(visit, reply);
      boolean hurried = meter.work() > workEnd || visits > visitEnd || meter.run().stopped();
      boolean open = upper - visit.lower > visit.tolerance && visit.lower < visit.cutoff;
      double[] next =
          open && t + 1 < lastLevel && !hurried ? nextState(visit, worst, replyLower) : null;
      if (next != null) {
        stack[++t] = new Visit(reply.target(), next, visit.tolerance - step);
        if (rough) {
          stack[t].cutoff = stack[t].lower + DynamicTuning.SURPRISE * (upper - replyLower);
        }
        visits++;
      } else {
        leave(visit, worst);
        if (--t >= top) {
          Arrays.fill(stack[t].fresh, false);
        }
      }
    }
    meter.run().countNodes(visits - before);
    return upper;
  }

  /**
   * Makes one pass along the replies that are worst by the lower picture. It finds the states that
   * cannot be won, and the prices of a bad year, sooner than a search without any upper bound does.
   */
  void climb(Position start, double[] state) {
    int t = start.level();
    double[] next = state;
    for (Position at = start; next != null && t < lastLevel && !meter.run().stopped(); t++) {
      stack[t] = new Visit(at, next, 0);
      visits++;
      Reply worst = at.replies().get(0);
      double most = -INFINITY;
      for (Reply reply : at.replies()) {
        double lower = raiseLower(stack[t], reply);
        if (lower > most) {
          most = lower;
          worst = reply;
          next = lower < INFINITY ? reply.target().lowerLp().nextState() : null;
        }
      }
      next = Double.isFinite(most) ? next : null;
      at = worst.target();
    }
    meter.run().countNodes(t - start.level());
    while (--t >= start.level()) {
      for (Reply reply : stack[t].position.replies()) {
        raiseLower(stack[t], reply);
      }
      leave(stack[t], worstReply(stack[t]));
    }
  }

  /** Upper bounds only fall, so a stale one needs a new LP only while it is the greatest. */
  private int worstReply(Visit visit) {
    List<Reply> replies = visit.position.replies();
    while (true) {
      int worst = visit.position.likeliestReply;
      for (int r = 0; r < visit.uppers.length; r++) {
        worst = visit.uppers[r] > visit.uppers[worst] ? r : worst;
      }
      if (visit.fresh[worst]) {
        return worst;
      }
      Reply reply = replies.get(worst);
      double upper = reply.target().upperLp().solve(visit.state, reply.move(), meter);
      visit.uppers[worst] = Math.min(visit.uppers[worst], upper);
      visit.fresh[worst] = true;
    }
  }

  /** Returns the lower bound after one reply, and keeps its cut if that is the best so far. */
  private double raiseLower(Visit visit, Reply reply) {
    StateCut cut = reply.target().lowerLp().solve(visit.state, reply, meter);
    double lower = cut == null ? -INFINITY : cut.at(visit.state);
    if (lower > visit.lower + Math.ulp(visit.lower) * 16) {
      visit.lower = lower;
      visit.cut = cut;
    }
    return lower;
  }

  /**
   * Returns where the lower LP's move leads, or null if rounding has made it useless to go there.
   */
  private double @Nullable [] nextState(Visit visit, int reply, double replyLower) {
    if (!Double.isFinite(replyLower)) {
      return null;
    }
    double[] next = visit.position.replies().get(reply).target().lowerLp().nextState();
    double gap = visit.uppers[reply] - replyLower;
    if (reply == visit.triedReply && gap >= visit.triedGap) {
      if (Arrays.equals(next, visit.triedState) || ++visit.idle > MOST_IDLE_DESCENTS) {
        meter.forgiveTheHull();
        return null;
      }
    }
    visit.triedState = next;
    visit.triedReply = reply;
    visit.triedGap = gap;
    return next;
  }

  private void leave(Visit visit, int worst) {
    Position position = visit.position;
    if (visit.cut != null) {
      position.cuts().add(visit.cut);
    }
    if (visit.uppers[worst] < INFINITY) {
      position.anchors().add(Anchor.point(visit.state, visit.uppers[worst]));
    }
    position.likeliestReply = worst;
    position.thinOut(meter);
  }
}
