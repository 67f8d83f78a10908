package org.orthant.internal.bilinear.block;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.VariableBlock.Range;
import org.orthant.internal.bilinear.form.Vector;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.polyhedra.ExactDictionary;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.internal.polyhedra.Polyhedra;
import org.orthant.internal.polyhedra.VertexCensus;
import org.orthant.internal.polyhedra.VertexWalk;
import org.orthant.model.Status;
import org.orthant.number.Rational;

/**
 * A block's feasible set as its constraints state it: a polyhedron, perhaps with integers and
 * indicator rows. Costs on a small block are minimised on one exact dictionary, which starts from
 * the last minimum. Those on a large one go to {@link LargeBlock}.
 */
public final class MixedRegion implements FeasibleSet {

  private final VariableBlock block;
  private final int[] variables;
  private final SolveContext context;
  private final @Nullable LargeBlock large;
  private final Map<Integer, Range> ranges;
  private final Map<Integer, Range> derivedRanges = new HashMap<>();

  /** The relaxation at its last minimum. */
  private @Nullable ExactDictionary relaxation;

  /** The last solution of an exact integer search. */
  private @Nullable ExactDictionary solution;

  private Rational[] somePoint = {};
  private @Nullable VertexCensus census;

  /** Null until it is made, and for good if the block is unbounded or too large. */
  private @Nullable DualFloor dualFloor;

  /** How many calls of {@link #floor} go by before it is made. */
  private long floorsToWait;

  private MixedRegion(VariableBlock block, SolveContext context) {
    this.block = block;
    this.variables = block.variables().stream().toArray();
    this.context = context;
    this.large =
        variables.length > BilinearTuning.LARGE_BLOCK ? new LargeBlock(block, context) : null;
    this.ranges = block.bounds();
    // Each missing bound takes an LP to find, and so does each floor that is not given.
    this.floorsToWait =
        2L * variables.length - ranges.values().stream().mapToInt(Range::finiteEnds).sum();
  }

  /** Returns a block's region, or null if it is empty. */
  static @Nullable MixedRegion of(VariableBlock block, SolveContext context) {
    MixedRegion region = new MixedRegion(block, context);
    Rational[] zero = new Rational[region.variables.length];
    Arrays.fill(zero, Rational.ZERO);
    boolean relaxable =
        region.large == null
            ? region.build(block.constraints()) != null
            : region.large.relaxed(zero).status() != Status.INFEASIBLE;
    Rational[] point = relaxable ? region.minimize(zero) : null;
    region.somePoint = point == null ? zero : point;
    return point == null ? null : region;
  }

  @Override
  public Rational[] somePoint() {
    return somePoint;
  }

  private @Nullable ExactDictionary build(List<Constraint> constraints) {
    relaxation =
        ExactDictionary.spaceOf(block.variables(), context.meter())
            .and(Polyhedra.tidy(constraints));
    return relaxation;
  }

  private ExactDictionary relaxation() {
    return Objects.requireNonNull(relaxation == null ? build(block.constraints()) : relaxation);
  }

  @Override
  public int[] variables() {
    return variables;
  }

  /** While the region is being made, null also means that it is empty. */
  @Override
  public Rational @Nullable [] minimize(Rational[] cost) {
    if (block.integers().isEmpty()) {
      return relaxedMinimum(cost);
    }
    if (large != null && block.indicators().isEmpty() && context.mayUseFloatingPoint()) {
      Rational[] point = relaxedMinimum(cost) == null ? null : large.byCbc(cost);
      if (point != null) {
        return point;
      }
    }
    Polynomial form = Polynomial.linear(variables, cost).primitive();
    IntegerSearch search = new IntegerSearch(block, relaxation(), form, solution);
    solution = search.best();
    return solution == null || search.isUnbounded() ? null : witness(solution);
  }

