package org.orthant.internal.pipeline;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.orthant.internal.format.json.Json;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.StoredDocument;
import org.orthant.internal.format.text.TextSource;
import org.orthant.label.PivotState;

/**
 * What a label set was made from. Two runs may share a set only if their headers are equal.
 *
 * @param version the version of the schema
 * @param options what {@link Settings#ofLabels} returned
 * @param inputs what {@link Sources#fingerprint} returned
 */
public record Header(int version, Map<String, String> options, String inputs) {
  private static final StoredDocument DOCUMENT =
      new StoredDocument("orthant-labels", Field.SCHEMA_VERSION);

  /** Describes a new set. */
  public Header(Map<String, String> options, String inputs) {
    this(Field.SCHEMA_VERSION, options, inputs);
  }

  /** Reads a header, and refuses a newer version. */
  static Header parse(String file, String text) {
    JsonValue json;
    try (TextSource source = TextSource.of(file, text)) {
      json = DOCUMENT.require(JsonValue.read(source));
    }
    Map<String, String> options = new LinkedHashMap<>();
    json.get("options").asMap().forEach((name, value) -> options.put(name, value.asString()));
    int version = json.get("version").asInt(1, Field.SCHEMA_VERSION);
    return new Header(version, options, json.get("inputs").asString());
  }

  /** Returns one line of JSON. */
  public String toJson() {
    Map<String, Object> json = Json.object("record", "header", "format", DOCUMENT.format());
    json.put("version", version);
    json.put("options", options);
    json.put("inputs", inputs);
    json.put("variable_feature_names", PivotState.VARIABLE_FEATURES);
    json.put("candidate_feature_names", PivotState.CANDIDATE_FEATURES);
    return Json.toText(json);
  }

  /** Adds the options of one more label. An option on which the labels differ becomes "mixed". */
  Header including(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(options);
    all.putAll(more);
    if (!options.isEmpty()) {
      all.replaceAll(
          (name, value) -> Objects.equals(options.get(name), more.get(name)) ? value : "mixed");
    }
    return new Header(version, all, inputs);
  }

  /** Words how this header, a stored one, differs from a new run's. */
  Optional<String> differenceFrom(Header wanted) {
    TreeSet<String> names = new TreeSet<>(options.keySet());
    names.addAll(wanted.options.keySet());
    for (String name : names) {
      if (!Objects.equals(options.get(name), wanted.options.get(name))) {
        return Optional.of(
            "with other options (--%s was %s, and is now %s)"
                .formatted(
                    name,
                    options.getOrDefault(name, "not given"),
                    wanted.options.getOrDefault(name, "not given")));
      }
    }
    return inputs.equals(wanted.inputs)
        ? Optional.empty()
        : Optional.of(
            "from other inputs (a model or basis was added, removed, renamed or changed)");
  }
}
