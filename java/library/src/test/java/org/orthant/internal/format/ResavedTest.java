package org.orthant.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.format.Texts.assertFails;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.orthant.Orthant;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.run.Warnings;
import org.orthant.model.Model;
import org.orthant.model.Sense;
import org.orthant.number.Rational;
import org.orthant.run.Listener;

/** A file gives the same model however an editor or a system has saved it. */
class ResavedTest {
  private static final String MPS =
      "NAME t|ROWS| N z| L r|COLUMNS| thé z -1 r 2.5| y r -3|RHS| b r 4|BOUNDS| UP b y 7|ENDATA|";
  private static final String LP =
      "Maximize| z: - thé|Subject To| r: 2.5 thé - 3 y <= 4|Bounds| y <= 7|End|";
  private static final String QLP =
      "Minimize| - thé|Subject To| thé - y <= 4|Binaries| thé y|All| y|Order| y thé|";
  private static final String UNCERTAIN =
      "Minimize| thé|Subject To| thé - [ 0.5 y * thé ] >= 4|Bounds| thé <= 9| y <= 1|All| y|Order| thé y|";
  private static final String DEFINED =
      "Minimize| t|Subject To| t - [ 2.5 thé * y ] = 0| thé <= 4|Bounds| t free| y <= 1|End|";

  @ParameterizedTest
  @ValueSource(strings = {UNCERTAIN, DEFINED})
  void productsInRowsMayBeRetyped(String sample) {
    for (String text :
        List.of(
            sample.replace(" * ", "×"),
            sample.replace("*", "∗"),
            sample.replace("* ", "*|| "),
            sample.replace("[ ", "[").replace(" ]", "]"),
            sample.replace(".5 ", ".5 * "),
            sample.replace("- [ ", "+ [ -"))) {
      assertSame(sample, text.replace('|', '\n').getBytes(UTF_8));
    }
    assertFails(
        () -> Texts.read(sample.replace(".5", ",5")), "is ambiguous; write a decimal point");
  }