  /** Minimises without integers and indicator rows, or returns null if that is unbounded. */
  public Rational @Nullable [] relaxedMinimum(Rational[] cost) {
    if (large != null) {
      ExactSolution found = large.relaxed(cost);
      return found.status() == Status.OPTIMAL ? LargeBlock.pointOf(found) : null;
    }
    ExactDictionary solved = relaxation().minimize(Polynomial.linear(variables, cost));
    relaxation = solved == null ? relaxation : solved;
    return solved == null ? null : witness(solved);
  }

  private Rational[] witness(ExactDictionary dictionary) {
    context.meter().spend(100L * variables.length);
    return Arrays.stream(variables).mapToObj(dictionary::value).toArray(Rational[]::new);
  }

  @Override
  public double floor(double[] cost, double[] errors, double enough) {
    if (floorsToWait-- == 0) {
      dualFloor = newDualFloor();
    }
    return dualFloor == null ? Double.NEGATIVE_INFINITY : dualFloor.floor(cost, errors, enough);
  }

  private @Nullable DualFloor newDualFloor() {
    long rows = block.rows().size();
    if (rows * variables.length > BilinearTuning.MOST_FLOOR_ENTRIES
        || IntStream.range(0, variables.length).anyMatch(k -> range(k).finiteEnds() < 2)) {
      return null;
    }
    List<Range> box = IntStream.range(0, variables.length).mapToObj(this::range).toList();
    return new DualFloor(block, box, somePoint, context);
  }

  /** Returns a variable's bounds, with those that the model leaves out found by LP. */
  private Range range(int position) {
    return derivedRanges.computeIfAbsent(
        variables[position],
        variable -> {
          Range given = ranges.getOrDefault(variable, Range.ALL);
          return new Range(
              given.lower() == null ? extreme(position, 1) : given.lower(),
              given.upper() == null ? extreme(position, -1) : given.upper());
        });
  }

  private @Nullable Rational extreme(int position, int sign) {
    Rational[] cost = new Rational[variables.length];
    Arrays.setAll(cost, k -> Rational.of(k == position ? sign : 0));
    Rational[] point = relaxedMinimum(cost);
    return point == null ? null : point[position];
  }

  /** Returns an integer variable that has no finite range, or -1. */
  public int unboundedInteger() {
    for (int k = 0; k < variables.length; k++) {
      if (block.integers().get(variables[k]) && range(k).finiteEnds() < 2) {
        return variables[k];
      }
    }
    return -1;
  }

  public boolean isTooLargeToWalk() {
    return (long) variables.length * block.constraints().size() > BilinearTuning.MOST_WALK_ENTRIES;
  }

  /** Starts the walk through the integers, none of which may be unbounded. */
  Assignments assignments() {
    if (unboundedInteger() >= 0) {
      throw context.needsBounds(unboundedInteger());
    }
    return new Assignments(block, relaxation(), derivedRanges);
  }

  @Override
  public double generatorCount() {
    return unboundedInteger() >= 0 ? Double.POSITIVE_INFINITY : Double.NaN;
  }

  @Override
  public double generatorEstimate(long work) {
    if (!block.integers().isEmpty()) {
      return Double.NaN;
    }
    if (census == null) {
      census = new VertexCensus(relaxation());
    }
    return census.estimate(work);
  }

  @Override
  public Supplier<@Nullable Generator> generators() {
    return new Generators();
  }

  @Override
  public VariableBlock description() {
    return block;
  }

  /** The vertices and rays for each assignment of the integers in turn. */
  private final class Generators implements Supplier<@Nullable Generator> {
    /** A known point is repeated after this many steps, so that the caller regains control. */
    private static final int PATIENCE = 256;

    private final Assignments assignments = assignments();
    private @Nullable VertexWalk walk;

    @Override
    public @Nullable Generator get() {
      for (int steps = 0; steps < PATIENCE; steps++) {
        Generator next = walk == null ? null : walk.next();
        if (next != null || assignments.isFinished()) {
          return next;
        }
        ExactDictionary polyhedron = assignments.step();
        walk = polyhedron == null ? null : new VertexWalk(polyhedron, variables);
      }
      return new Vector(somePoint, false);
    }
  }
}
