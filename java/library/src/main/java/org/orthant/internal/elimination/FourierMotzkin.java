package org.orthant.internal.elimination;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * Eliminates columns from a linear system, the innermost quantifier first. An existential column
 * goes by Fourier-Motzkin elimination: each of its lower bounds is paired with each of its upper
 * bounds (Etessami, "Introduction to linear programming"). A universal column takes its worst value
 * in each row (Subramani, "On a decision procedure for quantified linear programs").
 *
 * <p>Equalities are substituted first, {@link Histories} rejects most pairs, and {@link Redundancy}
 * drops the other needless rows before a step would multiply them.
 */
final class FourierMotzkin {

  private final Prefix prefix;
  private final Explanation explanation;
  private final Run run;
  private final List<Form> equalities;
  private final List<Step> steps = new ArrayList<>();
  private final BitSet substituted = new BitSet();
  private List<DerivedRow> rows = new ArrayList<>();
  private RowSet growing;
  private Histories histories = new Histories(rows);
  private boolean empty;

  /** An interior point, once it is known. It stays one while existential columns go. */
  private @Nullable Centre centre;

  FourierMotzkin(Constraints system, Prefix prefix, Explanation explanation, Run run) {
    this.prefix = prefix;
    this.explanation = explanation;
    this.run = run;
    growing = new RowSet(run);
    equalities = new ArrayList<>(system.equalities());
    system.inequalities().forEach(form -> rows.add(new DerivedRow(form, new int[0])));
  }

  /** Removes fixed universal columns and all equalities. It comes before every other call. */
  void start() {
    explanation.start(equalities, rows);
    equalities.replaceAll(prefix::withoutFixed);
    rewrite(prefix::withoutFixed);
    substituteEqualities();
  }

  /** Returns whether the system is known to have no solution. */
  boolean isEmpty() {
    return empty;
  }

  /** Returns the eliminations so far, in order. */
  List<Step> steps() {
    return steps;
  }

  /** Returns what is left: the inequalities, and the equalities among the outermost levels. */
  Constraints remainder(int level) {
    List<Form> solved = new ArrayList<>();
    for (Step step : steps) {
      if (prefix.level(step.column()) <= level && substituted.get(step.column())) {
        solved.add(step.rows().get(0));
      }
    }
    return empty
        ? Constraints.EMPTY
        : new Constraints(solved, rows.stream().map(r -> r.form).toList());
  }

  /** Says how far the elimination has come. */
  String size() {
    return "%d rows after eliminating %d of %d variables"
        .formatted(Math.max(rows.size(), growing.size()), steps.size(), prefix.width());
  }

  /** Eliminates the columns of a level and of all those inside it. */
  void eliminateFrom(int outermost) {
    for (int level = prefix.innermost(); level >= outermost && !empty; level--) {
      if (prefix.isUniversal(level)) {
        eliminateUniversal(level);
      } else {
        eliminateExistential(level);
      }
    }
  }

  /** Eliminates the innermost level that is left. */
  void eliminateExistential(int level) {
    for (Choice next = cheapest(level); next != null && !empty; next = cheapest(level)) {
      if (next.growth() > 0 && rows.size() > EliminationTuning.BLACKBOARD_ROWS && !allFacets()) {
        dropRedundant();
      } else {
        pairUp(next.column());
      }
    }
  }

  /** A column and the number of its bounds on each side. */
  private record Choice(int column, long lower, long upper) {
    long growth() {
      return lower * upper - lower - upper;
    }
  }

  /** Returns the column that adds the fewest rows, and of equals the last. */
  private @Nullable Choice cheapest(int level) {
    int[] lower = count(1);
    int[] upper = count(-1);
    Choice best = null;
    for (int j = prefix.width() - 1; j >= 0; j--) {
      if (prefix.level(j) == level && lower[j] + upper[j] > 0) {
        Choice choice = new Choice(j, lower[j], upper[j]);
        best = best == null || choice.growth() < best.growth() ? choice : best;
      }
    }
    return best;
  }

  /** Counts for each column the rows in which it has a given sign. */
  private int[] count(int sign) {
    int[] counts = new int[prefix.width()];
    for (DerivedRow row : rows) {
      for (int k = 0; k < row.form.size(); k++) {
        counts[row.form.columns[k]] += row.form.values[k].signum() == sign ? 1 : 0;
      }
    }
    return counts;
  }

