package org.orthant.internal.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * The vertices of a small polytope, by the double description method. It starts from a box and cuts
 * off one half-space after another. New vertices lie where the cut crosses an edge, and two
 * vertices span an edge if no third lies on all the faces that they share.
 */
final class Corners {
  /** A vertex, and the numbers of the faces on which it lies. */
  private record Corner(List<Rational> values, BitSet faces) {}

  private final Run run;
  private List<Corner> corners = List.of(new Corner(List.of(), new BitSet()));
  private int dimension;
  private int faces;

  Corners(Run run) {
    this.run = run;
  }

  /** Adds a coordinate that ranges between two ends. All come before the first cut. */
  void extend(Rational low, Rational high) {
    List<Corner> more = new ArrayList<>();
    for (Corner corner : corners) {
      for (Rational value : List.of(low, high).subList(0, 1 + high.subtract(low).signum())) {
        List<Rational> values = new ArrayList<>(corner.values());
        values.add(value);
        BitSet on = (BitSet) corner.faces().clone();
        on.set(faces, value.equals(low));
        on.set(faces + 1, value.equals(high));
        more.add(new Corner(values, on));
      }
    }
    corners = more;
    dimension++;
    faces += 2;
  }

  /** Keeps the points at which a linear form is at most a limit. */
  void cut(Rational[] form, Rational limit) {
    List<Rational> excess = corners.stream().map(c -> at(form, c).subtract(limit)).toList();
    List<Corner> kept = new ArrayList<>();
    for (int a = 0; a < corners.size(); a++) {
      run.throwIfStopped();
      Corner inside = corners.get(a);
      if (excess.get(a).signum() <= 0) {
        BitSet on = (BitSet) inside.faces().clone();
        on.set(faces, excess.get(a).isZero());
        kept.add(new Corner(inside.values(), on));
      }
      for (int b = 0; b < corners.size() && excess.get(a).signum() < 0; b++) {
        if (excess.get(b).signum() > 0) {
          Rational share = excess.get(a).divide(excess.get(a).subtract(excess.get(b)));
          addCrossing(inside, corners.get(b), share, kept);
        }
      }
    }
    corners = kept;
    faces++;
  }

  private void addCrossing(Corner from, Corner to, Rational share, List<Corner> kept) {
    BitSet shared = (BitSet) from.faces().clone();
    shared.and(to.faces());
    if (shared.cardinality() < dimension - 1
        || corners.stream().filter(c -> shared.stream().allMatch(c.faces()::get)).count() > 2) {
      return;
    }
    shared.set(faces);
    List<Rational> values = new ArrayList<>();
    for (int k = 0; k < dimension; k++) {
      Rational start = from.values().get(k);
      values.add(start.add(share.multiply(to.values().get(k).subtract(start))));
    }
    kept.add(new Corner(values, shared));
  }

  private static Rational at(Rational[] form, Corner corner) {
    return IntStream.range(0, form.length)
        .mapToObj(k -> form[k].multiply(corner.values().get(k)))
        .reduce(Rational.ZERO, Rational::add);
  }

  List<List<Rational>> vertices() {
    return corners.stream().map(Corner::values).toList();
  }
}
