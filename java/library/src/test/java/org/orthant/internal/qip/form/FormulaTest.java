package org.orthant.internal.qip.form;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;

class FormulaTest {
  /**
   * Fixing columns can leave a row that always holds. Read as the clause "not x", it once met the
   * clause "x" in an expansion, and a game that can be won was called lost.
   */
  @Test
  void aRowThatAlwaysHoldsIsNoClause() {
    ModelBuilder builder = new ModelBuilder("one row");
    Variable x = builder.binary("x");
    Variable u = builder.adversary().binary("u");
    builder.require("cover", x.atLeast(u)).minimize(x);
    Formula formula = new Formula(Translation.of(builder.build()).orElseThrow());
    assertFalse(formula.add(new IntegerRow(new int[] {0}, new long[] {1}, 1)).isClause);
    assertTrue(formula.add(new IntegerRow(new int[] {0}, new long[] {1}, 0)).isClause);
  }
}
