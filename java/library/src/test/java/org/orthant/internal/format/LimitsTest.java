package org.orthant.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orthant.internal.format.Texts.assertFails;
import static org.orthant.internal.format.Texts.assertRefused;
import static org.orthant.internal.format.Texts.read;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.text.Decoding;
import org.orthant.internal.format.text.Limits;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Model;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;

/** Each limit admits what lies at it, and names itself for what lies past it. */
class LimitsTest {
  @Test
  void fileSize(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("sparse.mps");
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(Limits.FILE_BYTES + 1);
    }
    assertFails(() -> TextSource.open(path), "limit of 64 GiB");
  }

  @Test
  void expansion() throws IOException {
    byte[] member = ResavedTest.gzip(new byte[1 << 20]);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    for (long size = 0; size <= Limits.EXPANSION_GRACE_BYTES; size += 1 << 20) {
      packed.write(member);
    }
    try (InputStream in = Decoding.unwrap(new ByteArrayInputStream(packed.toByteArray()))) {
      IOException refusal =
          assertThrows(IOException.class, () -> in.transferTo(OutputStream.nullOutputStream()));
      assertTrue(String.valueOf(refusal.getMessage()).contains("limit of 400 times"));
    }
  }

  @Test
  void lineLength() throws IOException {
    int limit = 1 << 20;
    byte[] text = ("a".repeat(limit) + "\n" + "a".repeat(limit + 1)).getBytes(UTF_8);
    TextSource in = new TextSource("f", new ByteArrayInputStream(text), false, limit);
    in.nextLine();
    assertEquals(limit, in.line().length());
    assertFails(in::nextLine, "f:2:1: this line is longer than the limit of 1 MiB");
  }

  @Test
  void cancellation() {
    TextSource in = TextSource.of("f", "min\n" + "+ x\n".repeat(100_000));
    in.stopWhen(() -> true);
    assertThrows(LimitException.class, () -> ModelFiles.read(in, Listener.SILENT));
  }

  @Test
  void nameLength() {
    String name = "n".repeat(Limits.NAME_BYTES);
    assertEquals(name, read("min " + name + "|end").columns().name(0));
    assertRefused("min x" + name, "1:5", "limit of 10000 bytes");
    assertRefused("ROWS| N x" + name, "2:4", "limit of 10000 bytes");
  }

  @Test
  void digits() {
    String digits = "0".repeat(Limits.DIGITS - 20) + "1".repeat(20);
    assertEquals(1e20 / 9, NumberScanner.parse(digits).doubleValue(), 1e5);
    assertRefused("min 0" + digits + " x", "1:5", "limit of 100000");
  }

  @Test
  void exponent() {
    assertEquals("x 0..", Texts.columns(read("min x|bounds|x <= 1e1000|end")));
    assertRefused("min x|bounds|x <= 1e1001|end", "3:6", "limit of 1000");
    assertRefused("ROWS| N z|COLUMNS| x z 1e-99999999999", "4:6", "limit of 1000");
  }

  @Test
  void nesting() {
    String deepest = "[".repeat(Limits.NESTING) + "]".repeat(Limits.NESTING);
    assertTrue(JsonValue.parse(deepest).isArray());
    assertFails(() -> JsonValue.parse("[" + deepest + "]"), "500");
    String formula = "(".repeat(Limits.NESTING - 1) + "x" + ")".repeat(Limits.NESTING - 1);
    assertEquals(1, problem(1, formula.replace("x", "x1")).columns().cost().get(0));
    assertFails(() -> problem(1, "(" + formula + ")"), "deeper than 500");
  }

  @Test
  void coefficients() {
    assertEquals(9.9e19, read("min 9.9e19 x|end").columns().cost().get(0));
    assertEquals(Double.MIN_VALUE, read("min 5e-324 x|end").columns().cost().get(0));
    assertFails(() -> read("min 1e20 x|end"), "below 1e20");
    assertFails(() -> read("min 1e-325 x|end"), "above 5e-324");
    assertFails(() -> read("min NaN x|end"), "not a number");
  }

  @Test
  void boundsAndSides() {
    Model model = read("min x|st|x <= 1e20|x >= -9e19|bounds|-1e20 <= x <= 9e19|end");
    assertEquals("x ..90000000000000000000", Texts.columns(model));
    assertEquals("..: 1 x|-90000000000000000000..: 1 x", Texts.rows(model));
  }

  @Test
  void degreeAndTerms() {
    assertEquals(Limits.DEGREE, problem(1, "x1 ** 200").products().get(0).columns().size());
    assertFails(() -> problem(1, "x1 ** 201"), "from 0 to 200");
    assertFails(() -> problem(1, "x1 ** 200 * x1"), "limit of degree 200");
    String sum = IntStream.rangeClosed(1, 1001).mapToObj(j -> "x" + j).collect(joining("+"));
    assertFails(() -> problem(1001, "(" + sum + ") * (" + sum + ")"), "1000000 terms");
  }

  @Test
  void countedColumns() {
    assertFails(() -> problem(Limits.COUNTED_COLUMNS + 1, "x1"), "to 1000000");
    assertFails(() -> read("H-representation|begin|0 1000001 real|end"), "to 1000000");
  }

  private static Model problem(int variables, String objective) {
    return read("{\"cvariables0\": [%s], \"objective\": \"%s\"}".formatted(variables, objective));
  }
}
