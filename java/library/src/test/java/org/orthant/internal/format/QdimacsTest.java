package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.orthant.internal.format.Texts.assertFails;
import static org.orthant.internal.format.Texts.assertRefused;
import static org.orthant.internal.format.Texts.columns;
import static org.orthant.internal.format.Texts.read;
import static org.orthant.internal.format.Texts.rows;
import static org.orthant.internal.format.Texts.warned;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.model.Model;
import org.orthant.model.Status;

class QdimacsTest {
  private static final String PLAIN = "p cnf 3 2|a 2 0|e 3 1 0|1 -2 0|-1 2 -3 0|";

  @TempDir Path folder;

  @Test
  void blocksGiveTheOrderAndClausesTheRows() {
    Model model = read(PLAIN);
    assertEquals("x2 0..1 int all|x3 0..1 int|x1 0..1 int", columns(model));
    assertEquals("0..: -1 x2 1 x1|-1..: 1 x2 -1 x3 -1 x1", rows(model));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c one|c|comment|p cnf 3 2|c two|a 2 0|e 3 1 0|1 -2 0 c three|c 4 0|-1 2 -3 0",
        "c,one,,|p,cnf,3,2|a,2,0,|,,,|e,3,1,0|\"c two, three\",,,|1,-2,0,|-1,2,-3,0|%,,,|0,,,",
        "p;cnf;3;2;|a;2;0;;|e;3;1;0;|# a remark|1;-2;0;;|-1; 2; -3; 0;",
        "P CNF 3 2|A 2 0|E 3 1 0|1 -2 0|C x|-1 2 -3 0|",
        "  p  cnf\t3 2 \r|\r|a 2 0\re 3 1 0\r|+1 −2 0 -1|2|-3|0",
        "p cnf 3 2|e 0|a 2 0|e 3 0|a 0|e|1 0|1 -2 1 0|-1 2 -3 0",
        "p cnf 9 3|a 2 0|e 3 1 0|1 -2 0|3 1 -3 0|-1 2 -3 0|%|0||"
      })
  void spellingsGiveTheSameFormulaInSilence(String text) {
    List<String> warnings = new ArrayList<>();
    assertEquals(Fingerprint.of(read(PLAIN)), Fingerprint.of(read(text, warnings)));
    assertEquals(List.of(), warnings);
  }

  @ParameterizedTest
  @CsvSource({
    "p cnf 3 5|a 2 0|e 3 1 0|1 -2 0|-1 2 -3 0, the file has 2; is it cut off?",
    "p cnf 3 1|a 2 0|e 3 1 0|1 -2 0|-1 2 -3 0, the file has 2; all of them count",
    "p cnf 1 2|a 2 0|e 3 1 0|1 -2 0|-1 2 -3 0, f:2: '2' is beyond",
    "p cnf 3 2|a 2 0|e 3 1 0|1 -2 0|-1 2 -3, f:5: '0' is missing",
    "c x|My formula|p cnf 3 2|a 2 0|e 3 1 0|1 -2 0|-1 2 -3 0, f:2: 'My formula' comes before"
  })
  void doubtfulFilesGiveTheSameFormulaAndAWarning(String text, String remark) {
    assertEquals(Fingerprint.of(read(PLAIN)), Fingerprint.of(warned(text, remark)));
  }

  @ParameterizedTest
  @CsvSource({
    "p cnf 3, 1:8, two counts",
    "p cnf -3 1, 1:7, whole number",
    "p cnf 2 1|1 x 0, 2:3, found 'x'",
    "'p cnf 1234 1|1,234 0', 2:1, 'found ''1,234'",
    "p cnf 2 1|1 2.5 0, 2:3, found '2.5'",
    "p cnf 2 1|-2147483648 0, 2:1, below 2^31",
    "p cnf 2 1|a 1 0|e 2 1 0, 3:5, already quantified on line 2",
    "p cnf 2 1|e 1 2|-1 2 0, 3:1, is a 0 missing on line 2?",
    "p cnf 2 1|e 1|a 2 0, 3:1, closes line 2",
    "p cnf 2 1|1 0|a 2 0, 3:1, follows a clause",
    "p cnf 2 3|1 0|-1 2, 3:1, cut off",
    "p cnf 2 1|a 1 0|d 2 1 0, 3:1, DQDIMACS",
    "p cnf 1 1|1 0|p cnf 1 1, 3:1, second problem line",
    "p cnf 1 2|1 0|%|-1 0, 4:1, more follows",
    "c x|e 1 0|1 0, 2:1, p cnf"
  })
  void errorsNameThePlaceAndTheCause(String text, String place, String cause) {
    assertRefused(text, place, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "p cnf 0 0, OPTIMAL",
    "p cnf 0 1|0, INFEASIBLE",
    "p cnf 2 2|e 1 2 0|1 2 0|0, INFEASIBLE",
    "p cnf 1 0|a 1 0, OPTIMAL",
    "p cnf 1 1|a 1 0|1 0, INFEASIBLE",
    "p cnf 1 1|a 1 0|1 -1 0, OPTIMAL",
    "p cnf 2 2|1 2 0|-1 -2 0, OPTIMAL",
    "p cnf 2 2|a 1 0|e 2 0|1 2 0|-1 -2 0, OPTIMAL",
    "p cnf 2 2|a 1 0|1 2 0|-1 -2 0, INFEASIBLE"
  })
  void emptyPartsAndFreeVariablesHaveTheirUsualMeaning(String text, Status status) {
    assertEquals(status, Orthant.solve(read(text)).status());
  }

  @ParameterizedTest
  @ValueSource(strings = {"f.QDIMACS", "f.cnf", "f.qdimacs.txt", "f.lp", "f"})
  void anySuffixAndEncodingWillDo(String name) throws IOException {
    for (String encoding : List.of("windows-1252", "UTF-16", "UTF-16LE")) {
      String text = ("c thé|" + PLAIN).replace("|", "\r\n");
      Path file = Files.writeString(folder.resolve(name), text, Charset.forName(encoding));
      assertEquals(Fingerprint.of(read(PLAIN)), Fingerprint.of(Orthant.read(file)));
    }
  }

  @Test
  void aWrittenFormulaKeepsItsNumbers() {
    Model model = read("p cnf 2147483647 3|a 70 0|e 5 0|5 -70 2147483647 0|0|-9 0");
    for (String name : List.of("f.qdimacs.gz", "f.qlp")) {
      Orthant.write(model, folder.resolve(name));
      assertEquals(Fingerprint.of(model), Fingerprint.of(Orthant.read(folder.resolve(name))));
    }
  }

  @Test
  void rowsThatAreClausesAreWrittenAsSuch() throws IOException {
    Path file = folder.resolve("f.qdimacs");
    Orthant.write(read("min|st|u + y = 1|3 u - 2.5 y <= 2|y <= 4|bin|u y|all|u|order|u y"), file);
    assertEquals(
        "c 1 u|c 2 y|p cnf 2 3|a 1 0|e 2 0|1 2 0|-1 -2 0|-1 2 0|",
        Files.readString(file).replace('\n', '|'));
  }

  @ParameterizedTest
  @CsvSource({
    "min|st|r: x + y + z >= 2|bin|x y z|end, row 'r' is not a clause",
    "min|st|x + [ x * y ] >= 1|bin|x y|all|y|order|y x, products in its rows",
    "min|x|st|x + y >= 1|bin|x y|end, has an objective",
    "min|st|x + y >= 1|bin|x|end, 'y' is not a binary",
    "min|st|x + y >= 1|ust|y <= 0|bin|x y|all|y|order|y x, uncertainty set"
  })
  void otherModelsAreRefused(String text, String cause) {
    Path file = folder.resolve("f.qdimacs");
    assertFails(() -> Orthant.write(read(text), file), cause);
    assertFalse(Files.exists(file));
  }
}
