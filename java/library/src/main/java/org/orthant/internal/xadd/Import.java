package org.orthant.internal.xadd;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.orthant.internal.format.formula.CaseGraph;
import org.orthant.internal.format.formula.CaseGraph.Entry;
import org.orthant.internal.format.formula.CaseGraph.Flag;
import org.orthant.internal.format.formula.CaseGraph.Fork;
import org.orthant.internal.format.formula.CaseGraph.Question;
import org.orthant.internal.format.formula.CaseGraph.Test;
import org.orthant.internal.format.formula.CaseGraph.Value;
import org.orthant.internal.xadd.Node.Leaf;

/**
 * Turns the graph that a file holds into a diagram, in which all paths meet their tests in one
 * order. The order is taken from the graph where its paths agree, so a graph that was ordered keeps
 * its shape.
 */
public final class Import {
  private Import() {}

  public static Node of(CaseGraph graph, Calculus calculus) {
    for (Question question : topDown(graph.entries())) {
      if (question instanceof Test test) {
        calculus.reserve(test.constraint());
      } else {
        calculus.reserve(((Flag) question).variable());
      }
    }
    List<Node> nodes = new ArrayList<>();
    for (Entry entry : graph.entries()) {
      calculus.meter.countNode();
      if (entry instanceof Fork fork) {
        Node high = nodes.get(fork.high());
        Node low = nodes.get(fork.low());
        nodes.add(
            fork.question() instanceof Test test
                ? calculus.ifHolds(test.constraint(), high, low)
                : calculus.ifFlag(((Flag) fork.question()).variable(), high, low));
      } else {
        Value value = (Value) entry;
        nodes.add(calculus.forest.unique(new Leaf(value.value(), value.infinity(), null)));
      }
    }
    return nodes.get(nodes.size() - 1);
  }

  /** Sorts the questions so that each precedes those below it, as far as the paths agree. */
  private static List<Question> topDown(List<Entry> entries) {
    Map<Question, List<Question>> below = new LinkedHashMap<>();
    Map<Question, Integer> parents = new HashMap<>();
    for (int k = entries.size() - 1; k >= 0; k--) {
      if (entries.get(k) instanceof Fork fork) {
        List<Question> children =
            below.computeIfAbsent(fork.question(), unused -> new ArrayList<>());
        for (int child : new int[] {fork.high(), fork.low()}) {
          if (entries.get(child) instanceof Fork next) {
            children.add(next.question());
            parents.merge(next.question(), 1, Integer::sum);
          }
        }
      }
    }
    List<Question> order = new ArrayList<>();
    Deque<Question> ready = new ArrayDeque<>();
    // A question that is still waiting when its turn comes lies on a cycle, which it then breaks.
    for (Question start : List.copyOf(below.keySet())) {
      ready.add(start);
      while (!ready.isEmpty()) {
        Question question = ready.remove();
        List<Question> children = below.remove(question);
        if (children != null) {
          order.add(question);
          children.stream()
              .filter(c -> parents.merge(c, -1, Integer::sum) == 0)
              .forEach(ready::add);
        }
      }
    }
    return order;
  }
}
