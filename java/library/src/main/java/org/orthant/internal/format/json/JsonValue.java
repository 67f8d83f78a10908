package org.orthant.internal.format.json;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.NumberScanner;
import org.orthant.internal.format.text.TextSource;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * A value read from JSON, which remembers its place. An accessor that finds another type throws an
 * {@link InputException} with file, line and column. Numbers are kept exactly. {@link Json} writes.
 */
public final class JsonValue {
  private final String file;
  private final int line;
  private final int column;

  /** A map or list of values, a string, a number, a boolean or null. */
  private final @Nullable Object content;

  JsonValue(String file, int line, int column, @Nullable Object content) {
    this.file = file;
    this.line = line;
    this.column = column;
    this.content = content;
  }

  /** Reads a file that holds one value. */
  public static JsonValue read(Path path) {
    try (TextSource source = TextSource.open(path)) {
      return read(source);
    }
  }

  /** Reads the rest of a source, which holds one value. */
  public static JsonValue read(TextSource source) {
    return new JsonReader(source).single();
  }

  /** Reads one value from a string. */
  public static JsonValue parse(String text) {
    return read(TextSource.of("<text>", text));
  }

  /** Returns an error at this value. */
  public InputException error(String message) {
    return new InputException(file, line, column, message);
  }

  /** Returns whether this is {@code null}. */
  public boolean isNull() {
    return content == null;
  }

  /** Returns whether this is an object. */
  public boolean isObject() {
    return content instanceof Map;
  }

  /** Returns whether this is an array. */
  public boolean isArray() {
    return content instanceof List;
  }

  /** Returns whether this is a string. */
  public boolean isString() {
    return content instanceof String;
  }

  public boolean isBoolean() {
    return content instanceof Boolean;
  }

  public int line() {
    return line;
  }

  /** Returns an object's member, which must be there. */
  public JsonValue get(String key) {
    JsonValue member = asMap().get(key);
    if (member == null) {
      throw error("this object has no \"" + key + "\"");
    }
    return member;
  }

  /** Returns an object's member unless it is missing or null. */
  public Optional<JsonValue> find(String key) {
    return Optional.ofNullable(asMap().get(key)).filter(member -> !member.isNull());
  }

  /** Returns an array's element, which must be there. */
  public JsonValue get(int index) {
    List<JsonValue> items = asList();
    if (index >= items.size()) {
      throw error("this array needs " + (index + 1) + " elements or more");
    }
    return items.get(index);
  }

  /** Returns an object's members in the order of the file. */
  @SuppressWarnings("unchecked") // JsonReader makes no other maps.
  public Map<String, JsonValue> asMap() {
    return Collections.unmodifiableMap((Map<String, JsonValue>) as(Map.class, "an object"));
  }

  /** Returns an array's elements. */
  @SuppressWarnings("unchecked") // JsonReader makes no other lists.
  public List<JsonValue> asList() {
    return Collections.unmodifiableList((List<JsonValue>) as(List.class, "an array"));
  }

  /** Returns a string. */
  public String asString() {
    return as(String.class, "a string");
  }

  /** Returns true or false. */
  public boolean asBoolean() {
    return as(Boolean.class, "true or false");
  }

  /** Returns the constant that a string names, in any case. */
  public <E extends Enum<E>> E asEnum(Class<E> type) {
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(asString())) {
        return constant;
      }
    }
    throw expected("one of " + Arrays.toString(type.getEnumConstants()).toLowerCase(Locale.ROOT));
  }

  /** Returns a number, or a string such as {@code "2/3"}, exactly. */
  public Rational asRational() {
    try {
      return content instanceof String text
          ? NumberScanner.parseRational(text)
          : NumberScanner.exact(as(Number.class, "a number"));
    } catch (NumberFormatException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the double nearest to what {@link #asRational} reads, which must be finite. */
  public double asDouble() {
    double value = (content instanceof Number number ? number : asRational()).doubleValue();
    if (!Double.isFinite(value)) {
      throw expected("a number below 1e308 in size");
    }
    return value;
  }

  /** Returns a whole number. */
  public long asLong() {
    if (content instanceof Long whole) {
      return whole;
    }
    Rational value = asRational();
    if (!value.isInteger() || value.numerator().bitLength() >= Long.SIZE) {
      throw expected("a whole number of at most 64 bits");
    }
    return value.longValue();
  }

  /** Returns a whole number of at most 32 bits. */
  public int asInt() {
    return asInt(Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  /** Returns a whole number in a closed range. */
  public int asInt(int least, int most) {
    long value = asLong();
    if (value < least || value > most) {
      throw expected("a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  /** Returns an array of finite numbers. */
  public double[] asDoubles() {
    return asList().stream().mapToDouble(JsonValue::asDouble).toArray();
  }

  /** Returns an array of exact numbers. */
  public Rational[] asRationals() {
    return asList().stream().map(JsonValue::asRational).toArray(Rational[]::new);
  }

  private <T> T as(Class<T> type, String description) {
    if (content == null || !type.isInstance(content)) {
      throw expected(description);
    }
    return type.cast(content);
  }

  private InputException expected(String description) {
    String found =
        isObject()
            ? "an object"
            : isArray() ? "an array" : TextSource.quote(String.valueOf(content));
    return error("expected " + description + " but found " + found);
  }
}
