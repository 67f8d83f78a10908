package org.orthant.xadd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

class DiagramTest {
  private final Diagrams xadd = new Diagrams();

  private static Diagram sumOfAbsoluteValues(Diagrams family, int count) {
    Diagram sum = family.constant(0);
    for (int k = 0; k < count; k++) {
      Diagram x = family.variable("x" + k);
      sum = sum.plus(x.max(x.negate()));
    }
    return sum;
  }

  private static String sample(String name) throws IOException {
    try (InputStream in = DiagramTest.class.getResourceAsStream("/formats/" + name)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({"diagram-1.xadd, JAVA", "diagram-xaddpy-1.xadd, XADDPY", "diagram-dag-1.xadd, DAG"})
  void opensAndWritesVersion1(String name, Dialect dialect) throws IOException {
    Diagram diagram = xadd.parse(sample(name));
    assertEquals(Rational.of(5, 3), diagram.evaluate(Map.of("open", 1, "x", 2, "y[1]", 1)));
    assertEquals(Double.POSITIVE_INFINITY, diagram.evaluate(Map.of("open", 0)));
    assertEquals(sample(name), diagram.toText(dialect));
  }

  @Test
  void readsTheSpellingsOfOtherLibraries() {
    Diagram expected = xadd.parse("(b ([x >= 1] ([x*x]) ([Infinity])) ([-Infinity]))");
    for (String text :
        List.of(
            "( [b] ( [1.0 <= x] ( [x**2] ) ( [oo] ) ) ( [-oo] ) )",
            "(b % a comment\n([(-1 + (1 * x)) < 0] ([illegal]) ([(1e0 * x * x)])) ([neg-inf]))",
            "Config file: a.json\nBounds: (0, 1)\n\nlp:\n(b ([x >= 1] ([x^2]) ([oo])) ([legal]))")) {
      assertEquals(expected, xadd.parse(text));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "([x >= 1] ([1]))|text:1:16: expected '('",
        "([x >= 1] ([1]) ([2])) ([3])|text:1:24: expected the end",
        "([1 / x])|text:1:5: a divisor",
        "([N(x, 0, 1, 2)])|text:1:3: the function N",
        "(x ([x]) ([0]))|text:1:6: x is used both",
        "x + oo|text:1:5: oo is no number",
        "((9**200)**200)**200|text:1:16: this product is past the limit",
        "x ** 0.5|text:1:3: an exponent",
        "x ? 1|text:1:3: '?' has no meaning",
        "% orthant-xadd 2|text:1:1: this diagram has format version 2",
        "T\t1\t0\tnull|text:1:1: the table has no closing F line",
        "''|text:1:1: expected a number"
      })
  void saysWhereTextIsWrong(String text, String start) {
    String message = assertThrows(InputException.class, () -> xadd.parse(text)).getMessage();
    assertTrue(String.valueOf(message).startsWith(start), message);
  }

  @Test
  void deepNestingOverflowsNoStack() {
    int depth = 20_000;
    StringBuilder text = new StringBuilder();
    IntStream.range(0, depth).forEach(k -> text.append("([x < " + k + "] ([" + k + "]) "));
    Diagram steps = xadd.parse(text + "([-1])" + ")".repeat(depth));
    Diagram twice = xadd.parse(steps.plus(steps).toText(Dialect.DAG));
    assertEquals(Rational.of(2L * depth - 2), twice.evaluate(Map.of("x", depth - 2)));
    assertThrows(
        InputException.class, () -> xadd.parse("(".repeat(depth) + "1" + ")".repeat(depth)));
  }

  @Test
  void pruningKeepsThinAndFlatRegions() {
    Diagram thin = xadd.parse("([x > 0] ([x < 1e-30] ([1]) ([0])) ([0]))");
    Diagram flat = xadd.parse("([x + y >= 1] ([x + y <= 1] ([1]) ([0])) ([0]))");
    Diagram empty = xadd.parse("([x + y > 1] ([x + y <= 1] ([1]) ([0])) ([0]))");
    assertEquals(Rational.ONE, thin.prune().evaluate(Map.of("x", 1e-31)));
    assertEquals(Rational.ONE, flat.prune().evaluate(Map.of("x", 0.3, "y", 0.7)));
    assertEquals(xadd.constant(0), empty.prune());
    assertTrue(thin.maximum().attained());
  }

  @Test
  void pruningDropsATestThatChangesNothing() {
    Diagram f = xadd.parse("([x >= 5] ([x]) ([x >= 0] ([x]) ([0])))");
    assertEquals("([x >= 0] ([x]) ([0]))", f.prune().toString());
  }

  @Test
  void independentTestsStayShared() {
    Diagram count = xadd.constant(0);
    for (int k = 0; k < 40; k++) {
      count = count.plus(xadd.parse("x" + k + " >= 0"));
    }
    assertEquals(count, count.prune());
    assertEquals(40 * 41 / 2, count.minimize("x7").size());
  }

  @Test
  void aBilinearBlockMayGoOneVariableAtATime() {
    Diagram f = xadd.parse("a*u - b*v + (a + b)*w + u - w");
    for (String row :
        List.of("u >= 0", "v >= 0", "w >= 0", "u + v + w <= 4", "2*u - v + w <= 3", "v - w <= 2")) {
      f = f.where(xadd.parse(row));
    }
    Diagram stepwise = f.minimize("u").minimize("v").minimize("w");
    Map<String, Diagram> arguments = f.argMin("u", "v", "w");
    for (int a = -3; a <= 3; a++) {
      for (int b = -3; b <= 3; b++) {
        Map<String, Number> point = new HashMap<>(Map.of("a", a, "b", b));
        Number best =
            f.substitute(Map.of("a", xadd.constant(a), "b", xadd.constant(b))).minimum().value();
        assertEquals(best, stepwise.evaluate(point));
        arguments.forEach((name, argument) -> point.put(name, argument.evaluate(point)));
        assertEquals(best, f.evaluate(point));
      }
    }
  }

  @Test
  void solvesATrilinearDiagram() {
    Diagram f =
        xadd.parse("x*y*z - x - y")
            .where(xadd.parse("x >= 1"), xadd.parse("y >= 1"), xadd.parse("z >= 1"));
    assertEquals(Rational.of(-1), f.minimum().value());
    assertEquals(Double.POSITIVE_INFINITY, f.maximum().value());
    assertEquals(Double.NEGATIVE_INFINITY, f.minus(xadd.parse("x*y / 100")).minimum().value());
  }

  @Test
  void aLeafThatVanishesOnAFlatRegionHasAnIntegral() {
    Diagram f = xadd.parse("([y == 0] ([x*y + y]) ([x >= 0] ([x <= 2] ([x]) ([0])) ([0])))");
    assertEquals(Rational.ZERO, f.integrate("x").evaluate(Map.of("y", 0)));
    assertEquals(Rational.of(2), f.integrate("x").evaluate(Map.of("y", 1)));
  }

  @Test
  void refusesWhatIsNotLinear() {
    Diagram square = xadd.parse("x*x").where(xadd.parse("x >= 1"));
    assertThrows(InputException.class, () -> square.minimize("x"));
    assertThrows(InputException.class, () -> square.minimize("unknown"));
    assertThrows(InputException.class, () -> xadd.parse("x").integrate("x"));
    assertThrows(InputException.class, () -> square.evaluate(Map.of()));
    assertThrows(IllegalArgumentException.class, () -> square.plus(new Diagrams().constant(1)));
  }

  @Test
  void aLimitEndsABlowUpAndLeavesTheFamilyUsable() {
    Diagrams small = new Diagrams(Options.defaults().withSizeLimit(500));
    assertThrows(LimitException.class, () -> sumOfAbsoluteValues(small, 30));
    assertEquals(15, sumOfAbsoluteValues(small, 3).size());
    Diagrams hurried = new Diagrams(Options.defaults().withTimeLimit(Duration.ZERO));
    assertThrows(LimitException.class, () -> sumOfAbsoluteValues(hurried, 30));
  }

  @Test
  void cancellationEndsAnOperation() {
    AtomicInteger polls = new AtomicInteger();
    Diagrams family =
        new Diagrams(Options.defaults().withCancellation(() -> polls.incrementAndGet() > 300));
    LimitException stop = assertThrows(LimitException.class, () -> sumOfAbsoluteValues(family, 30));
    assertEquals("cancelled", stop.getMessage());
  }

  @Test
  void threadsShareAFamily() {
    long distinct =
        IntStream.range(0, 8)
            .parallel()
            .mapToObj(k -> sumOfAbsoluteValues(xadd, 6))
            .distinct()
            .count();
    assertEquals(1, distinct);
  }
}
