package org.orthant.internal.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.orthant.internal.run.Run;
import org.orthant.model.IndexedBuilder;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Status;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.Options;

/** Each verdict is held to its own proof, which is evaluated here by the textbook formulas. */
class ExactLpTest {
  private final Run run = Run.start(Options.defaults());

  @AfterEach
  void close() {
    run.close();
  }

  @Test
  void smallProgramsProveTheirVerdicts() {
    assertAllProved(600, 1, 7);
  }

  @Test
  void programsThatClpGuidesProveTheirVerdicts() {
    assertAllProved(40, 50, 20);
  }

  private void assertAllProved(int count, int least, int spread) {
    Random random = new Random(least);
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int round = 0; round < count; round++) {
      Model model =
          RandomLps.lp(random, least + random.nextInt(spread), least + random.nextInt(spread));
      seen.add(proved(model).status());
    }
    assertEquals(EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED), seen);
  }

  @Test
  void hilbertsMatrixIsBeyondDoublesButNotBeyondThis() {
    int size = 60;
    IndexedBuilder builder = new IndexedBuilder("hilbert");
    for (int j = 0; j < size; j++) {
      builder.setCost(builder.addColumn("x" + j, 0, 2), j);
    }
    for (int i = 0; i < size; i++) {
      Rational sum = Rational.ZERO;
      builder.rows().add("r" + i, 0, 0);
      for (int j = 0; j < size; j++) {
        builder.rows().addEntry(i, j, Rational.of(1, i + j + 1));
        sum = sum.add(Rational.of(1, i + j + 1));
      }
      builder.rows().setLower(i, sum);
      builder.rows().setUpper(i, sum);
    }
    assertEquals(Rational.of(size * (size - 1) / 2), proved(builder.build()).objective());
  }

  @Test
  void aGapBelowEveryToleranceIsInfeasible() {
    IndexedBuilder builder = new IndexedBuilder("thin");
    builder.addColumn("x", 0, 1);
    builder.rows().add("r", Rational.parse("1e-40").add(Rational.ONE), 2);
    builder.rows().addEntry(0, 0, 1);
    assertEquals(Status.INFEASIBLE, proved(builder.build()).status());
  }

  @Test
  void aMultipleOfThePrimeIsNoZero() {
    Rational prime = Rational.of(PrimeField.FIRST.bigPrime);
    ExactLp lp = new ExactLp();
    lp.addEntry(lp.addColumn(null, null, Rational.ONE), prime);
    lp.endRow(Rational.ONE, null);
    assertEquals(prime.reciprocal(), lp.solve(run).objective());
    assertEquals(BigInteger.ONE, lp.solve(run).objective().numerator());
  }

  @Test
  void costsBeyondTheRangeOfADoubleStillGuideClp() {
    Model model = org.orthant.internal.generate.RandomLps.gaussian(40, 40, 1);
    Rational huge = Rational.parse("1e400");
    ExactLp lp = ExactLp.of(model, run);
    for (int j = 0; j < lp.columnCount(); j++) {
      lp.setCost(j, ExactLp.cost(model, j).multiply(huge));
    }
    ExactSolution solution = lp.solve(run);
    assertEquals(1, run.lpSolves());
    assertEquals(proved(model).objective().multiply(huge), solution.objective());
  }

  @Test
  void aStoppedRunEndsAtTheLimit() {
    run.stop();
    assertEquals(
        Status.LIMIT, ExactSolver.solve(RandomLps.lp(new Random(3), 60, 60), run).status());
  }

  private ExactSolution proved(Model model) {
    ExactSolution solution = ExactLp.of(model, run).solve(run);
    switch (solution.status()) {
      case OPTIMAL -> {
        assertEquals(solution.objective(), feasibleCost(model, solution.point(), Rational.ONE));
        assertEquals(solution.objective(), dualBound(model, solution.duals(), Rational.ONE));
      }
      case INFEASIBLE ->
          assertEquals(1, dualBound(model, solution.duals(), Rational.ZERO).signum());
      default -> {
        feasibleCost(model, solution.point(), Rational.ONE);
        assertEquals(-1, feasibleCost(model, solution.ray(), Rational.ZERO).signum());
      }
    }
    return solution;
  }

  /** Bounds are multiplied by {@code scale}, which is zero for a ray. */
  private static Rational feasibleCost(Model model, Fractions x, Rational scale) {
    Rational cost = Rational.ZERO;
    for (int j = 0; j < x.size(); j++) {
      assertWithin(x.get(j), model.columns().lower(), model.columns().upper(), j, scale);
      cost = cost.add(ExactLp.cost(model, j).multiply(x.get(j)));
    }
    Rows rows = model.rows();
    for (int i = 0; i < rows.count(); i++) {
      Rational sum = Rational.ZERO;
      for (int k = rows.start(i); k < rows.end(i); k++) {
        sum = sum.add(rows.coefficients().exact(k).multiply(x.get(rows.column(k))));
      }
      assertWithin(sum, rows.lower(), rows.upper(), i, scale);
    }
    return cost;
  }

  private static void assertWithin(
      Rational x, Numbers lower, Numbers upper, int k, Rational scale) {
    assertTrue(!lower.isFinite(k) || x.compareTo(lower.exact(k).multiply(scale)) >= 0);
    assertTrue(!upper.isFinite(k) || x.compareTo(upper.exact(k).multiply(scale)) <= 0);
  }

  /** Costs are multiplied by {@code scale}, which is zero for a Farkas proof. */
  private static Rational dualBound(Model model, Fractions y, Rational scale) {
    Rational[] reduced = new Rational[model.columns().count()];
    for (int j = 0; j < reduced.length; j++) {
      reduced[j] = ExactLp.cost(model, j).multiply(scale);
    }
    Rows rows = model.rows();
    Rational bound = Rational.ZERO;
    for (int i = 0; i < rows.count(); i++) {
      bound = bound.add(least(y.get(i), rows.lower(), rows.upper(), i));
      for (int k = rows.start(i); k < rows.end(i); k++) {
        Rational term = y.get(i).multiply(rows.coefficients().exact(k));
        reduced[rows.column(k)] = reduced[rows.column(k)].subtract(term);
      }
    }
    for (int j = 0; j < reduced.length; j++) {
      bound = bound.add(least(reduced[j], model.columns().lower(), model.columns().upper(), j));
    }
    return bound;
  }

  private static Rational least(Rational factor, Numbers lower, Numbers upper, int k) {
    return factor.isZero()
        ? factor
        : factor.multiply((factor.signum() > 0 ? lower : upper).exact(k));
  }
}
