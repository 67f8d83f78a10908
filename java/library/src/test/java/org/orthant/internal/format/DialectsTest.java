package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.internal.check.Recheck;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.run.Warnings;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.orthant.xadd.Diagram;
import org.orthant.xadd.Diagrams;

/** What other tools write beyond the plain formats. */
class DialectsTest {
  private final List<String> warnings = new ArrayList<>();

  private final Listener listener = Warnings.into(warnings);

  private Model read(String name, String text) {
    return ModelFiles.read(TextSource.of(name, text), listener);
  }

  private double optimum(String name, String text) {
    return Orthant.solve(read(name, text)).objective().orElseThrow();
  }

  private void assertRefused(String text, String place, String cause) {
    String message = assertThrows(InputException.class, () -> read("a.lp", text)).getMessage();
    assertTrue(message.contains(place) && message.contains(cause), message);
  }

  @Test
  void aLevelAfterLazyConstraintsIsNoCoefficient() {
    String text = "max\n a\nst\n a <= 9\nLazy Constraints 3 \\ level\n a <= 6\nend\n";
    assertEquals(6, optimum("a.lp", text));
    assertEquals(List.of(), warnings);
    assertRefused("max\n a\nst\n a <= 9\nLazy Constraints 3 a <= 6\nend\n", "a.lp:5", "heading");
  }

  @Test
  void otherTextAfterAHeadingDoesNotSlipInSilently() {
    assertRefused("max\n a\nSubject To 2\n a <= 9\nend\n", "a.lp:3", "heading");
    read("a.lp", "max\n a\nSubject To limits\n - a >= -9\nend\n");
    read("a.lp", "max profit\n + 2 a\nst\n a <= 9\nend\n");
    read("a.lp", "max 2\n a\nst\n a <= 9\nend\n");
    assertEquals(3, warnings.size(), warnings.toString());
    assertEquals(9, optimum("a.lp", "max a\nst a <= 9\nend\n"));
    assertEquals(3, warnings.size());
  }

  @Test
  void severalObjectivesAndInlineSetsAreRefusedByName() {
    assertRefused("min\n first: a\n second: b\nst\n a >= 1\nend\n", "a.lp:3", "several objectives");
    assertRefused("min\n a\nst\n a >= 1\n one: s2 :: a:1 b:2\nend\n", "a.lp:5", "SOS");
    assertRefused("min\n a\nst\n S1:: a:1 b:2\nend\n", "a.lp:4", "SOS");
  }

  /** The points span a segment, and the ray sweeps it upwards. */
  @Test
  void generatorsProjectToFacets() {
    String text = "V-representation\nbegin\n4 3 rational\n1 0 0\n2 6 2\n1 1 1/3\n0 0 1\nend\n";
    Model facets = Orthant.project(read("a.ext", text), List.of("x1", "x2"), Options.defaults());
    assertEquals(3, facets.rows().count());
    Recheck inside = Recheck.usual(facets);
    assertTrue(inside.violation(new double[] {3, 1}).isEmpty());
    assertTrue(inside.violation(new double[] {0, 90}).isEmpty());
    for (double[] outside : new double[][] {{3.1, 5}, {-0.1, 5}, {1.5, 0.4}}) {
      assertTrue(inside.violation(outside).isPresent());
    }
  }

  @Test
  void aDiagramMayHaveBareLeavesAndASurplusBracket() {
    Diagrams xadd = new Diagrams(Options.defaults().withListener(listener));
    assertEquals(
        xadd.parse("([a >= 1] ([a + 4]) ([b]))"), xadd.parse("([a >= 1] (a + 4) ( b )) )"));
    assertEquals(1, warnings.size());
    assertThrows(InputException.class, () -> xadd.parse("([a >= 1] ([1]) ([0])) ) ([2])"));
  }

  @Test
  void aResultFileMayHoldSeveralDiagrams(@TempDir Path folder) throws IOException {
    String text =
        "Config file: a.json\n\nbuy:\n([p <= 2] ([5]) ([0]))\nsell:\n([p <= 2] ([0]) ([p]))\n";
    Path file = Files.writeString(folder.resolve("a.xadd"), text);
    Map<String, Diagram> all = new Diagrams().readAll(file);
    assertEquals(List.of("buy", "sell"), List.copyOf(all.keySet()));
    assertEquals(3, all.get("sell").evaluate(Map.of("p", 3)).doubleValue());
    assertThrows(InputException.class, () -> new Diagrams().read(file));
  }

  @Test
  void aReferenceRowChangesNothing() {
    String text =
        "NAME m\nREFROW\n need\nROWS\n N cost\n G need\nCOLUMNS\n a cost 3 need 2\nRHS\n r need 5\nENDATA\n";
    assertEquals(7.5, optimum("a.mps", text));
  }

  @Test
  void aRowMayDefineABilinearObjective() {
    String model =
        "%s\n 2 t\nst\n define: -4 t + a + [ 3 a * b ] %s 6\n a <= 2\n b <= 5\nbounds\n t %s\nend\n";
    assertEquals(13, optimum("a.lp", model.formatted("max", "=", "free")), 1e-9);
    assertEquals(13, optimum("a.lp", model.formatted("max", ">=", "free")), 1e-9);
    assertEquals(-3, optimum("a.lp", model.formatted("min", "<=", "free")), 1e-9);
    assertRefused(model.formatted("max", "<=", "free"), "a.lp:4", "quadratic");
    assertRefused(model.formatted("max", "=", "<= 1"), "a.lp:4", "free variable");
  }
}
