package org.orthant.internal.elimination;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.exact.ExactLp;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;
import org.orthant.number.Rational;

/**
 * The order in which a model's columns are eliminated, as levels from the highest down. The
 * quantifier block b is level b + 1. Level 0 holds the columns that stay: those that a projection
 * keeps, and an extra last column that stands for the objective.
 */
final class Prefix {
  private final Columns columns;
  private final List<Block> blocks;
  private final int[] levels;

  Prefix(Model model, BitSet kept) {
    columns = model.columns();
    blocks = model.blocks();
    levels = new int[columns.count() + 1];
    for (int b = 0; b < blocks.size(); b++) {
      for (int j = blocks.get(b).start(); j < blocks.get(b).end(); j++) {
        levels[j] = kept.get(j) ? 0 : b + 1;
      }
    }
  }

  /** Returns the number of columns, with the objective's. */
  int width() {
    return levels.length;
  }

  int level(int column) {
    return levels[column];
  }

  int innermost() {
    return blocks.size();
  }

  boolean isUniversal(int level) {
    return level > 0 && blocks.get(level - 1).universal();
  }

  /** Returns the bound that hurts most a row in which a column has this sign, if it is finite. */
  @Nullable Rational worst(int column, int sign) {
    return ExactLp.bound(sign > 0 ? columns.lower() : columns.upper(), column);
  }

  /** Replaces the universal columns that have only one value. */
  Form withoutFixed(Form form) {
    Form rest = form;
    for (int j : form.columns) {
      if (isUniversal(levels[j]) && Constraints.width(columns.lower(), columns.upper(), j) == 0) {
        rest = rest.fix(j, columns.lower().exact(j));
      }
    }
    return rest;
  }
}
