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
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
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

/** One column of a row group, as gzipped data pages of version 1 with plain values. */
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
    return describe(field, allEntries, rawBytes, out.size());
  }

  /**
   * Unpacks a column's pages, which tests gzip's CRC of each, and compares their headers and the
   * column's description with those that we would write. Returns the bytes after the first run of
   * levels, which for a field that is no list are its values.
   */
  static long verify(Field field, ColumnMetaData column, InputStream in) throws IOException {
    byte[] chunk = in.readNBytes(Math.toIntExact(column.getTotal_compressed_size()));
    ByteArrayInputStream pages = new ByteArrayInputStream(chunk);
    long entries = 0;
    long rawBytes = chunk.length;
    long valueBytes = 0;
    boolean sound = true;
    while (sound && pages.available() > 0) {
      PageHeader page = Util.readPageHeader(pages);
      byte[] packed = pages.readNBytes(page.getCompressed_page_size());
      try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(packed))) {
        byte[] raw = gzip.readAllBytes();
        int count = page.getData_page_header().getNum_values();
        sound = page.equals(header(count, raw.length, packed.length));
        entries += count;
        rawBytes += raw.length - packed.length;
        int levelBytes = ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN).getInt();
        valueBytes += raw.length - Integer.BYTES - levelBytes;
      }
    }
    ColumnMetaData expected = describe(field, entries, rawBytes, chunk.length);
    if (!sound || !column.equals(expected.setData_page_offset(column.getData_page_offset()))) {
      throw new IOException("the column " + field.key() + " disagrees with its description");
    }
    return valueBytes;
  }

  private static ColumnMetaData describe(Field field, long entries, long raw, long packed) {
    return new ColumnMetaData(
        Footer.type(field),
        List.of(Encoding.PLAIN, Encoding.RLE),
        Footer.path(field),
        CompressionCodec.GZIP,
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
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new QuickGzip(packed)) {
      raw.writeTo(gzip);
    }
    int before = out.size();
    Util.writePageHeader(header(entries, raw.size(), packed.size()), out);
    rawBytes += out.size() - before + raw.size();
    packed.writeTo(out);
    allEntries += entries;
    entries = 0;
    flagCount = 0;
    flags.clear();
    values.reset();
  }

  /** Higher levels take several times as long as the labels, and gain little on floats. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
