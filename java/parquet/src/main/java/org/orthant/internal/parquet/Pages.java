package org.orthant.internal.parquet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pipeline.Field;
import org.orthant.internal.pipeline.LabelRecord;

/**
 * One column of a row group, as data pages of version 1 with plain values and a CRC. Lists, which
 * hold nearly all the bytes, are compressed by {@link Snappy}. The first release gzipped every page
 * and relied on gzip's own CRC.
 */
final class Pages {
  private static final int PAGE_BYTES = 1 << 20;

  // Definition levels. For a list, PRESENT alone means that it is empty.
  private static final int NULL = 0;
  private static final int PRESENT = 1;
  private static final int ELEMENT = 2;

  private final Field field;
  private final ByteArrayOutputStream out;
  private final Levels repetitions = new Levels();
  private final Levels definitions = new Levels();
  private final ByteArrayOutputStream values = new ByteArrayOutputStream();
  private final BitSet flags = new BitSet();
  private int flagCount;
  private int entries;
  private long allEntries;
  private long rawBytes;

  Pages(Field field, ByteArrayOutputStream out) {
    this.field = field;
    this.out = out;
  }

  /** Writes the pages, and returns their description but for its offset in the file. */
  ColumnMetaData write(List<LabelRecord> records) throws IOException {
    for (LabelRecord record : records) {
      if (values.size() >= PAGE_BYTES) {
        endPage();
      }
      add(record.get(field));
    }
    endPage();
    return describe(field, codec(field), allEntries, rawBytes, out.size());
  }

  /**
   * Tests the CRC of each page of a column, and compares their headers and the column's description
   * with those that we would write. Returns the bytes of the values, if the field is no list.
   */
  static long verify(Field field, ColumnMetaData column, InputStream in) throws IOException {
    byte[] chunk = in.readNBytes(Math.toIntExact(column.getTotal_compressed_size()));
    ByteArrayInputStream pages = new ByteArrayInputStream(chunk);
    long entries = 0;
    long rawBytes = chunk.length;
    long valueBytes = 0;
    boolean gzipped = column.getCodec() == CompressionCodec.GZIP;
    boolean sound = true;
    while (sound && pages.available() > 0) {
      PageHeader page = Util.readPageHeader(pages);
      byte[] packed = pages.readNBytes(page.getCompressed_page_size());
      byte[] body = gzipped ? gunzip(packed) : packed;
      int raw = !gzipped && field.type().isList() ? Snappy.rawLength(packed) : body.length;
      int count = page.getData_page_header().getNum_values();
      PageHeader expected = header(count, raw, packed.length);
      sound = page.equals(gzipped ? expected : expected.setCrc(crc(packed)));
      entries += count;
      rawBytes += raw - packed.length;
      if (!field.type().isList()) {
        int levelBytes = ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN).getInt();
        valueBytes += raw - Integer.BYTES - levelBytes;
      }
    }
    CompressionCodec codec = gzipped ? CompressionCodec.GZIP : codec(field);
    ColumnMetaData expected = describe(field, codec, entries, rawBytes, chunk.length);
    if (!sound || !column.equals(expected.setData_page_offset(column.getData_page_offset()))) {
      throw new IOException("the column " + field.key() + " disagrees with its description");
    }
    return valueBytes;
  }

  private static byte[] gunzip(byte[] packed) throws IOException {
    try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return gzip.readAllBytes();
    }
  }

  private static int crc(byte[] packed) {
    CRC32 sum = new CRC32();
    sum.update(packed);
    return (int) sum.getValue();
  }

  private static CompressionCodec codec(Field field) {
    return field.type().isList() ? CompressionCodec.SNAPPY : CompressionCodec.UNCOMPRESSED;
  }

  private static ColumnMetaData describe(
      Field field, CompressionCodec codec, long entries, long raw, long packed) {
    return new ColumnMetaData(
        Footer.type(field),
        List.of(Encoding.PLAIN, Encoding.RLE),
        Footer.path(field),
        codec,
        entries,
        raw,
        packed,
        0);
  }

  private static PageHeader header(int entries, int raw, int packed) {
    return new PageHeader(PageType.DATA_PAGE, raw, packed)
        .setData_page_header(
            new DataPageHeader(entries, Encoding.PLAIN, Encoding.RLE, Encoding.RLE));
  }

  private void add(@Nullable Object value) {
    int elements = value != null && field.type().isList() ? Array.getLength(value) : 0;
    int taken = Math.max(1, elements);
    entries += taken;
    repetitions.add(0, 1);
    repetitions.add(1, taken - 1);
    definitions.add(value == null ? NULL : elements == 0 ? PRESENT : ELEMENT, taken);
    if (value == null) {
      return;
    }
    switch (field.type()) {
      case TEXT -> {
        byte[] text = ((String) value).getBytes(StandardCharsets.UTF_8);
        put(Integer.BYTES + text.length, bytes -> bytes.putInt(text.length).put(text));
      }
      case BOOLEAN -> flags.set(flagCount++, (Boolean) value);
      case INT -> put(Integer.BYTES, bytes -> bytes.putInt((Integer) value));
      case DOUBLE -> put(Double.BYTES, bytes -> bytes.putDouble((Double) value));
      case INTS -> put(Integer.BYTES * elements, bytes -> bytes.asIntBuffer().put((int[]) value));
      case FLOATS ->
          put(Float.BYTES * elements, bytes -> bytes.asFloatBuffer().put((float[]) value));
    }
  }

  private void put(int size, Consumer<ByteBuffer> fill) {
    byte[] bytes = new byte[size];
    fill.accept(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
    values.writeBytes(bytes);
  }

  private void endPage() throws IOException {
    ByteArrayOutputStream raw = new ByteArrayOutputStream();
    repetitions.drainTo(field.type().isList() ? raw : OutputStream.nullOutputStream());
    definitions.drainTo(raw);
    values.writeTo(raw);
    raw.write(Arrays.copyOf(flags.toByteArray(), (flagCount + Byte.SIZE - 1) / Byte.SIZE));
    byte[] packed = field.type().isList() ? Snappy.compress(raw.toByteArray()) : raw.toByteArray();
    int before = out.size();
    Util.writePageHeader(header(entries, raw.size(), packed.length).setCrc(crc(packed)), out);
    rawBytes += out.size() - before + raw.size();
    out.write(packed);
    allEntries += entries;
    entries = 0;
    flagCount = 0;
    flags.clear();
    values.reset();
  }
}
