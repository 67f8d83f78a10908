package org.orthant.internal.xadd;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.polyhedra.WorkMeter;

/** Memoised recursion over diagrams that keeps its stack on the heap, so any depth is safe. */
final class Recursion {
  private Recursion() {}

  /** What one call comes to. */
  sealed interface Step<K> {}

  record Done<K>(Node result) implements Step<K> {}

  /** Two further calls, and how their results make this one's. */
  record Split<K>(K high, K low, BinaryOperator<Node> join) implements Step<K> {}

  private static final class Call<K> {
    final K argument;
    @Nullable Step<K> step;

    Call(K argument) {
      this.argument = argument;
    }
  }

  static <K> Node run(K argument, Function<K, Step<K>> expand, WorkMeter meter) {
    Map<K, Node> results = new HashMap<>();
    Deque<Call<K>> calls = new ArrayDeque<>();
    calls.push(new Call<>(argument));
    while (true) {
      Call<K> call = calls.element();
      if (call.step == null) {
        call.step = expand.apply(call.argument);
      }
      Node result;
      if (call.step instanceof Split<K> split) {
        Node high = results.get(split.high());
        Node low = results.get(split.low());
        if (high == null || low == null) {
          calls.push(new Call<>(high == null ? split.high() : split.low()));
          continue;
        }
        result = split.join().apply(high, low);
      } else {
        result = ((Done<K>) call.step).result();
      }
      calls.pop();
      if (calls.isEmpty()) {
        return result;
      }
      meter.countNode();
      results.put(call.argument, result);
    }
  }
}
