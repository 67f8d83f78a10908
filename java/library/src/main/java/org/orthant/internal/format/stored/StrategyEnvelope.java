package org.orthant.internal.format.stored;

import java.nio.file.Path;
import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.model.Model;

/**
 * The members that open a strategy file: {@code format}, {@code version}, {@code model} and, where
 * several solvers share a format, {@code kind}. They say which solver reads the rest.
 */
public enum StrategyEnvelope {
  QLP("orthant-strategy", "qlp", 2),
  STATES("orthant-strategy", "states", 2),
  PARTS("orthant-strategy", "parts", 2),
  ROBUST("orthant-strategy", "robust", 2),
  QIP("orthant-strategy", "qip", 1),
  ELIMINATION("orthant-elimination-strategy", "", 1);

  private final String format;
  private final String kind;
  private final int newestVersion;

  StrategyEnvelope(String format, String kind, int newestVersion) {
    this.format = format;
    this.kind = kind;
    this.newestVersion = newestVersion;
  }

  /** Returns a document's envelope. It refuses other files, newer versions and other models. */
  public static StrategyEnvelope of(JsonValue document, Model model) {
    for (StrategyEnvelope envelope : values()) {
      if (StoredDocument.hasFormat(document, envelope.format)
          && (envelope.kind.isEmpty() || envelope.kind.equals(document.get("kind").asString()))) {
        new StoredDocument(envelope.format, envelope.newestVersion).require(document, model);
        return envelope;
      }
    }
    new StoredDocument(STATES.format, STATES.newestVersion).require(document);
    throw document.get("kind").error("this release knows no strategy of this kind");
  }

  /** Writes a strategy. The version should be the oldest that can hold the body. */
  public void write(Path file, Model model, int version, Map<String, ?> body) {
    Map<String, Object> document = document(model, version, body);
    AtomicFile.write(file, out -> Json.writeLine(out, document));
  }

  /** Returns what {@link #write} puts in a file. */
  public Map<String, Object> document(Model model, int version, Map<String, ?> body) {
    Map<String, Object> members =
        Json.object("format", format, "version", version, "model", Fingerprint.of(model));
    if (!kind.isEmpty()) {
      members.put("kind", kind);
    }
    members.putAll(body);
    return members;
  }
}
