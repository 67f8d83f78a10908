package org.orthant.internal.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.AtomicFile;

/**
 * A file that holds the records of the models from {@code first} to just before {@code end}. It is
 * named {@code part-FIRST-END-CHECKSUM}, so its count and checksum survive any damage to its
 * content, and the content stays a plain file of its format.
 *
 * @param checksum the CRC-32C of the two numbers and the file's bytes; the first release wrote none
 */
record Shard(Path file, int first, int end, @Nullable Long checksum) {
  private static final Pattern NAME =
      Pattern.compile("part-([01]\\d{9})-([01]\\d{9})(?:-([0-9a-f]{8}))?\\.[a-z]+");

  /** Returns the shard that a file's name describes, if it is the name of one. */
  static Optional<Shard> named(Path file) {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return Optional.empty();
    }
    Long checksum = name.group(3) == null ? null : Long.valueOf(name.group(3), 16);
    return Optional.of(
        new Shard(
            file, Integer.parseInt(name.group(1)), Integer.parseInt(name.group(2)), checksum));
  }

  /** Writes a shard under a scratch name, and renames it once its checksum is known. */
  static void write(Path folder, int first, int end, String suffix, AtomicFile.Body body)
      throws IOException {
    Path scratch = folder.resolve("_part-" + first);
    Checksum sum = startChecksum(first, end);
    AtomicFile.write(scratch, out -> body.writeTo(new CheckedOutputStream(out, sum)));
    String name =
        String.format(Locale.ROOT, "part-%010d-%010d-%08x%s", first, end, sum.getValue(), suffix);
    Files.move(scratch, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  /** Reads the whole shard, and returns what is wrong with it. */
  Optional<String> damage(SetFormat format) throws IOException {
    Checksum sum = startChecksum(first, end);
    // A file that cannot be read at all may be sound, so that is an error and not damage.
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    if (checksum == null) {
      return format.damage(file, end - first);
    }
    return checksum == sum.getValue() ? Optional.empty() : Optional.of("its checksum is wrong");
  }

  private static Checksum startChecksum(int first, int end) {
    Checksum sum = new CRC32C();
    sum.update(ByteBuffer.allocate(2 * Integer.BYTES).putInt(first).putInt(end).array());
    return sum;
  }
}
