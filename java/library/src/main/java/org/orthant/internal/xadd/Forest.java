package org.orthant.internal.xadd;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.orthant.internal.algebra.Constraint;
import org.orthant.run.InputException;

/**
 * The variables, decisions and nodes that a family of diagrams shares. There is one object for each
 * distinct node, so equal subdiagrams are stored once and compared by identity. Nodes are held
 * weakly, which lets unused diagrams be collected. The methods on variables are synchronised; for
 * the others the caller must hold a lock.
 */
public final class Forest {
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final BitSet booleans = new BitSet();
  private final Map<Object, Decision> decisions = new HashMap<>();
  private final Map<Node, WeakReference<Node>> nodes = new WeakHashMap<>();

  /** Returns the number of a variable, which is made if it is new. */
  public synchronized int variable(String name, boolean isBoolean) {
    int number = numbers.computeIfAbsent(name, unused -> names.size());
    if (number == names.size()) {
      names.add(name);
      booleans.set(number, isBoolean);
    } else if (booleans.get(number) != isBoolean) {
      throw new InputException(name + " is used both as a boolean and as a number");
    }
    return number;
  }

  /** Returns the number of a variable, or -1. */
  public synchronized int find(String name) {
    return numbers.getOrDefault(name, -1);
  }

  public synchronized String name(int variable) {
    return names.get(variable);
  }

  public synchronized boolean isBoolean(int variable) {
    return booleans.get(variable);
  }

  Decision decision(int flag) {
    return decisions.computeIfAbsent(flag, unused -> new Decision(decisions.size(), flag, null));
  }

  /** Returns the decision of an inequality that is not constant, or of its complement. */
  Decision decision(Constraint test) {
    Constraint key = isUpright(test) ? test : test.negate();
    return decisions.computeIfAbsent(key, unused -> new Decision(decisions.size(), -1, key));
  }

  /** Returns whether an inequality is its decision's own test and not the complement. */
  static boolean isUpright(Constraint test) {
    return test.form().leadingSign() > 0;
  }

  /** Returns the one object of a node's shape. Its children must have come from here. */
  Node unique(Node node) {
    WeakReference<Node> reference = nodes.get(node);
    Node known = reference == null ? null : reference.get();
    if (known != null) {
      return known;
    }
    nodes.put(node, new WeakReference<>(node));
    return node;
  }
}
