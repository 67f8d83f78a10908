package org.orthant.internal.qlp.dynamic.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.qlp.dynamic.form.StageForm;

/**
 * A piece of the lower picture of a cost-to-go function V: {@code weight V(s) >= height +
 * coordinates . s} for every state s. A weight of 1 makes it an optimality cut. A weight of 0 makes
 * it a feasibility cut, which every state that can still be won satisfies.
 *
 * <p>A cut is always computed from its {@link Proof}, by weak duality. So it is valid however poor
 * the multipliers are, and wherever they come from.
 */
public final class StateCut implements Pool.Member {
  /** The cost-to-go at the end of the game. */
  static final StateCut END = new StateCut(new double[0], 1, 0, null);

  /**
   * Why a cut holds: after the adversary's {@code reply}, add up the next stage's cost, its rows
   * times {@code multipliers}, and cuts of the position that follows times {@code weights}.
   */
  public record Proof(Reply reply, double[] multipliers, List<StateCut> cuts, double[] weights) {}

  /** How many multipliers of one proof may be mended. */
  private static final int MOST_MENDS = 8;

  private final double[] slopes;
  private final double weight;
  private final double height;
  private final @Nullable Proof proof;

  /** Whether an LP has rested on this cut since its pool was last thinned out. */
  boolean used = true;

  private StateCut(double[] slopes, double weight, double height, @Nullable Proof proof) {
    this.slopes = slopes;
    this.weight = weight;
    this.height = height;
    this.proof = proof;
  }

  /**
   * Returns the cut that a proof gives, or null if a move that no bound stops undercuts it. It is a
   * feasibility cut if the proof uses no optimality cut.
   */
  public static @Nullable StateCut of(Proof raw) {
    return of(raw, MOST_MENDS);
  }

  private static @Nullable StateCut of(Proof raw, int mends) {
    Proof proof = normalised(raw);
    StageForm stage = proof.reply().target().stage();
    double weight = 0;
    double height = 0;
    double heightSize = 0;
    double[] onNext = new double[stage.nextSize()];
    double[] onNextSizes = new double[onNext.length];
    for (int c = 0; c < proof.weights().length; c++) {
      StateCut cut = proof.cuts().get(c);
      double factor = proof.weights()[c];
      weight = Math.max(weight, cut.weight);
      height += factor * cut.height;
      heightSize += factor * Math.abs(cut.height);
      for (int k = 0; k < onNext.length; k++) {
        onNext[k] += factor * cut.slopes[k];
        onNextSizes[k] += factor * Math.abs(cut.slopes[k]);
      }
    }
    double[] reduced = new double[stage.variables()];
    double[] sizes = new double[reduced.length];
    for (int v = 0; v < reduced.length; v++) {
      reduced[v] = weight * stage.costs()[v];
      sizes[v] = Math.abs(reduced[v]);
    }
    for (int k = 0; k < onNext.length; k++) {
      stage.next().get(k).form().addTo(reduced, onNext[k], sizes, onNextSizes[k]);
    }
    for (int i = 0; i < stage.rows().size(); i++) {
      double y = proof.multipliers()[i];
      if (y != 0) {
        StageForm.StageRow row = stage.rows().get(i);
        row.form().addTo(reduced, -y, sizes, Math.abs(y));
        double term = y * (y > 0 ? row.lower() : row.upper());
        height += term;
        heightSize += Math.abs(term);
      }
    }
    double[] slopes = new double[stage.stateSize()];
    for (int v = 0; v < reduced.length; v++) {
      if (Math.abs(reduced[v]) <= Tolerances.CANCELLATION * sizes[v]) {
        continue;
      }
      if (v < slopes.length) {
        slopes[v] = reduced[v];
      } else {
        double value =
            v < stage.inputs()
                ? proof.reply().move()[v - slopes.length]
                : reduced[v] > 0 ? stage.lower()[v] : stage.upper()[v];
        if (Double.isInfinite(value)) {
          return mends > 0 && mend(proof, v, reduced[v], sizes) ? of(proof, mends - 1) : null;
        }
        height += reduced[v] * value;
        heightSize += sizes[v] * Math.abs(value);
      }
    }
    height -= 2 * Math.ulp(1.0) * heightSize;
    return Double.isFinite(height) ? new StateCut(slopes, weight, height, proof) : null;
  }

  /**
   * A tiny cost can be left with a reduced cost that is noise from much larger terms, and yet is
   * not noise beside the cost itself. This moves the smallest multiplier among the variable's rows
   * so that nothing is left, and returns whether it could. Any multipliers give a valid cut.
   */
  private static boolean mend(Proof proof, int variable, double reduced, double[] sizes) {
    List<StageForm.StageRow> rows = proof.reply().target().stage().rows();
    double[] multipliers = proof.multipliers();
    int best = -1;
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).form().coefficientOf(variable) != 0
          && (best < 0 || Math.abs(multipliers[i]) < Math.abs(multipliers[best]))) {
        best = i;
      }
    }
    double noise = Tolerances.CANCELLATION * Arrays.stream(sizes).max().orElseThrow();
    if (best < 0 || Math.abs(reduced) > noise) {
      return false;
    }
    multipliers[best] += reduced / rows.get(best).form().coefficientOf(variable);
    return true;
  }

  /** Drops what has the wrong sign, and makes the weights of the optimality cuts add up to 1. */
  private static Proof normalised(Proof raw) {
    List<StageForm.StageRow> rows = raw.reply().target().stage().rows();
    double[] multipliers = raw.multipliers().clone();
    for (int i = 0; i < rows.size(); i++) {
      if (!Double.isFinite(multipliers[i] > 0 ? rows.get(i).lower() : rows.get(i).upper())) {
        multipliers[i] = 0;
      }
    }
    double total = 0;
    int count = 0;
    for (int c = 0; c < raw.weights().length; c++) {
      if (raw.weights()[c] > 0) {
        total += raw.weights()[c] * raw.cuts().get(c).weight;
        count++;
      }
    }
    List<StateCut> cuts = new ArrayList<>(count);
    double[] weights = new double[count];
    for (int c = 0; c < raw.weights().length; c++) {
      if (raw.weights()[c] > 0) {
        StateCut cut = raw.cuts().get(c);
        weights[cuts.size()] = cut.weight == 0 ? raw.weights()[c] : raw.weights()[c] / total;
        cuts.add(cut);
      }
    }
    return new Proof(raw.reply(), multipliers, cuts, weights);
  }

  @Override
  public double[] coordinates() {
    return slopes;
  }

  @Override
  public double weight() {
    return weight;
  }

  @Override
  public double height() {
    return height;
  }

  /** Returns the proof, which only the cut at the end of the game lacks. */
  public @Nullable Proof proof() {
    return proof;
  }

  /** Returns the bound at a state. It is infinite at one that a feasibility cut excludes. */
  public double at(double[] state) {
    double sum = sumAt(state);
    if (weight != 0) {
      return sum;
    }
    return sum > Tolerances.tight(sizeAt(state))
        ? Double.POSITIVE_INFINITY
        : Double.NEGATIVE_INFINITY;
  }

  private double sumAt(double[] state) {
    double sum = height;
    for (int k = 0; k < slopes.length; k++) {
      sum += slopes[k] * state[k];
    }
    return sum;
  }

  double sizeAt(double[] state) {
    double size = Math.abs(height);
    for (int k = 0; k < slopes.length; k++) {
      size += Math.abs(slopes[k] * state[k]);
    }
    return size;
  }
}