  @ParameterizedTest
  @ValueSource(strings = {MPS, LP, QLP, UNCERTAIN, DEFINED})
  void encodingsAndCompression(String sample) throws IOException {
    String text = sample.replace('|', '\n');
    for (String encoding : List.of("UTF-16LE", "UTF-16BE", "UTF-8", "windows-1252")) {
      assertSame(sample, text.getBytes(Charset.forName(encoding)));
    }
    for (String encoding : List.of("UTF-16LE", "UTF-16BE", "UTF-8", "UTF-32LE")) {
      assertSame(sample, ("\uFEFF" + text).getBytes(Charset.forName(encoding)));
    }
    assertSame(sample, gzip(text.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {MPS, LP, QLP, UNCERTAIN, DEFINED})
  void lineEndsBlanksAndTypography(String sample) {
    for (String text :
        List.of(
            sample.replace("|", "\r"),
            sample.replace("|", "  \r\n\r\n"),
            sample.replace(" ", "\t"),
            sample.replace(" ", "\u00A0"),
            sample.replace("| ", "|"),
            sample.replace("|", "|  "),
            sample.replace("-", "−").replace("<=", "≤"),
            sample.replaceFirst("é", "e\u0301"),
            "# exported|Plan for March||" + sample,
            sample + "\u001A")) {
      assertSame(sample, text.replace('|', '\n').getBytes(UTF_8));
    }
    String fingerprint = Fingerprint.of(Texts.read(sample));
    assertEquals(fingerprint, Fingerprint.of(Texts.read(sample.toUpperCase(Locale.ROOT))));
    assertEquals(fingerprint, Fingerprint.of(Texts.read(sample.toLowerCase(Locale.ROOT))));
  }

  /**
   * Our own comments carry the sense, the fractions and the names that a format has no place for.
   */
  @ParameterizedTest
  @ValueSource(strings = {"f.mps", "f.lp", "f.ine"})
  void commentsThatCountSurviveOtherCaseAndSpacing(String name, @TempDir Path folder)
      throws IOException {
    Path file = folder.resolve(name);
    ModelFiles.write(Texts.read("max| 1/3 a|st| a <= 4|end"), file);
    String fingerprint = Fingerprint.of(Orthant.read(file));
    Files.writeString(file, Files.readString(file).toUpperCase(Locale.ROOT).replace(" ", "\t "));
    Model resaved = Orthant.read(file);
    assertEquals(fingerprint, Fingerprint.of(resaved));
    assertEquals(Sense.MAXIMIZE, resaved.sense());
    assertEquals(Rational.of(1, 3), resaved.columns().cost().exact(0));
    assertEquals("A", resaved.columns().name(0));
  }

  @Test
  void jsonTakesCommentsTypographyAndPythonsInfinity() {
    String problem =
        """
        // exported
        {"cvariables0": ["x"], "cvariables1": ["y"], "min-values": [0], "max-values": [Infinity, 2],
         "ineq-constr": ["x\u00A0− 1 ≤ %s"], "eq-constr": [], "objective": "x * y", "is-minimize": 1}
        """;
    Model model = Texts.read(problem.formatted("3"));
    assertEquals("x 0..|y 0..2", Texts.columns(model));
    assertEquals("-4..: -1 x", Texts.rows(model));
    Texts.assertRefused(problem.formatted("z"), "3:18", "'z' is not declared");
  }

  @Test
  void jsonKeysMayBeRespeltAndNoneIsDroppedInSilence() {
    String problem = "{\"CVariables0\": [\"x\"], \"is_minimize\": false,|%s}";
    Model model = Texts.read(problem.formatted("\"ineq_constr\": [\"x <= 2\"]"));
    assertEquals("-2..: -1 x", Texts.rows(model));
    assertEquals(Sense.MAXIMIZE, model.sense());
    Texts.warned(problem.formatted("\"constraints\": []"), "f:2: 'constraints' is not a key");
    Texts.assertRefused(problem.formatted("\"is-minimize\": 1"), "2:16", "twice");
    Texts.assertRefused(problem.formatted("\"min-values\": [null]"), "2:16", "write \"-oo\"");
    Texts.assertRefused(problem.formatted("\"max-values\": [-1e30]"), "2:16", "write \"oo\"");
  }

  @Test
  void aCodePageIsNeverGuessedInSilence() {
    List<String> warnings = new ArrayList<>();
    byte[] western = "\\ café\nmin\n thé\nend".getBytes(Charset.forName("windows-1252"));
    ModelFiles.read(TextSource.of("f", new ByteArrayInputStream(western)), Warnings.into(warnings));
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).startsWith("f:3: 'Windows-1252' is assumed"), warnings::toString);

    // The second byte of this letter is a backslash, which would make a comment of "+ y".
    byte[] japanese = "min\n 表 + y\nend".getBytes(Charset.forName("Shift_JIS"));
    assertFails(() -> read(japanese), "f:2:2: this is neither UTF-8");
  }

  @Test
  void damagedFilesSayWhatTheyAre() throws IOException {
    byte[] packed = gzip(MPS.replace('|', '\n').getBytes(UTF_8));
    assertFails(() -> read(Arrays.copyOf(packed, packed.length - 9)), "cut off or damaged");
    assertFails(() -> read(new byte[] {'P', 'K', 3, 4, 0}), "packed with zip");
    assertFails(() -> read(new byte[] {'a', 'b', 1}), "f:1:3: found the control character");
    assertFails(() -> read(new byte[0]), "empty");
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static Model read(byte[] bytes) {
    return ModelFiles.read(TextSource.of("f", new ByteArrayInputStream(bytes)), Listener.SILENT);
  }

  private static void assertSame(String sample, byte[] resaved) {
    Model clean = Texts.read(sample);
    assertEquals(Fingerprint.of(clean), Fingerprint.of(read(resaved)));
    assertEquals(Texts.columns(clean), Texts.columns(read(resaved)));
  }
}
