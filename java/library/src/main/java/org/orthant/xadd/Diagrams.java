package org.orthant.xadd;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.format.formula.XaddReader;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.xadd.Calculus;
import org.orthant.internal.xadd.Forest;
import org.orthant.internal.xadd.Import;
import org.orthant.internal.xadd.Node;
import org.orthant.internal.xadd.Node.Leaf;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/**
 * A family of {@link Diagram}s that share variables and nodes, and can be combined with each other.
 *
 * <pre>{@code
 * Diagrams xadd = new Diagrams();
 * Diagram f = xadd.parse("([x + y >= 1] ([3*x + 2*y]) ([y - 3*x]))");
 * Diagram g = f.where(xadd.parse("x >= 0"), xadd.parse("x <= 10")).minimize("x");
 * }</pre>
 *
 * <p>Threads may share a family; its operations take turns. Diagrams that are no longer referenced
 * are collected, while variables and decisions last as long as the family.
 */
public final class Diagrams {
  final Forest forest = new Forest();
  final Options options;
  private final Object turn = new Object();

  /** Starts a family with the default limits. */
  public Diagrams() {
    this(Options.defaults());
  }

  /**
   * Starts a family in which each single operation obeys the options' size limit (in nodes built),
   * memory limit, time limit and cancellation. One that meets a limit, or whose thread is
   * interrupted, throws {@link LimitException} and leaves all diagrams usable.
   */
  public Diagrams(Options options) {
    this.options = Objects.requireNonNull(options);
  }

  /**
   * Returns a constant, which may be an infinite double. A finite double stands for its decimal.
   */
  public Diagram constant(Number value) {
    boolean infinite =
        (value instanceof Double || value instanceof Float)
            && Double.isInfinite(value.doubleValue());
    Leaf leaf =
        infinite
            ? Leaf.infinite(value.doubleValue() > 0 ? 1 : -1)
            : Leaf.of(Polynomial.of(exact(value)));
    return build(calculus -> calculus.plus(leaf, Leaf.ZERO));
  }

  /** Returns a real variable. A name is any text without backquotes and control characters. */
  public Diagram variable(String name) {
    return build(calculus -> calculus.leaf(Polynomial.variable(declare(name, false))));
  }

  /** Returns the diagram that is 1 where a boolean variable is true and 0 where it is false. */
  public Diagram bool(String name) {
    return build(calculus -> calculus.ifFlag(declare(name, true), Leaf.ONE, Leaf.ZERO));
  }

  /**
   * Reads a polynomial such as {@code 2*x*y - 1/3}, a comparison such as {@code x + y <= 1} (which
   * is 1 where it holds, else 0), or a diagram in any {@link Dialect} but Graphviz.
   *
   * @throws InputException with the line and column of a fault
   */
  public Diagram parse(String text) {
    return read(TextSource.of("text", text));
  }

  /** Reads a file, plain or gzipped, as {@link #parse} reads a string. */
  public Diagram read(Path file) {
    return read(TextSource.open(file));
  }

  /**
   * Reads all diagrams of a file by name, in order. A result file of xaddpy has one for each
   * decision variable. Any other file has one, whose name is empty.
   */
  public Map<String, Diagram> readAll(Path file) {
    return readAll(TextSource.open(file));
  }

  private Diagram read(TextSource source) {
    Map<String, Diagram> all = readAll(source);
    if (all.size() > 1) {
      throw new InputException(
          source.name() + ": there are several diagrams, " + all.keySet() + "; use readAll");
    }
    return all.values().iterator().next();
  }

  private Map<String, Diagram> readAll(TextSource source) {
    Map<String, Diagram> all = new LinkedHashMap<>();
    synchronized (turn) {
      try (source) {
        XaddReader.read(source, this::declare, options.listener())
            .forEach((name, graph) -> all.put(name, build(calculus -> Import.of(graph, calculus))));
      }
    }
    return Collections.unmodifiableMap(all);
  }

  private int declare(String name, boolean isBoolean) {
    if (name.isEmpty() || name.chars().anyMatch(c -> c == '`' || Character.isISOControl(c))) {
      throw new InputException(TextSource.quote(name) + " cannot be the name of a variable");
    }
    return forest.variable(name, isBoolean);
  }

  Diagram build(Function<Calculus, Node> operation) {
    return new Diagram(this, compute(operation), null);
  }

  /** Runs one operation under the limits. */
  <T> T compute(Function<Calculus, T> operation) {
    synchronized (turn) {
      return operation.apply(new Calculus(forest, WorkMeter.of(options)));
    }
  }

  static Rational exact(Number value) {
    if (value instanceof Rational fraction) {
      return fraction;
    }
    if (value instanceof BigDecimal || value instanceof BigInteger || value instanceof Long) {
      return Rational.of(new BigDecimal(value.toString()));
    }
    if (!Double.isFinite(value.doubleValue())) {
      throw new InputException(value + " is not a finite number");
    }
    return value instanceof Float
        ? Rational.parse(value.toString())
        : Rational.ofDecimal(value.doubleValue());
  }
}