  private void pairUp(int column) {
    List<DerivedRow> lower = rows.stream().filter(row -> row.form.sign(column) > 0).toList();
    List<DerivedRow> upper = rows.stream().filter(row -> row.form.sign(column) < 0).toList();
    explanation.eliminate(record(column));
    histories.eliminate(column);
    growing = new RowSet(run);
    rows.stream().filter(row -> row.form.sign(column) == 0).forEach(growing::add);
    long byChernikov = 0;
    long byImbert = 0;
    for (DerivedRow below : lower) {
      run.throwIfStopped();
      for (DerivedRow above : upper) {
        if (!histories.passesChernikov(below.history, above.history)) {
          byChernikov++;
        } else if (!histories.passesImbert()) {
          byImbert++;
        } else {
          Form sum = below.form.cancel(column, above.form);
          explanation.pair(column, below.form, above.form, sum);
          growing.add(new DerivedRow(sum, histories.remembered()));
        }
      }
    }
    adopt();
    explanation.rules(byChernikov, byImbert);
    explanation.remaining(equalities, rows, empty);
  }

  private Step record(int column) {
    Step step =
        new Step(column, rows.stream().map(r -> r.form).filter(f -> f.sign(column) != 0).toList());
    steps.add(step);
    run.countNodes(1);
    return step;
  }

  private void eliminateUniversal(int level) {
    for (int j = prefix.width() - 1; j >= 0 && !empty; j--) {
      if (prefix.level(j) == level) {
        int column = j;
        explanation.universal(record(column));
        rewrite(form -> worstCase(form, column));
        explanation.remaining(equalities, rows, empty);
      }
    }
  }

  private Form worstCase(Form form, int column) {
    if (form.sign(column) == 0) {
      return form;
    }
    Rational worst = prefix.worst(column, form.sign(column));
    return worst == null ? Constraints.EMPTY.inequalities().get(0) : form.fix(column, worst);
  }

  /** Solves each equality for one of its innermost columns, the one in the fewest rows. */
  private void substituteEqualities() {
    while (!equalities.isEmpty() && !empty) {
      Form equality = equalities.stream().min(Comparator.comparingInt(Form::size)).orElseThrow();
      equalities.remove(equality);
      if (equality.size() == 0) {
        empty = equality.constant.signum() != 0;
        explanation.constant(equality);
      } else {
        substitute(pivot(equality), equality);
      }
    }
  }

  private int pivot(Form equality) {
    int[] lower = count(1);
    int[] upper = count(-1);
    int best = equality.columns[0];
    for (int j : equality.columns) {
      int inward = prefix.level(j) - prefix.level(best);
      if (inward > 0 || (inward == 0 && lower[j] + upper[j] <= lower[best] + upper[best])) {
        best = j;
      }
    }
    return best;
  }

  private void substitute(int column, Form equality) {
    empty = prefix.isUniversal(prefix.level(column));
    explanation.substitute(column, equality, empty);
    if (!empty) {
      steps.add(new Step(column, List.of(equality, equality.negate())));
      substituted.set(column);
      equalities.replaceAll(form -> form.cancel(column, equality));
      RowSet.requireRoom(equalities.size(), equalities.stream().mapToLong(Form::bytes).sum(), run);
      rewrite(form -> form.cancel(column, equality));
      explanation.remaining(equalities, rows, empty);
    }
  }

  /** Changes the polyhedron itself, after which nothing that was known of its rows holds. */
  private void rewrite(UnaryOperator<Form> change) {
    growing = new RowSet(run);
    for (DerivedRow row : rows) {
      Form changed = change.apply(row.form);
      row.facet = false;
      row.history = new int[0];
      growing.add(changed.equals(row.form) ? row : new DerivedRow(changed, row.history));
    }
    adopt();
    histories = new Histories(rows);
    centre = null;
  }

  private void adopt() {
    rows = growing.toList();
    empty |= growing.isContradictory();
    growing = new RowSet(run);
  }

  private boolean allFacets() {
    return rows.stream().allMatch(row -> row.facet);
  }

  /** Leaves only facets, after substituting the inequalities that can only hold with equality. */
  void dropRedundant() {
    while (centre == null && !empty) {
      Centre found = Centre.of(rows, prefix.width(), run);
      explanation.centre(found);
      empty = found.room() < 0;
      if (found.room() > 0) {
        centre = found;
      } else if (found.room() == 0) {
        found.binding().forEach(row -> equalities.add(row.form));
        substituteEqualities();
      }
    }
    if (centre != null && !empty && !allFacets()) {
      Redundancy.markFacets(rows, centre, run);
      int before = rows.size();
      rows.removeIf(row -> !row.facet);
      explanation.dropped(before - rows.size(), rows);
    }
  }
}
