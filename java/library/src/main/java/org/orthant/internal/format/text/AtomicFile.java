package org.orthant.internal.format.text;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPOutputStream;
import org.orthant.run.InputException;

/**
 * Writes a file so that a failure or a kill leaves the old one whole. The content goes to a hidden
 * file beside the target, is forced to disk, and is then renamed. Every output file is written this
 * way. A name that ends in {@code .gz} is compressed. Devices, pipes and {@code -} (standard
 * output) are written in place.
 */
public final class AtomicFile {
  private static final int BUFFER = 1 << 16;
  private static final int MOST_LINKS = 40;
  private static final Set<String> STANDARD_OUTPUT = Set.of("-", "/dev/stdout", "/dev/fd/1");

  private static final Set<Path> unfinished = ConcurrentHashMap.newKeySet();

  /** Writes a file's bytes. The stream is buffered, and closing it is optional. */
  @FunctionalInterface
  public interface Body {
    /** Writes the whole content. */
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes a file's text, which is saved as UTF-8. */
  @FunctionalInterface
  public interface TextBody {
    /** Writes the whole content. */
    void writeTo(Writer out) throws IOException;
  }

  private AtomicFile() {}

  /** Writes a file, or throws {@link InputException} and leaves it as it was. */
  public static void write(Path path, Body body) {
    boolean gzip = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    try {
      if (STANDARD_OUTPUT.contains(path.toString())) {
        pour(body, new FileOutputStream(FileDescriptor.out), false);
      } else if (isStream(path)) {
        try (OutputStream out = Files.newOutputStream(path, StandardOpenOption.APPEND)) {
          pour(body, out, gzip);
        }
      } else {
        replace(target(path), body, gzip);
      }
    } catch (IOException e) {
      throw unwritable(path, e);
    } catch (UncheckedIOException e) {
      throw unwritable(path, e.getCause() == null ? new IOException(e) : e.getCause());
    }
  }

  /** Writes a text file as {@link #write} does. */
  public static void writeText(Path path, TextBody body) {
    write(
        path,
        out -> {
          try (Writer text =
              new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), BUFFER)) {
            body.writeTo(text);
          }
        });
  }

  /** Throws now what {@link #write} would throw for a bad path, so that no work is lost. */
  public static void requireWritable(Path path) {
    try {
      if (STANDARD_OUTPUT.contains(path.toString())) {
        return;
      }
      if (!isStream(path)) {
        Files.delete(Files.createFile(temporary(target(path))));
      } else if (!Files.isWritable(path)) {
        throw new AccessDeniedException(path.toString());
      }
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  /** Deletes the hidden files of all writes under way, for a process that is about to halt. */
  public static void discardUnfinished() {
    for (Path temporary : unfinished) {
      try {
        Files.deleteIfExists(temporary);
      } catch (IOException e) {
        // It stays, as after a kill.
      }
    }
  }

  /** Creates a folder for output, and its parents, unless it exists. */
  public static void createFolder(Path folder) {
    try {
      if (Files.exists(folder) && !Files.isDirectory(folder)) {
        throw new IOException("it is a file, not a folder");
      }
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  /** A descriptor's path may lead to a regular file that the shell has opened and still holds. */
  private static boolean isStream(Path path) {
    return path.startsWith("/dev/fd")
        || path.startsWith("/dev/stderr")
        || path.startsWith("/proc/self/fd")
        || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
  }

  /** Follows symbolic links, so that they survive the rename. */
  private static Path target(Path path) throws IOException {
    Path target = path.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target); links++) {
      if (links == MOST_LINKS) {
        throw new IOException("its symbolic links form a loop");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    if (Files.isDirectory(target)) {
      throw new IOException("it is a folder; name a file in it");
    }
    if (!Files.isDirectory(target.resolveSibling(""))) {
      throw new IOException("its folder does not exist; create it first");
    }
    try {
      target.getFileSystem().provider().checkAccess(target, AccessMode.WRITE);
      return target;
    } catch (NoSuchFileException isNew) {
      return target;
    }
  }

  private static Path temporary(Path target) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return target.resolveSibling(".orthant-" + unique + ".tmp");
  }

  private static void replace(Path target, Body body, boolean gzip) throws IOException {
    Path temporary = temporary(target);
    unfinished.add(temporary);
    try {
      try (OutputStream out = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW)) {
        PosixFileAttributeView old =
            Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (old != null && Files.exists(target)) {
          Files.setPosixFilePermissions(temporary, old.readAttributes().permissions());
        }
        pour(body, out, gzip);
      }
      force(temporary);
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
      unfinished.remove(temporary);
    }
  }

  /** An interrupt would close the channel, but a caller that it stopped must be able to save. */
  private static void force(Path file) throws IOException {
    boolean interrupted = Thread.interrupted();
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(false);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void pour(Body body, OutputStream sink, boolean gzip) throws IOException {
    OutputStream kept = new KeptOpen(sink);
    try (OutputStream out =
        new BufferedOutputStream(gzip ? new GZIPOutputStream(kept, BUFFER) : kept, BUFFER)) {
      body.writeTo(out);
    }
  }

  private static InputException unwritable(Path path, IOException e) {
    return new InputException(path + ": cannot write the file: " + cause(e), e);
  }

  /** Returns why an operation on a file failed, in words. */
  static String cause(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = e instanceof FileSystemException fault ? fault.getReason() : e.getMessage();
    return reason == null ? e.toString() : reason;
  }

  private static final class KeptOpen extends FilterOutputStream {
    KeptOpen(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
