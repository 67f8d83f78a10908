package org.orthant.internal.qlp.form;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * A scenario of which only some variables matter. Its sets are never changed.
 *
 * @param low the universal variables that must be at 0
 * @param high those that must be at 1
 */
public record Pattern(BitSet low, BitSet high) {
  /** Returns a fresh pattern that every scenario meets. */
  public static Pattern any() {
    return new Pattern(new BitSet(), new BitSet());
  }

  /** Returns the pattern that agrees with a scenario on some variables. */
  public static Pattern of(BitSet scenario, BitSet variables) {
    BitSet low = (BitSet) variables.clone();
    BitSet high = (BitSet) variables.clone();
    low.andNot(scenario);
    high.and(scenario);
    return new Pattern(low, high);
  }

  /** Returns the pattern that asks for both this one and another, which does not contradict it. */
  public Pattern and(Pattern other) {
    assert !low.intersects(other.high) && !high.intersects(other.low);
    Pattern both = new Pattern((BitSet) low.clone(), (BitSet) high.clone());
    both.low.or(other.low);
    both.high.or(other.high);
    return both;
  }

  /** Returns the pattern that also fixes one more variable. */
  public Pattern with(int variable, boolean atOne) {
    Pattern narrower = and(any());
    (atOne ? narrower.high : narrower.low).set(variable);
    return narrower;
  }

  /** Returns a fresh set of the variables that matter. */
  public BitSet variables() {
    BitSet variables = (BitSet) low.clone();
    variables.or(high);
    return variables;
  }

  /** Returns few scenarios such that each pattern is met by one of them or by a known one. */
  public static List<BitSet> cover(Collection<Pattern> patterns, List<BitSet> known) {
    List<Pattern> sorted = new ArrayList<>(patterns);
    sorted.sort(Comparator.comparingInt(Pattern::size).reversed());
    List<Pattern> merged = new ArrayList<>();
    for (Pattern pattern : sorted) {
      if (pattern.firstMeeting(known) < 0) {
        pattern.mergeInto(merged);
      }
    }
    List<BitSet> scenarios = new ArrayList<>();
    for (Pattern pattern : merged) {
      scenarios.add(pattern.high);
    }
    return scenarios;
  }

  // Written out, because linking a record's own methods takes longer than a small solve.
  @Override
  public boolean equals(Object other) {
    return other instanceof Pattern that && low.equals(that.low) && high.equals(that.high);
  }

  @Override
  public int hashCode() {
    return 31 * low.hashCode() + high.hashCode();
  }

  private int size() {
    return low.cardinality() + high.cardinality();
  }

  /** Returns the index of the first scenario that meets this pattern, or -1. */
  public int firstMeeting(List<BitSet> scenarios) {
    for (int s = 0; s < scenarios.size(); s++) {
      BitSet scenario = scenarios.get(s);
      int v = high.nextSetBit(0);
      while (v >= 0 && scenario.get(v)) {
        v = high.nextSetBit(v + 1);
      }
      if (v < 0 && !low.intersects(scenario)) {
        return s;
      }
    }
    return -1;
  }

  private void mergeInto(List<Pattern> merged) {
    for (int k = 0; k < merged.size(); k++) {
      Pattern other = merged.get(k);
      if (!low.intersects(other.high) && !high.intersects(other.low)) {
        merged.set(k, and(other));
        return;
      }
    }
    merged.add(this);
  }
}
