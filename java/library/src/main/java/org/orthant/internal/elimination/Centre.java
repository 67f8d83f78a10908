package org.orthant.internal.elimination;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.exact.ExactSolution;
import org.orthant.internal.exact.Fractions;
import org.orthant.internal.run.Run;
import org.orthant.number.Rational;

/**
 * A point that leaves as much room as possible in every row of a system.
 *
 * @param room the sign of that room: positive inside a full-dimensional polyhedron, zero in a flat
 *     one, and negative if there is no solution
 * @param numerators the point by column
 * @param denominator the positive number by which they are all divided
 * @param binding rows that together bound the room; where it is zero, they are equalities in
 *     disguise
 */
record Centre(int room, BigInteger[] numerators, BigInteger denominator, List<DerivedRow> binding) {
  static Centre of(List<DerivedRow> rows, int width, Run run) {
    FormLp program = new FormLp();
    int room = program.lp.addColumn(null, Rational.ONE, Rational.ONE.negate());
    for (DerivedRow row : rows) {
      run.throwIfStopped();
      program.lp.addEntry(room, Rational.of(Fractions.largest(row.form.values).negate()));
      program.addRow(row.form, false);
    }
    ExactSolution best = program.lp.solve(run);
    List<DerivedRow> binding = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      if (best.duals().signum(i) != 0) {
        binding.add(rows.get(i));
      }
    }
    return new Centre(
        best.point().signum(room),
        program.spread(best.point(), width),
        best.point().denominator(),
        binding);
  }

  /** Returns a form's value at the point, times the denominator. */
  BigInteger slack(Form form) {
    return form.constant.multiply(denominator).add(form.dot(numerators));
  }
}
