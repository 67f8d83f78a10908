package org.orthant.internal.format.text;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the bytes of a file into plain UTF-8. It unpacks gzip, converts other encodings, and
 * replaces typographic signs and spaces with their ASCII forms.
 */
public final class Decoding {
  private static final int MAGIC_BYTES = 6;
  private static final int GZIP_BUFFER = 1 << 16;
  private static final Map<String, String> OTHER_ARCHIVES =
      Map.of("fd377a585a00", "xz", "28b52ffd", "zstd", "504b0304", "zip", "425a6839", "bzip2");

  private Decoding() {}

  /** Returns the stream without gzip, and with UTF-16 and UTF-32 turned into UTF-8. */
  public static InputStream unwrap(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, MAGIC_BYTES);
    String magic = magic(in);
    if (magic.startsWith("1f8b")) {
      in = new PushbackInputStream(new Inflated(new Counted(in)), MAGIC_BYTES);
      magic = magic(in);
    }
    if (magic.startsWith("1f8b")) {
      throw new IOException("it was compressed twice; unpack it once");
    }
    for (Map.Entry<String, String> archive : OTHER_ARCHIVES.entrySet()) {
      if (magic.startsWith(archive.getKey())) {
        throw new IOException(
            "it is packed with " + archive.getValue() + "; unpack it or use gzip");
      }
    }
    Charset wide = wideEncoding(magic);
    return wide == null ? in : new Transcoded(new InputStreamReader(in, wide.newDecoder()));
  }

  private static String magic(PushbackInputStream in) throws IOException {
    byte[] head = new byte[MAGIC_BYTES];
    int count = in.readNBytes(head, 0, head.length);
    in.unread(head, 0, count);
    return HexFormat.of().formatHex(head, 0, count);
  }

  /** Without a byte order mark, the zero bytes of a first ASCII character tell. */
  private static @Nullable Charset wideEncoding(String magic) {
    if (magic.startsWith("fffe0000") || magic.startsWith("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (magic.startsWith("fffe") || magic.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    if (magic.startsWith("00") == magic.startsWith("00", 2)) {
      return null;
    }
    return magic.startsWith("00") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  /** Decodes a line, or returns null if it is not valid UTF-8. */
  static @Nullable String utf8(byte[] bytes, int from, int to) {
    try {
      ByteBuffer line = ByteBuffer.wrap(bytes, from, to - from);
      return StandardCharsets.UTF_8.newDecoder().decode(line).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  /** Replaces typographic blanks, dashes and relations; with {@code json}, only outside strings. */
  public static String plain(String line, boolean json) {
    StringBuilder text = new StringBuilder(line.length());
    boolean quoted = false;
    for (int k = 0; k < line.length(); k++) {
      char c = line.charAt(k);
      quoted ^= json && c == '"';
      if (!quoted) {
        appendPlain(text, c);
      } else if (c == '\\' && k + 1 < line.length()) {
        text.append(c).append(line.charAt(++k));
      } else {
        text.append(c);
      }
    }
    return json ? text.toString() : Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private static void appendPlain(StringBuilder text, char c) {
    switch (c) {
      case '−', '‐', '‑', '‒', '–', '—', '－' -> text.append('-');
      case '≤', '≦', '⩽' -> text.append("<=");
      case '≥', '≧', '⩾' -> text.append(">=");
      case '×', '·', '⋅', '∗' -> text.append('*');
      case '‘', '’' -> text.append('\'');
      case '∞' -> text.append("inf");
      case 0x0B, 0x0C, 0x1A -> text.append(' '); // Vertical tab, form feed, DOS end of file.
      default -> {
        if (Character.isSpaceChar(c)) {
          text.append(' ');
        } else if (Character.getType(c) != Character.FORMAT) {
          text.append(c);
        }
      }
    }
  }

  private static final class Counted extends FilterInputStream {
    private long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int got = in.read(into, offset, length);
      count += Math.max(got, 0);
      return got;
    }

    /** GZIPInputStream takes zero for the end, and would drop a member that a pipe sends late. */
    @Override
    public int available() {
      return 1;
    }
  }

  private static final class Inflated extends GZIPInputStream {
    private final Counted packed;
    private long count;

    Inflated(Counted packed) throws IOException {
      super(packed, GZIP_BUFFER);
      this.packed = packed;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int got = super.read(into, offset, length);
      count += Math.max(got, 0);
      if (count > Limits.EXPANSION_GRACE_BYTES && count > Limits.EXPANSION * packed.count) {
        throw new IOException(
            "it expands past the limit of "
                + Limits.EXPANSION
                + " times its size; if it is a real model, unpack it first");
      }
      return got;
    }
  }

  private static final class Transcoded extends ChunkedStream {
    private final Reader reader;
    private final char[] chars = new char[1 << 13];

    Transcoded(Reader reader) {
      this.reader = reader;
    }

    @Override
    protected @Nullable ByteBuffer nextChunk() throws IOException {
      int count = reader.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return null;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(0, reader.read(chars, count, 1));
      }
      return ByteBuffer.wrap(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
