package org.orthant.internal.xadd;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.orthant.internal.algebra.Polynomial;

/**
 * The values of the eliminated variables that lead to a leaf; for a leaf of minus infinity, the
 * direction in which they run off.
 *
 * @param attained false if the values lie on a strict bound, so that the leaf is only approached
 */
public record Choice(Map<Integer, Polynomial> values, boolean attained) {
  /** Put on a leaf, this asks an elimination to record its choices. */
  static final Choice EMPTY = new Choice(Map.of(), true);

  /** Returns the value of a variable, which is zero if nothing depends on it. */
  public Polynomial of(int variable) {
    return values.getOrDefault(variable, Polynomial.ZERO);
  }

  /** Sets one more variable, also within the values so far. */
  Choice with(int variable, Polynomial value, boolean reached) {
    Map<Integer, Polynomial> all = mapped(form -> form.substitute(variable, value));
    all.put(variable, value);
    return new Choice(all, attained && reached);
  }

  /** Joins the choices for two separate groups of variables. */
  Choice and(Choice other) {
    Map<Integer, Polynomial> all = new TreeMap<>(values);
    all.putAll(other.values);
    return new Choice(all, attained && other.attained);
  }

  /** Returns the direction in which the values move as a further variable rises or falls. */
  Choice direction(int variable, Polynomial sign) {
    Map<Integer, Polynomial> all = mapped(form -> form.derivative(variable).times(sign));
    all.put(variable, sign);
    return new Choice(all, false);
  }

  private Map<Integer, Polynomial> mapped(UnaryOperator<Polynomial> change) {
    Map<Integer, Polynomial> all = new TreeMap<>(values);
    all.replaceAll((variable, form) -> change.apply(form));
    return all;
  }
}
