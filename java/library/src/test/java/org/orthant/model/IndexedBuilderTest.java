package org.orthant.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

class IndexedBuilderTest {
  private static final Number[] VALUES = {
    0.0, 0.1, -0.1, 3L, Rational.of(1, 3), Rational.of(-1, 3), new BigDecimal("0.12345678901234567")
  };

  @Test
  void entriesInAnyOrderAddUpExactly() {
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      int size = 1 + 2 * round;
      IndexedBuilder builder = new IndexedBuilder("random");
      List<Map<Integer, Rational>> expected = new ArrayList<>();
      for (int k = 0; k < size; k++) {
        builder.addColumn("x" + k, 0, 1);
        builder.rows().add("r" + k, 0, 1);
        expected.add(new TreeMap<>());
      }
      for (int left = random.nextInt(size * size + 1); left > 0; left--) {
        int row = random.nextInt(size);
        int column = random.nextInt(size);
        Number value = VALUES[random.nextInt(VALUES.length)];
        builder.rows().addEntry(row, column, value);
        expected.get(row).merge(column, Expression.exact(value), Rational::add);
      }
      expected.forEach(row -> row.values().removeIf(Rational::isZero));
      builder.build(); // Building must leave the builder as it was.
      Rows rows = builder.build().rows();
      assertEquals(rows.end(size - 1), rows.coefficients().size());
      for (int i = 0; i < size; i++) {
        List<Map.Entry<Integer, Rational>> found = new ArrayList<>();
        for (int k = rows.start(i); k < rows.end(i); k++) {
          found.add(Map.entry(rows.column(k), rows.coefficients().exact(k)));
        }
        assertEquals(List.copyOf(expected.get(i).entrySet()), found);
      }
    }
  }

  @Test
  void aRefusedColumnOrRowLeavesNoTrace() {
    IndexedBuilder builder = new IndexedBuilder("refused");
    assertThrows(InputException.class, () -> builder.addColumn("x", 0, Double.NaN));
    assertThrows(InputException.class, () -> builder.rows().add("r", Double.NaN, 0));
    assertEquals(0, builder.columnCount() + builder.rows().count());
  }
}
