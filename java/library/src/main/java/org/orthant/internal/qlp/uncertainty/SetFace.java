package org.orthant.internal.qlp.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Some of the uncertainty set's vertices, as a node of a search that splits them until one is left.
 *
 * <p>A vertex of m rows has at most m coordinates strictly between their bounds. So a coordinate is
 * split three ways: at its upper bound, at its lower, or <em>inside</em>, which is allowed m times.
 * Under whole budgets nothing is inside. Under one fractional budget the inside value is known: it
 * is what the whole shares leave over. Otherwise the inside coordinates stay open until the others
 * are settled, and then the vertices of the small polytope that is left are listed. An integer
 * coordinate whose rows have fractional vertices is halved instead.
 */
public final class SetFace {
  private static final int MOST_LISTED = 50_000;

  private final UncertaintySet set;
  private final Cell cell;
  private final BitSet inside;

  SetFace(UncertaintySet set, Cell cell, BitSet inside) {
    this.set = set;
    this.cell = cell;
    this.inside = inside;
  }

  /** Returns a box that holds this face's vertices. It must not be changed. */
  public Cell cell() {
    return cell;
  }

  /**
   * Returns the values other than its least that a coordinate can take at a vertex, or null if they
   * are not known.
   */
  public @Nullable List<Rational> raisedValues(int coordinate) {
    SetPart part = set.partOf(coordinate);
    if (part.discrete || inside.get(coordinate)) {
      return null;
    }
    List<Rational> values = insideValues(part, coordinate);
    if (values != null) {
      values.add(set.box().upper(coordinate));
      values.removeIf(v -> !cell.allows(coordinate, v) || v.equals(cell.lower(coordinate)));
    }
    return values;
  }

  /** Returns this face with some coordinates held at their least, or null if nothing is left. */
  public @Nullable SetFace lowered(BitSet coordinates) {
    Cell narrower = cell.copy();
    coordinates.stream().forEach(k -> narrower.fix(k, narrower.lower(k)));
    return set.narrow(narrower) ? new SetFace(set, narrower, inside) : null;
  }

  /** Divides the vertices among smaller faces, by a coordinate that is not fixed or by its part. */
  public List<SetFace> split(int coordinate, Run run) {
    SetPart part = set.partOf(coordinate);
    List<SetFace> faces = new ArrayList<>();
    int k = choose(part, coordinate);
    if (k < 0) {
      for (List<Rational> vertex : part.vertices(cell, MOST_LISTED, run)) {
        Cell point = cell.copy();
        for (int m = 0; m < part.members.length; m++) {
          point.fix(part.members[m], vertex.get(m));
        }
        faces.add(new SetFace(set, point, inside));
      }
    } else if (part.discrete && set.isInteger(k)) {
      Rational middle = cell.lower(k).add(cell.upper(k)).divide(Rational.of(2)).floor();
      add(faces, k, middle.add(Rational.ONE), cell.upper(k), false);
      add(faces, k, cell.lower(k), middle, false);
    } else {
      add(faces, k, set.box().upper(k), set.box().upper(k), false);
      List<Rational> values = insideValues(part, k);
      if (values == null) {
        add(faces, k, cell.lower(k), cell.upper(k), true);
      } else {
        values.forEach(value -> add(faces, k, value, value, true));
      }
      add(faces, k, set.box().lower(k), set.box().lower(k), false);
    }
    return faces;
  }

  /** Returns the coordinate to split, or -1 if the part's vertices should be listed. */
  private int choose(SetPart part, int wanted) {
    int[] open = Arrays.stream(part.members).filter(k -> !cell.isFixed(k)).toArray();
    if (part.discrete && Arrays.stream(open).anyMatch(set::isInteger)) {
      return set.isInteger(wanted)
          ? wanted
          : Arrays.stream(open).filter(set::isInteger).toArray()[0];
    }
    if (!part.cornered && part.rank > 1 && 2 * part.rank >= part.members.length) {
      return -1;
    }
    return inside.get(wanted)
        ? Arrays.stream(open).filter(k -> !inside.get(k)).findFirst().orElse(-1)
        : wanted;
  }

  /** Returns the values that a coordinate can have inside its bounds, or null if any. */
  private @Nullable List<Rational> insideValues(SetPart part, int coordinate) {
    List<Rational> values = new ArrayList<>();
    if (part.cornered || insideCount(part) == part.rank) {
      return values;
    }
    for (SetRow row : part.rows) {
      Rational step = part.rank == 1 && !part.discrete ? row.commonStep(set.box()) : null;
      if (step == null) {
        return null;
      }
      Rational shares = row.greatestSlack(set.box()).divide(step);
      Rational rest = shares.subtract(shares.floor()).multiply(step);
      int entry = Arrays.binarySearch(row.coordinates, coordinate);
      Rational value = row.easiest(entry, set.box()).add(rest.divide(row.coefficients[entry]));
      if (!rest.isZero() && !values.contains(value)) {
        values.add(value);
      }
    }
    return values;
  }

  private int insideCount(SetPart part) {
    return (int) inside.stream().filter(k -> Arrays.binarySearch(part.members, k) >= 0).count();
  }

  private void add(List<SetFace> faces, int k, Rational least, Rational most, boolean isInside) {
    if (!cell.allows(k, least) || !cell.allows(k, most)) {
      return;
    }
    Cell narrower = cell.copy();
    narrower.set(k, least, most);
    BitSet marks = inside;
    if (isInside) {
      marks = (BitSet) inside.clone();
      marks.set(k);
    }
    SetFace face = new SetFace(set, narrower, marks);
    if (face.settle(set.partOf(k))) {
      faces.add(face);
    }
  }

  /** Narrows the cell, and returns false if that shows the face to have no vertex. */
  private boolean settle(SetPart part) {
    if (!part.narrow(cell)) {
      return false;
    }
    if (part.cornered || part.discrete || insideCount(part) < part.rank) {
      return true;
    }
    for (int k : part.members) {
      boolean low = cell.allows(k, set.box().lower(k));
      boolean high = cell.allows(k, set.box().upper(k));
      if (!inside.get(k) && low != high) {
        cell.fix(k, low ? set.box().lower(k) : set.box().upper(k));
      } else if (!inside.get(k) && !low) {
        return false;
      }
    }
    return part.narrow(cell);
  }
}
