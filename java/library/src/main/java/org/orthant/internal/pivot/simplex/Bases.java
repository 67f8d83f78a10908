package org.orthant.internal.pivot.simplex;

import java.util.ArrayList;
import java.util.List;
import org.orthant.label.Basis;
import org.orthant.model.Model;
import org.orthant.run.InputException;

/** Goes between the public {@link Basis} and the {@link State} of each variable. */
public final class Bases {
  private Bases() {}

  public static Basis toBasis(byte[] states) {
    List<Integer> basic = new ArrayList<>();
    List<Integer> atUpper = new ArrayList<>();
    for (int v = 0; v < states.length; v++) {
      if (states[v] == State.BASIC) {
        basic.add(v);
      } else if (states[v] == State.UPPER) {
        atUpper.add(v);
      }
    }
    return new Basis(basic, atUpper);
  }

  /** Returns a simplex at the states of a user's basis, which must not be singular. */
  public static Simplex factorise(Problem lp, byte[] states) {
    Simplex simplex = new Simplex(lp, states);
    if (simplex.isSingular()) {
      throw new InputException("the start basis is singular; is it a basis of another model?");
    }
    return simplex;
  }

  public static byte[] toStates(Problem lp, Basis basis) {
    if (basis.basic().size() != lp.m) {
      throw new InputException(
          "the start basis has %d basic variables, but the model has %d rows"
              .formatted(basis.basic().size(), lp.m));
    }
    List<Integer> listed = new ArrayList<>(basis.basic());
    listed.addAll(basis.atUpper());
    byte[] states = new byte[lp.size()];
    boolean[] seen = new boolean[lp.size()];
    for (int v : listed) {
      if (v < 0 || v >= lp.size() || seen[v]) {
        throw new InputException(
            "the start basis lists variable %d twice or out of range; the model has %d"
                .formatted(v, lp.size()));
      }
      seen[v] = true;
    }
    for (int v = 0; v < states.length; v++) {
      states[v] = seen[v] ? State.BASIC : lp.rest(v, false);
    }
    basis.atUpper().forEach(v -> states[v] = lp.rest(v, true));
    return states;
  }

  public static String name(Model model, int v) {
    int n = model.columns().count();
    return v < n ? "column " + model.columns().name(v) : "row " + model.rows().name(v - n);
  }
}
