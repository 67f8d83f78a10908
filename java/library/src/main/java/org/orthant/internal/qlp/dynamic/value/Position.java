package org.orthant.internal.qlp.dynamic.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.dynamic.form.StageForm;

/**
 * The game after one stage's move, with all that is known of its cost-to-go: the worst cost of the
 * later stages under best play, as a convex function of the state. Against a box there is one
 * position after each stage. Against a budget there is one for each amount that is left.
 */
public final class Position {
  private static final int FIRST_THINNING = 24;

  private final StageForm stage;
  private final int level;
  private final List<Long> spent;
  private final List<Reply> replies = new ArrayList<>();
  private final Pool<StateCut> cuts;
  private final Pool<Anchor> anchors;
  private int cutLimit = FIRST_THINNING;
  private int anchorLimit = FIRST_THINNING;
  private @Nullable LowerLp lowerLp;
  private @Nullable UpperLp upperLp;

  /** The reply that was the worst at the last visit, which is tried first at the next. */
  public int likeliestReply;

  /** Makes the position that follows the stage numbered {@code level}, with empty pictures. */
  public Position(StageForm stage, int level, List<Long> spent) {
    this.stage = stage;
    this.level = level;
    this.spent = spent;
    cuts = new Pool<>(stage.nextSize());
    anchors = new Pool<>(stage.nextSize());
  }

  /** Marks the end of the game, where nothing is left to pay. */
  public void end() {
    cuts.add(StateCut.END);
    anchors.add(Anchor.point(new double[0], 0));
  }

  /** Returns the stage that leads here. */
  public StageForm stage() {
    return stage;
  }

  public int level() {
    return level;
  }

  /** Returns the steps that the adversary has spent in each of its open rows. */
  public List<Long> spent() {
    return spent;
  }

  public List<Reply> replies() {
    return replies;
  }

  /** Returns the lower picture. Its first cut keeps {@link #lowerLp} bounded, and always stays. */
  public Pool<StateCut> cuts() {
    return cuts;
  }

  public Pool<Anchor> anchors() {
    return anchors;
  }

  /** Returns the LP that chooses the move into this position by the lower picture. */
  public LowerLp lowerLp() {
    if (lowerLp == null) {
      lowerLp = new LowerLp(this);
    }
    return lowerLp;
  }

  /** Returns the LP that chooses the move into this position by the upper picture. */
  public UpperLp upperLp() {
    if (upperLp == null) {
      upperLp = new UpperLp(stage, anchors);
    }
    return upperLp;
  }

  /** Bounds the cost-to-go at a state by the next positions' anchors, and keeps it as a point. */
  public double addPoint(double[] state, Meter meter) {
    double height = Double.NEGATIVE_INFINITY;
    for (Reply reply : replies) {
      height = Math.max(height, reply.target().upperLp().solve(state, reply.move(), meter));
      if (height == Double.POSITIVE_INFINITY) {
        return height;
      }
    }
    anchors.add(Anchor.point(state, height));
    return height;
  }

  public void forgetCuts() {
    cuts.retain(cut -> false);
    lowerLp = null;
  }

  /** Gives back the memory of the LPs. The pictures stay. */
  public void releaseLps() {
    lowerLp = null;
    upperLp = null;
  }

  /** Returns the best bound that the cuts give at a state. */
  public double lowerAt(double[] state) {
    double best = Double.NEGATIVE_INFINITY;
    for (StateCut cut : cuts.members()) {
      best = Math.max(best, cut.at(state));
    }
    return best;
  }

  /**
   * Drops the cuts that no LP has used for a long time, and the points that lie above the hull of
   * the others. The limits only grow, so in the end every piece that is needed stays.
   */
  public void thinOut(Meter meter) {
    if (cuts.size() > cutLimit) {
      StateCut first = cuts.members().get(0);
      cuts.retain(cut -> cut == first || cut.used);
      cuts.members().forEach(cut -> cut.used = false);
      cutLimit = Math.max(cutLimit + 1, 2 * cuts.size());
    }
    if (anchors.size() > anchorLimit) {
      dropDominatedPoints(meter);
      anchorLimit = Math.max(anchorLimit + 1, 2 * anchors.size());
    }
  }

  /** Each point that goes is replaced by ones that are lower, so the hull does not rise. */
  private void dropDominatedPoints(Meter meter) {
    UpperLp hull = UpperLp.ofHull(stage.nextSize(), anchors);
    // Equal points would each keep the other, so only the lowest at each state stays.
    Map<List<Double>, Anchor> lowest = new HashMap<>();
    for (Anchor anchor : anchors.members()) {
      if (anchor.isPoint()) {
        List<Double> state = Arrays.stream(anchor.coordinates()).boxed().toList();
        lowest.merge(state, anchor, (old, next) -> next.height() < old.height() ? next : old);
      }
    }
    Set<Anchor> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
    distinct.addAll(lowest.values());
    anchors.retain(
        anchor ->
            !anchor.isPoint()
                || (distinct.contains(anchor)
                    && hull.solve(anchor.coordinates(), new double[0], meter)
                        >= anchor.height() - Tolerances.tight(Math.abs(anchor.height()))));
    upperLp = null;
  }
}
