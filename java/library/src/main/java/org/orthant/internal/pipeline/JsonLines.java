package org.orthant.internal.pipeline;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Label sets as JSON Lines: the header, and then one line a record. */
final class JsonLines implements SetFormat {
  private static final int LONGEST_HEADER = 1 << 20;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  @Override
  public String suffix() {
    return ".jsonl";
  }

  @Override
  public void write(OutputStream out, Header header, List<LabelRecord> records) throws IOException {
    out.write((header.toJson() + "\n").getBytes(StandardCharsets.UTF_8));
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      json.setRootValueSeparator(null);
      for (LabelRecord record : records) {
        json.writeStartObject();
        for (Field field : record.scope().fields(header.version())) {
          json.writeFieldName(field.key());
          write(json, field.type(), record.get(field));
        }
        json.writeEndObject();
        json.writeRaw('\n');
      }
    }
  }

  private static void write(JsonGenerator json, Field.Type type, @Nullable Object value)
      throws IOException {
    if (value == null) {
      json.writeNull();
      return;
    }
    switch (type) {
      case TEXT -> json.writeString((String) value);
      case BOOLEAN -> json.writeBoolean((Boolean) value);
      case INT -> json.writeNumber((Integer) value);
      case DOUBLE -> json.writeNumber((Double) value);
      case INTS -> json.writeArray((int[]) value, 0, ((int[]) value).length);
      case FLOATS -> writeFloats(json, (float[]) value);
    }
  }

  private static void writeFloats(JsonGenerator json, float[] values) throws IOException {
    json.writeStartArray();
    for (float value : values) {
      if (Float.isFinite(value)) {
        json.writeNumber(value);
      } else {
        json.writeNull();
      }
    }
    json.writeEndArray();
  }

  @Override
  public void join(OutputStream out, Header header, List<Path> shards) throws IOException {
    write(out, header, List.of());
    for (Path shard : shards) {
      try (InputStream in = new BufferedInputStream(Files.newInputStream(shard))) {
        firstLine(in);
        in.transferTo(out);
      }
    }
  }

  @Override
  public String header(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return firstLine(in);
    }
  }

  /** Every line must be a record of known fields, and every model must have all its states. */
  @Override
  public long countModels(Path file) throws IOException {
    Set<String> keys =
        Field.all(version(file)).stream().map(Field::key).collect(Collectors.toSet());
    long models = 0;
    int statesDue = 0;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      firstLine(in);
      try (JsonParser json = FACTORY.createParser(in)) {
        while (json.nextToken() != null) {
          Map<String, String> record = scalars(json);
          Field.Scope due = statesDue == 0 ? Field.Scope.MODEL : Field.Scope.STATE;
          if (!keys.containsAll(record.keySet())
              || !due.key().equals(record.get(Field.RECORD.key()))) {
            throw new IOException("a record is missing or malformed");
          }
          if (due == Field.Scope.MODEL) {
            models++;
            String length = record.getOrDefault(Field.LENGTH.key(), "null");
            statesDue = length.equals("null") ? 0 : Integer.parseInt(length);
          } else {
            statesDue--;
          }
        }
      }
    }
    if (statesDue > 0 || !endsWithNewline(file)) {
      throw new IOException("it is cut short");
    }
    return models;
  }

  /** Reads an object, and returns the first token of each field as text. */
  private static Map<String, String> scalars(JsonParser json) throws IOException {
    Map<String, String> record = new HashMap<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      json.nextToken();
      record.put(json.currentName(), json.getText());
      json.skipChildren();
    }
    return record;
  }

  private static boolean endsWithNewline(Path file) throws IOException {
    try (FileChannel in = FileChannel.open(file)) {
      ByteBuffer last = ByteBuffer.allocate(1);
      return in.read(last, in.size() - 1) == 1 && last.get(0) == '\n';
    }
  }

  private static String firstLine(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0 || line.size() == LONGEST_HEADER) {
        throw new IOException("its first line is no header");
      }
      line.write(next);
    }
    return line.toString(StandardCharsets.UTF_8);
  }
}
