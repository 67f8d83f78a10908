package org.orthant.internal.format.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.ChunkedStream;
import org.orthant.internal.format.text.Limits;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.run.InputException;

/** Builds {@link JsonValue}s from Jackson's tokens, over the lines of a {@link TextSource}. */
final class JsonReader {
  private static final int LONG_DIGITS = 18;

  /** Nesting and digits are checked here, so that their errors have a place. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNumberLength(Limits.LINE_BYTES)
                  .maxStringLength(Limits.LINE_BYTES)
                  .build())
          .build();

  private final TextSource source;
  private final JsonParser parser;

  JsonReader(TextSource source) {
    this.source = source;
    source.keepJsonStrings();
    try {
      parser =
          FACTORY.createParser(new InputStreamReader(new Lines(source), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  JsonValue single() {
    JsonValue value = next();
    if (value == null) {
      throw source.error("the file is empty; expected JSON");
    }
    JsonValue extra = next();
    if (extra != null) {
      throw extra.error("expected the end of the file after one JSON value");
    }
    return value;
  }

  private @Nullable JsonValue next() {
    try {
      return parser.nextToken() == null ? null : value(1);
    } catch (JsonEOFException e) {
      throw error(parser.currentLocation(), "the JSON is cut off; write or copy the file again");
    } catch (JsonProcessingException e) {
      String cause = e.getOriginalMessage().replaceFirst(": enable `.*", "");
      throw error(parser.currentLocation(), "this is not valid JSON: " + cause);
    } catch (NumberFormatException e) {
      throw error(parser.currentTokenLocation(), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private JsonValue value(int depth) throws IOException {
    JsonLocation place = parser.currentTokenLocation();
    if (depth > Limits.NESTING) {
      throw error(place, "brackets are nested deeper than the limit of " + Limits.NESTING);
    }
    Object content =
        switch (parser.currentToken()) {
          case START_OBJECT -> members(depth);
          case START_ARRAY -> elements(depth);
          case VALUE_STRING -> parser.getText();
          case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number();
          case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
          default -> null;
        };
    return new JsonValue(source.name(), place.getLineNr(), place.getColumnNr(), content);
  }

  /** Python writes a bare Infinity. It becomes a string, which only readers of bounds accept. */
  private Object number() throws IOException {
    if (NumberScanner.isInfinity(parser.getText())) {
      return parser.getText().startsWith("-") ? "-inf" : "inf";
    }
    if (parser.currentToken() == JsonToken.VALUE_NUMBER_INT
        && parser.getTextLength() <= LONG_DIGITS) {
      return parser.getLongValue();
    }
    return NumberScanner.parse(parser.getText());
  }

  private Map<String, JsonValue> members(int depth) throws IOException {
    Map<String, JsonValue> members = new LinkedHashMap<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      parser.nextToken();
      members.put(key, value(depth + 1));
    }
    return members;
  }

  private List<JsonValue> elements(int depth) throws IOException {
    List<JsonValue> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      elements.add(value(depth + 1));
    }
    return elements;
  }

  private InputException error(JsonLocation place, String message) {
    return new InputException(source.name(), place.getLineNr(), place.getColumnNr(), message);
  }

  /** The source's lines with line feeds, also for those that were read before. */
  private static final class Lines extends ChunkedStream {
    private final TextSource source;
    private long line = 1;
    private boolean linePending;

    Lines(TextSource source) {
      this.source = source;
    }

    @Override
    protected @Nullable ByteBuffer nextChunk() {
      if (linePending) {
        linePending = false;
        return ByteBuffer.wrap(source.bytes(), source.start(), source.end() - source.start());
      }
      linePending = source.nextLine();
      if (!linePending) {
        return null;
      }
      String feeds = "\n".repeat((int) Math.min(source.lineNumber() - line, Short.MAX_VALUE));
      line = source.lineNumber();
      return ByteBuffer.wrap(feeds.getBytes(StandardCharsets.US_ASCII));
    }
  }
}
