package org.orthant.internal.pipeline;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.pipeline.Field.Scope;

/**
 * Label sets for {@code numpy.load}: a zip file with one array a field, and nothing pickled. A list
 * field has the values of all records in one array, and a second array of offsets into it.
 */
final class Npz implements SetFormat {
  private static final Charset UTF_32 = Charset.forName("UTF-32LE");
  private static final List<Scope> TABLES = List.of(Scope.MODEL, Scope.STATE);
  private static final String HEADER = "header";
  private static final String OFFSETS = "_offsets";
  private static final int NO_INT = -1;

  @Override
  public String suffix() {
    return ".npz";
  }

  @Override
  public void write(OutputStream out, Header header, List<LabelRecord> records) throws IOException {
    try (Archive archive = new Archive(out, header)) {
      for (Scope table : TABLES) {
        List<LabelRecord> rows = records.stream().filter(row -> row.scope() == table).toList();
        for (Field field : fields(table, header.version())) {
          write(archive, key(table, field), field, rows);
        }
      }
    }
  }

  private static void write(Archive archive, String key, Field field, List<LabelRecord> rows)
      throws IOException {
    long[] offsets = new long[rows.size() + 1];
    int longest = 1;
    for (int r = 0; r < rows.size(); r++) {
      Object value = rows.get(r).get(field);
      offsets[r + 1] = offsets[r] + items(field, value);
      longest = Math.max(longest, value instanceof String text ? text.length() : 0);
    }
    NpyHeader header = shape(field, longest, offsets[rows.size()]);
    OutputStream out = archive.begin(key, header);
    for (LabelRecord row : rows) {
      out.write(encode(field, row.get(field), header.elementBytes()));
    }
    if (field.type().isList()) {
      out = archive.begin(key + OFFSETS, new NpyHeader('i', Long.BYTES, offsets.length, 1));
      for (long offset : offsets) {
        out.write(encode(offset));
      }
    }
  }

  private static NpyHeader shape(Field field, int longestText, long rows) {
    return switch (field.type()) {
      case TEXT -> new NpyHeader('U', longestText, rows, 1);
      case BOOLEAN -> new NpyHeader('b', 1, rows, 1);
      case INT, INTS -> new NpyHeader('i', Integer.BYTES, rows, 1);
      case DOUBLE -> new NpyHeader('f', Double.BYTES, rows, 1);
      case FLOATS -> new NpyHeader('f', Float.BYTES, rows, field.width());
    };
  }

  private static int items(Field field, @Nullable Object value) {
    if (!field.type().isList()) {
      return 1;
    }
    return value == null ? 0 : Array.getLength(value) / field.width();
  }

  private static byte[] encode(Field field, @Nullable Object value, int elementBytes) {
    byte[] array = new byte[items(field, value) * field.width() * elementBytes];
    ByteBuffer bytes = ByteBuffer.wrap(array).order(ByteOrder.LITTLE_ENDIAN);
    switch (field.type()) {
      case TEXT -> bytes.put(value == null ? new byte[0] : ((String) value).getBytes(UTF_32));
      case BOOLEAN -> bytes.put((byte) (value != null && (Boolean) value ? 1 : 0));
      case INT -> bytes.putInt(value == null ? NO_INT : (Integer) value);
      case DOUBLE -> bytes.putDouble(value == null ? Double.NaN : (Double) value);
      case INTS -> bytes.asIntBuffer().put(value == null ? new int[0] : (int[]) value);
      case FLOATS -> bytes.asFloatBuffer().put(value == null ? new float[0] : (float[]) value);
    }
    return array;
  }

  private static byte[] encode(long offset) {
    return ByteBuffer.allocate(Long.BYTES).putLong(Long.reverseBytes(offset)).array();
  }

  @Override
  public void join(OutputStream out, Header header, List<Path> shards) throws IOException {
    try (Archive archive = new Archive(out, header)) {
      for (Scope table : TABLES) {
        for (Field field : fields(table, header.version())) {
          joinValues(archive, key(table, field), shape(field, 1, 0), shards);
          if (field.type().isList()) {
            joinOffsets(archive, key(table, field) + OFFSETS, shards);
          }
        }
      }
    }
  }

