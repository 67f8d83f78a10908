package org.orthant.internal.qlp.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.internal.polyhedra.VertexWalk;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.qlp.program.EditableLp;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Status;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;

/**
 * Coordinates that universal rows tie together, with those rows. The uncertainty set is the product
 * of its parts, and a coordinate that is in no row is a part by itself.
 */
public final class SetPart {
  /** A degenerate vertex comes once for each of its bases. This many for each vertex are borne. */
  private static final int REPEATS = 32;

  final int[] members;
  final List<SetRow> rows;

  /**
   * The number of the model's rows, which is the most members that a vertex has off their bounds.
   */
  final int rank;

  /** Whether every vertex is a corner of the box, so that whole values come by themselves. */
  final boolean cornered;

  /** Whether the vertices of the rows alone may break the integrality of a member. */
  final boolean discrete;

  private final BitSet integer;

  SetPart(int[] members, List<SetRow> rows, Cell box, BitSet integer) {
    this.members = members;
    this.rows = rows;
    this.integer = integer;
    rank = (int) rows.stream().mapToInt(row -> row.origin).distinct().count();
    cornered = rows.stream().allMatch(row -> isWholeBudget(row, box)) && areUnimodular();
    discrete = !cornered && Arrays.stream(members).anyMatch(integer::get);
  }

  private boolean isWholeBudget(SetRow row, Cell box) {
    Rational step = row.commonStep(box);
    return step != null
        && row.greatestSlack(box).divide(step).isInteger()
        && (rank == 1
            || Arrays.stream(row.coefficients).map(Rational::signum).distinct().count() == 1);
  }

  /** Budgets over runs of members are totally unimodular, and so are nested or disjoint ones. */
  private boolean areUnimodular() {
    List<BitSet> supports = new ArrayList<>();
    for (SetRow row : rows) {
      BitSet support = new BitSet();
      Arrays.stream(row.coordinates).forEach(k -> support.set(place(k)));
      supports.add(support);
    }
    return supports.stream().allMatch(s -> s.length() - s.nextSetBit(0) == s.cardinality())
        || supports.stream().allMatch(a -> supports.stream().allMatch(b -> areLaminar(a, b)));
  }

  private static boolean areLaminar(BitSet first, BitSet second) {
    BitSet common = (BitSet) first.clone();
    common.and(second);
    return common.isEmpty() || common.equals(first) || common.equals(second);
  }

  /** Returns the coordinates of this part in order. They must not be changed. */
  public int[] members() {
    return members;
  }

  /**
   * Returns how many whole shares may rise, if this part is one budget over continuous shares of
   * equal weight, and else null.
   */
  public @Nullable Rational budget(Cell box) {
    boolean single =
        rows.size() == 1
            && Arrays.stream(members).noneMatch(integer::get)
            && Arrays.stream(rows.get(0).coefficients).allMatch(a -> a.signum() > 0);
    Rational step = single ? rows.get(0).commonStep(box) : null;
    return step == null ? null : rows.get(0).greatestSlack(box).divide(step);
  }

  /** Returns forms that are at least zero exactly on this part's rows, in the given variables. */
  public List<Polynomial> slacks(IntFunction<Polynomial> variables) {
    return rows.stream().map(row -> row.slack(variables)).toList();
  }

  int place(int coordinate) {
    return Arrays.binarySearch(members, coordinate);
  }

  boolean narrow(Cell cell) {
    return rows.stream().allMatch(row -> row.narrow(cell, integer::get))
        && (rows.size() < 2
            || rows.stream().allMatch(row -> row.greatestSlack(cell).signum() >= 0));
  }

