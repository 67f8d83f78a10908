package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.orthant.Orthant;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

/** What other tools write beyond the plain formats. */
class DialectsTest {
  private final List<String> warnings = new ArrayList<>();

  private Model read(String name, String text) {
    Listener listener =
        new Listener() {
          @Override
          public void warning(String message) {
            warnings.add(message);
          }
        };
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
