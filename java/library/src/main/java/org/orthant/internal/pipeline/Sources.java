package org.orthant.internal.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.AbstractList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.ModelFormat;
import org.orthant.internal.format.text.FileNames;
import org.orthant.run.InputException;
import org.orthant.run.LimitException;
import org.orthant.run.Options;

/** The models of a run, in their stable order. Only the names of files are held. */
public final class Sources extends AbstractList<Source> {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private final int size;
  private final IntFunction<Source> source;

  private Sources(int size, IntFunction<Source> source) {
    this.size = size;
    this.source = source;
  }

  /**
   * Lists files, folders and globs in the order given, each sorted by name, and each file once.
   *
   * @param basis the basis file of all models, or a folder with {@code NAME.bas} for each
   */
  public static Sources files(List<Path> inputs, @Nullable Path basis) {
    List<Path> files = inputs.stream().flatMap(input -> expand(input).stream()).distinct().toList();
    if (basis == null || !Files.isDirectory(basis)) {
      return new Sources(files.size(), k -> new Source.File(files.get(k), basis));
    }
    return new Sources(
        files.size(),
        k ->
            new Source.File(
                files.get(k), basis.resolve(FileNames.stem(files.get(k).toString()) + ".bas")));
  }

  /** Lists the LPs of a family with consecutive seeds, and refuses a bad kind or size at once. */
  public static Sources generated(String kind, int rows, int columns, long firstSeed, int count) {
    if (count < 1) {
      throw new InputException("the count must be 1 or more");
    }
    Sources sources =
        new Sources(count, k -> new Source.Generated(kind, rows, columns, firstSeed + k));
    sources.get(0).load(Options.defaults());
    return sources;
  }

  /** Solves each model as the root of a MILP, and lists its {@link Children} in its place. */
  public Sources children(int columns, Options options) {
    if (columns < 1) {
      throw new InputException("--children must branch on 1 column or more");
    }
    List<Source> children =
        stream().flatMap(root -> Children.of(root, columns, options).stream()).toList();
    return new Sources(children.size(), children::get);
  }

  /** Returns whether an input stands for any number of models. */
  public static boolean isMany(Path input) {
    return Files.isDirectory(input) || (!Files.exists(input) && hasWildcard(input));
  }

  /** Returns whether a folder's file counts as one of its models. */
  public static boolean isModel(String fileName) {
    return fileName.indexOf('.') > 0
        && ModelFormat.ofFile(fileName) != null
        && ModelFormat.ofFile(fileName) != ModelFormat.JSON;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Source get(int index) {
    return source.apply(index);
  }

  /** Returns a digest of the names, the order and the contents. */
  public String fingerprint(Options options) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Source each : this) {
        if (options.cancellation().getAsBoolean()) {
          throw new LimitException("cancelled");
        }
        digest.update((each.identity() + "\n").getBytes(StandardCharsets.UTF_8));
      }
      return "sha256:" + HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  private static List<Path> expand(Path input) {
    if (!isMany(input)) {
      return List.of(input);
    }
    List<Path> files = Files.isDirectory(input) ? find(input, 1, file -> true) : matches(input);
    if (files.isEmpty()) {
      throw new InputException(
          input + ": no .mps or .lp file is there; 'FOLDER/**' also looks into subfolders");
    }
    return files;
  }

  private static List<Path> matches(Path glob) {
    Path base = glob.isAbsolute() ? glob.getFileSystem().getPath("/") : Path.of("");
    int fixed = 0;
    while (!hasWildcard(glob.getName(fixed))) {
      base = base.resolve(glob.getName(fixed++));
    }
    int depth = glob.toString().contains("**") ? Integer.MAX_VALUE : glob.getNameCount() - fixed;
    try {
      PathMatcher matcher = glob.getFileSystem().getPathMatcher("glob:" + glob);
      return Files.isDirectory(base) ? find(base, depth, matcher::matches) : List.of();
    } catch (PatternSyntaxException e) {
      throw new InputException(glob + ": no such file, and no glob: " + e.getDescription(), e);
    }
  }

  private static List<Path> find(Path folder, int depth, Predicate<Path> wanted) {
    try (Stream<Path> files = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> isModel(String.valueOf(file.getFileName())) && wanted.test(file))
          .filter(file -> !Files.isDirectory(file))
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder + ": cannot list the folder: " + e.getMessage(), e);
    }
  }

  private static boolean hasWildcard(Path path) {
    return WILDCARD.matcher(path.toString()).find();
  }
}
