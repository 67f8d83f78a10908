package org.orthant.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

class ModelBuilderTest {
  private final ModelBuilder builder = new ModelBuilder("test");
  private final Variable x = builder.variable("x", 0, 10);

  @Test
  void declarationsMakeTheStages() {
    Variable u = builder.adversary().variable("u", 0, 1);
    Variable v = builder.adversary().variable("v", 0, 1);
    builder.variable("y", 0, 1);
    assertEquals(Kind.QLP, builder.build().kind());
    assertEquals(
        List.of(new Block(false, 0, 1), new Block(true, 1, 3), new Block(false, 3, 4)),
        builder.build().blocks());
    builder.adversary().require("budget", u.plus(v).atMost(1));
    assertEquals(Kind.QIP, builder.build().kind());
  }

  @Test
  void rowsAreExactAndConstantsMoveToTheBounds() {
    builder.require("r", x.times(0.1).plus(x.times(0.2)).plus(Rational.of(1, 3)).atMost(1));
    Rows rows = builder.build().rows();
    assertEquals(Rational.of(3, 10), rows.coefficients().exact(0));
    assertEquals(Rational.of(2, 3), rows.upper().exact(0));
    assertEquals(Double.NEGATIVE_INFINITY, rows.lower().get(0));
  }

  @Test
  void productsAreMultipliedOut() {
    Variable y = builder.variable("y", 0, 10);
    Model model = builder.maximize(x.plus(1).times(y.minus(2)).plus(y.times(x))).build();
    assertEquals(List.of(new Product(Rational.of(2), List.of(0, 1))), model.products());
    assertEquals((3 + 1) * (7 - 2) + 7 * 3, model.objectiveAt(new double[] {3, 7}));
  }

  @Test
  void aLongSumDoesNotOverflowTheStack() {
    Expression sum = Expression.of(0);
    for (int k = 0; k < 200_000; k++) {
      sum = sum.plus(x);
    }
    assertEquals(200_000, builder.minimize(sum).build().columns().cost().get(0));
  }

  @Test
  void aRecurrenceIsNotMultipliedOutPathByPath() {
    Expression wealth = x;
    for (int year = 0; year < 60; year++) {
      wealth = wealth.plus(wealth.plus(1)).minus(1);
    }
    Model model = builder.maximize(wealth).build();
    assertEquals(Rational.of(1L << 60), model.columns().cost().exact(0));
    assertEquals(Rational.ZERO, model.constant());
  }

  @Test
  void misuseIsRefusedAndChangesNothing() {
    Variable foreign = new ModelBuilder("other").variable("x", 0, 1);
    assertThrows(InputException.class, () -> builder.variable("x", 0, 1));
    assertThrows(InputException.class, () -> builder.variable("y", Double.NaN, 1));
    assertThrows(InputException.class, () -> builder.require("r", x.plus(foreign).atMost(1)));
    assertThrows(InputException.class, () -> builder.require("r", x.times(x).atMost(1)));
    assertThrows(InputException.class, () -> builder.require("r", x.times(1e25).atMost(1)));
    assertThrows(InputException.class, () -> builder.require("r", x.atMost(Double.NaN)));
    assertThrows(InputException.class, () -> x.times(Double.NaN));
    assertEquals(0, builder.build().rows().count());
    assertEquals(1, builder.build().columns().count());
    builder.minimize(x);
    assertThrows(InputException.class, () -> builder.maximize(x));
  }
}
