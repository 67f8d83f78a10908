package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.orthant.internal.format.Texts.assertFails;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.model.Model;
import org.orthant.number.Rational;

class StoredDocumentTest {
  private static final Model MODEL = Texts.read("max 0.5 x + 2|st|x + y <= 1/3|gen|y|end");

  @Test
  void valuesComeBack(@TempDir Path folder) {
    StoredDocument kind = new StoredDocument("sample", 1);
    Path path = folder.resolve("a.json.gz");
    String text = "a − \"b\"\n\u00A0é";
    kind.write(path, MODEL, Json.object("text", text, "list", List.of(Rational.of(1, 3), 0.1)));
    JsonValue document = kind.read(path, MODEL);
    assertEquals(text, document.get("text").asString());
    assertEquals(Rational.of(1, 3), document.get("list").get(0).asRational());
    assertEquals(0.1, document.get("list").get(1).asDouble());
  }

  @Test
  void otherKindsNewerVersionsAndOtherModelsAreRefused(@TempDir Path folder) {
    Path path = folder.resolve("a.json");
    new StoredDocument("sample", 2).write(path, MODEL, Json.object());
    assertFails(() -> new StoredDocument("other", 2).read(path), "expected the format other");
    assertFails(() -> new StoredDocument("sample", 1).read(path), "use a newer Orthant");
    assertFails(
        () -> new StoredDocument("sample", 2).read(path, Texts.read("min x|end")), "another model");
  }

  /** Stored files hold fingerprints, so this value must never change. */
  @Test
  void theFingerprintIsStableAndIgnoresSpelling() {
    assertEquals(
        "sha256:6d67e85fb5d4eb85547a62b0e4ad2b8e8318d564ac71501094997c4d3184092f",
        Fingerprint.of(MODEL));
    Model respelt = Texts.read("max 1/2 a + 2.0|st|r: b + a <= 2/6|gen|b|end");
    assertEquals(Fingerprint.of(MODEL), Fingerprint.of(respelt));
  }

  @Test
  void jsonErrorsNameTheirPlace() {
    assertFails(() -> JsonValue.parse("{\"a\":\n  [1 2]}"), "<text>:2:");
    assertFails(() -> JsonValue.parse("{\"a\": 1, \"a\": 2}"), ":1:");
    assertFails(() -> JsonValue.parse("{\"a\": 1.5}").get("a").asInt(), ":1:7: ");
  }
}
