package org.orthant.internal.qlp.uncertainty;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * The adversary's legal plays: a polytope, of which some coordinates may have to be whole. Its
 * <em>coordinates</em> are the universal columns in order. A box is the case with no rows, which
 * the search over scenarios sees as a {@link UnitBox}.
 *
 * <p>The set is kept as a product of parts that share no row. A part with no row is solved by
 * signs, one with a single row greedily, and any other by an LP. Everything here is exact, except
 * for the methods in doubles, which err on the stated side.
 */
public final class UncertaintySet {
  /** The share of its terms' sizes by which a sum in doubles may be wrong. */
  public static final double ROUNDING = 1e-14;

  private final int[] columns;
  private final Cell box;
  private final BitSet integer;
  private final List<SetPart> parts;
  private final SetPart[] partOf;

  UncertaintySet(int[] columns, Cell box, BitSet integer, List<SetPart> parts) {
    this.columns = columns;
    this.box = box;
    this.integer = integer;
    this.parts = parts;
    partOf = new SetPart[box.size()];
    parts.forEach(part -> Arrays.stream(part.members).forEach(k -> partOf[k] = part));
  }

  /**
   * Returns the set of a game whose universal rows name universal columns only, or null if it is
   * empty.
   *
   * @throws org.orthant.run.InputException if the set is unbounded
   */
  public static @Nullable UncertaintySet of(Model model, Run run) {
    UncertaintySet set = new SetReader(model, run).read();
    return set == null || set.anyIn(set.box, run) == null ? null : set;
  }

  public int size() {
    return box.size();
  }

  /** Returns the model's column of a coordinate. */
  public int column(int coordinate) {
    return columns[coordinate];
  }

  /** Returns the parts in the order of their first coordinates. */
  public List<SetPart> parts() {
    return parts;
  }

  /** Returns finite bounds that hold the set. They must not be changed. */
  public Cell box() {
    return box;
  }

  public boolean isInteger(int coordinate) {
    return integer.get(coordinate);
  }

  public SetPart partOf(int coordinate) {
    return partOf[coordinate];
  }

  /** Returns the first coordinate that rows tie to a given one, which may be itself. */
  public int firstTiedTo(int coordinate) {
    return partOf[coordinate].members[0];
  }

  /** Returns whether a coordinate's worst cases are the same without integrality. */
  public boolean relaxesExactly(int coordinate) {
    return !partOf[coordinate].discrete;
  }

  public boolean contains(Rational[] point) {
    for (int k = 0; k < point.length; k++) {
      if (!box.allows(k, point[k]) || (integer.get(k) && !point[k].isInteger())) {
        return false;
      }
    }
    return parts.stream()
        .allMatch(part -> part.rows.stream().allMatch(r -> r.slackAt(k -> point[k]).signum() >= 0));
  }

  /** Returns forms that are at least zero exactly on the set's rows, in the given variables. */
  public List<Polynomial> slacks(IntFunction<Polynomial> variables) {
    return parts.stream().flatMap(part -> part.slacks(variables).stream()).toList();
  }

  /** Narrows a cell by each row, and returns false if that shows it to hold no legal play. */
  public boolean narrow(Cell cell) {
    return parts.stream().allMatch(part -> part.narrow(cell));
  }

  /** Returns a legal play in a cell that maximises some slopes, or null if the cell has none. */
  public @Nullable Scenario worst(Rational[] slopes, Cell cell, Run run) {
    Rational[] point = new Rational[size()];
    for (SetPart part : parts) {
      if (!part.maximise(slopes, cell, point, run)) {
        return null;
      }
    }
    return Scenario.of(point);
  }

  /** Does the same for slopes that are only estimates. */
  public @Nullable Scenario worst(double[] slopes, Cell cell, Run run) {
    double largest = Arrays.stream(slopes).map(Math::abs).max().orElse(0);
    double unit = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest) - 40);
    Rational[] whole = new Rational[size()];
    Arrays.setAll(whole, k -> Rational.of(Math.round(slopes[k] / unit)));
    return worst(whole, cell, run);
  }

  /** Returns a vertex of the whole set at which some estimated slopes are greatest. */
  public Scenario worst(double[] slopes, Run run) {
    return Objects.requireNonNull(worst(slopes, box, run));
  }

  /**
   * Returns the legal values that maximise a linear form in the coordinates. Only the parts that it
   * names are set, and the others are taken from a legal play.
   */
  public Scenario worst(Polynomial form, Scenario others, Run run) {
    Rational[] slopes = new Rational[size()];
    Arrays.fill(slopes, Rational.ZERO);
    Set<SetPart> named = new LinkedHashSet<>();
    for (int t = 0; t < form.size() && form.monomial(t).degree() > 0; t++) {
      slopes[form.monomial(t).factor(0)] = form.coefficient(t);
      named.add(partOf[form.monomial(t).factor(0)]);
    }
    Rational[] point = others.moves().toArray(new Rational[0]);
    named.forEach(part -> part.maximise(slopes, box, point, run));
    return Scenario.of(point);
  }

  public @Nullable Scenario anyIn(Cell cell, Run run) {
    return worst(new double[size()], cell, run);
  }

  /**
   * Returns a number that {@code slopes'(u - lower)} does not exceed on the legal plays in a box.
   * Each part is held to its most restrictive row alone. A slope may be infinite where it is
   * positive.
   */
  public double greatestRise(double[] slopes, double[] lower, double[] upper) {
    double rise = 0;
    for (int k = 0; k < slopes.length; k++) {
      rise += upper[k] > lower[k] && slopes[k] > 0 ? slopes[k] * (upper[k] - lower[k]) : 0;
    }
    if (rise == Double.POSITIVE_INFINITY) {
      return rise;
    }
    rise += ROUNDING * rise;
    for (SetPart part : parts) {
      double relief = 0;
      for (SetRow row : part.rows) {
        relief = Math.max(relief, row.relief(slopes, lower, upper));
      }
      rise -= relief;
    }
    return rise;
  }

  /** Returns the face that holds every vertex. */
  public SetFace wholeFace() {
    Cell cell = box.copy();
    narrow(cell);
    return new SetFace(this, cell, new BitSet());
  }

  /**
   * Returns legal plays among which are all vertices of the set's convex hull.
   *
   * @throws TooManyVertices if that takes more than so many
   */
  public List<Scenario> vertices(int most, Run run) {
    Set<Scenario> found = new LinkedHashSet<>();
    Deque<SetFace> open = new ArrayDeque<>(List.of(wholeFace()));
    for (long visits = 0; !open.isEmpty(); visits++) {
      run.throwIfStopped();
      SetFace face = open.pop();
      int k =
          IntStream.range(0, size()).filter(c -> !face.cell().isFixed(c)).findFirst().orElse(-1);
      if (k >= 0) {
        face.split(k, run).forEach(open::push);
      } else if (contains(face.cell().lowest())) {
        found.add(Scenario.of(face.cell().lowest()));
      }
      if (found.size() > most || visits > 50L * most) {
        throw new TooManyVertices();
      }
    }
    return new ArrayList<>(found);
  }
}
