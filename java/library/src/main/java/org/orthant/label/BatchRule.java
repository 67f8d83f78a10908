package org.orthant.label;

import java.util.List;

/**
 * A pivot rule that scores many states in one call, as a neural network does best. {@code
 * Orthant.labelAll} follows it on up to 128 LPs side by side, and calls it on the thread that
 * consumes the labels.
 */
@FunctionalInterface
public interface BatchRule extends PivotRule {
  /** Returns one of the candidates of each state, in the order of the states. */
  List<Pivot> chooseAll(List<PivotState> states);

  @Override
  @SuppressWarnings("FunctionalInterfaceMethodChanged") // One state is a batch of one.
  default Pivot choose(PivotState state) {
    return chooseAll(List.of(state)).get(0);
  }
}
