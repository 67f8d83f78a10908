package org.orthant.internal.format.stored;

import java.nio.file.Path;
import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.model.Model;

/**
 * The members that open a strategy file: {@code format}, {@code version}, {@code model} and, where
 * several solvers share a format, {@code kind}. They say which solver reads the rest.
 */
public enum StrategyEnvelope {
  QLP("orthant-strategy", "qlp", 1),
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
    new StoredDocument(QLP.format, QLP.newestVersion).require(document);
    throw document.get("kind").error("this release knows no strategy of this kind");
  }

  /** Writes a strategy. The version should be the oldest that can hold the body. */
  public void write(Path file, Model model, int version, Map<String, ?> body) {
    Map<String, Object> members = kind.isEmpty() ? Json.object() : Json.object("kind", kind);
    members.putAll(body);
    new StoredDocument(format, version).write(file, model, members);
  }
}
