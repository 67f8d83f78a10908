package org.orthant.internal.format.text;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.zip.ZipException;
import org.orthant.number.Rational;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;

/**
 * Gives a reader the lines of a file as plain UTF-8, however the file was saved. It enforces the
 * {@link Limits}, and makes errors that name the file, line and column. Every input file is read
 * this way. A line of ASCII is never copied or decoded.
 *
 * <pre>{@code
 * try (TextSource in = TextSource.open(path)) {
 *   while (in.nextLine()) {
 *     if (in.split() == 2) {
 *       values.put(in.field(0), in.rational(1));
 *     }
 *   }
 * }
 * }</pre>
 */
public final class TextSource implements AutoCloseable {
  private static final int QUOTED_CHARACTERS = 40;
  private static final int FIRST_BUFFER = 1 << 16;

  private final String name;
  private final InputStream in;
  private final boolean ownsStream;
  private final int lineLimit;
  private boolean json;
  private BooleanSupplier stopped = () -> false;

  private byte[] buffer = new byte[FIRST_BUFFER];
  private int position;
  private int filled;
  private long total;
  private boolean afterReturn;

  private byte[] bytes = buffer;
  private int start;
  private int end;
  private long lineNumber;
  private long firstGuessedLine;
  private boolean repeat;

  /** The start and end of each field, in turn. */
  private int[] fields = new int[16];

  private int fieldCount;

  public TextSource(String name, InputStream raw, boolean ownsStream, int lineLimit)
      throws IOException {
    this.name = name;
    this.in = Decoding.unwrap(raw);
    this.ownsStream = ownsStream;
    this.lineLimit = lineLimit;
  }