  /** Texts are padded to the longest of all shards. */
  private static void joinValues(Archive archive, String key, NpyHeader empty, List<Path> shards)
      throws IOException {
    NpyHeader whole = total(empty, key, shards);
    OutputStream out = archive.begin(key, whole);
    for (Path shard : shards) {
      try (ZipFile zip = new ZipFile(shard.toFile())) {
        InputStream in = open(zip, key);
        NpyHeader part = NpyHeader.read(in);
        byte[] padding = new byte[whole.elementBytes() - part.elementBytes()];
        for (long r = 0; padding.length > 0 && r < part.rows(); r++) {
          out.write(in.readNBytes(part.elementBytes()));
          out.write(padding);
        }
        in.transferTo(out);
      }
    }
  }

  private static void joinOffsets(Archive archive, String key, List<Path> shards)
      throws IOException {
    NpyHeader oneZeroForAll = new NpyHeader('i', Long.BYTES, 1L - shards.size(), 1);
    OutputStream out = archive.begin(key, total(oneZeroForAll, key, shards));
    out.write(new byte[Long.BYTES]);
    long last = 0;
    for (Path shard : shards) {
      try (ZipFile zip = new ZipFile(shard.toFile())) {
        DataInputStream in = new DataInputStream(open(zip, key));
        long rows = NpyHeader.read(in).rows();
        long base = last;
        in.skipNBytes(Long.BYTES);
        for (long r = 1; r < rows; r++) {
          last = base + Long.reverseBytes(in.readLong());
          out.write(encode(last));
        }
      }
    }
  }

  private static NpyHeader total(NpyHeader start, String key, List<Path> shards)
      throws IOException {
    NpyHeader total = start;
    for (Path shard : shards) {
      try (ZipFile zip = new ZipFile(shard.toFile())) {
        total = total.plus(NpyHeader.read(open(zip, key)));
      }
    }
    return total;
  }

  @Override
  public String header(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      InputStream in = open(zip, HEADER);
      return new String(in.readNBytes(NpyHeader.read(in).elementBytes()), UTF_32);
    }
  }

  /** A zip file has a CRC for each array, but {@link ZipFile} does not compare it. */
  @Override
  public long countModels(Path file) throws IOException {
    int version = version(file);
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        CRC32 sum = new CRC32();
        new CheckedInputStream(zip.getInputStream(entry), sum)
            .transferTo(OutputStream.nullOutputStream());
        if (sum.getValue() != entry.getCrc()) {
          throw new IOException("the CRC of " + entry.getName() + " is wrong");
        }
      }
      for (Scope table : TABLES) {
        for (Field field : fields(table, version)) {
          open(zip, key(table, field)).close();
          if (field.type().isList()) {
            open(zip, key(table, field) + OFFSETS).close();
          }
        }
      }
      return NpyHeader.read(open(zip, key(Scope.MODEL, Field.MODEL))).rows();
    }
  }

  /** The stream closes with the zip file. */
  private static InputStream open(ZipFile zip, String key) throws IOException {
    ZipEntry entry = zip.getEntry(key + ".npy");
    if (entry == null) {
      throw new IOException("it has no array " + key);
    }
    return new BufferedInputStream(zip.getInputStream(entry));
  }

  private static List<Field> fields(Scope table, int version) {
    return table.fields(version).stream().filter(field -> field != Field.RECORD).toList();
  }

  private static String key(Scope table, Field field) {
    return table.key() + "s/" + field.key();
  }

  /** A zip file that is being written. Like {@code numpy.savez}, it does not compress. */
  private static final class Archive implements AutoCloseable {
    private final ZipOutputStream zip;
    private final OutputStream buffered;

    Archive(OutputStream out, Header header) throws IOException {
      zip = new ZipOutputStream(out);
      zip.setLevel(Deflater.NO_COMPRESSION);
      buffered = new BufferedOutputStream(zip, 1 << 16);
      byte[] text = header.toJson().getBytes(UTF_32);
      begin(HEADER, new NpyHeader('U', text.length / Integer.BYTES, 1, 1)).write(text);
    }

    /** Starts an array, and returns the stream for its elements. */
    OutputStream begin(String key, NpyHeader header) throws IOException {
      buffered.flush();
      ZipEntry entry = new ZipEntry(key + ".npy");
      entry.setTime(0); // Equal labels give equal files.
      zip.putNextEntry(entry);
      header.write(buffered);
      return buffered;
    }

    @Override
    public void close() throws IOException {
      buffered.close();
    }
  }
}
