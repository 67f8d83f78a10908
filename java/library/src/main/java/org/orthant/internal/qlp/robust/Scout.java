package org.orthant.internal.qlp.robust;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.program.Imprecision;
import org.orthant.internal.qlp.robust.RobustBounds.UnboundedProgram;
import org.orthant.internal.qlp.robust.form.GameColumn;
import org.orthant.internal.qlp.robust.form.RobustGame;
import org.orthant.internal.qlp.robust.plan.RobustStrategy;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Lets floating point search the integers of a badly scaled game, since rationals are much slower
 * at that. It plays the <em>mild</em> game, whose penalties are cut down, and the search in
 * rationals prices the plans that it finds.
 *
 * <p>Cutting the price of a column above its least value lowers the cost of every play. So if the
 * penalties were all that was badly scaled, the mild game's lower bound holds for the true one. A
 * penalty is mostly meant never to be paid, and then that bound closes the gap. In any other game
 * nothing that the scout finds is believed, and it only gives a start.
 */
final class Scout {
  private final RobustBounds bounds;
  private final ColumnAndConstraintGeneration exact;
  private final Run run;
  private final RobustBounds guesses;
  private boolean believed;

  /** The last plan that was priced, and the count of LPs before which no other is. */
  private @Nullable RobustStrategy priced;

  private long nextPricing;

  private Scout(RobustBounds bounds, ColumnAndConstraintGeneration exact, Run own, Run run) {
    this.bounds = bounds;
    this.exact = exact;
    this.run = run;
    believed = Admission.mayUseFloatingPoint(run.options());
    RobustGame mild = bounds.game.withCost(mildCost(bounds.game));
    believed &= Admission.isWellScaled(mild.model(), sizes(mild.cost()));
    guesses = new RobustBounds(mild, mild, false, own);
  }

  /** Raises the bounds of a game of two stages, and gives the search in rationals a candidate. */
  static void lead(
      RobustBounds bounds, ColumnAndConstraintGeneration exact, Runnable afterRound, Run run) {
    double gap = RobustTuning.SCOUTING_GAP_SHARE * run.options().gap();
    try (Run own =
        run.child(
            run.options().withExact(false).withGap(gap),
            RobustTuning.SCOUTING_TIME_SHARE * run.secondsLeft())) {
      new Scout(bounds, exact, own, run).search(afterRound, own);
    }
  }

  private static List<Rational> sizes(Polynomial cost) {
    return IntStream.range(0, cost.size())
        .filter(t -> cost.monomial(t).degree() > 0)
        .mapToObj(t -> cost.coefficient(t).abs())
        .sorted()
        .toList();
  }

  /** Ends the belief in the scout if some play may cost more in the mild game. */
  private Polynomial mildCost(RobustGame game) {
    Polynomial cost = game.cost();
    List<Rational> sizes = sizes(cost);
    Polynomial.Sum mild = new Polynomial.Sum().add(Polynomial.of(cost.constant()));
    for (int t = 0; t < sizes.size(); t++) {
      Rational cap =
          sizes
              .get(sizes.size() / 2)
              .multiply(Rational.of(RobustTuning.MILD_PENALTY))
              .min(Admission.dearestPrice(sizes.get(0)));
      Monomial term = cost.monomial(t);
      Rational kept = cost.coefficient(t).min(cap).max(cap.negate());
      Rational cut = cost.coefficient(t).subtract(kept);
      GameColumn column = game.column(term.factor(0));
      Rational cheapest = cut.signum() > 0 ? column.lower() : column.upper();
      mild.add(kept, term);
      if (term.degree() == 1 && cheapest != null) {
        mild.add(cut.multiply(cheapest), Monomial.ONE);
      } else {
        believed &= cut.isZero();
      }
    }
    return mild.build();
  }

  private void search(Runnable afterRound, Run own) {
    long lastLp = believed ? Long.MAX_VALUE : run.lpSolves() + RobustTuning.SCOUTING_WORK;
    try (var generation = new ColumnAndConstraintGeneration(guesses, own)) {
      while (!guesses.isClosed() && !bounds.isClosed() && run.lpSolves() < lastLp) {
        if (!takeStep(generation)) {
          break;
        }
        if (believed && run.lpSolves() >= nextPricing) {
          pricePlan();
        }
        afterRound.run();
      }
    } finally {
      if (believed) {
        bounds.raise(guesses.lower, guesses.proof);
      }
    }
    RobustStrategy plan = guesses.strategy;
    if (plan != null) {
      boolean hopeful = believed && guesses.isClosed();
      for (long work = RobustTuning.FIRST_PROOF_WORK; hopeful && !bounds.isClosed(); work *= 4) {
        hopeful = exact.price(plan.firstMove(), guesses.upper, guesses.seeds, work);
      }
      if (!bounds.isClosed()) {
        exact.adopt(plan.firstMove());
      }
    }
  }

  /** Returns whether the scout can go on. What it has found by then is as good a start. */
  private boolean takeStep(ColumnAndConstraintGeneration generation) {
    try {
      generation.step();
      return true;
    } catch (Imprecision failure) {
      believed = false;
    } catch (LimitException | InputException | UnboundedProgram ended) {
      // The search in rationals will meet the same obstacle, and deal with it.
    }
    return false;
  }

  /** An LP in rationals costs many in floating point, so pricings grow ever further apart. */
  @SuppressWarnings("ReferenceEquality") // A better plan is a new object.
  private void pricePlan() {
    RobustStrategy plan = guesses.strategy;
    if (plan != null && plan != priced && !guesses.isClosed()) {
      priced = plan;
      exact.price(plan.firstMove(), guesses.upper, guesses.seeds, RobustTuning.PRICING_WORK);
      nextPricing = RobustTuning.PRICING_SPACING * run.lpSolves();
    }
  }
}
