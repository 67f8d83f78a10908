package org.orthant.internal.qlp.dynamic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.lp.LpStatus;
import org.orthant.internal.qlp.dynamic.form.LinearForm;
import org.orthant.internal.qlp.dynamic.form.StageForm;
import org.orthant.internal.qlp.dynamic.value.Anchor;
import org.orthant.internal.qlp.dynamic.value.Meter;
import org.orthant.internal.qlp.dynamic.value.Position;
import org.orthant.internal.qlp.dynamic.value.Reply;
import org.orthant.internal.qlp.dynamic.value.StateCut;
import org.orthant.internal.qlp.dynamic.value.UpperLp;

/**
 * Draws what can be known of each cost-to-go function before any search, in passes from the end.
 */
final class FirstPictures {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A corner beyond this stems from a bound that only stands for infinity. */
  private static final double FARTHEST = 1e7;

  private FirstPictures() {}

  /**
   * Gives each position a cut that keeps its lower LP bounded, and returns whether that succeeded.
   * The duals of any one scenario's LP do so, because they stay feasible when the sides change.
   */
  static boolean addCutsFromOneScenario(GameGraph graph, Meter meter) {
    List<StageForm> stages = new ArrayList<>(List.of(graph.root().stage()));
    List<double[]> moves = new ArrayList<>(List.of(new double[0]));
    for (Position at = graph.root(); !at.replies().isEmpty(); at = at.replies().get(0).target()) {
      Position target = at.replies().get(0).target();
      List<Reply> alike = at.replies().stream().filter(reply -> reply.target() == target).toList();
      double[] mean = new double[target.stage().blockSize()];
      Arrays.setAll(mean, k -> alike.stream().mapToDouble(r -> r.move()[k]).sum() / alike.size());
      stages.add(target.stage());
      moves.add(mean);
    }
    PathLp path = new PathLp(stages, new double[0], moves);
    return path.solve(meter.run()) == LpStatus.OPTIMAL && addCuts(graph, path::duals);
  }

  /** Does the same without multipliers, which is enough if no cost can fall for ever. */
  static boolean addCutsFromBounds(GameGraph graph) {
    return addCuts(graph, t -> new double[graph.levels().get(t).get(0).stage().rows().size()]);
  }

  private static boolean addCuts(GameGraph graph, IntFunction<double[]> multipliers) {
    List<Position> positions = graph.backwards();
    for (Position position : positions) {
      double[] own = multipliers.apply(position.level() + 1);
      StateCut best = null;
      for (Reply reply : position.replies()) {
        StateCut cut = cut(reply, own);
        best = cut != null && (best == null || cut.height() > best.height()) ? cut : best;
      }
      if (best == null) {
        positions.forEach(Position::forgetCuts);
        return false;
      }
      position.cuts().add(best);
    }
    if (cut(graph.opening(), multipliers.apply(0)) == null) {
      positions.forEach(Position::forgetCuts);
      return false;
    }
    return true;
  }

  private static @Nullable StateCut cut(Reply reply, double[] multipliers) {
    List<StateCut> next = reply.target().cuts().members().subList(0, 1);
    return StateCut.of(new StateCut.Proof(reply, multipliers, next, new double[] {1}));
  }

  /**
   * Derives the price of moving the state along each axis, where the later stages can always absorb
   * such a move. These rays carry the upper picture beyond the hull of its points.
   */
  static void addRays(GameGraph graph, Meter meter) {
    for (Position position : graph.backwards()) {
      meter.run().throwIfStopped();
      List<UpperLp> cones =
          position.replies().stream()
              .map(Reply::target)
              .distinct()
              .map(UpperLp::ofDirections)
              .toList();
      double[] still = new double[position.replies().get(0).move().length];
      int dimension = position.stage().nextSize();
      for (int k = 0; k < 2 * dimension; k++) {
        double[] direction = new double[dimension];
        direction[k / 2] = k % 2 == 0 ? 1 : -1;
        double height = -INFINITY;
        for (UpperLp cone : cones) {
          height = Math.max(height, cone.solve(direction, still, meter));
        }
        if (height < INFINITY) {
          position.anchors().add(Anchor.ray(direction, height));
        }
      }
    }
  }

  /**
   * Adds points at the ends of the state's range, along the axes that rays do not cover. If they
   * can be won, so can every state, and the first pass of the search ends with a plan.
   */
  static void addCorners(GameGraph graph, Meter meter) {
    List<double[][]> ranges = new ArrayList<>();
    double[][] range = new double[2][0];
    for (List<Position> level : graph.levels()) {
      range = nextRange(level.get(0).stage(), range);
      ranges.add(range);
    }
    for (Position position : graph.backwards()) {
      meter.run().throwIfStopped();
      for (double[] corner : corners(position, ranges.get(position.level()))) {
        position.addPoint(corner, meter);
      }
    }
  }

  /** Returns the least and the greatest value of each coordinate, by interval arithmetic. */
  private static double[][] nextRange(StageForm stage, double[][] before) {
    double[][] bounds = {stage.lower(), stage.upper()};
    double[][] range = new double[2][stage.nextSize()];
    for (int side = 0; side < 2; side++) {
      for (int k = 0; k < stage.nextSize(); k++) {
        LinearForm form = stage.next().get(k).form();
        for (int entry = 0; entry < form.variables().length; entry++) {
          int v = form.variables()[entry];
          double factor = form.coefficients()[entry];
          double[][] source = v < stage.stateSize() ? before : bounds;
          range[side][k] += factor * source[factor > 0 ? side : 1 - side][v];
        }
      }
    }
    return range;
  }

  private static List<double[]> corners(Position position, double[][] range) {
    int dimension = position.stage().nextSize();
    List<double[]> corners = List.of(new double[dimension]);
    for (int k = 0; k < dimension; k++) {
      List<double[]> more = new ArrayList<>();
      for (int side = 0; side < 2; side++) {
        if (Math.abs(range[side][k]) < FARTHEST && !hasRay(position, k, 2 * side - 1)) {
          for (double[] corner : corners) {
            more.add(corner.clone());
            more.get(more.size() - 1)[k] = range[side][k];
          }
        }
      }
      if (more.size() > DynamicTuning.MOST_CORNERS) {
        return List.of();
      }
      corners = more.isEmpty() ? corners : more;
    }
    return corners;
  }

  private static boolean hasRay(Position position, int axis, int sign) {
    return position.anchors().members().stream()
        .anyMatch(anchor -> !anchor.isPoint() && anchor.coordinates()[axis] == sign);
  }
}
