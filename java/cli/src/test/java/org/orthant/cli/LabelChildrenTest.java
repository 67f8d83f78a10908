package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.format.json.JsonValue;

/** {@code label --children}, on a MILP whose root is x = 2.5, y = 1.25. */
class LabelChildrenTest {
  private static final String MILP =
      "max\n 2 x + 3 y\nst\n a: x + 2 y <= 5\n b: 3 x + 2 y <= 10\ngeneral\n x y\nend\n";

  @TempDir Path folder;

  @Test
  void eachChildStartsAtTheOptimalBasisOfTheRoot() throws IOException {
    Path milp = Files.writeString(folder.resolve("m.lp"), MILP);
    List<JsonValue> labels = labels(milp, 9);
    assertEquals(
        Stream.of("[x<=2]", "[x>=3]", "[y<=1]", "[y>=2]").map(bound -> milp + bound).toList(),
        labels.stream().map(label -> label.get("model").asString()).toList());
    double[] optima = {8.5, 7.5, 25.0 / 3, 8};
    for (int k = 0; k < optima.length; k++) {
      JsonValue label = labels.get(k);
      assertEquals(optima[k], label.get("objective").asDouble(), 1e-9);
      assertEquals("dual", label.get("simplex").asString());
      assertEquals(1, label.get("length").asInt());
      assertArrayEquals(new double[] {0, 1}, label.get("start").get("basic").asDoubles());
    }
    assertEquals(milp + "[x>=3]", labels(milp, 1).get(1).get("model").asString());
    assertEquals(2, labels(milp, 1).size());
  }

  @Test
  void aRootWithoutChildrenIsOneRowWithTheReason() throws IOException {
    Files.writeString(folder.resolve("a.lp"), MILP);
    Files.writeString(folder.resolve("b.lp"), MILP.replace("general\n x y\n", ""));
    Files.writeString(folder.resolve("c.lp"), MILP.replace("<= 5", "<= -5"));
    List<JsonValue> labels = labels(folder, 1);
    assertEquals(4, labels.size());
    assertTrue(labels.get(2).get("message").asString().contains("no integer column is fractional"));
    assertTrue(labels.get(3).get("message").asString().contains("infeasible"));
    assertEquals(2, Invocation.of("label", folder, "--children", 1, "--simplex", "primal").code());
    assertEquals(2, Invocation.of("label", folder, "--children", 0).code());
  }

  private static List<JsonValue> labels(Path input, int columns) {
    Invocation run = Invocation.of("label", input, "--children", columns, "--json");
    assertEquals(0, run.code(), run.err());
    return run.out().lines().map(JsonValue::parse).toList();
  }
}
