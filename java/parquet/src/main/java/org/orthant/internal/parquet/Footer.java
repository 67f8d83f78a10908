package org.orthant.internal.parquet;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.orthant.internal.pipeline.Field;
import org.orthant.internal.pipeline.Header;

/** The end of a Parquet file: the schema, the row groups and our header. */
final class Footer {
  private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);
  private static final int TAIL = Integer.BYTES + MAGIC.length;
  private static final String HEADER_KEY = "orthant";
  private static final String LIST = "list";
  private static final String ELEMENT = "element";

  private Footer() {}

  /** Writes the bytes that begin and end a file, and returns their number. */
  static int writeMagic(OutputStream out) throws IOException {
    out.write(MAGIC);
    return MAGIC.length;
  }

  static void write(OutputStream out, Header header, long rows, List<RowGroup> groups)
      throws IOException {
    FileMetaData footer =
        new FileMetaData(1, schema(Field.all(header.version())), rows, groups)
            .setKey_value_metadata(List.of(new KeyValue(HEADER_KEY).setValue(header.toJson())))
            .setCreated_by("orthant version " + header.version());
    DataOutputStream counted = new DataOutputStream(out);
    Util.writeFileMetaData(footer, counted);
    counted.writeInt(Integer.reverseBytes(counted.size()));
    writeMagic(out);
  }

  static FileMetaData read(FileChannel file) throws IOException {
    long end = file.size() - TAIL;
    DataInputStream in =
        new DataInputStream(Channels.newInputStream(file.position(Math.max(0, end))));
    int length = end < 0 ? -1 : Integer.reverseBytes(in.readInt());
    if (length < 0 || length > end || !Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new IOException("it does not end as a Parquet file does");
    }
    file.position(end - length);
    return Util.readFileMetaData(new ByteArrayInputStream(in.readNBytes(length)));
  }

  static String header(FileMetaData footer) throws IOException {
    if (footer.isSetKey_value_metadata()) {
      for (KeyValue entry : footer.getKey_value_metadata()) {
        if (entry.getKey().equals(HEADER_KEY) && entry.isSetValue()) {
          return entry.getValue();
        }
      }
    }
    throw new IOException("another program wrote it");
  }

  static Type type(Field field) {
    return switch (field.type()) {
      case TEXT -> Type.BYTE_ARRAY;
      case BOOLEAN -> Type.BOOLEAN;
      case INT, INTS -> Type.INT32;
      case DOUBLE -> Type.DOUBLE;
      case FLOATS -> Type.FLOAT;
    };
  }

  static List<String> path(Field field) {
    return field.type().isList() ? List.of(field.key(), LIST, ELEMENT) : List.of(field.key());
  }

  /** Every column is optional, and a list has the three levels that the format prescribes. */
  private static List<SchemaElement> schema(List<Field> fields) {
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("labels").setNum_children(fields.size()));
    for (Field field : fields) {
      SchemaElement column = element(field.key(), FieldRepetitionType.OPTIONAL);
      schema.add(column);
      if (field.type().isList()) {
        column.setNum_children(1).setConverted_type(ConvertedType.LIST);
        column.setLogicalType(LogicalType.LIST(new ListType()));
        schema.add(element(LIST, FieldRepetitionType.REPEATED).setNum_children(1));
        schema.add(element(ELEMENT, FieldRepetitionType.REQUIRED).setType(type(field)));
      } else {
        column.setType(type(field));
      }
      if (field.type() == Field.Type.TEXT) {
        column.setConverted_type(ConvertedType.UTF8);
        column.setLogicalType(LogicalType.STRING(new StringType()));
      }
    }
    return schema;
  }

  private static SchemaElement element(String name, FieldRepetitionType repetition) {
    return new SchemaElement(name).setRepetition_type(repetition);
  }
}
