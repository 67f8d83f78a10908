package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.internal.pipeline.Header;
import org.orthant.internal.pipeline.LabelRecord;
import org.orthant.internal.pipeline.Outcome;
import org.orthant.internal.pipeline.SetFormat;
import org.orthant.internal.pipeline.Source;
import org.orthant.label.LabelOptions;
import org.orthant.run.Options;

class ParquetJoinTest {
  @Test
  void theJoinedFooterLeadsToEveryShardsPages(@TempDir Path folder) throws IOException {
    SetFormat parquet = SetFormat.of(Path.of("set.parquet"));
    Header header = new Header(Map.of(), "inputs");
    List<Path> shards = new ArrayList<>();
    List<ByteBuffer> expected = new ArrayList<>();
    long rows = 0;
    for (int k = 0; k < 3; k++) {
      Source lp = new Source.Generated("uniform", 5 + k, 5, k);
      List<LabelRecord> records =
          Outcome.of(lp, LabelOptions.defaults(), Options.defaults(), true).records();
      Path shard = folder.resolve(k + ".parquet");
      try (OutputStream out = Files.newOutputStream(shard)) {
        parquet.write(out, header, records);
      }
      shards.add(shard);
      expected.addAll(chunks(Files.readAllBytes(shard)));
      rows += records.size();
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    parquet.join(joined, header, shards);
    assertEquals(expected, chunks(joined.toByteArray()));
    assertEquals(rows, footer(joined.toByteArray()).getNum_rows());
  }

  private static List<ByteBuffer> chunks(byte[] file) throws IOException {
    List<ByteBuffer> chunks = new ArrayList<>();
    for (RowGroup group : footer(file).getRow_groups()) {
      for (ColumnChunk chunk : group.getColumns()) {
        ColumnMetaData column = chunk.getMeta_data();
        chunks.add(
            ByteBuffer.wrap(
                file, (int) column.getData_page_offset(), (int) column.getTotal_compressed_size()));
      }
    }
    return chunks;
  }

  private static FileMetaData footer(byte[] file) throws IOException {
    int end = file.length - 2 * Integer.BYTES;
    int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(end);
    return Util.readFileMetaData(new ByteArrayInputStream(file, end - length, length));
  }
}
