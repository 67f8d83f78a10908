package org.orthant.internal.format;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.orthant.run.InputException;

/** The formats of model files, as their suffixes name them. */
public enum ModelFormat {
  MPS,
  LP,
  QLP,
  INE;

  /** Returns the format that a file's suffix names, in any case and before any .gz, or null. */
  public static @Nullable ModelFormat ofFile(String file) {
    String name = withoutGzip(file).toLowerCase(Locale.ROOT);
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "mps", "fmps", "qps" -> MPS;
      case "lp" -> LP;
      case "qlp", "qip" -> QLP;
      case "ine" -> INE;
      default -> null;
    };
  }

  /** Returns whether a file's suffix is .json, in any case and before any .gz. */
  public static boolean isJson(String file) {
    return withoutGzip(file).toLowerCase(Locale.ROOT).endsWith(".json");
  }

  /** Returns the format that a file's suffix names, which must be one. */
  public static ModelFormat forWriting(String file) {
    ModelFormat format = ofFile(file);
    if (format == null) {
      throw new InputException(
          file + ": the name shows no format; end it in .mps, .lp, .qlp or .ine");
    }
    return format;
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
