package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProjectCommandTest {
  private static final String OCTAHEDRON = "examples/octahedron.ine";

  private static List<String> rows(Invocation run) {
    assertEquals(0, run.code(), run.err());
    return run.out().lines().skip(1).map(String::strip).toList();
  }

  @Test
  void theFileOrAnOptionNamesTheVariables() {
    List<String> square = List.of("x1 + x2 >= -1", "x1 - x2 >= -1", "x1 - x2 <= 1", "x1 + x2 <= 1");
    assertEquals(square, rows(Invocation.of("project", OCTAHEDRON)));
    assertEquals(square, rows(Invocation.of("project", OCTAHEDRON, "--eliminate", "x3")));
    assertEquals(
        List.of("x3 >= -1", "x3 <= 1"), rows(Invocation.of("project", OCTAHEDRON, "--keep", "x3")));
    assertEquals(
        List.of("x1 >= 0", "2 x1 <= 1"),
        rows(Invocation.of("project", "examples/first-moves.qlp")));
    assertEquals(2, Invocation.of("project", OCTAHEDRON, "--keep", "x1,x9").code());
    assertEquals(2, Invocation.of("project", "examples/diet.lp").code());
  }

  @Test
  void everyFormatHoldsTheAnswerEvenIfItIsEmptyOrEverything(@TempDir Path folder)
      throws IOException {
    for (String rows :
        List.of("x + y >= 1\n x - 3 y = 2\n y <= 7", "x + y <= 1\n x + y >= 2", "x - y <= 1")) {
      Path model = folder.resolve("model.lp");
      Files.writeString(model, "Minimize\nSubject To\n " + rows + "\nBounds\n x free\nEnd\n");
      List<String> expected = rows(Invocation.of("project", model, "--keep", "x"));
      for (String name : List.of("out.ine", "out.ext", "out.lp", "out.mps")) {
        Path out = folder.resolve(name);
        assertEquals(0, Invocation.of("project", model, "--keep", "x", "--out", out).code());
        assertEquals(expected, rows(Invocation.of("project", out, "--keep", "x")));
      }
    }
  }

  @Test
  void verticesAreShownAndWrittenAsCddlibReadsThem(@TempDir Path folder) throws IOException {
    Path model = folder.resolve("model.lp");
    Files.writeString(
        model,
        "Minimize\nSubject To\n 2 x + 3 y >= 1\n z - w = 0\nBounds\n z free\n w free\nEnd\n");
    assertEquals(
        List.of("vertex [0, 1/3]", "vertex [1/2, 0]", "ray [0, 1]", "ray [1, 0]"),
        rows(Invocation.of("project", model, "--keep", "x,y", "--vertices")));
    String json = Invocation.of("project", model, "--keep", "z", "--vertices", "--json").out();
    assertTrue(json.contains("\"vertices\":[[\"0\"]],\"rays\":[],\"lines\":[[\"1\"]]"), json);

    Path out = folder.resolve("out.ext");
    assertEquals(0, Invocation.of("project", model, "--out", out).code());
    assertEquals(
        """
        * variables: x y z w
        V-representation
        linearity 1 5
        begin
         5 5 rational
         1 0 1/3 0 0
         1 1/2 0 0 0
         0 0 1 0 0
         0 1 0 0 0
         0 0 0 1 1
        end
        """,
        Files.readString(out));
    assertEquals(
        rows(Invocation.of("project", model, "--eliminate", "w")),
        rows(Invocation.of("project", out, "--eliminate", "w")));

    Invocation refused = Invocation.of("project", model, "--vertices", "--out", model);
    assertEquals(2, refused.code());
    assertTrue(refused.err().contains("write vertices as .ext"), refused.err());
  }

  @Test
  void aLimitExitsWithThreeAndWritesNothing(@TempDir Path folder) {
    Path out = folder.resolve("out.ine");
    Invocation run =
        Invocation.of(
            "project",
            OCTAHEDRON,
            "--method",
            "elimination",
            "--size-limit",
            5,
            "--out",
            out,
            "--json");
    assertEquals(3, run.code());
    assertTrue(run.err().contains("5 rows came first, at 8 rows"), run.err());
    assertTrue(run.out().contains("\"status\":\"limit\""));
    assertFalse(Files.exists(out));
  }
}
