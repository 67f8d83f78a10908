package org.orthant.internal.quantified;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.orthant.internal.quantified.Inequality.Term;
import org.orthant.model.Block;
import org.orthant.model.Model;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Finds the inequalities that decide whether a universal move is legal, given that the move before
 * it was. A move is legal if the later columns have values, called a witness, that satisfy the
 * universal rows. Most rows need no new check, because the witness of the earlier move still
 * satisfies them.
 */
final class LegalityChecks {
  private final Box box;
  private final List<Inequality> rows;
  private final List<List<Integer>> rowsOfColumn = new ArrayList<>();
  private final BitSet hurtsRising = new BitSet();
  private final BitSet hurtsFalling = new BitSet();

  LegalityChecks(Model model, Box box) {
    this.box = box;
    rows = Inequality.of(model.universalRows());
    IntStream.range(0, model.columns().count()).forEach(j -> rowsOfColumn.add(new ArrayList<>()));
    for (int i = 0; i < rows.size(); i++) {
      for (Term term : rows.get(i).terms()) {
        rowsOfColumn.get(term.column()).add(i);
        (term.coefficient().signum() > 0 ? hurtsRising : hurtsFalling).set(term.column());
      }
    }
  }

  /**
   * Returns the checks on a block, in whole numbers.
   *
   * @param checked where the previous universal block ends, or 0
   */
  List<Inequality> after(Block block, int checked) {
    List<Inequality> checks = new ArrayList<>();
    affected(block, checked).stream().forEach(i -> addCheck(rows.get(i), block, checks));
    return checks;
  }

  /**
   * Returns the checks on the finished play, in whole numbers: the rows that the last existential
   * move can break.
   *
   * @param checked where the last universal block ends, or 0
   */
  List<Inequality> atEnd(int checked) {
    List<Inequality> checks = new ArrayList<>();
    for (Inequality row : rows) {
      if (checked == 0 || (row.size() > 0 && row.column(row.size() - 1) >= checked)) {
        addUnlessImplied(row, checks);
      }
    }
    return checks;
  }

  /** The old witness still serves for rows that no chain of later columns ties to a new value. */
  private BitSet affected(Block block, int checked) {
    BitSet reached = new BitSet();
    reached.set(0, checked == 0 ? rows.size() : 0);
    BitSet seen = new BitSet();
    Deque<Integer> open = new ArrayDeque<>();
    IntStream.range(checked, block.end()).forEach(open::add);
    while (!open.isEmpty()) {
      for (int i : rowsOfColumn.get(open.remove())) {
        if (!reached.get(i)) {
          reached.set(i);
          for (Term term : rows.get(i).terms()) {
            int j = term.column();
            if (j >= block.end() && !isMonotone(j) && !seen.get(j)) {
              seen.set(j);
              open.add(j);
            }
          }
        }
      }
    }
    return reached;
  }

  /** A later column that all rows push one way needs no witness: it goes to that bound. */
  private void addCheck(Inequality row, Block block, List<Inequality> checks) {
    List<Term> terms = new ArrayList<>();
    Rational limit = row.limit();
    for (Term term : row.terms()) {
      int j = term.column();
      Numbers best = hurtsRising.get(j) ? box.columns().lower() : box.columns().upper();
      if (j < block.end() || !isMonotone(j)) {
        terms.add(term);
      } else if (best.isFinite(j)) {
        limit = limit.subtract(box.least(j, term.coefficient()));
      } else {
        return;
      }
    }
    addUnlessImplied(new Inequality(row.name(), terms, limit), checks);
  }

  private void addUnlessImplied(Inequality check, List<Inequality> checks) {
    if (!check.terms().stream().allMatch(this::isBoundedAbove)
        || check.most(box).compareTo(check.limit()) > 0) {
      check.terms().forEach(term -> box.requireInteger(term.column()));
      checks.add(check.whole());
    }
  }

  private boolean isBoundedAbove(Term term) {
    Numbers side = term.coefficient().signum() > 0 ? box.columns().upper() : box.columns().lower();
    return side.isFinite(term.column());
  }

  private boolean isMonotone(int column) {
    return !hurtsRising.get(column) || !hurtsFalling.get(column);
  }
}
