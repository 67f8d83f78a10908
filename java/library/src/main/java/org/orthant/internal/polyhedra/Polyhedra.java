package org.orthant.internal.polyhedra;

import static org.orthant.internal.polyhedra.ExactDictionary.CONSTANT;
import static org.orthant.internal.polyhedra.ExactDictionary.FIRST;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Constraint;
import org.orthant.internal.algebra.Constraint.Relation;
import org.orthant.internal.algebra.Monomial;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.number.Rational;

/** Simpler descriptions of polyhedra and of lower envelopes. */
public final class Polyhedra {
  private Polyhedra() {}

  /** Drops repeated and vacuous constraints, joins opposite ones, and puts equations first. */
  public static List<Constraint> tidy(Collection<Constraint> constraints) {
    Set<Constraint> equations = new LinkedHashSet<>();
    Set<Constraint> inequalities = new LinkedHashSet<>();
    for (Constraint constraint : constraints) {
      if (constraint.isVacuous()) {
        continue;
      }
      if (constraint.isEquation()) {
        equations.add(constraint);
      } else if (!constraint.isStrict()
          && inequalities.remove(new Constraint(constraint.form().negate(), Relation.AT_LEAST))) {
        equations.add(Constraint.zero(constraint.form()));
      } else {
        inequalities.add(constraint);
      }
    }
    List<Constraint> all = new ArrayList<>(equations);
    all.addAll(inequalities);
    return all;
  }

  /** Returns the same set with no redundant inequality, or null if it is empty. */
  public static @Nullable List<Constraint> irredundant(
      Collection<Constraint> constraints, WorkMeter meter) {
    List<Constraint> all = tidy(constraints);
    List<Constraint> kept = new ArrayList<>(all.stream().filter(Constraint::isEquation).toList());
    List<Constraint> inequalities = all.subList(kept.size(), all.size());
    ExactDictionary flat = ExactDictionary.spaceOf(all, meter).and(kept);
    if (flat == null || flat.and(inequalities) == null) {
      return null;
    }
    kept.addAll(necessary(inequalities, flat));
    return kept;
  }

  /** Halving lets the tests share their dictionaries, so each inequality is added log n times. */
  private static List<Constraint> necessary(
      List<Constraint> candidates, @Nullable ExactDictionary others) {
    if (others == null || candidates.isEmpty()) {
      return List.of();
    }
    if (candidates.size() == 1) {
      return others.implies(candidates.get(0)) ? List.of() : candidates;
    }
    List<Constraint> front = candidates.subList(0, candidates.size() / 2);
    List<Constraint> back = candidates.subList(front.size(), candidates.size());
    List<Constraint> kept = new ArrayList<>(necessary(front, others.and(back)));
    kept.addAll(necessary(back, others.and(kept)));
    return kept;
  }

  /**
   * Returns those of some distinct functions that their minimum over a domain cannot do without.
   */
  public static List<Polynomial> lowerEnvelope(
      Collection<Polynomial> functions, List<Constraint> domain, WorkMeter meter) {
    if (functions.size() <= 1) {
      return List.copyOf(functions);
    }
    // A function is needed exactly if it bounds the region below all of them.
    int height = 0;
    for (Polynomial function : functions) {
      height = Math.max(height, function.variables().length());
    }
    for (Constraint constraint : domain) {
      height = Math.max(height, constraint.form().variables().length());
    }
    List<Constraint> roofs = new ArrayList<>();
    for (Polynomial function : functions) {
      roofs.add(Constraint.atLeastZero(function.minus(Polynomial.variable(height))));
    }
    List<Constraint> all = new ArrayList<>(domain);
    all.addAll(roofs);
    Set<Constraint> needed =
        Set.copyOf(necessary(roofs, ExactDictionary.spaceOf(all, meter).and(domain)));
    List<Polynomial> kept = new ArrayList<>();
    int index = 0;
    for (Polynomial function : functions) {
      if (needed.contains(roofs.get(index++))) {
        kept.add(function);
      }
    }
    return kept;
  }

  /**
   * Returns some variables as functions of new ones, which run along the edges at a closed
   * polyhedron's witness. In those coordinates a product of polyhedra is visibly one, whatever
   * linear map has mixed its variables.
   */
  public static List<Polynomial> alongEdges(
      ExactDictionary dictionary, int[] variables, IntSupplier fresh) {
    Monomial[] coordinates = new Monomial[dictionary.nonbasic.length];
    coordinates[CONSTANT] = Monomial.ONE;
    for (int j = FIRST; j < coordinates.length; j++) {
      if (dictionary.nonbasic[j] != ExactDictionary.FIXED) {
        coordinates[j] = Monomial.of(fresh.getAsInt());
      }
    }
    List<Polynomial> forms = new ArrayList<>();
    for (int variable : variables) {
      Polynomial.Sum form = new Polynomial.Sum();
      for (int j = CONSTANT; j < coordinates.length; j++) {
        Rational value =
            coordinates[j] == null
                ? Rational.ZERO
                : dictionary.coefficient(dictionary.columnOf(variable), j);
        if (!value.isZero()) {
          form.add(value, coordinates[j]);
        }
      }
      dictionary.meter.spend(100L * coordinates.length);
      forms.add(form.build());
    }
    return forms;
  }
}