  /** Sets the members of a point to maximise the slopes, or returns false if none is legal. */
  boolean maximise(Rational[] slopes, Cell cell, Rational[] point, Run run) {
    for (int k : members) {
      point[k] = slopes[k].signum() > 0 ? cell.upper(k) : cell.lower(k);
    }
    if (rows.stream().allMatch(row -> row.slackAt(k -> point[k]).signum() >= 0)) {
      return true;
    }
    if (rank == 1 && !rows.stream().allMatch(row -> row.retreat(point, slopes, cell))) {
      return false;
    }
    if (rank == 1 && isLegal(point)) {
      return true;
    }
    try (EditableLp lp = EditableLp.strict(true)) {
      for (int k : members) {
        lp.setCost(lp.addColumn(cell.lower(k), cell.upper(k)), slopes[k].negate());
      }
      rows.forEach(row -> lp.addRow(row.slack(this::variable), Rational.ZERO, null));
      return read(lp, point, run)
          && (isLegal(point) || (fixIntegers(lp, run) && read(lp, point, run)));
    }
  }

  private boolean isLegal(Rational[] point) {
    return Arrays.stream(members).allMatch(k -> !integer.get(k) || point[k].isInteger())
        && rows.stream().allMatch(row -> row.slackAt(k -> point[k]).signum() >= 0);
  }

  private Polynomial variable(int coordinate) {
    return Polynomial.variable(place(coordinate));
  }

  private boolean read(EditableLp lp, Rational[] point, Run run) {
    if (lp.solve(run) != Status.OPTIMAL) {
      return false;
    }
    for (int m = 0; m < members.length; m++) {
      point[members[m]] = lp.value(m);
    }
    return true;
  }

  private boolean fixIntegers(EditableLp lp, Run run) {
    List<Integer> whole =
        Arrays.stream(members).filter(integer::get).mapToObj(this::place).toList();
    try (Run exact =
        run.child(run.options().withExact(true).withGap(0), Double.POSITIVE_INFINITY)) {
      Answer answer = MilpSolver.solvePart(lp.toModel("the uncertainty set", whole), exact);
      if (answer.status() == Status.LIMIT) {
        throw new LimitException("the adversary's best move was not found in time");
      }
      if (answer.status() == Status.OPTIMAL) {
        whole.forEach(m -> lp.fix(m, Rational.ofBinary(Math.rint(answer.values()[m]))));
      }
      return answer.status() == Status.OPTIMAL;
    }
  }

  /**
   * Returns the vertices of this part within a cell, by member, ignoring integrality.
   *
   * @throws TooManyVertices if there are more than so many
   */
  public Set<List<Rational>> vertices(Cell cell, int most, Run run) {
    if (rows.isEmpty()) {
      return new LinkedHashSet<>(
          List.of(List.of(cell.lower(members[0])), List.of(cell.upper(members[0]))));
    }
    List<Constraint> constraints = new ArrayList<>();
    BitSet free = new BitSet();
    for (int k : members) {
      if (!cell.isFixed(k)) {
        free.set(k);
        constraints.add(
            Constraint.atLeastZero(Polynomial.variable(k).plus(cell.lower(k).negate())));
        constraints.add(
            Constraint.atLeastZero(Polynomial.variable(k).negate().plus(cell.upper(k))));
      }
    }
    for (SetRow row : rows) {
      Polynomial slack =
          row.slack(k -> free.get(k) ? Polynomial.variable(k) : Polynomial.of(cell.lower(k)));
      if (!slack.isConstant()) {
        constraints.add(Constraint.atLeastZero(slack));
      } else if (slack.constant().signum() < 0) {
        return Set.of();
      }
    }
    ExactDictionary polytope = ExactDictionary.spaceOf(free, WorkMeter.of(run)).and(constraints);
    if (polytope == null) {
      return Set.of();
    }
    Set<List<Rational>> vertices = new LinkedHashSet<>();
    VertexWalk walk = new VertexWalk(polytope, free.stream().toArray());
    long steps = 0;
    for (Generator vertex = walk.next(); vertex != null; vertex = walk.next()) {
      run.throwIfStopped();
      List<Rational> values = new ArrayList<>();
      int position = 0;
      for (int k : members) {
        values.add(free.get(k) ? vertex.exact(position++) : cell.lower(k));
      }
      vertices.add(values);
      if (vertices.size() > most || ++steps > (long) REPEATS * most) {
        throw new TooManyVertices();
      }
    }
    return vertices;
  }
}
