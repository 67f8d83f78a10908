package org.orthant.internal.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.orthant.internal.pipeline.Field;
import org.orthant.internal.pipeline.Header;
import org.orthant.internal.pipeline.LabelRecord;
import org.orthant.internal.pipeline.SetFormat;

/**
 * Label sets as one Parquet table. A shard is one row group, so joining shards copies their bytes
 * and writes a new footer. Of parquet-java it uses only the format's structures: its file writer
 * would bring Hadoop and some twenty megabytes of jars.
 */
public final class Parquet implements SetFormat {
  @Override
  public String suffix() {
    return ".parquet";
  }

  @Override
  public void write(OutputStream out, Header header, List<LabelRecord> records) throws IOException {
    long position = Footer.writeMagic(out);
    List<ColumnChunk> chunks = new ArrayList<>();
    long rawBytes = 0;
    for (Field field : Field.all(header.version())) {
      ByteArrayOutputStream pages = new ByteArrayOutputStream();
      ColumnMetaData column = new Pages(field, pages).write(records).setData_page_offset(position);
      chunks.add(new ColumnChunk(0).setMeta_data(column));
      pages.writeTo(out);
      position += pages.size();
      rawBytes += column.getTotal_uncompressed_size();
    }
    Footer.write(
        out, header, records.size(), List.of(new RowGroup(chunks, rawBytes, records.size())));
  }

  @Override
  public void join(OutputStream out, Header header, List<Path> shards) throws IOException {
    WritableByteChannel sink = Channels.newChannel(out);
    long[] shifts = new long[shards.size()];
    long position = Footer.writeMagic(out);
    long rows = 0;
    for (int k = 0; k < shifts.length; k++) {
      RowGroup group = rowGroup(shards.get(k), 0);
      long start = group.getColumns().get(0).getMeta_data().getData_page_offset();
      long length =
          group.getColumns().stream()
              .mapToLong(chunk -> chunk.getMeta_data().getTotal_compressed_size())
              .sum();
      copy(shards.get(k), start, length, sink);
      shifts[k] = position - start;
      position += length;
      rows += group.getNum_rows();
    }
    try {
      Footer.write(out, header, rows, new MovedGroups(shards, shifts));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  public String header(Path file) throws IOException {
    try (FileChannel in = FileChannel.open(file)) {
      return Footer.header(Footer.read(in));
    }
  }

  /** Only a model's record has a version, so the values of that column count the models. */
  @Override
  public long countModels(Path file) throws IOException {
    List<Field> fields = Field.all(version(file));
    long models = 0;
    try (FileChannel in = FileChannel.open(file)) {
      for (RowGroup group : Footer.read(in).getRow_groups()) {
        for (Field field : fields) {
          ColumnMetaData column = group.getColumns().get(field.ordinal()).getMeta_data();
          in.position(column.getData_page_offset());
          long valueBytes = Pages.verify(field, column, Channels.newInputStream(in));
          if (!field.type().isList() && column.getNum_values() != group.getNum_rows()) {
            throw new IOException("its columns differ in length");
          }
          models += field == Field.VERSION ? valueBytes / Integer.BYTES : 0;
        }
      }
    }
    return models;
  }

  /** Returns a shard's one row group, as it is once its bytes have moved by {@code shift}. */
  private static RowGroup rowGroup(Path shard, long shift) throws IOException {
    try (FileChannel in = FileChannel.open(shard)) {
      RowGroup group = Footer.read(in).getRow_groups().get(0);
      for (ColumnChunk chunk : group.getColumns()) {
        ColumnMetaData column = chunk.getMeta_data();
        column.setData_page_offset(column.getData_page_offset() + shift);
      }
      return group;
    }
  }

  private static void copy(Path shard, long from, long length, WritableByteChannel sink)
      throws IOException {
    try (FileChannel in = FileChannel.open(shard)) {
      for (long done = 0; done < length; ) {
        long more = in.transferTo(from + done, length - done, sink);
        if (more == 0) {
          throw new IOException("a shard ends too early");
        }
        done += more;
      }
    }
  }

  /** Reads each row group as the footer asks for it, so that memory does not grow with the set. */
  private static final class MovedGroups extends AbstractList<RowGroup> {
    private final List<Path> shards;
    private final long[] shifts;

    MovedGroups(List<Path> shards, long[] shifts) {
      this.shards = shards;
      this.shifts = shifts;
    }

    @Override
    public int size() {
      return shards.size();
    }

    @Override
    public RowGroup get(int k) {
      try {
        return rowGroup(shards.get(k), shifts[k]);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
