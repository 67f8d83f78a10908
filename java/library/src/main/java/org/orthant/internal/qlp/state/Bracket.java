package org.orthant.internal.qlp.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.form.Postsolve;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.qlp.policy.Plan;
import org.orthant.internal.qlp.stage.StageLp;
import org.orthant.internal.qlp.stage.Witness;
import org.orthant.internal.qlp.verify.VerifiedBounds;
import org.orthant.internal.run.Run;

/**
 * A method's best bounds on the presolved game's value. The upper bound comes with a plan that
 * achieves it, and the lower with the scenarios that force it. Both are kept up to date, so a
 * method may be stopped anywhere. They are claims until {@link VerifiedBounds} has checked them on
 * the model.
 */
public final class Bracket {
  /**
   * The source of the reports that the clock prompts. All others come at the same steps in every
   * run.
   */
  public static final String PULSE = "searching";

  private static final double PULSE_SECONDS = 1;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Postsolve postsolve;
  private final Run run;
  private final boolean hasObjective;
  private final boolean reported;
  private double lower = -INFINITY;
  private double upper = INFINITY;
  private Witness witness = Witness.of(List.of());
  private @Nullable Plan plan;
  private final Map<String, Proof> proofs = new LinkedHashMap<>();
  private final Map<String, Offer> plans = new LinkedHashMap<>();
  private volatile double nextPulse = PULSE_SECONDS;

  /** A lower bound, and what it rests on. */
  public record Proof(double bound, Witness witness) {}

  /** A plan, and the value that it is said to achieve. */
  public record Offer(double value, Plan plan) {}

  /**
   * Starts with no bounds. Only those that hold for the model itself should be {@code reported}.
   */
  public Bracket(Postsolve postsolve, Run run, boolean hasObjective, boolean reported) {
    this.hasObjective = hasObjective;
    this.postsolve = postsolve;
    this.run = run;
    this.reported = reported;
  }

  /** Returns whether the game's value is the model's cost, which it is unless that is unbounded. */
  public boolean hasObjective() {
    return hasObjective;
  }

  public double lower() {
    return lower;
  }

  public double upper() {
    return upper;
  }

  public Witness witness() {
    return witness;
  }

  public @Nullable Plan plan() {
    return plan;
  }

  /**
   * Returns the last plan from each source, the best first. If one fails its check, the next may
   * pass.
   */
  public List<Offer> offers() {
    List<Offer> offers = new ArrayList<>(plans.values());
    Collections.reverse(offers);
    return offers;
  }

  /** Returns the last bound from each source that is below the best one, the highest first. */
  public List<Proof> weakerProofs() {
    List<Proof> weaker = new ArrayList<>();
    for (Proof proof : proofs.values()) {
      if (proof.bound < lower) {
        weaker.add(proof);
      }
    }
    weaker.sort((first, second) -> Double.compare(second.bound, first.bound));
    return weaker;
  }

  public boolean isLost() {
    return lower == INFINITY;
  }

  /** Returns whether the game is lost or the bounds agree to the gap. */
  public boolean isClosed() {
    return isLost() || (upper < INFINITY && upper - lower <= gap(upper));
  }

  /** Returns how far from a value another may be and count as equal. */
  public double gap(double value) {
    double relative = Math.max(VerifiedBounds.LEAST_GAP, run.options().gap());
    return relative
        * Math.max(1, Math.abs(postsolve.cost(value)))
        / postsolve.unit(StagedProgram.VALUE);
  }

  /** Solves the first stage's relaxation, takes its bound, and returns whether work is left. */
  public boolean relax(StageLp root, String source) {
    boolean lost = root.minimizeValue(new double[1]) > StageLp.tolerance(0);
    raise(lost ? INFINITY : root.value(), root.witness(), source);
    return !isClosed();
  }

  /** Takes a lower bound. Among equals the later has the more recent, and so smaller, proof. */
  public void raise(double bound, Witness proof, String source) {
    if (bound >= lower) {
      lower = bound;
      witness = proof;
      proofs.put(source, new Proof(bound, proof));
    }
    report(source);
  }

  /** Takes a plan that achieves a value, if that is the best so far. */
  public void offer(double value, Plan achieving, String source) {
    if (value < upper) {
      upper = value;
      plan = achieving;
      plans.remove(source);
      plans.put(source, new Offer(value, achieving));
      report(source);
    }
  }

  /** Returns the model's objective for a value of the game. */
  public double objective(double value) {
    return postsolve.model().sense().sign() * postsolve.cost(value);
  }

  /** Reports unless that was done a moment ago. Any thread may call it, as often as it likes. */
  public void pulse() {
    if (run.seconds() >= nextPulse) {
      report(PULSE);
    }
  }

  /** Tells the listener the bounds. */
  public void report(String source) {
    nextPulse = run.seconds() + PULSE_SECONDS;
    run.report(
        reported ? objective(upper) : Double.NaN,
        reported ? objective(Math.min(lower, upper)) : Double.NaN,
        source);
  }
}
