package org.orthant.internal.format.text;

import java.util.Locale;

/** The parts of a file's name. A final {@code .gz} only says how the file is packed. */
public final class FileNames {
  private FileNames() {}

  /** Returns the suffix in lower case and without its dot. */
  public static String suffix(String file) {
    String name = withoutGzip(file).toLowerCase(Locale.ROOT);
    return name.substring(name.lastIndexOf('.') + 1);
  }

  /** Returns a file's name without its folder and suffixes. */
  public static String stem(String file) {
    String name = withoutGzip(file.substring(file.lastIndexOf('/') + 1));
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  private static String withoutGzip(String file) {
    boolean gzip = file.toLowerCase(Locale.ROOT).endsWith(".gz");
    return gzip ? file.substring(0, file.length() - 3) : file;
  }
}
