package org.orthant.presets;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells whether the system is too old for our native libraries. The loader names only the first
 * version that it misses, so we compare the build's {@code needs.txt} with the system's own files.
 */
final class OldSystem {
  private static final Comparator<String> OLDEST_FIRST =
      Comparator.comparing(
          version -> Arrays.stream(version.split("\\.")).mapToInt(Integer::parseInt).toArray(),
          Arrays::compare);

  /** A library of the system, and the text before its version in our list and in its own file. */
  private record Part(String name, String file, String beforeNeeded, String beforeFound) {}

  private static final List<Part> PARTS =
      List.of(
          new Part("glibc ", "libc(\\.so\\.6|-[\\d.]+\\.so)", "GLIBC_", "release version "),
          new Part("libstdc++ with GLIBCXX_", "libstdc\\+\\+\\.so[.\\d]*", "GLIBCXX_", "GLIBCXX_"));

  private OldSystem() {}

  /**
   * Returns a phrase for each library that is too old, with the versions needed and found.
   *
   * @param needs the text of {@code needs.txt}
   * @param paths any text that holds the paths of the system's libraries
   */
  static List<String> shortfalls(String needs, String paths) throws IOException {
    List<String> shortfalls = new ArrayList<>();
    for (Part part : PARTS) {
      Matcher path = Pattern.compile("/\\S*/" + part.file()).matcher(paths);
      Optional<String> needed = newest(part.beforeNeeded(), needs);
      if (needed.isPresent() && path.find()) {
        String content = Files.readString(Path.of(path.group()), StandardCharsets.ISO_8859_1);
        newest(part.beforeFound(), content)
            .filter(found -> OLDEST_FIRST.compare(found, needed.get()) < 0)
            .map(found -> part.name() + needed.get() + ", and this system has " + found)
            .ifPresent(shortfalls::add);
      }
    }
    return shortfalls;
  }

  private static Optional<String> newest(String prefix, String text) {
    return Pattern.compile(prefix + "(\\d+(\\.\\d+)+)")
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .max(OLDEST_FIRST);
  }
}
