package org.orthant.internal.format.stored;

import java.nio.file.Path;
import java.util.Map;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.text.AtomicFile;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Model;

/**
 * A kind of JSON file that Orthant stores and reads back, as {@code {"format": ..., "version": ...,
 * "model": ..., ...}}. Reading refuses another format, a newer version and another model.
 *
 * @param format the name of the kind, such as {@code orthant-certificate}
 * @param version the version written, and the newest one read; versions count from 1
 */
public record StoredDocument(String format, int version) {

  /** Writes a document about a model, with the members of {@code body} after the envelope's. */
  public void write(Path path, Model model, Map<String, ?> body) {
    Map<String, Object> members = Json.object("model", Fingerprint.of(model));
    members.putAll(body);
    write(path, members);
  }

  /** Writes a document that belongs to no model. */
  public void write(Path path, Map<String, ?> body) {
    Map<String, Object> members = Json.object("format", format, "version", version);
    members.putAll(body);
    AtomicFile.write(path, out -> Json.writeLine(out, members));
  }

  /** Reads a document that must be about this model, and returns its whole object. */
  public JsonValue read(Path path, Model model) {
    return require(JsonValue.read(path), model);
  }

  /** Reads a document without looking at its model, and returns its whole object. */
  public JsonValue read(Path path) {
    return require(JsonValue.read(path));
  }

  /** Returns the value if it is a readable document of this format about this model. */
  public JsonValue require(JsonValue document, Model model) {
    if (!isAbout(require(document), model)) {
      throw document
          .get("model")
          .error("this file was made for another model, or the model has changed since");
    }
    return document;
  }

  /** Returns the value if it is a document of this format in a version that can be read. */
  public JsonValue require(JsonValue document) {
    if (!document.isObject() || document.find("format").isEmpty()) {
      throw document.error("this is not an " + format + " file: it has no \"format\"");
    }
    JsonValue found = document.get("format");
    if (!found.asString().equals(format)) {
      throw found.error(
          "expected the format " + format + " but found " + TextSource.quote(found.asString()));
    }
    int written = document.get("version").asInt(1, Integer.MAX_VALUE);
    if (written > version) {
      throw document
          .get("version")
          .error(
              "this file has version "
                  + written
                  + ", and this release reads up to "
                  + version
                  + "; use a newer Orthant");
    }
    return document;
  }

  /** Returns whether a document says that it is of this format. */
  public static boolean hasFormat(JsonValue document, String format) {
    return document.isObject()
        && document.find("format").filter(found -> found.asString().equals(format)).isPresent();
  }

  /** Returns whether a document carries this model's fingerprint. */
  public static boolean isAbout(JsonValue document, Model model) {
    return document.get("model").asString().equals(Fingerprint.of(model));
  }
}