  /** Opens a file, or standard input if the path is {@code -}. */
  public static TextSource open(Path path) {
    String name = path.toString();
    if (name.equals("-")) {
      return of("<stdin>", System.in);
    }
    try {
      if (Files.isDirectory(path)) {
        throw new IOException("it is a folder; name a file in it");
      }
      requireSize(Files.size(path));
      InputStream raw = Files.newInputStream(path);
      try {
        return new TextSource(name, raw, true, Limits.LINE_BYTES);
      } catch (IOException e) {
        raw.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Reads a stream, which stays open. Errors call it {@code name}. */
  public static TextSource of(String name, InputStream stream) {
    try {
      return new TextSource(name, stream, false, Limits.LINE_BYTES);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Reads a string. Errors call it {@code name}. */
  public static TextSource of(String name, String text) {
    return of(name, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Returns text in quotes for a message, shortened if it is long. */
  public static String quote(String text) {
    boolean cut = text.length() > QUOTED_CHARACTERS;
    return "'" + (cut ? text.substring(0, QUOTED_CHARACTERS) + "..." : text) + "'";
  }

  /** Returns what errors call the file. */
  public String name() {
    return name;
  }

  /** Moves to the next line, blank or not, and returns whether there is one. */
  public boolean nextLine() {
    if (repeat) {
      repeat = false;
      return true;
    }
    if (afterReturn && (position < filled || fill()) && buffer[position] == '\n') {
      position++;
    }
    boolean ascii = true;
    int at = skipPrintable(position);
    while (at == filled || (buffer[at] != '\n' && buffer[at] != '\r')) {
      if (at < filled) {
        ascii &= buffer[at] == '\t';
        requireText(at++);
      } else {
        int length = at - position;
        boolean more = fill();
        at = position + length;
        if (!more) {
          break;
        }
      }
      at = skipPrintable(at);
    }
    return takeLine(at, ascii);
  }

  private int skipPrintable(int from) {
    byte[] text = buffer;
    int to = filled;
    for (int at = from; at < to; at++) {
      if (text[at] < ' ') {
        return at;
      }
    }
    return to;
  }

  private void requireText(int at) {
    byte b = buffer[at];
    if (b >= 0 && b != '\t' && b != 0x0B && b != 0x0C && b != 0x1A) {
      throw new InputException(
          name,
          lineNumber + 1,
          at - position + 1,
          "found the control character " + b + "; this is not a text file, or it is damaged");
    }
  }

  private boolean takeLine(int at, boolean ascii) {
    bytes = buffer;
    start = position;
    end = at;
    fieldCount = 0;
    afterReturn = at < filled && buffer[at] == '\r';
    if (position == filled) {
      return false;
    }
    position = Math.min(at + 1, filled);
    lineNumber++;
    if (!ascii) {
      String line = Decoding.utf8(buffer, start, end);
      bytes =
          Decoding.plain(line == null ? guessLine() : line, json).getBytes(StandardCharsets.UTF_8);
      start = 0;
      end = bytes.length;
    }
    return true;
  }

  /** Nothing in a file tells its code page, so the commonest one is assumed. */
  private String guessLine() {
    String line = new String(buffer, start, end - start, Charset.forName("windows-1252"));
    boolean comment = isCommentMark(buffer[skipBlanks(start)]);
    int backslash = line.indexOf('\\');
    if (!comment && backslash > 0 && buffer[start + backslash - 1] < 0) {
      // In East Asian code pages this is half of a letter. It must not start a comment.
      throw error(backslash, "this is neither UTF-8 nor Windows-1252; save the file as UTF-8");
    }
    if (!comment && firstGuessedLine == 0) {
      firstGuessedLine = lineNumber;
    }
    return line;
  }

  /** Reads more after the unfinished line, which moves to the buffer's start. */
  private boolean fill() {
    if (total >= FIRST_BUFFER
        && (Thread.currentThread().isInterrupted() || stopped.getAsBoolean())) {
      throw new LimitException(name + ": stopped while reading line " + (lineNumber + 1));
    }
    if (position > 0) {
      System.arraycopy(buffer, position, buffer, 0, filled - position);
      filled -= position;
      position = 0;
    }
    if (filled > lineLimit) {
      throw new InputException(
          name,
          lineNumber + 1,
          1,
          "this line is longer than the limit of "
              + (lineLimit >> 20)
              + " MiB (an eighth of the Java heap, and 1 GiB at most); break it into lines");
    }
    if (filled == buffer.length) {
      buffer = Arrays.copyOf(buffer, (int) Math.min(2L * filled, lineLimit + 1L));
    }
    try {
      int count = in.read(buffer, filled, Math.min(buffer.length - filled, FIRST_BUFFER));
      if (count < 0) {
        return false;
      }
      filled += count;
      total += count;
      requireSize(total);
      return true;
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Ends a long read with {@link LimitException} on this condition too, not only on interrupt. */
  public void stopWhen(BooleanSupplier condition) {
    stopped = condition;
  }

  /** Makes the next {@link #nextLine} stay on the current line. */
  public void repeatLine() {
    repeat = true;
  }

  /** Returns the current line without its end. */
  public String line() {
    return text(start, end);
  }

  /** Returns the current line's number, from 1. */
  public long lineNumber() {
    return lineNumber;
  }

  /** Splits the current line at blanks and tabs, and returns the number of fields. */
  public int split() {
    return split(' ');
  }

  /** Does the same, and takes one more ASCII character for a blank. */
  public int split(char separator) {
    byte[] text = bytes;
    int to = end;
    int marks = 0;
    boolean inside = false;
    for (int at = start; at < to; at++) {
      if (inside != ((text[at] & 0xFF) > ' ' && text[at] != separator)) {
        if (marks + 1 == fields.length) {
          fields = Arrays.copyOf(fields, 2 * fields.length);
        }
        fields[marks++] = at;
        inside = !inside;
      }
    }
    fields[marks] = to;
    fieldCount = (marks + 1) / 2;
    return fieldCount;
  }

  /** Returns a field of the last {@link #split}, counted from 0; a missing one is an error. */
  public String field(int field) {
    if (field >= fieldCount) {
      throw errorAtField(field, "the line ends early; expected " + (field + 1) + " fields or more");
    }
    return text(fieldStart(field), fieldEnd(field));
  }

  /** Returns a field as {@link NumberScanner#parse} reads it. */
  public Number number(int field) {
    try {
      return NumberScanner.parse(field(field));
    } catch (NumberFormatException e) {
      throw errorAtField(field, String.valueOf(e.getMessage()));
    }
  }

  /** Returns a field as a finite, exact number. */
  public Rational rational(int field) {
    try {
      return NumberScanner.parseRational(field(field));
    } catch (NumberFormatException e) {
      throw errorAtField(field, String.valueOf(e.getMessage()));
    }
  }

  /** Returns a field as a whole number in a closed range. */
  public int integer(int field, int least, int most) {
    Rational value = rational(field);
    if (!value.isInteger() || value.doubleValue() < least || value.doubleValue() > most) {
      String range = "expected a whole number from " + least + " to " + most;
      throw errorAtField(field, range + " but found " + quote(field(field)));
    }
    return value.intValue();
  }

  /** Returns an error at the start of the current line. */
  public InputException error(String message) {
    return error(1, message);
  }

  /** Returns an error at a column of the current line, counted from 1. */
  public InputException error(int column, String message) {
    return new InputException(name, Math.max(lineNumber, 1), column, message);
  }

  /** Returns an error at a field, or at the line's end if there is no such field. */
  public InputException errorAtField(int field, String message) {
    return error(column(field < fieldCount ? fieldStart(field) : end), message);
  }

  /** Returns a warning's text with the file and the current line before it. */
  public String located(String message) {
    return name + ":" + lineNumber + ": " + message;
  }

  @Override
  public void close() {
    try {
      if (ownsStream) {
        in.close();
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Returns the first line but for comments that was taken for Windows-1252, or 0. */
  public long firstGuessedLine() {
    return firstGuessedLine;
  }

  /** Leaves the text between double quotes as it is. */
  public void keepJsonStrings() {
    json = true;
  }

  /** Returns the array that holds the current line, from {@link #start} to {@link #end}. */
  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  int fieldStart(int field) {
    return fields[2 * field];
  }

  int fieldEnd(int field) {
    return fields[2 * field + 1];
  }

  /** Returns the first offset from this one on that holds no blank, or the line's end. */
  public int skipBlanks(int from) {
    int at = from;
    while (at < end && (bytes[at] & 0xFF) <= ' ') {
      at++;
    }
    return at;
  }

  public void requireName(int from, int to) {
    if (to - from > Limits.NAME_BYTES) {
      String limit = " is longer than the limit of " + Limits.NAME_BYTES + " bytes for a name";
      throw error(column(from), quote(text(from, to)) + limit + "; shorten it");
    }
  }

  public String text(int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.UTF_8);
  }

  /** Returns the column, in characters from 1, of an offset in the current line. */
  public int column(int offset) {
    return text(start, offset).length() + 1;
  }

  private static void requireSize(long size) throws IOException {
    if (size > Limits.FILE_BYTES) {
      throw new IOException("it is larger than the limit of " + (Limits.FILE_BYTES >> 30) + " GiB");
    }
  }

  private static InputException unreadable(String name, IOException e) {
    String cause = AtomicFile.cause(e);
    if (e instanceof EOFException || e instanceof ZipException) {
      cause = "its gzip data is cut off or damaged; copy or download it again";
    } else if (e instanceof CharacterCodingException) {
      cause = "it starts like UTF-16 but is damaged or not text; save it as UTF-8";
    }
    return new InputException(name + ": cannot read the file: " + cause, e);
  }

  /** Returns whether some format starts a line of comment with this character. */
  public static boolean isCommentMark(byte first) {
    return "*\\/#%".indexOf(first) >= 0;
  }
}
